# yaml-language-server: $schema=../../schemas/bench.schema.json
#
# The landing gear case study: a controller that knows the plant of plant.yaml only through its link.
# It starts in flight, with the handle and the gears down and the doors shut. See docs/landing-gear.md.
modebench: 1
name: landing-gear
description: Three landing sets and their controller, with triple sensors and a pilot who may reverse at any moment.
cycle: 100ms
imports: [plant.yaml, voter.yaml]

constants:
  START_GAP: 200ms       # from the general valve on to a manoeuvre valve on
  STOP_GAP: 1s           # from a manoeuvre valve off to the general valve off
  OPPOSITE_GAP: 100ms    # between opposite orders

types:
  Anomaly: [NONE, PLANT_SILENT, SENSOR_INVALID, SWITCH_STILL_OPEN, SWITCH_STILL_CLOSED, NO_PRESSURE, STILL_PRESSURISED,
            DOOR_STILL_SHUT, DOOR_STILL_OPEN, GEAR_STILL_DOWN, GEAR_STILL_UP, DOOR_NOT_OPEN, DOOR_NOT_SHUT,
            GEAR_NOT_UP, GEAR_NOT_DOWN, NOT_EXTENDED, NOT_RETRACTED]

components:
  pilot:
    kind: machine
    description: Works the handle and flies the aircraft. No part of the controller reads it.
    variables:
      handle: {type: Handle, init: DOWN}
      on_ground: {type: bool, init: false}
      raised_on_ground: {type: bool, init: false}
    commands:
      move_handle:
        arguments: {to: Handle}
        when: to != handle
        do: {handle: to, raised_on_ground: to == UP and on_ground}
        send: {plant.move_handle: {to: to}}
      land:
        when: not on_ground and handle == DOWN and lamps.green
        do: {on_ground: true}
        send: {plant.set_on_ground: {to: true}}
      take_off:
        when: on_ground
        do: {on_ground: false}
        send: {plant.set_on_ground: {to: false}}

  plant: {module: plant}

  handle_down: {module: voter, with: {channels: plant.handle_down}}
  switch_closed: {module: voter, with: {channels: plant.switch_closed}}
  pressurised: {module: voter, with: {channels: plant.pressurised}}
  front_extended: {module: voter, with: {channels: plant.front_extended}}
  front_retracted: {module: voter, with: {channels: plant.front_retracted}}
  front_loaded: {module: voter, with: {channels: plant.front_loaded}}
  front_door_open: {module: voter, with: {channels: plant.front_door_open}}
  front_door_shut: {module: voter, with: {channels: plant.front_door_shut}}
  left_extended: {module: voter, with: {channels: plant.left_extended}}
  left_retracted: {module: voter, with: {channels: plant.left_retracted}}
  left_loaded: {module: voter, with: {channels: plant.left_loaded}}
  left_door_open: {module: voter, with: {channels: plant.left_door_open}}
  left_door_shut: {module: voter, with: {channels: plant.left_door_shut}}
  right_extended: {module: voter, with: {channels: plant.right_extended}}
  right_retracted: {module: voter, with: {channels: plant.right_retracted}}
  right_loaded: {module: voter, with: {channels: plant.right_loaded}}
  right_door_open: {module: voter, with: {channels: plant.right_door_open}}
  right_door_shut: {module: voter, with: {channels: plant.right_door_shut}}

  sensed:
    kind: machine
    description: What the controller knows of the plant.
    definitions:
      gears_down: all(front_extended.output, left_extended.output, right_extended.output)
      gears_up: all(front_retracted.output, left_retracted.output, right_retracted.output)
      gears_locked: gears_down or gears_up
      doors_open: all(front_door_open.output, left_door_open.output, right_door_open.output)
      doors_shut: all(front_door_shut.output, left_door_shut.output, right_door_shut.output)
      a_gear_down: any(front_extended.output, left_extended.output, right_extended.output)
      a_gear_up: any(front_retracted.output, left_retracted.output, right_retracted.output)
      a_door_open: any(front_door_open.output, left_door_open.output, right_door_open.output)
      a_door_shut: any(front_door_shut.output, left_door_shut.output, right_door_shut.output)
      on_ground: any(front_loaded.output, left_loaded.output, right_loaded.output)
      invalid: >-
        any(handle_down.mode == FREEZE, switch_closed.mode == FREEZE, pressurised.mode == FREEZE,
        front_extended.mode == FREEZE, left_extended.mode == FREEZE, right_extended.mode == FREEZE,
        front_retracted.mode == FREEZE, left_retracted.mode == FREEZE, right_retracted.mode == FREEZE,
        front_loaded.mode == FREEZE, left_loaded.mode == FREEZE, right_loaded.mode == FREEZE,
        front_door_open.mode == FREEZE, left_door_open.mode == FREEZE, right_door_open.mode == FREEZE,
        front_door_shut.mode == FREEZE, left_door_shut.mode == FREEZE, right_door_shut.mode == FREEZE)

  monitor:
    kind: machine
    description: Latches the first anomaly.
    variables:
      failed: {type: bool, init: false}
      anomaly: {type: Anomaly, init: NONE}
      awaits_switch: {type: bool, init: false}
    # A failure stops every timer. Otherwise a check would tell failed states apart by the timers that have run out.
    events:
      stay_failed: {when: failed, do: {awaits_switch: false}}
      plant_silent:
        when: plant.health == FAILED
        do: {failed: true, anomaly: PLANT_SILENT}
      sensor_invalid:
        when: sensed.invalid
        do: {failed: true, anomaly: SENSOR_INVALID}
      switch_still_open:
        when: not switch_closed.output and held(not failed and awaits_switch, 1s)
        do: {failed: true, anomaly: SWITCH_STILL_OPEN}
      switch_still_closed:
        when: >-
          switch_closed.output and
          (held(not failed and handle_down.output, 21500ms) or held(not failed and not handle_down.output, 21500ms))
        do: {failed: true, anomaly: SWITCH_STILL_CLOSED}
      no_pressure:
        when: not pressurised.output and held(not failed and sequencer.general, 2s)
        do: {failed: true, anomaly: NO_PRESSURE}
      still_pressurised:
        when: pressurised.output and held(not failed and not sequencer.general, 10s)
        do: {failed: true, anomaly: STILL_PRESSURISED}
      door_still_shut:
        when: sensed.a_door_shut and held(not failed and sequencer.open, 7s)
        do: {failed: true, anomaly: DOOR_STILL_SHUT}
      door_still_open:
        when: sensed.a_door_open and held(not failed and sequencer.close, 7s)
        do: {failed: true, anomaly: DOOR_STILL_OPEN}
      gear_still_down:
        when: sensed.a_gear_down and held(not failed and sequencer.retract, 7s)
        do: {failed: true, anomaly: GEAR_STILL_DOWN}
      gear_still_up:
        when: sensed.a_gear_up and held(not failed and sequencer.extend, 7s)
        do: {failed: true, anomaly: GEAR_STILL_UP}
      door_not_open:
        when: not sensed.doors_open and held(not failed and sequencer.open, 7s)
        do: {failed: true, anomaly: DOOR_NOT_OPEN}
      door_not_shut:
        when: not sensed.doors_shut and held(not failed and sequencer.close, 7s)
        do: {failed: true, anomaly: DOOR_NOT_SHUT}
      gear_not_up:
        when: not sensed.gears_up and held(not failed and sequencer.retract, 10s)
        do: {failed: true, anomaly: GEAR_NOT_UP}
      gear_not_down:
        when: not sensed.gears_down and held(not failed and sequencer.extend, 10s)
        do: {failed: true, anomaly: GEAR_NOT_DOWN}
      not_extended:
        when: not sensed.gears_down and held(not failed and handle_down.output, 15s)
        do: {failed: true, anomaly: NOT_EXTENDED}
      not_retracted:
        when: not sensed.gears_up and held(not failed and not handle_down.output, 15s)
        do: {failed: true, anomaly: NOT_RETRACTED}
      await_switch:
        when: not switch_closed.output and handle_down.output != old(handle_down.output)
        do: {awaits_switch: true}
      see_switch:
        when: awaits_switch and switch_closed.output
        do: {awaits_switch: false}

  sequencer:
    kind: machine
    description: Gives the five orders. Each guard asks where the gear is, so a reversal takes over at the matching point.
    variables:
      general: {type: bool, init: false}
      open: {type: bool, init: false}
      close: {type: bool, init: false}
      extend: {type: bool, init: false}
      retract: {type: bool, init: false}
      skipped: {type: bool, init: false}    # the retraction, until the handle is down again
    definitions:
      must_extend: not monitor.failed and handle_down.output and not sensed.gears_down
      must_retract: not monitor.failed and not handle_down.output and not sensed.gears_up and not skipped
      must_move: must_extend or must_retract
      must_close: not monitor.failed and not must_move and not sensed.doors_shut
      manoeuvring: open or close or extend or retract
      doors_may_start: general and not manoeuvring and sensed.gears_locked
      gears_may_start: open and sensed.doors_open and not extend and not retract
    # The first that is enabled fires, so what ends an order comes before what starts one.
    events:
      give_up:
        when: monitor.failed and manoeuvring
        do: {open: false, close: false, extend: false, retract: false}
      forget_skip: {when: skipped and handle_down.output, do: {skipped: false}}
      extend_off: {when: extend and not (must_extend and sensed.doors_open), do: {extend: false}}
      retract_off: {when: retract and not (must_retract and sensed.doors_open), do: {retract: false}}
      open_off: {when: open and not must_move, do: {open: false}}
      close_off: {when: close and not must_close, do: {close: false}}
      general_on: {when: not general and must_move, do: {general: true}}
      open_on:
        when: held(must_move and doors_may_start, max(START_GAP, OPPOSITE_GAP))
        do: {open: true}
      extend_on:
        when: held(must_extend and gears_may_start, OPPOSITE_GAP)
        do: {extend: true}
      retract_on:
        when: held(must_retract and gears_may_start and not sensed.on_ground, OPPOSITE_GAP)
        do: {retract: true}
      skip_retraction:
        when: must_retract and gears_may_start and sensed.on_ground and sensed.gears_down
        do: {skipped: true}
      close_on:
        when: held(must_close and doors_may_start, max(START_GAP, OPPOSITE_GAP))
        do: {close: true}
      general_off:
        when: held(general and not manoeuvring and not must_move and not must_close, STOP_GAP)
        do: {general: false}

  driver:
    kind: machine
    description: Orders are levels, so they go out in every cycle and a lost packet costs one cycle.
    events:
      drive:
        send:
          plant.drive: {general: sequencer.general, open: sequencer.open, close: sequencer.close,
                        extend: sequencer.extend, retract: sequencer.retract}

  lamps:
    kind: machine
    definitions:
      green: valid(sensed.gears_down) and sensed.gears_down
      orange: valid(sensed.gears_locked) and not sensed.gears_locked
      red: monitor.failed

safing:
  - plant.drive: {general: false, open: false, close: false, extend: false, retract: false}

# The requirements that need no clock. They hold with faults too, and every run is judged by them.
invariants:
  R21_no_retraction_with_handle_down: sequencer.retract => not handle_down.output
  R22_no_extension_with_handle_up: sequencer.extend => handle_down.output
  R31_gears_driven_only_with_doors_open: sequencer.extend or sequencer.retract => sensed.doors_open
  R32_door_order_starts_only_with_gears_locked: >-
    (sequencer.open and not old(sequencer.open)) or (sequencer.close and not old(sequencer.close)) => sensed.gears_locked
  R41_never_open_with_close: not (sequencer.open and sequencer.close)
  R42_never_extend_with_retract: not (sequencer.extend and sequencer.retract)
  R51_no_manoeuvre_without_general: >-
    sequencer.open or sequencer.close or sequencer.extend or sequencer.retract => sequencer.general

check:
  resets: 0    # the case study has no repairs in flight
  scopes:
    untimed:
      time: untimed
      faults: &one_in_the_machinery {at_most: 1, of: [plant.hydraulics.*, plant.*.jammed], passing: false}
      commands: {pilot.move_handle: any}
    untimed_any_fault:
      time: untimed
      faults: &any_one {at_most: 1, passing: false}
      commands: {pilot.move_handle: 1}
    exact:
      time: exact
      faults: 0
      commands: {pilot.move_handle: any}
    timed:
      time: timed
      faults: 0
      commands: {pilot.move_handle: 3}
    timed_ground:
      time: timed
      faults: 0
      commands: {pilot.move_handle: 3, pilot.land: 1, pilot.take_off: 1}
    timed_fault:
      time: timed
      faults: *one_in_the_machinery
      commands: {pilot.move_handle: 3}
    timed_any_fault:
      time: timed
      faults: *any_one
      commands: {pilot.move_handle: 3}
  properties:
    R11_extends_in_time:
      scopes: &faultless [exact, timed, timed_ground]
      always: held(pilot.handle == DOWN, 15s) => sensed.gears_down and sensed.doors_shut
    R12_retracts_in_time:
      scopes: [exact, timed]
      always: held(pilot.handle == UP, 15s) => sensed.gears_up and sensed.doors_shut
    # A handle left up on the ground is a failure by R82, and R12 assumes none. no_false_alarm allows no other.
    R12_retracts_in_time_after_take_off:
      scopes: [timed_ground]
      always: >-
        held(pilot.handle == UP and not pilot.raised_on_ground, 15s)
        => lamps.red or (sensed.gears_up and sensed.doors_shut)
    # The invariants speak of the sensed handle. These speak of the pilot's, which takes two cycles to be sensed.
    R21_no_retraction_against_the_pilot:
      always: sequencer.retract => old(old(pilot.handle)) == UP
    R22_no_extension_against_the_pilot:
      always: sequencer.extend => old(old(pilot.handle)) == DOWN
    one_fault_leaves_every_sensor_valid:
      always: not sensed.invalid
    no_false_alarm:
      scopes: *faultless
      always: >-
        lamps.red and not old(lamps.red) => monitor.anomaly == NOT_RETRACTED and old(old(pilot.raised_on_ground))
    R61_door_still_shut:
      scopes: &clocked [exact, timed, timed_ground, timed_fault, timed_any_fault]
      when: sequencer.open
      then: lamps.red or not sensed.a_door_shut
      within: 7s
      unless: not sequencer.open
    R62_door_still_open:
      scopes: *clocked
      when: sequencer.close
      then: lamps.red or not sensed.a_door_open
      within: 7s
      unless: not sequencer.close
    R63_gear_still_down:
      scopes: *clocked
      when: sequencer.retract
      then: lamps.red or not sensed.a_gear_down
      within: 7s
      unless: not sequencer.retract
    R64_gear_still_up:
      scopes: *clocked
      when: sequencer.extend
      then: lamps.red or not sensed.a_gear_up
      within: 7s
      unless: not sequencer.extend
    R71_door_not_open:
      scopes: *clocked
      when: sequencer.open
      then: lamps.red or sensed.doors_open
      within: 7s
      unless: not sequencer.open
    R72_door_not_shut:
      scopes: *clocked
      when: sequencer.close
      then: lamps.red or sensed.doors_shut
      within: 7s
      unless: not sequencer.close
    R73_gear_not_up:
      scopes: *clocked
      when: sequencer.retract
      then: lamps.red or sensed.gears_up
      within: 10s
      unless: not sequencer.retract
    R74_gear_not_down:
      scopes: *clocked
      when: sequencer.extend
      then: lamps.red or sensed.gears_down
      within: 10s
      unless: not sequencer.extend
    R81_not_extended:
      scopes: *clocked
      always: valid(handle_down.output) and held(handle_down.output, 15s) => lamps.red or sensed.gears_down
    R82_not_retracted:
      scopes: *clocked
      always: valid(handle_down.output) and held(not handle_down.output, 15s) => lamps.red or sensed.gears_up
    gap_after_general_on:
      scopes: *clocked
      always: sequencer.manoeuvring => held(sequencer.general, 200ms)
    gap_before_general_off:
      scopes: *clocked
      always: old(sequencer.general) and not sequencer.general => held(not sequencer.manoeuvring, 1s)
    gap_between_opposite_orders:
      scopes: *clocked
      always: >-
        all(sequencer.open => held(not sequencer.close, 100ms), sequencer.close => held(not sequencer.open, 100ms),
        sequencer.extend => held(not sequencer.retract, 100ms), sequencer.retract => held(not sequencer.extend, 100ms))
