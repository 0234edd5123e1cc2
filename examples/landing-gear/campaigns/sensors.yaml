# yaml-language-server: $schema=../../../schemas/campaign.schema.json
modebench: 1
bench: ../bench.yaml
description: One bad channel of a sensor is outvoted and dropped. A second makes the sensor invalid.

templates:
  - &handle_up {send: {pilot.move_handle: {to: UP}}}
  - &handle_down {send: {pilot.move_handle: {to: DOWN}}}
  - &retracted {expect: sensed.gears_up and sensed.doors_shut and not sequencer.general, within: 15s}

setup:
  - {expect: lamps.green, within: 3s}

cases:
  survives_one_random_channel_but_not_two:
    matrix:
      quantity:
        - {voter: handle_down, sensor: handle_sensor}
        - {voter: switch_closed, sensor: switch_sensor}
        - {voter: pressurised, sensor: pressure_sensor}
        - {voter: front_extended, sensor: front.extended}
        - {voter: front_retracted, sensor: front.retracted}
        - {voter: front_loaded, sensor: front.loaded}
        - {voter: front_door_open, sensor: front.door_open}
        - {voter: front_door_shut, sensor: front.door_shut}
        - {voter: left_extended, sensor: left.extended}
        - {voter: left_retracted, sensor: left.retracted}
        - {voter: left_loaded, sensor: left.loaded}
        - {voter: left_door_open, sensor: left.door_open}
        - {voter: left_door_shut, sensor: left.door_shut}
        - {voter: right_extended, sensor: right.extended}
        - {voter: right_retracted, sensor: right.retracted}
        - {voter: right_loaded, sensor: right.loaded}
        - {voter: right_door_open, sensor: right.door_open}
        - {voter: right_door_shut, sensor: right.door_shut}
    steps:
      - inject: {plant: $sensor.random_0}
      - *handle_up
      - expect: sensed.gears_up and sensed.doors_shut and not lamps.red and $voter.channel_0.failed_test == dropped
        within: 15s
      - inject: {plant: $sensor.random_1}
      - {expect: lamps.red and monitor.anomaly == SENSOR_INVALID and $voter.status == CONFIRMED, within: 3s}

  drops_a_stuck_channel_for_good:
    matrix: {channel: 0..2, level: [stuck_true, stuck_false]}
    steps:
      - never: lamps.red
      - inject: {plant: "left.extended.${level}_$channel"}
      - *handle_up
      - *retracted
      - clear: all
      - {always: "left_extended.channel_${channel}.failed_test == dropped", for: 1s}
