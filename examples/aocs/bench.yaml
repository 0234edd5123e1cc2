# yaml-language-server: $schema=../../schemas/bench.schema.json
#
# An attitude and orbit control system: a mode manager over a unit manager over seven units, each with a spare.
# Left alone, it separates from the launcher and climbs to SCIENCE. The times are far shorter than a real spacecraft's.
modebench: 1
name: aocs
description: Attitude and orbit control, from launcher separation to science.
cycle: 100ms

constants:
  RETRIES: 1        # further tries of a failed unit before its spare takes over
  SEPARATION: 2s

types:
  Navigation: [OFF, NAV_EARTH, NAV_SUN, NAV_ADV, NAV_FINE, NAV_INSTR]
  Power: [OFF, WARMING, READY, COOLING]
  Fix: [NO_FIX, COARSE, FINE]

modules:
  # What the seven units share. Each instance adds its own measurements, errors and faults.
  equipment:
    parameters: {APID: 100..199, WARM_UP: duration}
    body:
      kind: unit
      apid: APID
      spare: {apid: APID + 100}
      retries: RETRIES
      timeout: 2500ms
      deadline: 3s
      commands:
        power_off: {code: 0}
        power_on: {code: 1}
      telemetry: {state: Power}
      modes:
        OFF: {send: power_off, entry: state == OFF, deadline: 1s}
        ON: {send: power_on, entry: state == READY}
      emulation:
        faults: [silent, no_start, power_loss]
        variables:
          state: {type: Power, init: OFF}
        definitions:
          warm_up: WARM_UP
        commands:
          power_off: {do: {state: OFF}}
          power_on: {when: state == OFF, do: {state: WARMING}}
        events:
          lose_power:
            when: faults.power_loss and state != OFF
            do: {state: OFF}
          finish_warming:
            when: held(state == WARMING, warm_up) and not faults.no_start
            do: {state: READY}
        report: {period: 1s, when: not faults.silent}

components:
  mode_manager:
    kind: manager
    children: [unit_manager, body_rate]
    goal: SCIENCE
    deadline: 10s
    modes:
      OFF: {}
      STANDBY: {}
      SAFE:
        children: {unit_manager: [NAV_EARTH, NAV_SUN]}
        entry: dynamics.pointing_error < 10
      NOMINAL:
        children: {unit_manager: NAV_ADV}
        needs: [body_rate]
        entry: dynamics.pointing_error < 1
      PREPARATION:
        children: {unit_manager: NAV_FINE}
        needs: [body_rate]
        entry: dynamics.pointing_error < 0.1
      SCIENCE:
        children: {unit_manager: NAV_INSTR}
        needs: [body_rate]
        entry: dynamics.pointing_error < 0.02
        invariants:
          finest_control: controller.law == NAV_INSTR
    scenario:
      OFF: STANDBY
      STANDBY: {to: SAFE, when: dynamics.separated}
      SAFE: NOMINAL
      NOMINAL: PREPARATION
      PREPARATION: SCIENCE
    error_map:
      unit_manager:
        COARSE_SENSOR_LOST: COARSE_SENSOR_LOST
        NAVIGATION_LOST: NAVIGATION_LOST
        FINE_CONTROL_LOST: FINE_CONTROL_LOST
        PROPELLANT_LEAK: PROPELLANT_LEAK
        else: UNITS_UNSETTLED
      body_rate: RATE_LOST
    rules:
      - {error: PROPELLANT_LEAK, unrecoverable: true}
      - {error: FINE_CONTROL_LOST, to: NOMINAL}
      - {error: [NAVIGATION_LOST, RATE_LOST, COARSE_SENSOR_LOST], to: SAFE}
      - {error: [ENTRY_LOST, TIMEOUT, UNITS_UNSETTLED], to: SAFE}

  unit_manager:
    kind: manager
    children: [earth_sensor, sun_sensor, star_tracker, gps, wheels, thrusters, payload]
    deadline: 6s
    modes:
      OFF: {}
      NAV_EARTH:
        children: {earth_sensor: ON, thrusters: ON}
      NAV_SUN:
        children: {sun_sensor: ON, thrusters: ON}
      NAV_ADV:
        children: {star_tracker: ON, gps: COARSE, wheels: ON}
      NAV_FINE:
        children: {star_tracker: ON, gps: FINE, wheels: ON, thrusters: ON, payload: STANDBY}
      NAV_INSTR:
        children: {star_tracker: ON, gps: FINE, wheels: ON, thrusters: ON, payload: SCIENCE}
    scenario:
      OFF: [NAV_EARTH, NAV_SUN]
      NAV_EARTH: NAV_ADV
      NAV_SUN: NAV_ADV
      NAV_ADV: NAV_FINE
      NAV_FINE: NAV_INSTR
    error_map:
      earth_sensor: COARSE_SENSOR_LOST
      sun_sensor: COARSE_SENSOR_LOST
      star_tracker: NAVIGATION_LOST
      gps: NAVIGATION_LOST
      wheels: NAVIGATION_LOST
      thrusters: {LEAK: PROPELLANT_LEAK, else: FINE_CONTROL_LOST}
      payload: FINE_CONTROL_LOST

  earth_sensor:
    module: equipment
    with: {APID: 101, WARM_UP: 1s}
    telemetry: {horizon_seen: bool}
    errors:
      NO_HORIZON: state == READY and not horizon_seen
    emulation:
      faults: [dazzled]
      definitions:
        horizon_seen: state == READY and not faults.dazzled

  sun_sensor:
    module: equipment
    with: {APID: 102, WARM_UP: 500ms}
    telemetry:
      cell_current: {type: 0..4095, unit: uA}
    errors:
      CELL_DARK: state == READY and cell_current < 500
    emulation:
      faults: [open_circuit]
      definitions:
        cell_current: 3100 if state == READY and not faults.open_circuit else 0

  star_tracker:
    module: equipment
    with: {APID: 103, WARM_UP: 1200ms}
    telemetry: {stars: 0..15}
    errors:
      LOST_TRACK: state == READY and stars < 3
    emulation:
      faults: [blinded]
      definitions:
        stars: 9 if state == READY and not faults.blinded else 0

  gps:
    module: equipment
    with: {APID: 104, WARM_UP: 800ms}
    without: [modes.ON]
    commands:
      track: {code: 2, arguments: {quality: Fix}}
    telemetry: {fix: Fix, satellites: 0..12}
    modes:
      COARSE: {send: [power_on, track: {quality: COARSE}], entry: fix == COARSE}
      FINE: {send: [power_on, track: {quality: FINE}], entry: fix == FINE}
    errors:
      TOO_FEW_SATELLITES: state == READY and satellites < 4
    emulation:
      faults: [jammed]
      variables:
        wanted: {type: Fix, init: NO_FIX}
      commands:
        track: {do: {wanted: quality}}
      definitions:
        fix: wanted if state == READY else NO_FIX
        satellites: 8 if state == READY and not faults.jammed else 0

  wheels:
    module: equipment
    with: {APID: 105, WARM_UP: 1s}
    telemetry:
      speed: {type: -6000..6000, unit: rpm}
    errors:
      OVERSPEED: abs(speed) > 5000
      STALLED: state == READY and abs(speed) < 100
    emulation:
      faults: [runaway, seized]
      definitions:
        speed: 0 if state != READY or faults.seized else 5800 if faults.runaway else 2400

  thrusters:
    module: equipment
    with: {APID: 106, WARM_UP: 600ms}
    telemetry:
      valve_open: bool
      line_pressure: {type: 0..40, unit: bar}
    errors:
      VALVE_STUCK: state == READY and not valve_open
      LEAK: state == READY and line_pressure < 15
    emulation:
      faults: [valve_stuck, leak]
      definitions:
        valve_open: state == READY and not faults.valve_stuck
        line_pressure: 0 if state != READY else 9 if faults.leak else 22

  payload:
    module: equipment
    with: {APID: 107, WARM_UP: 700ms}
    without: [modes.ON]
    commands:
      observe: {code: 2, arguments: {enable: bool}}
    telemetry:
      observing: bool
      temperature: {type: -60..120, unit: degC}
    modes:
      OFF: {deadline: 2s}
      STANDBY: {send: [power_on, observe: {enable: false}], entry: state == READY and not observing}
      SCIENCE: {send: [power_on, observe: {enable: true}], entry: observing}
    errors:
      OVERHEATED: state == READY and temperature > 70
    emulation:
      faults: [overheat]
      variables:
        enabled: {type: bool, init: false}
      commands:
        power_off: {when: state != OFF, do: {state: COOLING}}
        observe: {do: {enabled: enable}}
      events:
        finish_cooling:
          when: held(state == COOLING, 1s)
          do: {state: OFF}
      definitions:
        observing: state == READY and enabled
        temperature: 5 if state == OFF else 85 if faults.overheat else 20

  # The world outside: the separation switch, the attitude about one axis, and three gyros that measure its rate.
  dynamics:
    kind: unit
    apid: 100
    timeout: 1s
    commands:
      steer: {code: 1, arguments: {law: Navigation}}
    telemetry:
      separated: bool
      pointing_error: {type: real, unit: deg, encoding: f32}
      gyro: {type: real, size: 3, unit: deg/s, encoding: f32}
    emulation:
      faults: [disturbance, one_gyro_saturated, two_gyros_saturated]
      variables:
        control: {type: Navigation, init: OFF}
        pointing_error: {type: real, init: 12, unit: deg}
        gyro: {type: real, size: 3, init: 0, unit: deg/s}
      commands:
        steer: {do: {control: law}}
      definitions:
        separated: held(true, SEPARATION)
        # Each control law settles at an error of its own; without control the spacecraft drifts off.
        settles_at: >
          0.008 if control == NAV_INSTR else 0.04 if control == NAV_FINE else 0.4 if control == NAV_ADV
          else 12 if control == OFF else 4
        rate:
          value: max(-5, min(5, 3 * (settles_at - pointing_error))) + (3 if faults.disturbance else 0)
          unit: deg/s
      events:
        move:
          do:
            pointing_error: abs(pointing_error + rate * (cycle / 1s) + random(-0.0005, 0.0005))
            gyro[0]: 20 if faults.one_gyro_saturated or faults.two_gyros_saturated else rate + random(-0.01, 0.01)
            gyro[1]: 20 if faults.two_gyros_saturated else rate + random(-0.01, 0.01)
            gyro[2]: rate + random(-0.01, 0.01)

  # One bad gyro is outvoted; two are a failure, which the mode manager rolls back on.
  body_rate:
    kind: fms
    when: dynamics.separated
    retries: RETRIES
    sensors:
      - {name: a, signal: "dynamics.gyro[0]"}
      - {name: b, signal: "dynamics.gyro[1]"}
      - {name: c, signal: "dynamics.gyro[2]"}
    tests:
      magnitude: {range: [-10, 10]}
      median: {max_distance: 0.5}
    counter: {up: 2, down: 1, confirm_at: 8, max_cycles: 20}

  # Steers by the best law for which the units are ready.
  controller:
    kind: machine
    variables:
      law: {type: Navigation, init: OFF}
    definitions:
      possible: unit_manager.next if unit_manager.status == DECREASING else unit_manager.last
    events:
      switch_law:
        when: law != possible
        do: {law: possible}
        send: {dynamics.steer: {law: possible}}

invariants:
  no_thrust_on_the_launcher: in_use(thrusters.target) == ON and valid(dynamics.separated) => dynamics.separated
  instrument_needs_fine_pointing: in_use(payload.target) == SCIENCE => mode_manager.next == SCIENCE
  one_set_of_thrusters: thrusters.target == OFF or thrusters_spare.target == OFF

# Whenever a run ends or the mode manager halts. The spares get these too.
safing:
  - thrusters.power_off
  - payload.power_off
  - wheels.power_off
  - star_tracker.power_off
  - gps.power_off
  - earth_sensor.power_off
  - sun_sensor.power_off

# Any two faults: see docs/checking.md. Those of `dynamics` change only reals, about which a check assumes nothing.
check:
  time: timed
  uncounted: [retries, timeouts]
  modes: 0
  resets: 0
  scopes:
    operator:
      description: Two mode requests and a reset, at any moment.
      faults: 0
      modes: 2
      resets: {mode_manager: 1}
    gyros_and_a_unit:
      description: The gyros may fail at any moment, beside any one fault.
      faults: {at_most: 1, passing: false}
    two_units:
      description: Any two faults of the fourteen units, while the gyros are sound.
      trusted: body_rate
      faults: {at_most: 2, passing: false, of: ["*_sensor*", star_tracker*, gps*, wheels*, thrusters*, payload*]}
