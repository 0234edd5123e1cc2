# yaml-language-server: $schema=../../../schemas/bench.schema.json
#
# Adds the door: the gear travels only while the door is open, and the door is ordered only while the gear is locked.
modebench: 1
name: gear-step-2
cycle: 100ms

components:
  system:
    kind: machine
    choice: any
    variables:
      gear: {type: [UP, EXTENDING, DOWN, RETRACTING], init: DOWN}
      door: {type: [SHUT, OPENING, OPEN, CLOSING], init: SHUT}
    definitions:
      locked: gear in [UP, DOWN]
    events:
      extend: {when: "door == OPEN and gear in [UP, RETRACTING]", do: {gear: EXTENDING}}
      lock_down: {when: gear == EXTENDING, do: {gear: DOWN}}
      retract: {when: "door == OPEN and gear in [DOWN, EXTENDING]", do: {gear: RETRACTING}}
      lock_up: {when: gear == RETRACTING, do: {gear: UP}}
      open: {when: "locked and door in [SHUT, CLOSING]", do: {door: OPENING}}
      finish_opening: {when: door == OPENING, do: {door: OPEN}}
      close: {when: "locked and door in [OPEN, OPENING]", do: {door: CLOSING}}
      finish_closing: {when: door == CLOSING, do: {door: SHUT}}
    invariants:
      travels_only_with_door_open: locked or door == OPEN

check:
  forbid: [deadlock, dead_events]
  properties:
    can_always_extend: {reachable: system.gear == DOWN and system.door == SHUT}
