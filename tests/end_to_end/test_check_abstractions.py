"""`modebench check` on timers, reals, managers and units, and what it says of its own limits."""
import json
import random

import pytest

from helpers.checking import bench, changed, check, refute, run, warnings
from helpers.processes import AOCS, ENGINE, ROOT, modebench

RACE = """
    constants: {HEAT: 100min, CUT: 99min}
    components:
      oven:
        kind: machine
        variables: {state: {type: [COLD, HEATING, SAFE, BURNT], init: COLD}}
        commands: {start: {when: state == COLD, do: {state: HEATING}}}
        events:
          burn: {when: "held(state == HEATING, HEAT)", do: {state: BURNT}}
          cut: {when: "held(state == HEATING, CUT)", do: {state: SAFE}}
        invariants: {unburnt: state != BURNT}
    """

PUMP = """
    components:
      plant:
        kind: manager
        children: [pump]
        goal: RUNNING
        deadline: 3s
        modes: {OFF: {}, IDLE: {}, RUNNING: {children: {pump: ON}}}
        scenario: {OFF: IDLE, IDLE: RUNNING}
        error_map: {pump: PUMP_LOST}
        rules:
          - {error: PUMP_LOST, to: IDLE}
          - {error: [TIMEOUT, ENTRY_LOST], to: IDLE}
      pump:
        kind: unit
        apid: 100
        timeout: 1s
        deadline: 2s
        commands: {stop: {code: 0}, start: {code: 1}}
        telemetry: {turning: bool}
        modes:
          OFF: {send: stop, entry: not turning}
          ON: {send: start, entry: turning}
        emulation:
          faults: [seized, mute]
          variables: {powered: {type: bool, init: false}}
          commands: {stop: {do: {powered: false}}, start: {do: {powered: true}}}
          definitions: {turning: "held(powered, 500ms) and not faults.seized"}
          report: {when: not faults.mute}
    """


def test_timed_skips_to_the_very_cycle_in_which_a_timer_expires(tmp_path):
    oven = bench(tmp_path, RACE)
    assert check(oven, "--time", "timed")["states"] < 20
    found = check(oven, "--time", "timed", "--set", "HEAT=50000s", "--set", "CUT=60000s", result="violation")
    assert (found["counterexample"]["cycles"], found["counterexample"]["reproduced"]) == (500_001, True)
    assert found["states"] < 20


def test_an_untimed_counterexample_that_no_run_shows_is_labelled(tmp_path):
    campaign = tmp_path / "c.yaml"
    found = check(bench(tmp_path, RACE), "--time", "untimed", "--campaign", campaign, result="violation")
    found = found["counterexample"]
    assert (found["cycles"], found["reproduced"], "timers are not counted" in found["why_not"]) == (2, False, True)
    assert "NOT REPRODUCED" in campaign.read_text()
    assert "NOT REPRODUCED" in modebench("check", tmp_path / "bench.yaml", "--time", "untimed", status=1)


def test_timers_too_long_to_tick_through_get_the_best_abstraction_that_decides(tmp_path):
    oven = bench(tmp_path, RACE.replace("100min", "100h").replace("99min", "99h"))
    found = check(oven)
    assert (found["time"], warnings(found, "possible_violation")) == ("timed", ["oven.unburnt"])
    assert check(changed(oven, "state != BURNT", "valid(state)"))["time"] == "untimed"


def test_an_untimed_counterexample_is_given_its_real_times(tmp_path):
    sound = bench(tmp_path, RACE.replace("100min", "100s").replace("99min", "99s"))
    found = refute(changed(sound, "99s", "101s"), sound, "--time", "untimed")
    assert (found["cycles"], found["campaign_cycles"]) == (2, 1001)


@pytest.mark.parametrize("section, name", [
    ("properties: {p: {when: oven.state == HEATING, then: oven.state != HEATING, within: 2h}}", "p"),
    ("properties: {p: {reachable: oven.state != HEATING}}", "p"), ("forbid: deadlock", "deadlock"),
    ("forbid: dead_events", "dead_events")])
def test_what_an_untimed_check_cannot_decide_is_not_ok(section, name, tmp_path):
    oven = bench(tmp_path, RACE.replace("state != BURNT", "valid(state)") + f"check: {{time: untimed, {section}}}")
    verdicts = check(oven, result="incomplete")["properties"]
    assert [each for each, verdict in verdicts.items() if verdict != "holds"] == [name]


def test_ages_do_not_grow_for_ever(tmp_path):
    sound = bench(tmp_path, """
        inputs: {beat: {type: bool, init: true}}
        components:
          dog:
            kind: machine
            variables: {barks: {type: bool, init: false}}
            events: {watch: {do: {barks: valid(age(beat)) and age(beat) >= 3s}}}
            invariants: {alert: valid(age(beat)) and age(beat) > 3s => barks}
        """)
    for time in ("exact", "timed"):
        check(sound, "--time", time)
        assert refute(changed(sound, ">= 3s", ">= 3200ms"), sound, "--time", time)["cycles"] == 32


def test_one_real_answers_alike_within_a_step_and_keeps_its_bounds(tmp_path):
    sound = bench(tmp_path, """
        inputs: {x: {type: real, init: 0}}
        components:
          m:
            kind: machine
            variables: {hot: {type: bool, init: false}, kept: {type: real, init: 0}}
            events: {look: {do: {hot: 2 * x + 1 > 50, kept: "max(-5, min(5, x * x))"}}}
            invariants: {agrees: hot == (2 * x + 1 > 50), clamped: kept <= 5 and old(kept) <= 5}
        """.replace("old(kept) <= 5", "(not valid(old(kept)) or old(kept) <= 5)"))
    assert check(sound)["reals"] == "free"
    assert refute(changed(sound, "min(5,", "min(6,"), sound)["property"] == "m.clamped"


def test_a_real_that_is_computed_without_end_is_freed(tmp_path):
    body = """
    components:
      m:
        kind: machine
        variables: {x: {type: real, init: 0}, n: {type: int, init: 0}}
        events: {drift: {do: {x: "x + random(0, 1)"}}}
    """
    assert check(bench(tmp_path, body))["reals"] == "free"
    drawing = bench(tmp_path, body.replace("x + random", "random"))
    assert "random()" in check(drawing, "--reals", "exact", result="incomplete")["reasons"][0]
    rounding = body.replace('1)"', '1)", n: floor(x)') + "    invariants: {small: n < 1000}"
    assert "rounded" in check(bench(tmp_path, rounding), result="incomplete")["reasons"][0]


def test_an_fms_of_reals_takes_every_status_and_every_health(tmp_path):
    assert "any status" in " ".join(check(ENGINE)["abstractions"])
    other = tmp_path / "other.yaml"
    for bad in ("temperature.status == CONFIRMED", "temperature.status == SUSPECTED", "not temperature.t2.healthy"):
        other.write_text(ENGINE.read_text() + f"\ninvariants: {{calm: 'not (valid({bad}) and {bad})'}}")
        refute(other)
    other.write_text(ENGINE.read_text() + "\ninvariants: {ok: temperature.mode == NORMAL}\ncheck: {trusted: temp*}")
    assert "taken to stay OK: temperature" in " ".join(check(other)["abstractions"])


@pytest.mark.parametrize("time", ["exact", "timed", "untimed"])
def test_a_rollback_to_a_mode_that_needs_the_failed_unit_is_found(time, tmp_path):
    sound = bench(tmp_path, PUMP)
    assert check(sound, "--time", time, "--faults", 1)["warnings"] == []
    broken = changed(sound, "PUMP_LOST, to: IDLE", "PUMP_LOST, to: RUNNING")
    found = refute(broken, sound, "--time", time, "--faults", 1)
    assert found["property"] == "plant.BAD_RULE"


def test_recovery_needs_no_new_fault_but_may_need_the_operator(tmp_path):
    def recovers(scope):
        properties = "properties: {recovers: {reachable: plant.last == RUNNING}}"
        return bench(tmp_path, PUMP + f"check: {{{scope}, {properties}}}")
    check(recovers("faults: 1"))
    assert refute(recovers("faults: 1, resets: 0"))["property"] == "recovers"
    assert refute(recovers("faults: {at_most: 1, passing: false}"))["property"] == "recovers"


def test_a_mode_that_nothing_leads_to_is_pointed_out(tmp_path):
    gated = PUMP.replace("IDLE: RUNNING}", "IDLE: {to: RUNNING, when: pump.turning}}")
    assert warnings(check(bench(tmp_path, gated)), "unreachable_mode") == ["plant.RUNNING", "pump.ON"]
    check(bench(tmp_path, gated + "check: {forbid: unreachable_modes}"), result="violation")


@pytest.mark.parametrize("bad", ["pump.health == FAILED", "pump.error == NO_TELEMETRY"])
def test_what_is_not_counted_can_still_run_out(bad, tmp_path):
    found = refute(bench(tmp_path, PUMP + f"""
    check: {{time: timed, uncounted: [retries, timeouts], faults: {{of: pump.mute}}}}
    invariants: {{calm: 'not (valid({bad}) and {bad})'}}"""))
    assert found["cycles"] < found["campaign_cycles"]


def test_an_emulation_is_judged_by_its_own_invariants_and_hidden_from_properties(tmp_path):
    invariants = "invariants: {rested: 'not held(powered and faults.seized, 1s)'}"
    aboard = PUMP.replace("report:", invariants + "\n          report:")
    assert refute(bench(tmp_path, aboard))["property"] == "pump.emulation.rested"
    peeking = bench(tmp_path, PUMP + "check: {properties: {p: {always: pump.emulation.powered}}}")
    assert "aboard an emulation" in modebench("check", peeking, status=2)


def test_a_unit_without_an_emulation_may_say_anything(tmp_path):
    found = check(bench(tmp_path, """
        components: {meter: {kind: unit, apid: 100, telemetry: {volts: 0..9}}}
        invariants: {low: valid(meter.volts) => meter.volts < 9}
        """), result="violation")["counterexample"]
    assert (found["steps"][0]["stimuli"], found["reproduced"]) == (["receive meter.volts = 9"], False)
    wide = changed(tmp_path / "bench.yaml", "0..9", "0..60000")
    assert check(changed(wide, "volts < 9", "volts <= 60000"))["states"] < 10


def test_a_bench_with_a_terminal_is_refused():
    assert "PUS terminal" in modebench("check", ROOT / "examples/dpu/bench.yaml", status=2)


def test_aocs_holds_with_a_fault_and_its_seeded_rule_is_found(tmp_path):
    check(AOCS, "--scope", "gyros_and_a_unit")
    broken = changed(AOCS, "FINE_CONTROL_LOST, to: NOMINAL", "FINE_CONTROL_LOST, to: PREPARATION", folder=tmp_path)
    assert refute(broken, AOCS, "--scope", "gyros_and_a_unit")["property"] == "mode_manager.BAD_RULE"


def random_bench(seed, stimuli):
    """A machine and a unit with timers and memories, and an invariant against one of their joint states."""
    dice = random.Random(seed)

    def condition(extra):
        atom = dice.choice([f"n == {dice.randrange(3)}", f"n != {dice.randrange(3)}", "flag", "not flag", *extra])
        return dice.choice([atom, f"held({atom}, {dice.randrange(1, 7)}00ms)", f"held({atom}, 400ms)", f"old({atom})"])

    def machine(faults, extra, send, command):
        events = {f"e{index}": {
            "when": f"{condition(extra)} and {condition(extra)}",
            "do": {"n": f"(n + {dice.randrange(3)}) % 3", "flag": dice.choice(["true", "false", "not flag"])},
            **(send if index % 2 else {})} for index in range(4)}
        return {"faults": faults, "events": events, "commands": {command: {"when": "not flag", "do": {"flag": True}}},
                "variables": {"n": {"type": "0..2", "init": 0}, "flag": {"type": "bool", "init": False}}}

    ours = {"kind": "machine"} | machine(["f"], ["u.n == 1", "faults.f"], {"send": "u.kick"}, "poke")
    theirs = machine(["g", "h"], ["faults.g", "not faults.h"], {}, "kick")
    # Left alone, a bench reaches few of its states.
    bad = f"u.n == {dice.randrange(3)} and m.n == {dice.randrange(1, 3)}" if stimuli else "u.n + m.n >= 2"
    return f"""
    components:
      m: {json.dumps(ours)}
      u:
        kind: unit
        apid: 100
        commands: {{kick: {{code: 1}}}}
        telemetry: {{n: 0..2}}
        emulation: {json.dumps(theirs)}
    invariants: {{apart: "not (valid(u.n) and {bad})"}}
    check: {{faults: {2 * stimuli}, commands: {2 * stimuli}}}
    """


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("stimuli", [False, True])
def test_the_abstractions_bracket_the_exact_answer_and_no_run_escapes_it(seed, stimuli, tmp_path):
    path = bench(tmp_path, random_bench(seed, stimuli))

    def shortest(*flags):
        found = json.loads(run("check", path, "--json", *flags).stdout)
        assert found["result"] != "incomplete"
        assert not found["counterexample"] or found["counterexample"]["reproduced"] or "untimed" in flags
        return found["counterexample"]["cycles"] if found["counterexample"] else float("inf")

    exact, timed = shortest("--time", "exact"), shortest("--time", "timed")
    assert shortest("--time", "untimed") <= exact <= timed
    # With every timer counted, only the reductions are left, and they lose nothing.
    path.write_text(path.read_text().replace("check: {", "check: {counted: 1s, "))
    assert shortest("--time", "untimed") == exact
    if not stimuli:
        assert timed == exact
        ran = run("run", path, "--db", tmp_path / "log.db", "--virtual", "--cycles", 300)
        assert ran.returncode == (exact <= 300)
