# yaml-language-server: $schema=../../../schemas/refinement.schema.json
# The controller's view moves as the whole did before. What the gear and the door do is new, and so is giving up.
modebench: 1
concrete: 4-signalling.yaml
abstract: 3-handle.yaml
glue:
  gear: abstract.gear == concrete.seen_gear
  door: abstract.door == concrete.seen_door
events: {}
