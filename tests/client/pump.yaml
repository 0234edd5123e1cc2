modebench: 1
name: pump
cycle: 50ms
components:
  pump:
    kind: unit
    apid: 5
    pus: {issue: C, acknowledge: 9, failure_codes: {DECLINED: 10}}
    command_timeouts: {accepted: 500ms, confirmed: 500ms}
    telemetry: {speed: 0..9}
    commands:
      spin: {service: 8, subtype: 1, code: 1, arguments: {to: 0..9}, confirm: speed == to}
      vent: {service: 8, subtype: 1, code: 2, hazardous: true}
      quiet: {service: 8, subtype: 1, code: 3, acknowledge: 0}
    emulation:
      variables: {speed: {type: 0..9, init: 0}}
      commands:
        spin: {when: to <= 7, do: {speed: "min(to, 6)"}}
        quiet: {when: speed == 0}
