# yaml-language-server: $schema=../../schemas/modules.schema.json
modebench: 1
description: The controller's side of a triple sensor.

modules:
  # The majority wins and a dissenting channel is dropped for good. If the last two disagree, the status is CONFIRMED.
  voter:
    parameters:
      channels: {signal: bool, size: 3}
    body:
      kind: fms
      when: any(valid(channels[i]) for i in 0..2)
      sensors:
        - {name: channel_0, signal: "channels[0]"}
        - {name: channel_1, signal: "channels[1]"}
        - {name: channel_2, signal: "channels[2]"}
      drop_dissenters: true
      counter: {up: 1, down: 1, confirm_at: 1, max_cycles: 1}
