"""`decompose` keeps a machine's behaviour, or says what stands in its way."""
import subprocess

import pytest
import yaml

from helpers.processes import BINARY, as_json, modebench, select
from helpers.random_benches import Maker, seeds, write_bench
from helpers.schemas import Yaml12, schema_errors

LIFT = """\
# A lift and its door.
modebench: 1
name: lift
cycle: 10ms
components:
  lift:
    kind: machine
    choice: any
    faults: [stuck]
    variables:
      floor: {type: 0..2, init: 0}  # from the ground
      called: {type: bool, size: 3, init: false}
      open: {type: bool, init: false}
    definitions:
      wanted: called[floor]
      serving: wanted and open
    events:
      call: {any: {f: 0..2}, do: {"called[f]": true}}
      # Only with the door shut.
      move: {any: {f: 0..2}, when: "not open and called[f] and not faults.stuck", do: {floor: f}}
      arrive: {when: wanted and not open, do: {open: true, "called[floor]": false}}
      shut: {when: open, do: {open: false}}
    commands:
      hold: {when: floor == 0, do: {open: true}}
  counter:
    kind: machine
    variables: {stops: {type: 0..3, init: 0}}
    events:
      count: {when: lift.open and not old(lift.open), do: {stops: (stops + 1) % 4}}
invariants:
  low: lift.floor <= 2
"""
PARTS = ["--part", "cabin=floor,called", "--part", "door=open"]


def write(tmp_path, text, name="bench.yaml"):
    (tmp_path / name).write_text(text)
    return tmp_path / name


def history(bench, seed, signals):
    """The values in each cycle, and the model errors, with faults at random."""
    log = bench.with_suffix(f".{seed}.db")
    faults = ["--random-faults", "0.05"] if "faults:" in bench.read_text() else []
    done = subprocess.run([BINARY, "run", bench, "--db", log, "--virtual", "--cycles", "200", "--seed", str(seed),
                           *faults], capture_output=True, text=True)
    assert done.returncode < 2, done.stderr
    rows = modebench("export", log, "--signals", ",".join(signals)).splitlines()[1:]
    return rows, done.returncode, select(log, "select cycle, error from errors order by seq")


def straddles(tmp_path, old, new):
    assert old in LIFT
    return as_json("decompose", write(tmp_path, LIFT.replace(old, new)), *PARTS, status=1)["straddles"]


def test_each_part_gets_its_own_share_of_an_event(tmp_path):
    text = modebench("decompose", write(tmp_path, LIFT), *PARTS)
    assert schema_errors("bench", text) == []
    bench = yaml.load(text, Yaml12)
    cabin, door, lift = (bench["components"][name] for name in ("cabin", "door", "lift"))
    assert cabin["events"]["arrive"] == {"when": "wanted", "do": {"called[floor]": False}}
    assert door["events"]["arrive"] == {"when": "not open", "do": {"open": True}}
    assert lift["events"]["arrive"] == {"join": ["cabin.arrive", "door.arrive"]}
    assert lift["commands"]["hold"] == {"join": ["cabin.hold", "door.hold"]}
    assert lift["definitions"] == {"serving": "cabin.wanted and door.open"}
    assert bench["components"]["counter"]["events"]["count"]["when"] == "door.open and not old(door.open)"
    assert bench["invariants"] == {"low": "cabin.floor <= 2"}
    assert all(comment in text for comment in ("# A lift and its door.", "# from the ground", "# Only with the door"))


def test_a_part_can_be_split_again(tmp_path):
    bench = write(tmp_path, LIFT.replace("called[floor]", "called[0]"))
    once = write(tmp_path, modebench("decompose", bench, *PARTS), "once.yaml")
    twice = write(tmp_path, modebench("decompose", once, "--part", "motor=floor", "--part", "panel=*"), "twice.yaml")
    expected = history(bench, 1, ["lift.floor", "lift.called*", "lift.open", "counter.stops"])
    assert len({row.split(",", 2)[2] for row in expected[0]}) > 10
    assert history(twice, 1, ["motor.floor", "panel.called*", "door.open", "counter.stops"]) == expected


@pytest.mark.parametrize("seed", seeds(20))
def test_the_parts_of_a_random_machine_run_as_it_did(seed, tmp_path):
    whole = tmp_path / "whole.yaml"
    variables = write_bench(whole, seed, Maker.separable_bench, seed % 2 * 0.2)["components"]["whole"]["variables"]
    parts = [word for letter in sorted({name[0] for name in variables}) for word in ("--part", f"{letter}={letter}*")]
    split = write(tmp_path, modebench("decompose", whole, *parts))
    assert history(split, seed, [f"{name[0]}.{name}*" for name in variables]) == \
        history(whole, seed, [f"whole.{name}*" for name in variables])


def test_a_guard_that_straddles_is_named_with_its_place(tmp_path):
    found, = straddles(tmp_path, "shut: {when: open,", "shut: {when: open and (open or floor == 1),")
    assert (found["event"], found["kind"], found["text"]) == ("shut", "guard", "(open or floor == 1)")
    assert found["where"].endswith("bench.yaml:22:29") and found["parts"] == ["cabin", "door"]


def test_a_definition_does_not_hide_a_straddle(tmp_path):
    found, = straddles(tmp_path, "shut: {when: open,", "shut: {when: serving,")
    assert found["cause"] == "straddles cabin (called, floor) and door (open)"


def test_the_hint_for_an_action_that_straddles_mends_it(tmp_path):
    old = "shut: {when: open, do: {open: false}}"
    found, = straddles(tmp_path, old, "shut: {when: open, do: {open: floor == 1}}")
    assert (found["kind"], found["text"]) == ("action", "open: floor == 1")
    assert "add 'floor_value: 0..2' to 'any' and 'floor_value == floor' to 'when'" in found["hint"]
    mended = "shut: {any: {floor_value: 0..2}, when: open and floor_value == floor, do: {open: floor_value == 1}}"
    assert "door.shut" in modebench("decompose", write(tmp_path, LIFT.replace(old, mended)), *PARTS)


def test_a_guard_is_not_reordered_around_a_model_error(tmp_path):
    guard = "floor < 2 and open and 2 // floor > 0 and not open"
    found, = straddles(tmp_path, "shut: {when: open,", f"shut: {{when: {guard},")
    assert found["text"] == "2 // floor > 0" and "model error" in found["cause"]


STORE = """\
modebench: 1
name: store
cycle: 1ms
components:
  store:
    kind: machine
    variables: {a: {type: 0..3, init: 0}, b: {type: 0..3, init: 0}}
    operations:
      bump: {do: {a: (a + 1) % 4}, result: 0..3, return: a, post: result == old(a)}
    events:
      mix: {when: a > 1, call: [{r: helper.more(b)}], do: {b: r % 4, a: 0}}
  helper: {kind: machine, operations: {more: {arguments: {n: 0..3}, result: 1..4, return: n + 1}}}
  user:
    kind: machine
    variables: {got: {type: 0..3, init: 0}}
    events: {use: {call: [{r: store.bump()}], do: {got: r}}}
"""


def test_operations_and_calls_go_to_one_part(tmp_path):
    whole, parts = write(tmp_path, STORE), ["--part", "x=a", "--part", "y=b"]
    split = write(tmp_path, modebench("decompose", whole, *parts), "split.yaml")
    assert "x.bump()" in split.read_text()
    assert history(split, 0, ["x.a", "y.b", "user.got"]) == history(whole, 0, ["store.a", "store.b", "user.got"])
    tangled = write(tmp_path, STORE.replace("return: a,", "return: b,").replace("a: 0}", "a: r % 4}"))
    found = as_json("decompose", tangled, *parts, status=1)["straddles"]
    assert [each["kind"] for each in found] == ["operation", "call"]


def test_straddles_leave_stdout_empty(tmp_path):
    done = subprocess.run([BINARY, "decompose", write(tmp_path, LIFT), "--part", "a=floor", "--part", "b=*"],
                          capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert "bench.yaml:21:22: the guard 'wanted' of arrive straddles a (floor) and b (called)" in done.stderr


@pytest.mark.parametrize("parts, message", [
    (["a=floor,called,open"], "two parts or more"),
    (["a=floor", "b=open"], "no part has called"),
    (["a=floor,called", "b=open,floor"], "'floor' is in both a and b"),
    (["a=floor,called", "b=opne"], "did you mean 'open'"),
    (["a=floor,called[0]", "b=*"], "an array goes to one part as a whole"),
    (["a=floor,wanted", "b=*"], "is a definition"),
    (["a=floor,called,open", "b=*"], "would have no variable"),
    (["counter=floor", "b=*"], "the name 'counter' is taken"),
    (["not=floor", "b=*"], "cannot be the name of a part"),
    (["a", "b=*"], "is not NAME=VARIABLE"),
    (["a=*", "b=*"], "--machine"),
])
def test_a_bad_partition_is_refused(parts, message, tmp_path):
    flags = [word for part in parts for word in ("--part", part)]
    assert message in modebench("decompose", write(tmp_path, LIFT), *flags, status=2)
