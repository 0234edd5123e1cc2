# yaml-language-server: $schema=../../schemas/wiring.schema.json
#
# The DPU in another process, which plays an SSDTP2 bridge with the unit behind it. Start `modebench emulate` with this
# file too. The link has the name that it has without a wiring file, so the same campaigns can cut it.
modebench: 1
bench: dpu

links:
  dpu_link: {kind: ssdtp2, host: 127.0.0.1, port: 10030}

units:
  dpu: {placement: emulator, link: dpu_link, address: 0x50}
