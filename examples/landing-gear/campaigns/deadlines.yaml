# yaml-language-server: $schema=../../../schemas/campaign.schema.json
modebench: 1
bench: ../bench.yaml
description: A cylinder that jams lights the red lamp at its deadline, and no sooner.

templates:
  - &handle_up {send: {pilot.move_handle: {to: UP}}}
  - &handle_down {send: {pilot.move_handle: {to: DOWN}}}
  - &retracted {expect: sensed.gears_up and sensed.doors_shut and not sequencer.general, within: 15s}
  - &each_set {set: [front, left, right]}

setup:
  - {expect: lamps.green, within: 3s}

cases:
  R61_a_door_is_still_shut:
    matrix: *each_set
    steps:
      - inject: {plant: $set.door.jammed}
      - *handle_up
      - {expect: sequencer.open, within: 15s}
      - {never: lamps.red, for: 7s - 100ms}
      - {expect: lamps.red and monitor.anomaly == DOOR_STILL_SHUT, since: now, within: 100ms}

  R62_a_door_is_still_open:
    matrix: *each_set
    steps:
      - *handle_up
      - {inject: {plant: $set.door.jammed}, when: sensed.doors_open, within: 15s}
      - {expect: sequencer.close, within: 15s}
      - {never: lamps.red, for: 7s - 100ms}
      - {expect: lamps.red and monitor.anomaly == DOOR_STILL_OPEN, since: now, within: 100ms}

  R63_a_gear_is_still_down:
    matrix: *each_set
    steps:
      - inject: {plant: $set.gear.jammed}
      - *handle_up
      - {expect: sequencer.retract, within: 15s}
      - {never: lamps.red, for: 7s - 100ms}
      - {expect: lamps.red and monitor.anomaly == GEAR_STILL_DOWN, since: now, within: 100ms}

  R64_a_gear_is_still_up:
    matrix: *each_set
    setup: [*handle_up, *retracted]
    steps:
      - inject: {plant: $set.gear.jammed}
      - *handle_down
      - {expect: sequencer.extend, within: 15s}
      - {never: lamps.red, for: 7s - 100ms}
      - {expect: lamps.red and monitor.anomaly == GEAR_STILL_UP, since: now, within: 100ms}

  R71_a_door_is_not_open:
    matrix: *each_set
    steps:
      - *handle_up
      - {expect: sequencer.open, within: 15s}
      - {inject: {plant: $set.door.jammed}, after: 2500ms}
      - {never: lamps.red, for: 7s - 100ms}
      - {expect: lamps.red and monitor.anomaly == DOOR_NOT_OPEN, since: now, within: 100ms}

  R72_a_door_is_not_shut:
    matrix: *each_set
    steps:
      - *handle_up
      - {expect: sequencer.close, within: 15s}
      - {inject: {plant: $set.door.jammed}, after: 500ms}
      - {never: lamps.red, for: 7s - 100ms}
      - {expect: lamps.red and monitor.anomaly == DOOR_NOT_SHUT, since: now, within: 100ms}

  R73_a_gear_is_not_up:
    matrix: *each_set
    steps:
      - *handle_up
      - {expect: sequencer.retract, within: 15s}
      - {inject: {plant: $set.gear.jammed}, after: 1500ms}
      - {never: lamps.red, for: 10s - 100ms}
      - {expect: lamps.red and monitor.anomaly == GEAR_NOT_UP, since: now, within: 100ms}

  R74_a_gear_is_not_down:
    matrix: *each_set
    setup: [*handle_up, *retracted]
    steps:
      - *handle_down
      - {expect: sequencer.extend, within: 15s}
      - {inject: {plant: $set.gear.jammed}, after: 1500ms}
      - {never: lamps.red, for: 10s - 100ms}
      - {expect: lamps.red and monitor.anomaly == GEAR_NOT_DOWN, since: now, within: 100ms}

  # A slow door and then a jammed gear, so that no earlier deadline has passed at 15 s.
  R81_the_gears_are_not_down:
    matrix: *each_set
    setup: [*handle_up, *retracted]
    steps:
      - *handle_down
      - {inject: {plant: $set.door.jammed}, for: 4500ms}
      - {expect: handle_down.output, within: 1s}
      - {inject: {plant: $set.gear.jammed}, after: 8s}
      - {never: lamps.red, for: 15s - 100ms}
      - {expect: lamps.red and monitor.anomaly == NOT_EXTENDED, since: now, within: 100ms}

  R82_the_gears_are_not_up:
    matrix: *each_set
    steps:
      - *handle_up
      - {inject: {plant: $set.door.jammed}, for: 4500ms}
      - {expect: not handle_down.output, within: 1s}
      - {inject: {plant: $set.gear.jammed}, after: 8s}
      - {never: lamps.red, for: 15s - 100ms}
      - {expect: lamps.red and monitor.anomaly == NOT_RETRACTED, since: now, within: 100ms}

  R82_the_handle_is_left_up_on_the_ground:
    steps:
      - send: pilot.land
      - *handle_up
      - {expect: not handle_down.output, within: 1s}
      - {never: lamps.red, for: 15s - 100ms}
      - {expect: lamps.red and monitor.anomaly == NOT_RETRACTED, since: now, within: 100ms}
