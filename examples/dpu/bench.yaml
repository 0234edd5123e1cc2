# yaml-language-server: $schema=../../schemas/bench.schema.json
#
# The data processing unit of BepiColombo's SIXS and MIXS, as a PUS-A terminal. The structure follows a published
# account of its software; every packet definition, number and time is our own. See docs/dpu.md.
modebench: 1
name: dpu
description: A PUS-A data processing unit with two instruments and four sensor units.
cycle: 20ms

constants:
  BOOT: 400ms          # of an instrument's application software
  COOLING_STEP: 100ms

types:
  CoreMode: [SAFE, STANDBY, OPERATIONAL]
  ApplicationMode: [STOPPED, RUNNING]
  SensorMode: [OFF, COOLING, READY, OBSERVING, CALIBRATING]
  Celsius: -60..100

modules:
  sensor:
    description: A cooled detector that counts photons or particles into four energy bins.
    parameters:
      COLD: {type: -40..0, description: The temperature at which it works.}
      FLUX: {type: 1..50, description: Counts in the lowest bin for each 20 ms.}
      powered: {signal: bool}
    external: [mode, step, temperature, too_hot, threshold, calibrated, frame, counts]
    body:
      kind: machine
      faults: [overheat, weak_cooler, shutter_stuck]
      variables:
        mode: {type: SensorMode, init: OFF}
        step: {type: 0..3, init: 0}
        elapsed: {type: duration, init: 0s}
        exposure: {type: 20..5000, init: 20, unit: ms}
        threshold: {type: 0..100, init: 10}
        calibrated: {type: bool, init: false}
        frame: {type: 0..65535, init: 0}
      definitions:
        cooled_to: 20 if mode == OFF else 20 + (COLD - 20) * step // 4 if mode == COOLING else COLD
        temperature: 70 if faults.overheat and mode != OFF else cooled_to
        too_hot: temperature > 40
        counts: FLUX * exposure * (100 - threshold) // 2000
      commands:
        switch_on: {when: powered and mode == OFF, do: {mode: COOLING, step: 0, elapsed: 0s}}
        switch_off: {do: {mode: OFF}}
        set_threshold: {arguments: {level: 0..100}, do: {threshold: level}}
        calibrate:
          arguments: {time: 20..5000}
          when: mode == READY
          do: {mode: CALIBRATING, exposure: time, elapsed: 0s}
        observe:
          arguments: {time: 20..5000}
          when: mode == READY
          do: {mode: OBSERVING, exposure: time, elapsed: 0s}
        stop: {when: mode == OBSERVING, do: {mode: READY}}
      events:
        lose_power:
          when: not powered and mode != OFF
          do: {mode: OFF}
        cool:
          when: mode == COOLING and elapsed >= COOLING_STEP and not (faults.weak_cooler and step == 2)
          do: {step: "min(step + 1, 3)", mode: READY if step == 3 else COOLING, elapsed: 0s}
        end_calibration:
          when: mode == CALIBRATING and elapsed >= exposure * 1ms
          do: {mode: READY, calibrated: not faults.shutter_stuck}
        read_out:
          when: mode == OBSERVING and elapsed + cycle >= exposure * 1ms
          do: {frame: (frame + 1) % 65536, elapsed: 0s}
        pass_time:
          when: mode in [COOLING, CALIBRATING, OBSERVING] and elapsed < 10s
          do: {elapsed: elapsed + cycle}

  application:
    description: An instrument's application software, which powers and watches its two sensor units.
    parameters:
      first: {component: sensor}
      second: {component: sensor}
    body:
      kind: manager
      deadline: 2s
      modes:
        STOPPED: {entry: next == STOPPED and first.mode == OFF and second.mode == OFF}
        RUNNING: {entry: "next == RUNNING and held(next == RUNNING, BOOT)"}
      errors: {OVERHEATED: first.too_hot or second.too_hot}

# The four sensor units have the same packets, told apart by their process and by a function or structure id.
templates:
  - &sixs_x {of: sixs_x, process: sixs, function: 1}
  - &sixs_p {of: sixs_p, process: sixs, function: 2}
  - &mixs_t {of: mixs_t, process: mixs, function: 1}
  - &mixs_c {of: mixs_c, process: mixs, function: 2}
  - &switch_on
    {service: 130, subtype: 1, runs: switch_on, progress: step, done: mode == READY, fails: {SWITCHED_OFF: mode == OFF},
     deadline: 1s}
  - &switch_off {service: 130, subtype: 2, runs: switch_off, immediate: true}
  - &set_threshold
    {service: 130, subtype: 3, arguments: {level: 0..100}, accept: mode != OBSERVING, runs: set_threshold}
  - &calibrate
    {service: 130, subtype: 4, arguments: {time: {type: 20..5000, unit: ms}}, runs: calibrate, done: mode == READY,
     fails: {SWITCHED_OFF: mode == OFF, NO_CALIBRATION_LINE: mode == READY and not calibrated}}
  - &observe {service: 130, subtype: 5, arguments: {time: {type: 20..5000, unit: ms}}, runs: observe}
  - &stop {service: 130, subtype: 6, runs: stop}
  - &sensor_housekeeping
    period: 200ms
    when: csw.last == OPERATIONAL
    fields: {mode: SensorMode, temperature: {type: Celsius, unit: degC}, threshold: 0..100, calibrated: bool}
  - &overheated {severity: high, when: too_hot, fields: {temperature: {type: Celsius, unit: degC}}}
  - &science
    service: 131
    subtype: 1
    period: cycle
    when: frame != old(frame)
    fields:
      frame: 0..65535
      spectrum: {type: 0..65535, size: 4, value: [counts, counts // 2, counts // 4, counts // 8]}

components:
  dpu:
    kind: terminal
    apid: 0x310
    processes: {sixs: 0x311, mixs: 0x312}
    pus:
      issue: A
      source_bytes: 1
      destination_bytes: 1
      time: cuc4.2
      epoch: 1999-08-22T00:00:00Z
      acknowledge: 15
      failure_codes: {SWITCHED_OFF: 128, NO_CALIBRATION_LINE: 129}
    layout: {memory_checksum: iso}
    pools: {telecommands: 8, telemetry: 48, telemetry_rate: 3}
    operational: csw.last == OPERATIONAL and csw.next == OPERATIONAL
    timeout: 2s
    command_timeouts: {completed: 6s}

    components:
      csw:
        kind: manager
        children: [sixs, mixs]
        goal: STANDBY
        deadline: 3s
        modes:
          SAFE: {}
          STANDBY: {}
          OPERATIONAL: {children: {sixs: RUNNING, mixs: RUNNING}}
        error_map:
          sixs: {OVERHEATED: SENSOR_FAULT}
          mixs: {OVERHEATED: SENSOR_FAULT}
        rules:
          - {error: SENSOR_FAULT, unrecoverable: true}
          - {to: STANDBY}
      recovery:
        kind: machine
        commands:
          recover: {when: csw.halted, reset: csw, request: {csw: STANDBY}}
      sixs: {module: application, with: {first: sixs_x, second: sixs_p}}
      mixs: {module: application, with: {first: mixs_t, second: mixs_c}}
      sixs_x: {module: sensor, with: {COLD: -20, FLUX: 40, powered: sixs.next == RUNNING}}
      sixs_p: {module: sensor, with: {COLD: 0, FLUX: 10, powered: sixs.next == RUNNING}}
      mixs_t: {module: sensor, with: {COLD: -40, FLUX: 20, powered: mixs.next == RUNNING}}
      mixs_c: {module: sensor, with: {COLD: -40, FLUX: 30, powered: mixs.next == RUNNING}}

    commands:
      set_mode: {service: 8, subtype: 1, function: 1, manager: csw, confirm: core.mode == mode}
      enter_safe: {service: 8, subtype: 1, function: 2, manager: csw, mode: SAFE, immediate: true, safing: true}
      recover: {service: 8, subtype: 1, function: 3, runs: recovery.recover, done: csw.last == STANDBY}
      report_status: {service: 8, subtype: 1, function: 4, answer: core}
      end_operations: {service: 128, subtype: 1, manager: csw, mode: STANDBY}
      load_memory: {hazardous: true, when: core.mode != OPERATIONAL}

      sixs_x_switch_on: {<<: [*sixs_x, *switch_on]}
      sixs_x_switch_off: {<<: [*sixs_x, *switch_off]}
      sixs_x_set_threshold: {<<: [*sixs_x, *set_threshold]}
      sixs_x_calibrate: {<<: [*sixs_x, *calibrate]}
      sixs_x_observe: {<<: [*sixs_x, *observe]}
      sixs_x_stop: {<<: [*sixs_x, *stop]}

      sixs_p_switch_on: {<<: [*sixs_p, *switch_on]}
      sixs_p_switch_off: {<<: [*sixs_p, *switch_off]}
      sixs_p_set_threshold: {<<: [*sixs_p, *set_threshold]}
      sixs_p_calibrate: {<<: [*sixs_p, *calibrate]}
      sixs_p_observe: {<<: [*sixs_p, *observe]}
      sixs_p_stop: {<<: [*sixs_p, *stop]}

      mixs_t_switch_on: {<<: [*mixs_t, *switch_on]}
      mixs_t_switch_off: {<<: [*mixs_t, *switch_off]}
      mixs_t_set_threshold: {<<: [*mixs_t, *set_threshold]}
      mixs_t_calibrate: {<<: [*mixs_t, *calibrate]}
      mixs_t_observe: {<<: [*mixs_t, *observe]}
      mixs_t_stop: {<<: [*mixs_t, *stop]}

      mixs_c_switch_on: {<<: [*mixs_c, *switch_on]}
      mixs_c_switch_off: {<<: [*mixs_c, *switch_off]}
      mixs_c_set_threshold: {<<: [*mixs_c, *set_threshold]}
      mixs_c_calibrate: {<<: [*mixs_c, *calibrate]}
      mixs_c_observe: {<<: [*mixs_c, *observe]}
      mixs_c_stop: {<<: [*mixs_c, *stop]}

    housekeeping:
      core:
        id: 1
        period: 200ms
        fields:
          mode: {type: CoreMode, value: csw.last}
          halted: {type: bool, value: csw.halted}
          sixs: {type: ApplicationMode, value: sixs.last}
          mixs: {type: ApplicationMode, value: mixs.last}
          telecommands: {type: 0..8, value: pool.telecommands}
      sixs_x: {<<: *sensor_housekeeping, id: 11, process: sixs, of: sixs_x}
      sixs_p: {<<: *sensor_housekeeping, id: 12, process: sixs, of: sixs_p}
      mixs_t: {<<: *sensor_housekeeping, id: 21, process: mixs, of: mixs_t}
      mixs_c: {<<: *sensor_housekeeping, id: 22, process: mixs, of: mixs_c}

    events:
      mode_changed: {id: 1, when: csw.last != old(csw.last), fields: {mode: {type: CoreMode, value: csw.last}}}
      pool_filled: {id: 2, severity: low, when: pool.telecommands == 8}
      halted: {id: 3, severity: medium, when: csw.halted}
      sixs_x_overheated: {<<: *overheated, id: 11, process: sixs, of: sixs_x}
      sixs_p_overheated: {<<: *overheated, id: 12, process: sixs, of: sixs_p}
      mixs_t_overheated: {<<: *overheated, id: 21, process: mixs, of: mixs_t}
      mixs_c_overheated: {<<: *overheated, id: 22, process: mixs, of: mixs_c}

    reports:
      sixs_x_science: {<<: *science, id: 11, process: sixs, of: sixs_x}
      sixs_p_science: {<<: *science, id: 12, process: sixs, of: sixs_p}
      mixs_t_science: {<<: *science, id: 21, process: mixs, of: mixs_t}
      mixs_c_science: {<<: *science, id: 22, process: mixs, of: mixs_c}

    memories:
      prom: {id: 1, address: 0, size: 0x1000, read_only: true}
      ram: {id: 2, address: 0x40000000, size: 0x10000}

safing: dpu.enter_safe
