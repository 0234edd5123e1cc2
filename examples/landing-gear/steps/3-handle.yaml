# yaml-language-server: $schema=../../../schemas/bench.schema.json
#
# Adds the handle. An order and the move that calls for it are one step, which leaves 12 of the 32 combinations.
modebench: 1
name: gear-step-3
cycle: 100ms

components:
  system:
    kind: machine
    choice: any
    variables:
      gear: {type: [UP, EXTENDING, DOWN, RETRACTING], init: DOWN}
      door: {type: [SHUT, OPENING, OPEN, CLOSING], init: SHUT}
      handle_down: {type: bool, init: true}
    definitions:
      locked: gear in [UP, DOWN]
      as_asked: handle_down == (gear in [DOWN, EXTENDING])
    events:
      extend: {when: "door == OPEN and gear in [UP, RETRACTING]", do: {gear: EXTENDING, handle_down: true}}
      lock_down: {when: gear == EXTENDING, do: {gear: DOWN}}
      retract: {when: "door == OPEN and gear in [DOWN, EXTENDING]", do: {gear: RETRACTING, handle_down: false}}
      lock_up: {when: gear == RETRACTING, do: {gear: UP}}
      open: {when: "locked and door in [SHUT, CLOSING]", do: {door: OPENING, handle_down: gear == UP}}
      finish_opening: {when: door == OPENING, do: {door: OPEN}}
      close: {when: "locked and door in [OPEN, OPENING]", do: {door: CLOSING, handle_down: gear == DOWN}}
      finish_closing: {when: door == CLOSING, do: {door: SHUT}}
    invariants:
      travels_only_with_door_open: locked or door == OPEN
      travels_as_asked: locked or as_asked
      opens_only_to_move_the_gear: door == OPENING => not as_asked
      closes_only_when_done: door in [CLOSING, SHUT] => as_asked

check:
  forbid: [deadlock, dead_events]
  properties:
    can_always_extend: {reachable: system.gear == DOWN and system.door == SHUT}
