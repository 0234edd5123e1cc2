"""The landing gear example under `check`, in scopes that take seconds. docs/landing-gear.md has the larger ones."""
import json
import shutil

import pytest

from helpers.landing_gear import BENCH, BREACHES, EXAMPLE, REQUIREMENTS, broken
from helpers.processes import as_json, modebench

STEPS = EXAMPLE / "steps"
SIGNALLING = STEPS / "4-signalling.yaml"
SAFETY = ["R21", "R22", "R31", "R32", "R41", "R42", "R51"]
# A check names one violation, and whatever breaks the first of a pair breaks the second no later.
BROKEN_WITH = {"R42": "R22", "R61": "R71", "R62": "R72"}


def check(bench, scope, moves, *flags, status=0):
    return as_json("check", bench, "--scope", scope, "--uses", f"pilot.move_handle={moves}", *flags, status=status)


def requirements_that_hold(result):
    scope, = result["scopes"]
    assert set(scope["properties"].values()) == {"holds"}
    return sorted({name[:3] for name in scope["properties"]} & set(REQUIREMENTS))


@pytest.mark.parametrize("scope", ["timed", "timed_ground"])
def test_all_requirements_hold_with_three_moves(scope):
    assert requirements_that_hold(check(BENCH, scope, 3)) == REQUIREMENTS


@pytest.mark.parametrize("tolerance", [-20, 0, 20])
def test_all_requirements_hold_with_a_move_in_any_cycle(tolerance):
    result = as_json("check", BENCH, "--scope", "exact", "--set", f"TOLERANCE={tolerance}")
    assert requirements_that_hold(result) == REQUIREMENTS


def test_the_deadlines_hold_with_a_fault_of_the_machinery():
    assert requirements_that_hold(check(BENCH, "timed_fault", 2)) == REQUIREMENTS[2:]


def test_the_orders_are_safe_with_free_moves_however_long_things_take():
    assert requirements_that_hold(as_json("check", BENCH, "--scope", "untimed", "--faults", 0)) == SAFETY


def test_the_orders_are_safe_with_a_fault_however_long_things_take():
    assert requirements_that_hold(check(BENCH, "untimed", 1)) == SAFETY


def test_a_voter_masks_any_one_fault_of_its_sensor_but_not_two():
    assert as_json("check", EXAMPLE / "voting.yaml")["result"] == "ok"
    result = as_json("check", EXAMPLE / "voting.yaml", "--faults", 2, status=1)
    assert result["counterexample"]["property"] == "one_fault_is_masked"


@pytest.mark.parametrize("requirement", REQUIREMENTS)
def test_a_controller_that_breaks_a_requirement_is_found(requirement, tmp_path):
    scope = "timed" if requirement < "R61" else "timed_fault"
    moves = 3 if scope == "timed" else 2 if requirement in ["R64", "R74", "R81"] else 1
    result = check(broken(BENCH, tmp_path, *BREACHES[requirement]), scope, moves, status=1)
    assert result["counterexample"]["property"][:3] in [requirement, BROKEN_WITH.get(requirement)]


@pytest.mark.parametrize("sound, scope, edit, violated", [
    pytest.param(BENCH, "timed_fault", ("doors_open: all(", "doors_open: any("),
                 "plant.emulation.gears_move_only_with_doors_open", id="a gear moves with a door not open"),
    # The sequencer is busy ending the gear's order in the one cycle in which this is true.
    pytest.param(BENCH, "timed", ("open and not must_move,", "open and sensed.gears_locked and old(lamps.orange),"),
                 "R12_retracts_in_time", id="a confirmation is taken as an edge, and lost"),
    pytest.param(SIGNALLING, "faultless", ("{door: CLOSING,", "{door: SHUT if door == SHUT else CLOSING,"),
                 "no_false_alarm", id="a door that is shut already does not confirm it"),
])
def test_a_design_error_gives_a_campaign_that_only_the_sound_bench_passes(sound, scope, edit, violated, tmp_path):
    campaign, log = tmp_path / "campaign.yaml", tmp_path / "log.db"
    found = as_json("check", broken(sound, tmp_path, edit), "--scope", scope, "--campaign", campaign, status=1)
    assert (found["counterexample"]["property"], found["counterexample"]["reproduced"]) == (violated, True)
    assert violated in modebench("test", campaign, "--db", log, status=1)
    modebench("test", campaign, "--db", log, "--bench", sound)


@pytest.mark.parametrize("step, states", [("1-gear", 4), ("2-door", 10), ("3-handle", 12), ("4-signalling", 141)])
def test_a_step_keeps_its_properties(step, states):
    assert as_json("check", STEPS / f"{step}.yaml")["scopes"][0]["states"] == states


@pytest.mark.parametrize("step", ["2-door", "3-handle", "4-signalling"])
def test_a_step_refines_the_one_before(step):
    assert as_json("refines", STEPS / f"{step}.refinement.yaml")["result"] == "ok"


def test_a_controller_that_skips_the_door_does_not_refine_the_handle_step(tmp_path):
    shutil.copytree(STEPS, tmp_path, dirs_exist_ok=True)
    broken(SIGNALLING, tmp_path, ("not lever_down and seen_door == OPEN", "not lever_down and seen_door != SHUT"))
    assert "retract" in json.dumps(as_json("refines", tmp_path / "4-signalling.refinement.yaml", status=1))


def test_the_signalling_step_falls_into_four_parts_with_the_same_states(tmp_path):
    parts = ["gear=gear", "door=door", "signals=gear_line,door_line", "controller=*"]
    decomposed = tmp_path / "parts.yaml"
    decomposed.write_text(modebench("decompose", SIGNALLING, *[word for part in parts for word in ("--part", part)]))
    states = [[scope["states"] for scope in as_json("check", bench)["scopes"]] for bench in (SIGNALLING, decomposed)]
    assert states[0] == states[1]
