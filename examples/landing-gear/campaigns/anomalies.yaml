# yaml-language-server: $schema=../../../schemas/campaign.schema.json
modebench: 1
bench: ../bench.yaml
description: A fault of the switch, a valve, the circuit or the link lights the red lamp, and then the orders end.

templates:
  - &handle_up {send: {pilot.move_handle: {to: UP}}}
  - &handle_down {send: {pilot.move_handle: {to: DOWN}}}
  - &retracted {expect: sensed.gears_up and sensed.doors_shut and not sequencer.general, within: 15s}

setup:
  - {expect: lamps.green, within: 3s}

cases:
  the_switch_stays_open:
    steps:
      - inject: {plant: hydraulics.switch.stuck_open}
      - *handle_up
      - {expect: not handle_down.output, within: 1s}
      - {never: lamps.red, for: 1s - 100ms}
      - {expect: lamps.red and monitor.anomaly == SWITCH_STILL_OPEN, since: now, within: 100ms}

  the_switch_stays_closed:
    steps:
      - *handle_up
      - {expect: not handle_down.output, within: 1s}
      - inject: {plant: hydraulics.switch.stuck_closed}
      - {never: lamps.red, for: 21.5s - 100ms}
      - {expect: lamps.red and monitor.anomaly == SWITCH_STILL_CLOSED, since: now, within: 100ms}

  no_pressure_comes:
    matrix: {fault: [general_valve.stuck_shut, circuit.leak]}
    steps:
      - inject: {plant: hydraulics.$fault}
      - *handle_up
      - {expect: sequencer.general, within: 1s}
      - {never: lamps.red, for: 2s - 100ms}
      - {expect: lamps.red and monitor.anomaly == NO_PRESSURE, since: now, within: 100ms}

  the_pressure_stays:
    steps:
      - inject: {plant: hydraulics.general_valve.stuck_open}
      - *handle_up
      - {expect: [sequencer.general, not sequencer.general], within: 15s}
      - {never: lamps.red, for: 10s - 100ms}
      - {expect: lamps.red and monitor.anomaly == STILL_PRESSURISED, since: now, within: 100ms}

  a_manoeuvre_valve_sticks:
    matrix:
      failure:
        - {fault: [open_valve.stuck_shut, close_valve.stuck_open], anomaly: DOOR_STILL_SHUT}
        - {fault: open_valve.stuck_open, anomaly: DOOR_STILL_OPEN}
        - {fault: close_valve.stuck_shut, anomaly: DOOR_NOT_SHUT}
        - {fault: [retract_valve.stuck_shut, extend_valve.stuck_open], anomaly: GEAR_STILL_DOWN}
        - {fault: [extend_valve.stuck_shut, retract_valve.stuck_open], anomaly: GEAR_STILL_UP}
    steps:
      - inject: {plant: hydraulics.$fault}
      - *handle_up
      - {send: {pilot.move_handle: {to: DOWN}}, when: lamps.red or (sensed.gears_up and sensed.doors_shut), within: 20s}
      - expect:
          - lamps.red and monitor.anomaly == $anomaly and not sequencer.manoeuvring
          - not sequencer.general
        within: 15s

  the_plant_falls_silent:
    steps:
      - *handle_up
      - {inject: {plant: drop}, direction: in, when: lamps.orange, within: 10s}
      - {expect: lamps.red and monitor.anomaly == PLANT_SILENT and not sequencer.manoeuvring, within: 1s}

  a_lost_order_is_made_up_for:
    steps:
      - never: lamps.red
      - *handle_up
      - {inject: {plant: drop}, direction: out, count: 3, when: sensed.doors_open, within: 5s}
      - *retracted
