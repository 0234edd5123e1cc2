modebench: 1
description: A device that moves between two ends and can turn back on the way, with its controller and their signals.

types:
  Movement: [AT_A, TO_B, AT_B, TO_A]
  MovementSignal: [NO_SIGNAL, GO_B, GO_A]

modules:
  # The controller knows the device only through the two signals. `state` is what it believes, and at either end that is
  # true, so other components can rest a decision on it.
  reversible:
    parameters:
      TRAVEL: {type: duration, description: From one end to the other. A movement that turns back takes as long.}
      DEADLINE: {type: duration, description: From the controller's last order until it must have the confirmation.}
      STARTS_AT_B: {type: bool, default: false}
      to_b: {signal: bool, description: Asks for the end B.}
      to_a: {signal: bool, description: Asks for the end A. Asking for both orders nothing new.}
    external: [state, late, device.position]

    body:
      kind: machine
      parts: [controller, signals, device]
      definitions:
        state: controller.state
        late: controller.late
      # The first that is enabled fires. An answer that is under way is taken before a new order is given.
      events:
        start_to_b: {join: [device.start_to_b, signals.deliver]}
        start_to_a: {join: [device.start_to_a, signals.deliver]}
        confirm_b: {join: [controller.confirm_b, signals.collect]}
        confirm_a: {join: [controller.confirm_a, signals.collect]}
        miss_deadline: {join: controller.miss_deadline}
        order_b: {join: [controller.order_b, signals.order]}
        order_a: {join: [controller.order_a, signals.order]}
        reach_b: {join: [device.reach_b, signals.answer]}
        reach_a: {join: [device.reach_a, signals.answer]}
      invariants:
        agrees_at_the_ends: controller.state in [AT_A, AT_B] => device.position == controller.state
        order_is_current: >
          (signals.to_device == GO_B => controller.state == TO_B) and
          (signals.to_device == GO_A => controller.state == TO_A)
        answer_is_true: >
          (signals.from_device == GO_B => device.position == AT_B) and
          (signals.from_device == GO_A => device.position == AT_A)

    components:
      controller:
        kind: machine
        variables:
          state: {type: Movement, init: AT_B if STARTS_AT_B else AT_A}
          late: {type: bool, init: false}
        events:
          order_b:
            any: {signal: MovementSignal}
            when: signal == GO_B and to_b and not to_a and state in [AT_A, TO_A]
            do: {state: TO_B}
          order_a:
            any: {signal: MovementSignal}
            when: signal == GO_A and to_a and not to_b and state in [AT_B, TO_B]
            do: {state: TO_A}
          confirm_b:
            any: {signal: MovementSignal}
            when: signal == GO_B and state == TO_B
            do: {state: AT_B, late: false}
          confirm_a:
            any: {signal: MovementSignal}
            when: signal == GO_A and state == TO_A
            do: {state: AT_A, late: false}
          miss_deadline:
            when: not late and (held(state == TO_B, DEADLINE) or held(state == TO_A, DEADLINE))
            do: {late: true}

      # One signal each way, whatever it means. A new order withdraws an answer to the last one, and no answer is
      # given while an order waits: so an answer is never taken for that of another order.
      signals:
        kind: machine
        faults: [lose_order, lose_answer]
        variables:
          to_device: {type: MovementSignal, init: NO_SIGNAL}
          from_device: {type: MovementSignal, init: NO_SIGNAL}
        events:
          order:
            any: {signal: MovementSignal}
            do: {to_device: NO_SIGNAL if faults.lose_order else signal, from_device: NO_SIGNAL}
          deliver:
            any: {signal: MovementSignal}
            when: to_device == signal
            do: {to_device: NO_SIGNAL}
          answer:
            any: {signal: MovementSignal}
            when: to_device == NO_SIGNAL
            do: {from_device: NO_SIGNAL if faults.lose_answer else signal}
          collect:
            any: {signal: MovementSignal}
            when: from_device == signal
            do: {from_device: NO_SIGNAL}

      device:
        kind: machine
        faults: [stuck]
        variables:
          position: {type: Movement, init: AT_B if STARTS_AT_B else AT_A}
        events:
          start_to_b:
            any: {signal: MovementSignal}
            when: signal == GO_B
            do: {position: TO_B}
          start_to_a:
            any: {signal: MovementSignal}
            when: signal == GO_A
            do: {position: TO_A}
          reach_b:
            any: {signal: MovementSignal}
            when: signal == GO_B and held(position == TO_B, TRAVEL) and not faults.stuck
            do: {position: AT_B}
          reach_a:
            any: {signal: MovementSignal}
            when: signal == GO_A and held(position == TO_A, TRAVEL) and not faults.stuck
            do: {position: AT_A}
