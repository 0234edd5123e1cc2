"""The landing gear example under its campaigns."""
import pytest

from helpers.landing_gear import BENCH, BREACHES, CAMPAIGNS, EXAMPLE, REQUIREMENTS, broken
from helpers.peers import free_ports
from helpers.processes import first, modebench, select

# The case study's seconds: to unlock when down, travel and lock when high, unlock when high, travel and lock when down.
STROKES = {
    "front.gear": (0.8, 1.6 + 0.4, 0.8, 1.2 + 0.4),
    "left.gear": (0.8, 2.0 + 0.4, 0.8, 1.6 + 0.4),
    "right.gear": (0.8, 2.0 + 0.4, 0.8, 1.6 + 0.4),
    "front.door": (0, 1.2 + 0.3, 0.4, 1.2),
    "left.door": (0, 1.6 + 0.3, 0.4, 1.5),
    "right.door": (0, 1.6 + 0.3, 0.4, 1.5),
}


def test_the_campaigns_pass_with_a_case_for_each_requirement_and_replay(tmp_path):
    log = tmp_path / "log.db"
    modebench("test", CAMPAIGNS, "--db", log)
    cases = select(log, "SELECT name, outcome FROM cases")
    assert {outcome for _, outcome in cases} == {"passed"}
    assert [each for each in REQUIREMENTS if not any(name.startswith(each) for name, _ in cases)] == []
    modebench("replay", log)


@pytest.mark.parametrize("requirement", REQUIREMENTS)
def test_the_cases_of_a_requirement_fail_on_a_controller_that_breaks_it(requirement, tmp_path):
    bench = broken(BENCH, tmp_path, *BREACHES[requirement])
    campaign = first(sorted(CAMPAIGNS.iterdir()), lambda path: f"\n  {requirement}_" in path.read_text())
    log = tmp_path / "log.db"
    modebench("test", campaign, "--bench", bench, "--case", f"{requirement}_*", "--db", log, status=1)
    assert select(log, "SELECT * FROM cases WHERE outcome = 'failed'") != []


@pytest.mark.parametrize("tolerance", [-20, 20])
def test_the_sequences_are_in_time_at_either_end_of_the_tolerance(tolerance, tmp_path):
    modebench("test", CAMPAIGNS / "sequences.yaml", "--set", f"TOLERANCE={tolerance}", "--db", tmp_path / "log.db")


@pytest.mark.parametrize("tolerance", [-20, 0, 20])
def test_each_cylinder_takes_the_time_of_the_case_study(tolerance, tmp_path):
    log = tmp_path / "log.db"
    modebench("test", CAMPAIGNS / "sequences.yaml", "--case", "R11_R12_*", "--set", f"TOLERANCE={tolerance}",
              "--db", log)

    def times(signal, value):
        samples = select(log, f"SELECT cycle, value FROM samples WHERE signal = 'plant.emulation.{signal}'")
        return sorted(cycle / 10 for cycle, found in samples if cycle > 0 and found == value)

    for cylinder, strokes in STROKES.items():
        measured = []
        for push, end in [("rising", "HIGH"), ("sinking", "DOWN")]:
            arrival = times(f"{cylinder}.position", end)[0]
            departure = max(time for time in times(f"{cylinder}.position", "BETWEEN") if time < arrival)
            pushed = times(f"{cylinder}.{push}", 1)[0]
            # An open door has no latch, and sags before it is pushed.
            measured += [max(0, departure - pushed), arrival - max(departure, pushed)]
        for found, nominal in zip(measured, strokes):
            assert -0.001 < found - nominal * (100 + tolerance) / 100 < 0.099, cylinder  # rounded up to a cycle


def test_the_plant_runs_in_another_process(serve, spawn, tmp_path):
    wiring = tmp_path / "wiring.yaml"
    wiring.write_text((EXAMPLE / "loopback.wiring.yaml").read_text().replace("7361", str(free_ports(1)[0])))
    spawn("emulate", BENCH, "--wiring", wiring)
    serve(BENCH, "--wiring", wiring).StartRun()
    modebench("expect", "lamps.green", "--within", "60s")
    modebench("inject", "plant", "front.door_shut.stuck_true_1")
    modebench("send", "pilot", "move_handle", "to=UP")
    modebench("expect", "not front_door_shut.output and front_door_shut.channel_1.failed_test == dropped",
              "--within", "60s")
