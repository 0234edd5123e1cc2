# yaml-language-server: $schema=../../../schemas/campaign.schema.json
modebench: 1
bench: ../bench.yaml
description: The orders are safe, and far enough apart, while the pilot reverses each movement of the doors and the gears.

templates:
  - &handle_up {send: {pilot.move_handle: {to: UP}}}
  - &handle_down {send: {pilot.move_handle: {to: DOWN}}}
  - &reverse_everything
    - *handle_up
    - {send: {pilot.move_handle: {to: DOWN}}, when: not sensed.a_door_shut, within: 5s}
    - {send: {pilot.move_handle: {to: UP}}, when: sequencer.close, within: 5s}
    - {send: {pilot.move_handle: {to: DOWN}}, when: lamps.orange, within: 10s}
    - {send: {pilot.move_handle: {to: UP}}, when: sequencer.extend, within: 5s}
    - {send: {pilot.move_handle: {to: DOWN}}, when: sensed.gears_up and sequencer.close, within: 10s}
    - {send: {pilot.move_handle: {to: UP}}, when: lamps.orange, within: 10s}
    - {send: {pilot.move_handle: {to: DOWN}}, when: sequencer.retract, within: 5s}
    - {expect: sensed.gears_down and sensed.doors_shut and not sequencer.general, within: 15s}

setup:
  - {expect: lamps.green, within: 3s}

cases:
  R21_no_retraction_with_the_handle_down:
    steps:
      - never: sequencer.retract and handle_down.output
      - *reverse_everything

  R22_no_extension_with_the_handle_up:
    steps:
      - never: sequencer.extend and not handle_down.output
      - *reverse_everything

  R31_gears_are_driven_only_with_all_doors_open:
    steps:
      - always: sequencer.extend or sequencer.retract => sensed.doors_open
      - *reverse_everything

  R31_gears_wait_for_the_last_door:
    matrix: {set: [front, left, right]}
    steps:
      - *handle_up
      - {inject: {plant: $set.door.jammed}, for: 3s, when: not sensed.a_door_shut, within: 5s}
      - {never: sequencer.retract, for: 3s}
      - {expect: sensed.gears_up, within: 12s}

  R31_gears_stop_when_the_doors_sag:
    steps:
      - *handle_up
      - {inject: {plant: hydraulics.open_valve.stuck_shut}, when: lamps.orange, within: 10s}
      - {expect: not sensed.doors_open, within: 1s}
      - {never: sequencer.retract, for: 5s}

  R32_a_door_order_starts_only_with_all_gears_locked:
    steps:
      - always: sequencer.open and not old(sequencer.open) => sensed.gears_locked
      - always: sequencer.close and not old(sequencer.close) => sensed.gears_locked
      - *reverse_everything

  R41_never_open_with_close:
    steps:
      - never: sequencer.open and sequencer.close
      - *reverse_everything

  R42_never_extend_with_retract:
    steps:
      - never: sequencer.extend and sequencer.retract
      - *reverse_everything

  R51_no_manoeuvre_valve_without_the_general_valve:
    steps:
      - always: sequencer.open or sequencer.close or sequencer.extend or sequencer.retract => sequencer.general
      - *reverse_everything

  keeps_the_least_gaps:
    steps:
      - always: sequencer.manoeuvring => held(sequencer.general, 200ms)
      - never: not sequencer.general and valid(old(sequencer.general)) and old(sequencer.general) and not held(not sequencer.manoeuvring, 1s)
      - always: sequencer.open => held(not sequencer.close, 100ms)
      - always: sequencer.close => held(not sequencer.open, 100ms)
      - always: sequencer.extend => held(not sequencer.retract, 100ms)
      - always: sequencer.retract => held(not sequencer.extend, 100ms)
      - *reverse_everything
