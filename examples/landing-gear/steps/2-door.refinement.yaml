# yaml-language-server: $schema=../../../schemas/refinement.schema.json
# The gear's events keep their names, and the door's are new.
modebench: 1
concrete: 2-door.yaml
abstract: 1-gear.yaml
events: {}
