"""`refines` says ok only if the abstract side can follow every run of the concrete one."""
import json
import random
import re
import subprocess

import pytest
import yaml

from helpers.processes import AOCS, BINARY, ROOT, as_json, modebench
from helpers.random_benches import Maker, seeds, write_bench
from helpers.schemas import load_schema, schema_errors

VALVE = """\
modebench: 1
name: valve
cycle: 1ms
inputs: {wanted: {type: bool, init: false}}
components:
  valve:
    kind: machine
    variables:
      open: {type: bool, init: false}
    events:
      open_it: {when: wanted and not open, do: {open: true}}
      shut_it: {when: open and not wanted, do: {open: false}}
"""
MOTOR = """\
modebench: 1
name: motor
cycle: 1ms
constants: {TURNS: 2}
inputs: {wanted: {type: bool, init: false}}
components:
  motor:
    kind: machine
    faults: [sticky]
    variables:
      turns: {type: 0..TURNS, init: 0}
    events:
      open_it: {when: wanted and turns == TURNS - 1, do: {turns: TURNS}}
      shut_it: {when: turns == TURNS and not wanted, do: {turns: 0}}
      turn: {when: wanted and turns < TURNS - 1, do: {turns: turns + 1}}
"""
GLUE = ["--glue", "abstract.open == (concrete.turns == TURNS)"]


@pytest.fixture
def write(tmp_path):
    def write(name, text, *changes):
        for old, new in zip(changes[::2], changes[1::2]):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text if isinstance(text, str) else yaml.safe_dump(text))
        return tmp_path / name

    return write


@pytest.fixture
def pair(write):
    """The motor, with these changes, and the valve."""
    return lambda *changes: [write("motor.yaml", MOTOR, *changes), write("valve.yaml", VALVE)]


def test_a_new_event_is_a_stutter(pair):
    found = as_json("refines", *pair(), *GLUE, "--events", "--set", "TURNS=5")
    assert (found["result"], found["new_events"], found["warnings"]) == ("ok", ["motor.turn"], [])
    assert found["glue"] == [GLUE[1], "abstract.wanted == concrete.wanted"]


def test_a_weaker_guard_is_found_by_a_shortest_run(pair):
    files = pair("and not wanted", "and (faults.sticky or not wanted)")
    found = as_json("refines", *files, *GLUE, "--set", "TURNS=3", status=1)["counterexample"]
    assert [step["events"] for step in found["steps"]] == [["motor.turn"]] * 2 + [["motor.open_it"], ["motor.shut_it"]]
    assert found["cycles"] == 4 and "motor.turns: 3 -> 0" in found["steps"][-1]["changes"]
    assert found["reasons"][0] == "it is at valve.open = true"
    assert "at most 0 fault(s)" in modebench("refines", *files, *GLUE, "--faults", "0")


def test_each_scope_of_the_concrete_side_is_tried(pair):
    scopes = "check: {scopes: {sound: {faults: 0}, worn: {faults: 1}}}\ncomponents:"
    files = pair("and not wanted", "and (faults.sticky or not wanted)", "components:", scopes)
    modebench("refines", *files, *GLUE, status=1)
    modebench("refines", *files, *GLUE, "--scope", "sound")


def test_a_new_event_must_leave_the_abstract_state_alone(pair):
    files = pair("open_it:", "snap:")
    assert as_json("refines", *files, *GLUE)["result"] == "ok"
    text = modebench("refines", *files, *GLUE, "--events", status=1)
    assert "cycle 2: motor.snap" in text and f"if it stands still: '{GLUE[1]}' is false" in text


def test_a_file_says_which_event_stands_for_which(pair, write):
    pair("open_it:", "snap:")
    claim = f"modebench: 1\nconcrete: motor.yaml\nabstract: valve.yaml\nglue: {GLUE[1]}\nevents: {{snap: open_it}}\n"
    modebench("refines", write("claim.yaml", claim))
    text = modebench("refines", write("claim.yaml", claim, "open_it", "shut_it"), status=1)
    assert "no cycle with the same inputs, faults and parameters that fires just valve.shut_it" in text
    assert "claim.yaml:5:16: " in modebench("refines", write("claim.yaml", claim, "open_it", "opn_it"), status=2)


def test_the_abstract_side_gets_the_same_inputs(pair):
    files = pair("and not wanted", "and  wanted", "when: wanted", "when: not wanted")
    modebench("refines", *files, *GLUE, status=1)
    modebench("refines", *files, *GLUE, "--glue", "abstract.wanted != concrete.wanted")
    modebench("refines", *files, *GLUE, "--hide", "wanted")


def test_the_glue_must_hold_at_the_start(pair):
    found = as_json("refines", *pair("TURNS, init: 0", "TURNS, init: 2"), *GLUE, status=1)
    assert found["counterexample"]["cycles"] == 0 and "at the start" in found["cause"]


def test_a_violation_on_either_side_is_no_refinement(pair, write):
    assert "OUT_OF_RANGE" in modebench("refines", *pair("{turns: 0}", "{turns: turns + 1}"), *GLUE, status=1)
    files = pair("    events:", "    invariants: {idle: turns < 2}\n    events:")
    assert "the concrete side meets INVARIANT_BROKEN" in modebench("refines", *files, *GLUE, status=1)
    files = pair()
    write("valve.yaml", VALVE + "    invariants: {shut: not open}\n")
    assert "after valve.open_it: INVARIANT_BROKEN" in modebench("refines", *files, *GLUE, status=1)


def test_a_concrete_side_that_does_less_and_a_slack_glue_are_warned_of(pair):
    lazy = as_json("refines", *pair("and not wanted", "and false"), *GLUE)
    assert lazy["warnings"] == ["no concrete cycle needs the abstract valve.shut_it"]
    slack = as_json("refines", *pair(), "--glue", "concrete.turns == TURNS => abstract.open")
    assert slack["warnings"] == ["the glue allows several values at once of the abstract valve.open"]


def timer(time):
    return VALVE.replace("when: wanted and not open", f"when: 'held(not open, {time})'").replace(" and not wanted", "")


def test_the_concrete_side_may_be_slower_but_not_faster(write):
    slow, fast = write("slow.yaml", timer("5ms")), write("fast.yaml", timer("3ms"))
    modebench("refines", slow, fast)
    assert as_json("refines", fast, slow, status=1)["counterexample"]["cycles"] == 3


def test_parameters_of_one_name_are_one(write):
    text = VALVE.replace("open_it: {when: wanted and", "open_it: {any: {by: [HAND, MOTOR]}, when: by == HAND and")
    abstract = write("valve.yaml", text)
    modebench("refines", write("same.yaml", text, "HAND, MOTOR", "MOTOR, HAND"), abstract, "--events")
    modebench("refines", write("other.yaml", text, "== HAND", "== MOTOR"), abstract, "--events", status=1)


def test_both_sides_can_be_in_one_file(write):
    both = MOTOR + VALVE.split("components:\n")[1]
    claim = ("modebench: 1\nconcrete: {bench: both.yaml, components: motor, constants: {TURNS: 3}}\n"
             f"abstract: {{bench: both.yaml, components: [valve]}}\nglue: {GLUE[1]}\n")
    assert schema_errors("refinement", claim) == []
    write("both.yaml", both)
    assert as_json("refines", write("claim.yaml", claim))["result"] == "ok"
    write("both.yaml", both, "and not wanted, do: {turns", "and not valve.open, do: {turns")
    assert "reads valve.open, whose component is left" in modebench("refines", write("claim.yaml", claim), status=2)


@pytest.mark.parametrize("limit", [["--memory-limit", "1"], ["--time-limit", "1ms"]])
def test_past_a_limit_the_result_is_incomplete(limit, pair):
    done = subprocess.run([BINARY, "refines", *pair(), *GLUE, "--set", "TURNS=100000000", *limit, "--json"],
                          capture_output=True)
    found = json.loads(done.stdout)
    assert done.returncode == 4
    assert found["result"] == "incomplete" and "limit was reached" in found["cause"]


@pytest.mark.parametrize("changes, flags, message", [
    ([], [], "nothing is tied to abstract.valve.open"),
    (["turns", "open"], [], "whose namesake has another type"),
    (["wanted", "asked"], GLUE, "nothing is tied to abstract.wanted"),
    ([], ["--hide", "open"], "anything would pass"),
    ([], ["--hide", "opne"], "did you mean 'open'"),
    ([], ["--glue", "abstract.opn"], "--glue:1:1: error: unknown name 'abstract.opn'; did you mean"),
    ([], ["--glue", "true"], "ties nothing"),
    ([], ["--glue", "abstract.open == old(turns == 2)"], "need a definition"),
    ([], GLUE + ["--set", "TURN=2"], "did you mean 'TURNS'"),
    (["when: wanted and turns <", "when: age(wanted) > 1ms and turns <"], GLUE, "age() grows without bound"),
    (["turns + 1", "'floor(random(0, 1))'"], GLUE, "random()"),
    (["inputs: {", "inputs: {x: real, ", "when: wanted", "when: x > 0"], GLUE, "the input x has too many values"),
    (["    events:", "    commands: {put: {arguments: {x: int}}}\n    events:"], GLUE, "the argument 'x' of motor.put"),
])
def test_a_claim_that_cannot_be_decided_or_would_mean_nothing_is_refused(changes, flags, message, pair):
    assert message in modebench("refines", *pair(*changes), *flags, status=2)


def test_only_machines_can_be_sides():
    assert "cannot be a side of a refinement" in modebench("refines", AOCS, AOCS, status=2)
    assert "give a refinement file" in modebench("refines", AOCS, status=2)


def test_the_manuals_example_prints_what_it_shows(write):
    page = (ROOT / "docs/refinement.md").read_text()
    abstract, concrete, claim = re.findall(r"```yaml\n(.*?)```", page, re.S)[:3]
    good, bad = re.findall(r"```text\n(.*?)```", page, re.S)[:2]
    assert schema_errors("refinement", claim) == []
    write("lamp.yaml", abstract)
    write("tube.yaml", concrete)
    assert modebench("refines", write("claim.yaml", claim)) == good
    write("tube.yaml", concrete, "do: {state: WARMING}", "do: {state: LIT}")
    assert modebench("refines", write("claim.yaml", claim), status=1).endswith(bad)


def test_the_schema_and_the_loader_know_the_same_keys():
    code = (ROOT / "server/verify/refinement/claim.cpp").read_text()
    in_code = {frozenset(re.findall(r'"(\w+)"', keys)) for keys in re.findall(r'\{("\w+"(?:,\s*"\w+")+)\}', code)}
    top = load_schema("refinement")["properties"]
    sides = [top[side]["anyOf"][1]["properties"] for side in ("concrete", "abstract")]
    assert in_code == set(map(frozenset, [top, *sides]))


@pytest.mark.parametrize("seed", seeds(8))
def test_a_random_machine_and_its_parts_refine_each_other(seed, tmp_path, write):
    whole = tmp_path / "whole.yaml"
    variables = write_bench(whole, seed, Maker.separable_bench)["components"]["whole"]["variables"]
    parts = [word for letter in sorted({name[0] for name in variables}) for word in ("--part", f"{letter}={letter}*")]
    split = write("split.yaml", modebench("decompose", whole, *parts))
    sound = subprocess.run([BINARY, "check", whole, "--faults", "1"], capture_output=True).returncode
    for files in ([whole, split], [split, whole]):
        modebench("refines", *files, "--events", "--faults", "1", status=sound)


# The answer once more, from graphs: each node has a colour, which the glue compares, and edges to others.

def random_graph(chance, size, degree):
    return [(0 if node == 0 else chance.randrange(3), chance.sample(range(size), degree)) for node in range(size)]


def graph_bench(graph):
    events = {f"e{node}_{to}": {"when": f"node == {node}", "do": {"node": to, "colour": graph[to][0]}}
              for node, (_, targets) in enumerate(graph) for to in targets}
    variables = {"node": {"type": f"0..{len(graph)}", "init": 0}, "colour": {"type": "0..2", "init": 0}}
    return {"modebench": 1, "name": "graph", "cycle": "1ms",
            "components": {"m": {"kind": "machine", "choice": "any", "variables": variables, "events": events}}}


def shortest_stray(concrete, abstract):
    """The length of the shortest walk whose colours no abstract walk has, if it may pause. None if there is none."""
    level, seen, length = {(0, frozenset([0]))}, set(), 0
    while level:
        seen |= level
        length += 1
        level = {(to, frozenset(other for at in fitting for other in [at, *abstract[at][1]]
                                if abstract[other][0] == concrete[to][0]))
                 for node, fitting in level for to in concrete[node][1]} - seen
        if any(not fitting for _, fitting in level):
            return length
    return None


def test_random_graphs_get_the_answer_that_their_walks_give(write):
    answers = []
    for seed in seeds(60):
        chance = random.Random(seed)
        concrete, abstract = random_graph(chance, 5, 2), random_graph(chance, 8, 3)
        done = subprocess.run([BINARY, "refines", write("c.yaml", graph_bench(concrete)),
                               write("a.yaml", graph_bench(abstract)), "--hide", "node", "--json"], capture_output=True)
        answers.append((json.loads(done.stdout)["counterexample"] or {}).get("cycles"))
        assert answers[-1] == shortest_stray(concrete, abstract), seed
    assert {None, 1, 2, 3} <= set(answers)
