# A PUS-C terminal with every key at something other than the DPU's value.
modebench: 1
name: probe
cycle: 5ms
constants: {TELECOMMANDS: 128, TELEMETRY: 512, RATE: 512}

components:
  probe:
    kind: terminal
    apid: 5
    processes: {arm: 6}
    pus: {issue: C, acknowledge: 15, step_bytes: 2, code_bytes: 2, failure_codes: {BAD_CHECKSUM: 0x202, JAMMED: 0x300}}
    layout:
      {count_bytes: 2, structure_id_bytes: 2, event_id_bytes: 1, function_id_bytes: 4, memory_id_bytes: 0,
       address_bytes: 2, length_bytes: 1, padding_bytes: 1}
    pools: {telecommands: TELECOMMANDS, telemetry: TELEMETRY, telemetry_rate: RATE}
    operational: not joint.locked
    components:
      joint:
        kind: machine
        faults: [jam]
        variables:
          angle: {type: 0..9, init: 0}
          goal: {type: 0..9, init: 0}
          locked: {type: bool, init: false}
          label: {type: string, max_length: 8, init: ""}
        commands:
          move: {arguments: {to: 0..9}, do: {goal: to}}
          lock: {arguments: {on: bool}, do: {locked: on}}
          name: {arguments: {text: {type: string, max_length: 8}}, do: {label: text}}
        events:
          turn: {when: angle != goal and not faults.jam, do: {angle: angle + 1 if goal > angle else angle - 1}}
    commands:
      move:
        process: arm
        service: 200
        subtype: 1
        arguments: {to: 0..20}
        of: joint
        accept: to != 7
        runs: move
        progress: angle
        done: angle == to
        fails: {JAMMED: faults.jam}
      name: {process: arm, service: 200, subtype: 2, arguments: {text: {type: string, max_length: 8}}, runs: joint.name,
             answer: label}
      lock: {service: 8, subtype: 1, function_name: LOCK, runs: {joint.lock: {on: true}}}
      unlock: {service: 8, subtype: 1, function_name: GO, runs: {joint.lock: {on: false}}}
    housekeeping:
      state: {id: 0x101, period: 50ms, enabled: false, of: joint, fields: {angle: 0..9, locked: bool}}
      load: {id: 0x102, period: 50ms, enabled: false, fields: {pooled: {type: 0..4096, value: pool.telecommands}}}
    events:
      locked: {id: 1, severity: low, when: joint.locked}
      at_end: {id: 2, severity: high, process: arm, when: joint.angle == 9}
    reports:
      label: {service: 200, subtype: 3, process: arm, of: joint, fields: {label: {type: string, max_length: 8}}}
    memories:
      ram: {address: 0x100, size: 0x100}
