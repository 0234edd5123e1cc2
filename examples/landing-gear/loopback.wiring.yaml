# yaml-language-server: $schema=../../schemas/wiring.schema.json
#
# The plant in another process, over TCP on this machine. Start `modebench emulate` with this file too.
modebench: 1
bench: landing-gear

links:
  rig: {kind: tcp, host: 127.0.0.1, port: 7361, framing: space_packet}

units:
  plant: {placement: emulator, link: rig}
