# yaml-language-server: $schema=../../../schemas/bench.schema.json
#
# The gear alone. It can be reversed while it travels.
modebench: 1
name: gear-step-1
cycle: 100ms

components:
  system:
    kind: machine
    choice: any
    variables:
      gear: {type: [UP, EXTENDING, DOWN, RETRACTING], init: DOWN}
    events:
      extend: {when: "gear in [UP, RETRACTING]", do: {gear: EXTENDING}}
      lock_down: {when: gear == EXTENDING, do: {gear: DOWN}}
      retract: {when: "gear in [DOWN, EXTENDING]", do: {gear: RETRACTING}}
      lock_up: {when: gear == RETRACTING, do: {gear: UP}}

check:
  forbid: [deadlock, dead_events]
  properties:
    can_always_extend: {reachable: system.gear == DOWN}
