"""SPIN, given the export of a bench, counts the same states as `check` and finds the same violations."""
import json
import re
import subprocess

import pytest

from helpers.processes import AOCS, BINARY, ROOT, TIMEOUT, modebench
from helpers.random_benches import seeds, write_bench
from helpers.spin import Answer, ask_spin

HEAD = "modebench: 1\nname: small\ncycle: 1ms\n"
SAMPLES = ROOT / "tests/samples"


def ask_check(bench, *flags):
    done = subprocess.run([BINARY, "check", bench, "--json", "--time", "exact", *flags], capture_output=True, text=True,
                          timeout=TIMEOUT)
    assert done.returncode < 2, done.stdout + done.stderr
    found = json.loads(done.stdout)
    return Answer(found["result"], found["states"] if found["result"] == "ok" else None)


def machine(tmp_path, body, rest=""):
    """A bench with the machine `m`, whose keys are in `body`."""
    lines = "".join(f"    {line.strip()}\n" for line in body.strip().splitlines())
    (tmp_path / "bench.yaml").write_text(f"{HEAD}components:\n  m:\n    kind: machine\n{lines}{rest}\n")
    return tmp_path / "bench.yaml"


@pytest.mark.parametrize("seed", seeds(24))
def test_spin_counts_the_states_of_a_random_bench_as_check_does(seed, tmp_path):
    bench = tmp_path / "bench.yaml"
    # A count needs a bench without a violation, which nearly every draw is.
    for draw in range(10):
        write_bench(bench, f"{seed}.{draw}")
        ours = ask_check(bench)
        if ours.result == "ok" and ours.states > 4:
            break
    assert ours.result == "ok"
    assert ask_spin(bench, tmp_path) == ours


@pytest.mark.parametrize("seed", seeds(12))
def test_spin_judges_a_risky_random_bench_as_check_does(seed, tmp_path):
    write_bench(tmp_path / "bench.yaml", seed, risk=0.1)
    assert ask_spin(tmp_path / "bench.yaml", tmp_path) == ask_check(tmp_path / "bench.yaml")


@pytest.mark.parametrize("name, flags, states", [
    ("gear", [], 12), ("two-phase", [], 288), ("two-phase", ["--set", "N=5"], 8832)])
def test_the_samples_have_their_known_counts(name, flags, states, tmp_path):
    assert ask_spin(SAMPLES / f"{name}.yaml", tmp_path, *flags) == Answer("ok", states)


def test_a_scope_is_chosen_as_for_check(tmp_path):
    bench = machine(tmp_path, "faults: [worn]", "check: {scopes: {sound: {faults: 0}, old: {faults: 1}}}")
    for flags, states in (["--scope", "sound"], 1), (["--scope", "old"], 3), (["--scope", "old", "--faults", "2"], 5):
        assert ask_spin(bench, tmp_path, *flags) == ask_check(bench, *flags) == Answer("ok", states)


def test_spin_confirms_the_gear_with_its_timers_faults_and_bounded_response(tmp_path):
    bench, flags = ROOT / "examples/landing-gear/steps/4-signalling.yaml", ["--scope", "jammed"]
    ours = ask_check(bench, *flags)
    assert ours.result == "ok" and ask_spin(bench, tmp_path, *flags) == ours


def test_spin_confirms_a_module_with_shared_events(tmp_path):
    (tmp_path / "bench.yaml").write_text(HEAD + """
imports: [modebench/reversible]
inputs: {out: {type: bool, init: false}}
components:
  door: {module: reversible, with: {TRAVEL: 2ms, DEADLINE: 6ms, to_b: out, to_a: not out}}
""")
    ours = ask_check(tmp_path / "bench.yaml")
    assert ours.result == "ok" and ask_spin(tmp_path / "bench.yaml", tmp_path) == ours


def test_the_manuals_example_has_the_count_that_it_states(tmp_path):
    page = (ROOT / "docs/promela.md").read_text()
    (tmp_path / "bench.yaml").write_text(re.search(r"```yaml\n(.*?)```", page, re.S)[1])
    stated = int(re.search(r"(\d+) states, stored", page)[1])
    assert ask_spin(tmp_path / "bench.yaml", tmp_path) == ask_check(tmp_path / "bench.yaml") == Answer("ok", stated)


COUNTER = "variables: {n: {type: 0..3, init: 0}, a: {type: 0..3, size: 3, init: 0}}\n"
COUNTING = COUNTER + "events: {up: {when: n < 3, do: {n: n + 1}}}\n"


@pytest.mark.parametrize("body, rest", [
    (COUNTER + "events: {up: {do: {n: n + 1}}}", ""),
    (COUNTER + "events: {up: {when: 'a[n] == 0 and n < 3', do: {n: n + 1}}}", ""),
    (COUNTER + "events: {up: {when: 6 // (2 - n) > 0, do: {n: n + 1}}}", ""),
    (COUNTER + "events: {up: {when: n < 3, do: {n: n + 1, 'a[n]': 1, 'a[2]': 2}}}", ""),
    (COUNTER + "commands: {put: {arguments: {i: 0..3}, when: 'a[i] > 0'}}", ""),
    (COUNTING + "definitions: {logged: 6 // (3 - n)}", ""),
    (COUNTING + "invariants: {at_first: n > 0}", ""),
    (COUNTING + "invariants: {known: x or not x}", "inputs: {x: bool}"),
    (COUNTING, "check: {properties: {soon: {when: m.n == 0, then: m.n == 3, within: 2ms}}}"),
], ids=["range", "index", "division", "conflict", "command", "definition", "start", "no value", "response"])
def test_each_kind_of_violation_is_an_assertion(body, rest, tmp_path):
    bench = machine(tmp_path, body, rest)
    assert ask_spin(bench, tmp_path) == ask_check(bench) == Answer("violation")


@pytest.mark.parametrize("body, rest, states", [
    ("variables: {n: {type: 0..3, init: 0}}", "", 1),
    (COUNTING, "check: {properties: {soon: {when: m.n == 0, then: m.n == 3, within: 3ms}}}", 4),
    ("variables: {n: {type: 0..3, init: 0}}\nevents: {put: {any: {v: 0..3}, do: {n: v}}}", "", 4),
    ("variables: {a: {type: 0..2, init: 0}, b: {type: 0..2, init: 1}}\nevents: {swap: {do: {a: b, b: a}}}", "", 2),
    ("variables: {do: {type: [od, skip], init: od}, len: {type: bool, init: true}}\n"
     "events: {fi: {do: {do: skip}}}", "", 2),
    ("variables: {a: {type: 0..999, size: 600, init: 0}}\nevents: {put: {do: {'a[599]': 999}}}", "", 2),
], ids=["no event", "response in time", "never read", "parallel", "keywords", "wide state"])
def test_a_count_that_can_be_told_by_eye(body, rest, states, tmp_path):
    assert ask_spin(machine(tmp_path, body, rest), tmp_path) == Answer("ok", states)


@pytest.mark.parametrize("body, rest, message", [
    ("variables: {x: {type: real, init: 0}}", "", "cannot export 'm.x': Promela has no type like real"),
    ("variables: {x: {type: int, init: 0}}", "", "give it a range"),
    (COUNTER + "events: {e: {when: n / 2 > 1}}", "", "bench.yaml:8:24: error: cannot export 'n / 2 > 1'"),
    (COUNTER + "events: {e: {when: n * 1000000000 > 1}}", "", "beyond Promela's 32 bits"),
    (COUNTER + "events: {e: {when: age(x) > 1ms}}", "inputs: {x: bool}", "age() grows without bound"),
    (COUNTER + "events: {e: {do: {n: 'floor(random(0, 3))'}}}", "", "Promela has no reals"),
    (COUNTER + "events: {e: {any: {i: 0..99, j: 0..99}}}", "", "more than 8000"),
    (COUNTER + "commands: {c: {arguments: {x: int}}}", "", "more than 8000"),
    (COUNTER, "inputs: {x: 0..99999}", "the input 'x'"),
    (COUNTER, "check: {scopes: {one: {}, two: {}}}", "--scope: one, two"),
])
def test_what_has_no_exact_translation_is_refused(body, rest, message, tmp_path):
    assert message in modebench("export", machine(tmp_path, body, rest), "--format", "promela", status=2)


def test_a_bench_with_managers_is_refused():
    assert "only machines have a translation" in modebench("export", AOCS, "--format", "promela", status=2)


def test_what_spin_is_not_asked_is_said_twice(tmp_path):
    bench = machine(tmp_path, COUNTING, "check: {forbid: [deadlock], properties: {can_end: {reachable: m.n == 3}}}")
    done = subprocess.run([BINARY, "export", bench, "--format", "promela"], capture_output=True, text=True)
    for text in (done.stdout, done.stderr):
        assert "the property can_end" in text and "the ban on deadlocks" in text


def test_the_flags_of_a_log_and_of_a_bench_do_not_mix():
    bench = SAMPLES / "gear.yaml"
    assert "--format promela" in modebench("export", bench, status=2)
    assert "are for a log" in modebench("export", bench, "--format", "promela", "--packets", status=2)
    assert "go with --format promela" in modebench("export", "log.db", "--signals", "x", "--faults", "1", status=2)
