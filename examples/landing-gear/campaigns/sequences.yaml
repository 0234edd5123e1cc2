# yaml-language-server: $schema=../../../schemas/campaign.schema.json
modebench: 1
bench: ../bench.yaml
description: Without faults, the gears follow the handle in time, wherever the pilot reverses it.

templates:
  - &handle_up {send: {pilot.move_handle: {to: UP}}}
  - &handle_down {send: {pilot.move_handle: {to: DOWN}}}
  - &retracted {expect: sensed.gears_up and sensed.doors_shut and not sequencer.general, within: 15s}
  - &points
    point:
      - {at: general_on, reached: sequencer.general}
      - {at: doors_unlocking, reached: sequencer.open and pressurised.output}
      - {at: doors_opening, reached: not sensed.a_door_shut}
      - {at: doors_open, reached: sensed.doors_open}
      - {at: gears_unlocking, reached: sequencer.extend or sequencer.retract}
      - {at: gears_travelling, reached: lamps.orange}
      - {at: gears_locked, reached: sensed.gears_locked and not old(sensed.gears_locked)}
      - {at: doors_closing, reached: sequencer.close}
      - {at: doors_shut, reached: sensed.doors_shut and not old(sensed.doors_shut)}

setup:
  - {expect: lamps.green, within: 3s}

cases:
  R11_R12_retracts_and_extends_in_order:
    steps:
      - never: lamps.red
      - *handle_up
      - expect:
          - sequencer.general and not sequencer.open
          - sequencer.open and lamps.green
          - sequencer.retract and lamps.orange and not lamps.green
          - sensed.gears_up and sequencer.open and not sequencer.retract and not lamps.orange
          - sequencer.close
          - sensed.doors_shut and not sequencer.close and sequencer.general
          - not sequencer.general
        within: 15s
      - {expect: not switch_closed.output and not pressurised.output, since: now, within: 15s}
      - *handle_down
      - expect:
          - sequencer.open
          - sequencer.extend and lamps.orange
          - sequencer.close and lamps.green and not lamps.orange
          - sensed.doors_shut and not sequencer.general
        within: 15s

  R11_extends_after_a_reversal:
    matrix: *points
    steps:
      - never: lamps.red
      - *handle_up
      - {send: {pilot.move_handle: {to: DOWN}}, when: $reached, within: 15s}
      - wait: 15s
      - {always: sensed.gears_down and sensed.doors_shut, for: 1s}

  R12_retracts_after_a_reversal:
    matrix: *points
    setup: [*handle_up, *retracted]
    steps:
      - never: lamps.red
      - *handle_down
      - {send: {pilot.move_handle: {to: UP}}, when: $reached, within: 15s}
      - wait: 15s
      - {always: sensed.gears_up and sensed.doors_shut, for: 1s}

  R12_skips_the_retraction_on_the_ground:
    steps:
      - always: lamps.green and not lamps.red and not sequencer.retract
      - send: pilot.land
      - *handle_up
      - {expect: [sensed.doors_open, sensed.doors_shut and not sequencer.general], within: 14s}

  R12_skips_the_retraction_with_one_shock_absorber_loaded:
    matrix: {set: [front, left, right]}
    steps:
      - never: sequencer.retract
      - inject: {plant: $set.loaded.stuck_true_0}
      - inject: {plant: $set.loaded.stuck_true_1}
      - inject: {plant: $set.loaded.stuck_true_2}
      - *handle_up
      - {expect: [sensed.doors_open, sensed.doors_shut and not sequencer.general], within: 14s}

  R12_retracts_at_a_new_move_after_take_off:
    setup:
      - send: pilot.land
      - *handle_up
      - {expect: sequencer.skipped, within: 7s}
    steps:
      - send: pilot.take_off
      - {never: sequencer.retract, for: 5s}
      - *handle_down
      - wait: 1s
      - *handle_up
      - *retracted
