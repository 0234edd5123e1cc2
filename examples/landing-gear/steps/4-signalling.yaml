# yaml-language-server: $schema=../../../schemas/bench.schema.json
#
# Parts the controller from the door and the gear. It keeps its own view of each, sends orders, and waits for their
# confirmations up to a deadline. No condition or action mixes the variables of two parts, so it can be decomposed.
modebench: 1
name: gear-step-4
cycle: 100ms

constants:
  DEADLINE: 500ms

types:
  Gear: [UP, EXTENDING, DOWN, RETRACTING]
  Door: [SHUT, OPENING, OPEN, CLOSING]
  # An order and its confirmation share a line, so a new order wipes out a confirmation that it has made stale.
  Line: [QUIET, ORDER_OUT, ORDER_IN, CONFIRMED]

inputs:
  lever_down: {type: bool, init: true}

components:
  system:
    kind: machine
    choice: any
    faults: [door_jammed, gear_jammed]
    variables:
      seen_gear: {type: Gear, init: DOWN}
      seen_door: {type: Door, init: SHUT}
      handle_down: {type: bool, init: true}    # the lever, as the controller last acted on it
      red_lamp: {type: bool, init: false}
      gear_line: {type: Line, init: QUIET}
      door_line: {type: Line, init: QUIET}
      gear: {type: Gear, init: DOWN}
      door: {type: Door, init: SHUT}
    events:
      # The controller
      extend:
        when: not red_lamp and lever_down and seen_door == OPEN and seen_gear in [UP, RETRACTING]
        do: {seen_gear: EXTENDING, handle_down: true, gear_line: ORDER_OUT}
      lock_down:
        when: seen_gear == EXTENDING and gear_line == CONFIRMED
        do: {seen_gear: DOWN, gear_line: QUIET}
      retract:
        when: not red_lamp and not lever_down and seen_door == OPEN and seen_gear in [DOWN, EXTENDING]
        do: {seen_gear: RETRACTING, handle_down: false, gear_line: ORDER_IN}
      lock_up:
        when: seen_gear == RETRACTING and gear_line == CONFIRMED
        do: {seen_gear: UP, gear_line: QUIET}
      open:
        when: not red_lamp and seen_gear == (UP if lever_down else DOWN) and seen_door in [SHUT, CLOSING]
        do: {seen_door: OPENING, handle_down: lever_down, door_line: ORDER_OUT}
      finish_opening:
        when: seen_door == OPENING and door_line == CONFIRMED
        do: {seen_door: OPEN, door_line: QUIET}
      close:
        when: not red_lamp and seen_gear == (DOWN if lever_down else UP) and seen_door in [OPEN, OPENING]
        do: {seen_door: CLOSING, handle_down: lever_down, door_line: ORDER_IN}
      finish_closing:
        when: seen_door == CLOSING and door_line == CONFIRMED
        do: {seen_door: SHUT, door_line: QUIET}
      give_up:
        when: >-
          not red_lamp and any(held(seen_gear == EXTENDING, DEADLINE), held(seen_gear == RETRACTING, DEADLINE),
          held(seen_door == OPENING, DEADLINE), held(seen_door == CLOSING, DEADLINE))
        do: {red_lamp: true}

      # The gear
      gear_starts_out:
        when: gear_line == ORDER_OUT and not faults.gear_jammed
        do: {gear: EXTENDING, gear_line: QUIET}
      gear_starts_in:
        when: gear_line == ORDER_IN and not faults.gear_jammed
        do: {gear: RETRACTING, gear_line: QUIET}
      gear_arrives:
        when: gear in [EXTENDING, RETRACTING] and gear_line == QUIET and not faults.gear_jammed
        do: {gear: DOWN if gear == EXTENDING else UP, gear_line: CONFIRMED}

      # The door
      door_starts_out:
        when: door_line == ORDER_OUT and not faults.door_jammed
        do: {door: OPENING, door_line: QUIET}
      door_starts_in:
        when: door_line == ORDER_IN and not faults.door_jammed
        do: {door: CLOSING, door_line: QUIET}
      door_arrives:
        when: door in [OPENING, CLOSING] and door_line == QUIET and not faults.door_jammed
        do: {door: OPEN if door == OPENING else SHUT, door_line: CONFIRMED}
    invariants:
      travels_only_with_door_open: gear in [UP, DOWN] or door == OPEN
      gear_is_where_it_is_seen: seen_gear in [UP, DOWN] => gear == seen_gear
      door_is_where_it_is_seen: seen_door in [OPEN, SHUT] => door == seen_door

check:
  time: exact
  scopes:
    faultless: {faults: 0}
    jammed: {faults: 2, forbid: [dead_events]}
  properties:
    no_false_alarm: {always: not system.red_lamp, scopes: [faultless]}
    can_always_extend: {reachable: system.gear == DOWN and system.door == SHUT, scopes: [faultless]}
    extends_or_warns:
      when: lever_down
      then: system.red_lamp or (system.gear == DOWN and system.door == SHUT)
      within: 3s
      unless: not lever_down
