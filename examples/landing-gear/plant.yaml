# yaml-language-server: $schema=../../schemas/modules.schema.json
#
# The landing gear's hardware, as one unit: what it is told, what it reports, and how it behaves when it is emulated.
modebench: 1
description: The handle, the hydraulics and three landing sets, with their sensors and faults.

constants:
  TOLERANCE: 0    # percent by which every cylinder is slower than nominal: -20 to 20

types:
  Handle: [DOWN, UP]
  Position: [HIGH, BETWEEN, DOWN]    # HIGH is a gear that is locked up, or a door that is shut

modules:
  valve:
    parameters:
      ordered: {signal: bool}
    external: [passes, disobeys]
    body:
      kind: machine
      faults: [stuck_open, stuck_shut]
      definitions:
        passes: faults.stuck_open or (ordered and not faults.stuck_shut)
        disobeys: passes != ordered

  analogue_switch:
    parameters:
      handle: {signal: Handle}
    external: [closed]
    body:
      kind: machine
      faults: [stuck_open, stuck_closed]
      variables:
        contact: {type: [OPEN, CLOSING, CLOSED], init: OPEN}
      definitions:
        closed: faults.stuck_closed or (contact == CLOSED and not faults.stuck_open)
      events:
        trip: {when: contact == OPEN and handle != old(handle), do: {contact: CLOSING}}
        close: {when: "held(contact == CLOSING, 800ms)", do: {contact: CLOSED}}
        open:
          when: >-
            contact == CLOSED and (held(contact != OPEN and handle == UP, 20s + 1200ms) or
            held(contact != OPEN and handle == DOWN, 20s + 1200ms))
          do: {contact: OPEN}

  circuit:
    parameters:
      fed: {signal: bool}
    external: [pressurised]
    body:
      kind: machine
      faults: [leak]
      variables:
        pressurised: {type: bool, init: false}
      definitions:
        filling: fed and not faults.leak
      events:
        rise: {when: "held(filling and not pressurised, 1s)", do: {pressurised: true}}
        fall: {when: "held(pressurised and not filling, 3600ms)", do: {pressurised: false}}

  # The general valve's order passes through the switch, and that valve feeds the other four.
  hydraulics:
    parameters:
      handle: {signal: Handle}
    external: [opening, closing, extending, retracting, valves_trusted, switch, circuit]
    body:
      kind: machine
      variables:
        orders: {type: bool, size: 5, init: false}
        valves_trusted: {type: bool, init: true}
      definitions:
        opening: circuit.pressurised and open_valve.passes
        closing: circuit.pressurised and close_valve.passes
        extending: circuit.pressurised and extend_valve.passes
        retracting: circuit.pressurised and retract_valve.passes
      operations:
        drive:
          arguments: {general: bool, open: bool, close: bool, extend: bool, retract: bool}
          do: {"orders[0]": general, "orders[1]": open, "orders[2]": close, "orders[3]": extend, "orders[4]": retract}
      events:
        lose_trust:
          when: valves_trusted and any(open_valve.disobeys, close_valve.disobeys, extend_valve.disobeys, retract_valve.disobeys)
          do: {valves_trusted: false}
    components:
      switch: {module: analogue_switch, with: {handle: handle}}
      general_valve: {module: valve, with: {ordered: "orders[0] and switch.closed"}}
      circuit: {module: circuit, with: {fed: general_valve.passes}}
      open_valve: {module: valve, with: {ordered: "orders[1]"}}
      close_valve: {module: valve, with: {ordered: "orders[2]"}}
      extend_valve: {module: valve, with: {ordered: "orders[3]"}}
      retract_valve: {module: valve, with: {ordered: "orders[4]"}}

  # It can stop or reverse anywhere. A stroke that starts between the ends takes as long as a whole one: the worst case.
  cylinder:
    parameters:
      UNLOCK_DOWN: {type: duration, default: 0s}
      TO_HIGH: duration
      LOCK_HIGH: duration
      UNLOCK_HIGH: duration
      TO_DOWN: duration
      LOCK_DOWN: {type: duration, default: 0s}
      LATCHES_DOWN: {type: bool, default: true}    # if not, only pressure keeps it down
      pushed_high: {signal: bool}
      pushed_down: {signal: bool}
    external: [position, moving]
    body:
      kind: machine
      faults: [jammed]
      variables:
        position: {type: Position, init: DOWN if LATCHES_DOWN else HIGH}
      definitions:
        rising: position != HIGH and pushed_high and not pushed_down and not faults.jammed
        sinking: position != DOWN and pushed_down and not pushed_high and not faults.jammed
        moving: rising or sinking
      events:
        leave_down:
          when: >-
            held(position == DOWN and rising, UNLOCK_DOWN * (100 + TOLERANCE) // 100) if LATCHES_DOWN
            else position == DOWN and not pushed_down and not faults.jammed
          do: {position: BETWEEN}
        reach_high:
          when: held(position == BETWEEN and rising, (TO_HIGH + LOCK_HIGH) * (100 + TOLERANCE) // 100)
          do: {position: HIGH}
        leave_high:
          when: held(position == HIGH and sinking, UNLOCK_HIGH * (100 + TOLERANCE) // 100)
          do: {position: BETWEEN}
        reach_down:
          when: held(position == BETWEEN and sinking, (TO_DOWN + LOCK_DOWN) * (100 + TOLERANCE) // 100)
          do: {position: DOWN}

  sensor:
    parameters:
      truth: {signal: bool}
    external: [channels]
    body:
      kind: machine
      faults: [stuck_true_0, stuck_false_0, random_0, stuck_true_1, stuck_false_1, random_1,
               stuck_true_2, stuck_false_2, random_2]
      variables:
        channels: {type: bool, size: 3, init: false}
      events:
        read:
          any: {noise: bool}
          when: noise => faults.random_0 or faults.random_1 or faults.random_2
          do:
            channels[0]: noise if faults.random_0 else faults.stuck_true_0 or (truth and not faults.stuck_false_0)
            channels[1]: noise if faults.random_1 else faults.stuck_true_1 or (truth and not faults.stuck_false_1)
            channels[2]: noise if faults.random_2 else faults.stuck_true_2 or (truth and not faults.stuck_false_2)

  # A door and a gear on the four pressure lines, and their five sensors.
  landing_set:
    parameters:
      DOOR_TO_HIGH: duration
      DOOR_TO_DOWN: duration
      GEAR_TO_HIGH: duration
      GEAR_TO_DOWN: duration
      lines: {component: hydraulics}
      on_ground: {signal: bool}
    external: [door, gear, extended, retracted, loaded, door_open, door_shut]
    components:
      door:
        module: cylinder
        with: {TO_HIGH: DOOR_TO_HIGH, LOCK_HIGH: 300ms, UNLOCK_HIGH: 400ms, TO_DOWN: DOOR_TO_DOWN, LATCHES_DOWN: false,
               pushed_high: lines.closing, pushed_down: lines.opening}
      gear:
        module: cylinder
        with: {UNLOCK_DOWN: 800ms, TO_HIGH: GEAR_TO_HIGH, LOCK_HIGH: 400ms,
               UNLOCK_HIGH: 800ms, TO_DOWN: GEAR_TO_DOWN, LOCK_DOWN: 400ms,
               pushed_high: lines.retracting, pushed_down: lines.extending}
      extended: {module: sensor, with: {truth: gear.position == DOWN}}
      retracted: {module: sensor, with: {truth: gear.position == HIGH}}
      loaded: {module: sensor, with: {truth: on_ground and gear.position == DOWN}}
      door_open: {module: sensor, with: {truth: door.position == DOWN}}
      door_shut: {module: sensor, with: {truth: door.position == HIGH}}

  plant:
    body:
      kind: unit
      apid: 100
      timeout: 500ms
      commands:
        drive: {code: 1, arguments: {general: bool, open: bool, close: bool, extend: bool, retract: bool}}
        move_handle: {code: 2, arguments: {to: Handle}}
        set_on_ground: {code: 3, arguments: {to: bool}}
      telemetry:
        handle_down: &channels {type: bool, size: 3}
        switch_closed: *channels
        pressurised: *channels
        front_extended: *channels
        front_retracted: *channels
        front_loaded: *channels
        front_door_open: *channels
        front_door_shut: *channels
        left_extended: *channels
        left_retracted: *channels
        left_loaded: *channels
        left_door_open: *channels
        left_door_shut: *channels
        right_extended: *channels
        right_retracted: *channels
        right_loaded: *channels
        right_door_open: *channels
        right_door_shut: *channels
      emulation:
        variables:
          handle: {type: Handle, init: DOWN}
          on_ground: {type: bool, init: false}
        commands:
          drive: {call: "hydraulics.drive(general, open, close, extend, retract)"}
          move_handle: {do: {handle: to}}
          set_on_ground: {do: {on_ground: to}}
        components:
          hydraulics: {module: hydraulics, with: {handle: handle}}
          front:
            module: landing_set
            with: {DOOR_TO_HIGH: 1200ms, DOOR_TO_DOWN: 1200ms, GEAR_TO_HIGH: 1600ms, GEAR_TO_DOWN: 1200ms,
                   lines: hydraulics, on_ground: on_ground}
          left: &side
            module: landing_set
            with: {DOOR_TO_HIGH: 1600ms, DOOR_TO_DOWN: 1500ms, GEAR_TO_HIGH: 2s, GEAR_TO_DOWN: 1600ms,
                   lines: hydraulics, on_ground: on_ground}
          right: *side
          handle_sensor: {module: sensor, with: {truth: handle == DOWN}}
          switch_sensor: {module: sensor, with: {truth: hydraulics.switch.closed}}
          pressure_sensor: {module: sensor, with: {truth: hydraulics.circuit.pressurised}}
        telemetry:
          handle_down: handle_sensor.channels
          switch_closed: switch_sensor.channels
          pressurised: pressure_sensor.channels
          front_extended: front.extended.channels
          front_retracted: front.retracted.channels
          front_loaded: front.loaded.channels
          front_door_open: front.door_open.channels
          front_door_shut: front.door_shut.channels
          left_extended: left.extended.channels
          left_retracted: left.retracted.channels
          left_loaded: left.loaded.channels
          left_door_open: left.door_open.channels
          left_door_shut: left.door_shut.channels
          right_extended: right.extended.channels
          right_retracted: right.retracted.channels
          right_loaded: right.loaded.channels
          right_door_open: right.door_open.channels
          right_door_shut: right.door_shut.channels
        # What must be true of the metal itself. No controller can keep these against a stuck manoeuvre valve.
        invariants:
          gears_move_only_with_doors_open: >-
            hydraulics.valves_trusted and any(front.gear.moving, left.gear.moving, right.gear.moving)
            => all(front.door.position == DOWN, left.door.position == DOWN, right.door.position == DOWN)
          doors_close_only_with_gears_locked: >-
            hydraulics.valves_trusted and hydraulics.closing
            => all(front.gear.position != BETWEEN, left.gear.position != BETWEEN, right.gear.position != BETWEEN)
