"""Operations: their contracts, and calls as one atomic event."""
import pytest

from helpers.benches import Folder
from helpers.processes import modebench


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


STACK = """
modules:
  stack:
    parameters: {DEPTH: 1..8}
    external: [length]
    body:
      kind: machine
      variables:
        items: {type: 0..9, size: DEPTH, init: 0}
        length: {type: 0..9, init: 0}
      operations:
        push:
          arguments: {item: 0..9}
          pre: length < DEPTH
          do: {"items[length]": item, length: length + 1}
          post: length == old(length) + 1 and items[old(length)] == item
        pop:
          result: 0..9
          pre: length > 0
          do: {length: length - 1}
          return: items[length - 1]
          post: result == items[length]
components:
  s: {module: stack, with: {DEPTH: 2}}
  lamp: {kind: unit, apid: 1, commands: {show: {code: 1, arguments: {n: 0..9}}}, emulation: {}}
"""


def user(effects, stack=STACK):
    """Its event fires once, unless it is undone."""
    return stack + """
  user:
    kind: machine
    variables: {done: {type: bool, init: false}, n: {type: 0..99, init: 0}, zero: {type: 0..99, init: 0}}
    events:
      go: {when: not done, %s}
""" % effects


def test_calls_run_in_order_and_the_callers_assignments_see_their_results(folder):
    folder.run(user("call: [s.push(3), s.push((2 + 1) * 2), top: s.pop(), s.push(top + 1), last: s.pop()],"
                    " do: {done: true, n: 10 * last + s.length}"))
    assert folder.changes("user.n") == [(0, 0), (1, 71)]
    assert folder.changes("s.length") == [(0, 0), (1, 1)]


def test_old_in_a_postcondition_is_the_start_of_that_call_and_not_the_last_cycle(folder):
    folder.run(user("call: [s.push(1), s.push(2)], do: {done: true}"))
    assert folder.values("s.length") == [0, 2]


def test_a_broken_precondition_blames_the_caller_and_undoes_the_whole_event(folder):
    folder.run(user("call: [s.push(1), s.push(2), s.push(3)], do: {done: true}, send: {lamp.show: {n: 1}}"), status=1)
    (component, error, detail), = folder.errors("component, error, detail")
    assert (component, error) == ("user", "PRECONDITION_BROKEN")
    assert detail.startswith("s.push(item = 3), called by user at ")
    assert detail.endswith(folder.place("bench.yaml", "s.push(3)") + ": 'length < DEPTH' is false (s.length = 2)")
    assert [folder.values(signal) for signal in ("s.length", "s.items[0]", "user.done")] == [[0], [0], [0]]
    assert folder.latest("*", "commands", "component = 'lamp'") == []
    modebench("replay", folder.log)


@pytest.mark.parametrize("old, new, shown", [
    ("length: length + 1}", "length: length + 2}", "where old(length) = 0"),
    ('"items[length]": item', '"items[1]": item', "'items[old(length)] == item' is false"),
    ("return: items[length - 1]", "return: 7", "with result = 7"),
    ("post: result == items[length]", "post: none", "has no value"),
    ("post: result == items[length]", "post: false", "'false' is false"),
    ("post: result == items[length]", 'post: "old(items[length + 1]) == 0"', "has no value"),
])
def test_a_broken_postcondition_blames_the_operation(folder, old, new, shown):
    assert old in STACK
    folder.run(user("call: [s.push(4), s.pop()], do: {done: true}", STACK.replace(old, new)), status=1)
    (component, error, detail), = folder.errors("component, error, detail")
    assert (component, error) == ("s", "POSTCONDITION_BROKEN") and shown in detail
    assert folder.values("s.items[0]") == folder.values("user.done") == [0]


@pytest.mark.parametrize("effects, old, new, error", [
    ("call: [s.push(1), s.push(zero + 10)]", "", "", "OUT_OF_RANGE"),
    ("call: [s.push(1), s.pop()]", "return: items[length - 1]", "return: length + 9", "OUT_OF_RANGE"),
    ("call: [s.push(1), s.pop()]", "pre: length > 0", "pre: 1 // (length - 1) > 0", "DIVISION_BY_ZERO"),
    ("call: [s.push(1), s.pop()]", "post: result == items[length]", "post: items[length + 2] == 0", "BAD_INDEX"),
    ("call: [s.push(1), s.pop()]", "pre: length > 0", "pre: none", "PRECONDITION_BROKEN"),
    ("call: s.push(1), do: {n: 1 // zero}", "", "", "DIVISION_BY_ZERO"),
])
def test_a_model_error_anywhere_undoes_the_calls_before_it(folder, effects, old, new, error):
    assert old in STACK
    folder.run(user(effects, STACK.replace(old, new)), status=1)
    assert folder.errors("error") == [(error,)]
    assert folder.values("s.length") == folder.values("s.items[0]") == [0]


NESTED = STACK + """
  boss: {kind: manager, deadline: 1s, modes: [OFF, ON]}
  desk:
    kind: machine
    variables: {note: {type: string, init: blank}}
    operations:
      file:
        arguments: {n: 0..9, text: string}
        call: s.push(n)
        do: {note: text}
        send: {lamp.show: {n: s.length}}
        request: {boss: ON}
        post: s.length == old(s.length) + 1 and note != old(note)
    commands:
      two: {arguments: {first: string, second: string}, call: ["file(1, first)", "file(2, second)"]}
"""


def test_what_nested_calls_send_and_request_happens_only_if_all_succeed(folder):
    text = folder.play(NESTED, """
        - send: {desk.two: {first: same, second: same}}
          outcome: refused
        - wait: 1s
    """, status=1)
    assert "POSTCONDITION_BROKEN" in text
    assert [folder.values(signal) for signal in ("desk.note", "s.length", "boss.goal")] == [["blank"], [0], ["OFF"]]
    assert folder.latest("*", "commands", "component = 'lamp'") == []

    folder.play(NESTED, """
        - send: {desk.two: {first: one, second: other}}
        - expect: boss.last == ON and desk.note == "other" and s.length == 2
          within: 1s
    """)
    assert folder.latest("arguments", "commands", "component = 'lamp' ORDER BY seq") == [('{"n": 1}',), ('{"n": 2}',)]


def test_a_mode_calls_as_it_is_entered_and_is_held_to_the_contract(folder):
    bench = STACK + "  boss: {kind: manager, deadline: 1s, goal: ON, modes: {OFF: {}, ON: {call: %s}}}"
    folder.run(bench % "s.push(5)")
    assert folder.values("s.items[0]") == [0, 5]
    folder.run(bench % "s.pop()", status=1)
    assert folder.errors() == [("boss", "PRECONDITION_BROKEN")]


def test_an_events_parameter_reaches_the_call_and_outlasts_it(folder):
    folder.run(user("any: {i: 4..4}, call: [s.push(i), got: s.pop()], do: {done: true, n: 10 * i + got + 1}"))
    assert folder.values("user.n") == [0, 45]


@pytest.mark.parametrize("bench, at, message", [
    (user("call: s.psuh(1)"), "s.psuh", "unknown operation 's.psuh'; did you mean 's.push'?"),
    (user("call: s.push()"), "s.push()", "expected s.push(item), found 0"),
    (user("call: s.push(true)"), "true)", "expected 0..9"),
    (user("call: s.push(12)"), "12)", "12 is outside 0..9"),
    (user("call: {x: s.push(1)}"), "x: s.push", "gives no result"),
    (user("call: {n: s.pop()}"), "n: s.pop", "the name 'n' is taken"),
    (user("call: {s.push: {item: 1}}"), "s.push:", "arguments are given in their order"),
    (user("do: {n: s.pop()}"), "s.pop()", "an operation is called under 'call'"),
    (STACK.replace("post: result ==", "psot: result =="), "psot", "did you mean 'post'?"),
    (STACK.replace("pre: length > 0", "pre: result > 0"), "result > 0", "unknown name 'result'"),
    (STACK.replace("pre: length > 0", "pre: length + 0"), "length + 0", "expected bool"),
    (STACK.replace("post: result ==", "post: old(result) =="), "old(result)", "there is no result yet"),
    (STACK + "  m: {kind: machine, operations: {a: {call: b()}, b: {call: a( )}}}", "b()", "cannot call itself"),
    (NESTED.replace("modes: [OFF, ON]", """modes: {OFF: {}, ON: {call: "desk.file(1, 'x')"}}"""), '"desk.file',
     "cannot 'request' or 'reset'"),
])
def test_a_mistake_gives_one_located_error(folder, bench, at, message):
    line, = folder.refusals(bench)
    assert message in line and folder.place("bench.yaml", at) + ":" in line


def test_a_condition_left_empty_is_an_error_and_not_true(folder):
    assert "a value is missing" in folder.refusals(STACK.replace("pre: length > 0", "pre:"))[0]


def test_calls_that_double_at_each_level_are_refused(folder):
    levels = "".join("      o%d: {call: [o%d(), o%d()]}\n" % (n, n + 1, n + 1) for n in range(20))
    line, = folder.refusals(f"components:\n  m:\n    kind: machine\n    operations:\n{levels}      o20: {{}}")
    assert "more than 10000 calls" in line
