# yaml-language-server: $schema=../../../schemas/refinement.schema.json
# Every event keeps its name.
modebench: 1
concrete: 3-handle.yaml
abstract: 2-door.yaml
events: {}
