# yaml-language-server: $schema=../../../schemas/campaign.schema.json
modebench: 1
bench: ../bench.yaml
description: Housekeeping, events, memory, the connection test and science data.

setup:
  - expect: dpu.core.mode == STANDBY
    within: 3s

templates:
  - &operational {send: {dpu.set_mode: {mode: OPERATIONAL}}, outcome: done}

cases:
  every_ping_is_answered:
    steps:
      - send: dpu.ping
      - {expect: dpu.report == ping_reply, within: 2s}

  housekeeping_is_disabled_and_enabled:
    steps:
      - {send: {dpu.disable_housekeeping: {report: core}}, outcome: done}
      - {send: dpu.ping, outcome: done}
      - {always: age(dpu.core.mode) > 100ms, for: 600ms, allow_stale: true}
      - send: dpu.report_status
      - {expect: dpu.core.mode == STANDBY, within: 1s}
      - {send: {dpu.enable_housekeeping: {report: core}}, outcome: done}
      - wait: 200ms
      - {always: age(dpu.core.mode) < 800ms, for: 1s}

  an_event_is_disabled_and_enabled:
    steps:
      - {send: {dpu.disable_event: {event: mode_changed}}, outcome: done}
      - {send: {dpu.set_mode: {mode: SAFE}}, outcome: done}
      - {never: valid(dpu.mode_changed.mode) and dpu.mode_changed.mode == SAFE, for: 200ms, allow_stale: true}
      - {send: {dpu.enable_event: {event: mode_changed}}, outcome: done}
      - send: {dpu.set_mode: {mode: STANDBY}}
      - {expect: dpu.mode_changed.mode == STANDBY and dpu.pus.service == 5 and dpu.pus.subtype == 1, within: 2s}

  memory_is_loaded_dumped_and_checked:
    steps:
      - {send: {dpu.load_memory: {memory: ram, address: 0x40000100, data: abcdef01}}, outcome: refused}
      - arm: dpu.load_memory
      - {send: {dpu.load_memory: {memory: ram, address: 0x40000100, data: abcdef01}}, outcome: done}
      - send: {dpu.dump_memory: {memory: ram, address: 0x400000ff, length: 6}}
      - {expect: dpu.memory_dump.data == "00abcdef0100" and dpu.memory_dump.address == 0x400000ff, within: 2s}
      - send: {dpu.check_memory: {memory: ram, address: 0x40000100, length: 4}}
      - {expect: dpu.memory_check.checksum == 0x9cf8, within: 2s}

  memory_has_bounds:
    steps:
      - {send: {dpu.dump_memory: {memory: prom, address: 0xfff, length: 2}}, stage: accepted, code: BAD_DATA}
      - arm: dpu.load_memory
      - {send: {dpu.load_memory: {memory: prom, address: 0, data: ff}}, stage: accepted, code: BAD_DATA}

  a_sensor_observes:
    matrix:
      unit:
        - {sensor: sixs_x, cold: -20, counts: 100}
        - {sensor: sixs_p, cold: 0, counts: 25}
        - {sensor: mixs_t, cold: -40, counts: 50}
        - {sensor: mixs_c, cold: -40, counts: 75}
    steps:
      - *operational
      - send: dpu.${sensor}_switch_on
      - {send: {"dpu.${sensor}_set_threshold": {level: 50}}, outcome: done}
      - send: {"dpu.${sensor}_observe": {time: 100}}
      - expect: dpu.$sensor.mode == OBSERVING and dpu.$sensor.temperature == $cold
        within: 2s
      - expect: dpu.${sensor}_science.frame == 3 and dpu.${sensor}_science.spectrum[0] == $counts
        within: 2s
      - send: dpu.${sensor}_stop
      - {expect: dpu.$sensor.mode == READY, within: 2s}
