"""`modebench check` on machines: counts, properties, scopes, limits and counterexamples."""
import pytest

from helpers.checking import bench, changed, check, refute, run, warnings
from helpers.processes import ROOT, modebench

GEAR = ROOT / "tests/samples/gear.yaml"
TWO_PHASE = ROOT / "tests/samples/two-phase.yaml"

COUNTER = """
    constants: {TOP: 5, BAD: 99}
    components:
      m:
        kind: machine
        variables: {n: {type: 0..TOP, init: 0}}
        events:
          up: {when: n < TOP, do: {n: n + 1}}
        invariants: {good: n != BAD}
    """

TANK = """
    components:
      tank:
        kind: machine
        faults: [deaf, blind]
        variables: {level: {type: 0..9, init: 0}}
        commands:
          fill:
            arguments: {by: 1..2}
            when: level + by <= 3 or (faults.deaf and faults.blind and level < 5)
            do: {level: level + by}
        invariants: {never_over: level <= 3}
    """

HANDSHAKE = """
    components:
      client:
        kind: machine
        variables: {state: {type: [IDLE, WAITING], init: IDLE}}
        events:
          ask: {when: state == IDLE and server.state == READY, do: {state: WAITING}}
          hear: {when: state == WAITING and server.state == DONE, do: {state: IDLE}}
      server:
        kind: machine
        variables: {state: {type: [READY, BUSY, DONE], init: READY}}
        events:
          start: {when: state == READY and client.state == WAITING, do: {state: BUSY}}
          finish: {when: "held(state == BUSY, 500ms)", do: {state: DONE}}
          rest: {when: state == DONE and client.state == IDLE, do: {state: READY}}
    """


@pytest.mark.parametrize("path, flags, states", [
    (GEAR, [], 12), (TWO_PHASE, [], 288), (TWO_PHASE, ["--set", "N=5"], 8832)])
@pytest.mark.parametrize("threads", [1, 4])
def test_a_lone_machine_has_the_states_of_its_twin(path, flags, states, threads):
    found = check(path, *flags, "--threads", threads)
    assert found["states"] == states
    assert (found["counterexample"], found["abstractions"], found["warnings"]) == (None, [], [])


def test_a_counterexample_is_a_shortest_one_with_any_threads(tmp_path):
    broken = changed(TWO_PHASE, "all(counted[m] for m in 0..N-1)", "all(counted[m] for m in 1..N-1)", folder=tmp_path)
    found = [check(broken, "--set", "N=5", "--threads", threads, result="violation") for threads in (1, 2, 7)]
    # Four prepare and are counted, one gives up, and the commit reaches one.
    assert [each["counterexample"]["cycles"] for each in found] == [11] * 3
    assert len({each["states"] for each in found}) == 1
    assert refute(broken, TWO_PHASE)["cycles"] == 7


def test_a_gear_that_moves_with_its_door_not_open_is_found(tmp_path):
    broken = changed(GEAR, "== OPEN and gear in [LOCKED_DOWN", "!= CLOSED and gear in [LOCKED_DOWN", folder=tmp_path)
    found = refute(broken, GEAR)
    assert (found["property"], found["cycles"]) == ("system.moves_only_with_door_open", 2)
    assert [step["events"] for step in found["steps"]] == [["system.open_door"], ["system.retract"]]
    assert found["steps"][1]["changes"] == {"system.gear": ["LOCKED_DOWN", "RETRACTING"]}
    assert "system.door: CLOSED -> OPENING" in modebench("check", broken, status=1)


def test_a_model_a_million_steps_deep(tmp_path):
    found = check(bench(tmp_path, COUNTER), "--set", "TOP=1000000", "--set", "BAD=-1")
    assert (found["states"], found["depth"]) == (1_000_001, 1_000_000)


def test_a_long_story_keeps_its_start_and_its_end(tmp_path):
    found = refute(bench(tmp_path, COUNTER), None, "--set", "TOP=3000", "--set", "BAD=2000")
    assert (found["cycles"], found["steps"][0]["cycle"], found["steps"][-1]["cycle"]) == (2000, 1, 2000)
    assert len(found["steps"]) + found["omitted_steps"] == 2000 > len(found["steps"])


def test_the_initial_state_is_judged(tmp_path):
    assert refute(bench(tmp_path, COUNTER), None, "--set", "BAD=0")["cycles"] == 0


@pytest.mark.parametrize("event, error", [
    ("{do: {n: n + 1}}", "OUT_OF_RANGE"),
    ("{when: 6 // (2 - n) > 0, do: {n: n + 1}}", "DIVISION_BY_ZERO"),
    ("{when: 'a[n]', do: {n: n + 1}}", "BAD_INDEX"),
    ("{call: store.take(n), do: {n: n + 1}}", "PRECONDITION_BROKEN"),
    ("{call: store.keep(n), do: {n: n + 1}}", "POSTCONDITION_BROKEN"),
])
def test_model_errors_and_broken_contracts_are_violations(event, error, tmp_path):
    found = refute(bench(tmp_path, f"""
        components:
          store:
            kind: machine
            variables: {{last: {{type: 0..2, init: 0}}}}
            operations:
              take: {{arguments: {{k: 0..2}}, pre: k < 2, do: {{last: k}}}}
              keep: {{arguments: {{k: 0..2}}, do: {{last: k % 2}}, post: last == k}}
          m:
            kind: machine
            variables: {{n: {{type: 0..2, init: 0}}, a: {{type: bool, size: 2, init: true}}}}
            events: {{go: {event}}}
        """))
    assert (found["property"].split(".")[-1], found["cycles"]) == (error, 3)


def test_faults_and_uses_are_limited_by_the_scope(tmp_path):
    tank = bench(tmp_path, TANK)
    assert check(tank, "--faults", 0)["states"] == 4
    check(tank, "--faults", 1)
    check(tank, "--uses", 1)
    found = refute(tank, None, "--uses", "tank.fill=2")
    assert found["cycles"] == 2
    assert sorted(each for step in found["steps"] for each in step["stimuli"]) == [
        "fault tank.blind begins", "fault tank.deaf begins", "send tank.fill(by = 2)", "send tank.fill(by = 2)"]
    assert "tank.fill (at most 1 use(s) each)" in " ".join(check(tank, "--uses", 1)["tried"])


def test_a_campaign_passes_on_a_bench_that_refuses_its_command(tmp_path):
    sound = bench(tmp_path, TANK.replace("faults.deaf and faults.blind and level < 5", "false"))
    refute(changed(sound, "level + by <= 3", "level + by <= 4"), sound)


def test_each_named_scope_is_checked_and_the_worst_decides(tmp_path):
    tank = bench(tmp_path, TANK + """
    check:
      faults: 2
      scopes:
        one_kind: {faults: {of: "*.de*"}}
        both: {}
    """)
    found = check(tank, result="violation")
    assert [(each["name"], each["result"]) for each in found["scopes"]] == [("one_kind", "ok"), ("both", "violation")]
    assert found["counterexample"]["scope"] == "both"
    assert modebench("check", tank, status=1).endswith("in all: violation (one_kind ok, both violation)\n")
    assert len(check(tank, "--scope", "one_kind")["scopes"]) == 1


def test_a_fault_may_pass_unless_the_scope_says_otherwise(tmp_path):
    body = """
    components: {m: {kind: machine, faults: [f], invariants: {stays: old(faults.f) => faults.f}}}
    """
    assert refute(bench(tmp_path, body))["cycles"] == 2
    check(bench(tmp_path, body + "check: {faults: {passing: false}}"))


def test_several_commands_in_one_cycle(tmp_path):
    body = """
    components:
      m:
        kind: machine
        variables: {queued: {type: 0..1, init: 0}}
        commands: {put: {do: {queued: queued + 1}}}
        events: {take: {do: {queued: 0}}}
    """
    check(bench(tmp_path, body))
    assert refute(bench(tmp_path, body + "check: {per_cycle: 2}"))["cycles"] == 1


@pytest.mark.parametrize("declared, bad", [
    ("{type: 0..7, init: 0}", "x == 6"), ("{type: int, init: 0}", "x == -123456789"),
    ("{type: real, init: 0}", "x > 2.5 and x < 2.75"),
    ("{type: string, init: \"'a'\"}", "x == 'open'"), ("bool", "not valid(x) and valid(old(x))")])
def test_every_value_of_an_input_that_can_matter_is_tried(declared, bad, tmp_path):
    refute(bench(tmp_path, f"""
        inputs: {{x: {declared}}}
        components: {{m: {{kind: machine, invariants: {{good: "not ({bad})"}}}}}}
        """))


def test_an_input_that_can_only_be_sampled_is_never_ok(tmp_path):
    body = """
    inputs: {x: {type: int, init: 0}}
    components: {m: {kind: machine, invariants: {good: (x + 500) % 1000003 != 777}}}
    """
    assert "only some values" in check(bench(tmp_path, body), result="incomplete")["reasons"][0]
    assert check(bench(tmp_path, body + "check: {inputs: {x: {values: [0, 5]}}}"))["states"] == 2


def test_deadlocks_and_dead_events_are_warnings_unless_forbidden(tmp_path):
    body = COUNTER.replace("events:", "events:\n          never: {when: n > TOP}")
    found = check(bench(tmp_path, body))
    assert (warnings(found, "dead_event"), "m.n = 5" in warnings(found, "deadlock")[0]) == (["m.never"], True)
    assert refute(bench(tmp_path, body + "check: {forbid: deadlock}"))["cycles"] == 5
    found = check(bench(tmp_path, body + "check: {forbid: dead_events}"), result="violation")
    assert found["properties"]["dead_events"] == "violated"
    assert warnings(check(bench(tmp_path, body + "check: {forbid: deadlock, at_rest: m.n == TOP}")), "deadlock") == []


@pytest.mark.parametrize("time", ["exact", "timed"])
@pytest.mark.parametrize("section, name, cycles", [
    ("forbid: deadlock", "deadlock", 6),
    ("properties: {recovers: {reachable: client.state == IDLE}}", "recovers", 1),
    ("properties: {answered: {when: client.state == WAITING, then: client.state == IDLE, within: 1s}}", "answered", 11),
])
def test_a_lost_confirmation_is_found(section, name, cycles, time, tmp_path):
    sound = bench(tmp_path, HANDSHAKE + f"check: {{time: {time}, {section}}}")
    assert check(sound)["warnings"] == []
    broken = changed(sound, "WAITING and server.state == DONE", "WAITING and server.state == READY")
    found = refute(broken, sound)
    assert (found["property"], found["cycles"]) == (name, cycles)


@pytest.mark.parametrize("time", ["exact", "timed"])
def test_a_response_is_held_to_the_very_cycle(time, tmp_path):
    def within(limit):
        return bench(tmp_path, HANDSHAKE + f"""check:
      time: {time}
      properties: {{answered: {{when: client.state == WAITING, then: client.state == IDLE, within: {limit}}}}}""")
    check(within("600ms"))
    assert refute(within("500ms"))["cycles"] == 6


def test_a_response_that_is_never_asked_for_is_pointed_out(tmp_path):
    found = check(bench(tmp_path, COUNTER + "check: {properties: {idle: {when: m.n > 7, then: false, within: 1s}}}"))
    assert warnings(found, "never_triggered") == ["idle"]


def test_a_property_with_a_past(tmp_path):
    brief = "{always: 'not held(server.state == BUSY, 500ms)'}"
    sound = bench(tmp_path, HANDSHAKE + f"check: {{properties: {{brief: {brief}}}}}")
    check(sound)
    assert refute(changed(sound, '500ms)"', '600ms)"'), sound)["cycles"] == 6


@pytest.mark.parametrize("limit, reason", [
    (["--time-limit", "200ms"], "time limit"), (["--memory-limit", "1"], "memory limit")])
def test_past_a_limit_it_is_incomplete(limit, reason):
    found = check(TWO_PHASE, "--set", "N=16", *limit, result="incomplete")
    assert reason in found["reasons"][0] and set(found["properties"].values()) == {"undecided"}


def test_a_limit_holds_within_one_state_and_progress_is_shown(tmp_path):
    wide = bench(tmp_path, """
        inputs: {x: {type: 0..60000, size: 4, init: 0}}
        components: {m: {kind: machine}}
        """)
    done = run("check", wide, "--time-limit", "4s")
    assert (done.returncode, "states up to cycle 0" in done.stderr, "incomplete" in done.stdout) == (4, True, True)
    early = changed(wide, "kind: machine", "kind: machine, invariants: {low: 'x[3] < 5'}")
    assert refute(early, None, "--time-limit", "1s")["cycles"] == 1


@pytest.mark.parametrize("section, cause", [
    ("{time: timeless}", "kind of time"), ("{faults: {of: tank.def}}", "did you mean 'tank.deaf'"),
    ("{commands: {tank.fil: 1}}", "did you mean 'tank.fill'"), ("{properties: {p: {when: true}}}", "'then'"),
    ("{properties: {p: {always: tank.level}}}", "bool"), ("{properties: {p: {always: true, scopes: [far]}}}", "far"),
    ("{properties: {deadlock: {always: true}}}", "taken")])
def test_a_slip_in_the_section_is_located(section, cause, tmp_path):
    message = modebench("check", bench(tmp_path, TANK + "check: " + section), status=2)
    assert "bench.yaml:16:" in message and cause in message


@pytest.mark.parametrize("flags, cause", [
    (["--scope", "far"], "far"), (["--uses", "tank.fil=1"], "tank.fill"), (["--uses", "many"], "NAME=N"),
    (["--threads", "0"], "--threads"), (["--campaign", "nowhere/c.yaml"], "no folder")])
def test_a_slip_in_a_flag_is_refused(flags, cause, tmp_path):
    assert cause in modebench("check", bench(tmp_path, TANK), *flags, status=2)


def test_a_campaign_replaces_only_an_earlier_counterexample(tmp_path):
    tank = bench(tmp_path, TANK)
    assert "left as it is" in modebench("check", tank, "--campaign", tank, status=2)
    assert refute(tank)["cycles"] == refute(tank)["cycles"]
