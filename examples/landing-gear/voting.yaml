# yaml-language-server: $schema=../../schemas/bench.schema.json
#
# One of the landing gear's 18 sensors with its voter. The rest of the controller reads only a voter's output and mode,
# so what bench.yaml does with a fault of one channel, it also does without a fault.
modebench: 1
name: landing-gear-voting
cycle: 100ms
imports: [plant.yaml, voter.yaml]

inputs:
  quantity: {type: bool, init: false}

components:
  sensor: {module: sensor, with: {truth: quantity}}
  voter: {module: voter, with: {channels: sensor.channels}}

invariants:
  one_fault_is_masked: voter.mode == NORMAL and voter.output == quantity

check:
  time: exact
  faults: 1
  resets: 0
