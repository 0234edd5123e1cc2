"""The steps of a campaign that send and verify commands."""
import pytest

from helpers.client import PUMP
from helpers.processes import RIG, modebench, select
from helpers.schemas import schema_errors

SOUND = "{expect: pump.speed <= 6, within: 1s}"


def run_case(folder, steps, status, more="", bench=PUMP):
    text = f"modebench: 1\nbench: {bench}\ncases:\n  one:\n    steps: [{', '.join(steps)}]\n{more}"
    (folder / "campaign.yaml").write_text(text)
    assert status == 2 or schema_errors("campaign", text) == []
    return modebench("test", folder / "campaign.yaml", "--db", folder / "log.db", status=status)


def spin(to, more=""):
    return f"{{send: {{pump.spin: {{to: {to}}}}}{more and ', ' + more}}}"


@pytest.mark.parametrize("steps", [
    [spin(3, "stages: [accepted, completed, confirmed]")],
    [spin(3, "acknowledge: 0, stages: [confirmed]")],
    [spin(8, "code: DECLINED, stage: started")],
    [spin(200, "unchecked_arguments: true, outcome: failed")],
    [spin(7, "label: a"), "{wait: 3s}", "{verify: a, outcome: timed_out, stage: confirmed}"],
    [spin(8, "label: a, stage: accepted"), "{verify: a, code: 10}"],
    ["{send: pump.vent, outcome: refused}", "{arm: pump.vent}", "{send: pump.vent, outcome: done}"],
    ["{send: pump.vent, after: 2s, label: a}", "{cancel: a}", "{verify: a, outcome: cancelled}"],
    ["{inject: {internal: disconnect}}", "{wait: 1s}", spin(8, "outcome: failed, stage: sent")],
    ["{send: pump.vent, at: 1h}", "{cancel: all}", SOUND],
    ["{send: pump.quiet, outcome: issued, stages: []}"],
    [SOUND, spin(2, "after: 2s"), "{always: pump.speed == 0, for: 1s}", "{expect: pump.speed == 2, within: 3s}"],
], ids=str)
def test_a_case_that_holds_passes_and_replays(steps, tmp_path):
    run_case(tmp_path, steps, 0)
    modebench("replay", tmp_path / "log.db")


@pytest.mark.parametrize("steps, complaint", [
    ([SOUND, spin(7)], "timed_out"),
    ([SOUND, spin(8, "after: 1min")], "DECLINED"),
    ([spin(1, "outcome: done"), "{send: pump.quiet}"], "DECLINED"),
    ([spin(8, "stage: accepted")], "DECLINED"),
    ([spin(7, "outcome: failed")], "expected: failed"),
    (["{inject: {internal: disconnect}}", "{wait: 1s}", spin(8, "outcome: failed")], "failed: at the stage sent"),
    ([spin(8, "code: 3")], "expected: failed, code 3"),
    ([spin(3, "stage: progress")], "expected: it reaches the stage progress"),
    ([spin(8, "label: a"), spin(8, "label: a"), "{verify: a, outcome: failed}"], "DECLINED"),
    ([spin(7, "label: a"), "{wait: 3s}", "{verify: a, outcome: failed}"], "timed_out"),
    (["{arm: pump.vent}", "{wait: 31s}", "{send: pump.vent}", SOUND], "not armed"),
], ids=str)
def test_a_command_that_goes_wrong_unasked_fails_the_case(steps, complaint, tmp_path):
    run_case(tmp_path, steps, 1)
    (outcome, detail), = select(tmp_path / "log.db", "SELECT outcome, detail FROM cases")
    assert outcome == "failed" and complaint in detail


@pytest.mark.parametrize("steps, more, complaint", [
    (["{verify: a}"], "", "no command before this step has the label 'a'"),
    ([spin(1, "label: a")], "    teardown: [{verify: a}]", "a teardown knows only its own"),
    ([spin(1, "label: a"), "{cancel: a}"], "", "only a command with 'at' or 'after'"),
    ([spin(1, "stage: acepted")], "", "did you mean 'accepted'"),
    ([spin(1, "code: ''")], "", "would check nothing"),
    ([spin(1, "at: 1s, after: 1s")], "", "either a time or a delay"),
    ([spin(200)], "", "to"),
    (["{arm: pump.spin}"], "", "is not hazardous"),
], ids=str)
def test_a_step_that_cannot_work_is_an_error_in_the_file(steps, more, complaint, tmp_path):
    message = run_case(tmp_path, steps, 2, more)
    assert "campaign.yaml:" in message and complaint in message


@pytest.mark.parametrize("fault, status", [("", 0), ("disconnect", 1), ("drop", 1)])
def test_only_a_units_own_rejection_is_a_plain_failure(fault, status, tmp_path):
    steps = [f"{{inject: {{detector_link: {fault}}}}}", "{wait: 1s}"] if fault else []
    steps.append("{send: {detector.read_memory: {address: 0xFFFFFF00, length: 4}}, outcome: failed}")
    run_case(tmp_path, steps, status, bench=RIG)


def test_a_query_of_one_run_sees_only_its_stages(tmp_path):
    for _ in range(2):
        run_case(tmp_path, [spin(3, "outcome: done")], 0)
    answer = modebench("query", tmp_path / "log.db", "--run", 2, "--format", "csv", "SELECT DISTINCT run FROM stages")
    assert answer.split() == ["run", "2"]
