"""`modebench test` on the examples, on broken models and over a pseudo-terminal."""
import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
import yaml

from helpers.processes import AOCS, BINARY, ROOT, TIMEOUT, modebench, select
from helpers.schemas import Yaml12

CAMPAIGNS = AOCS.with_name("campaigns")


@pytest.mark.parametrize("example", ["camera-rig", "engine-temperature"])
def test_an_examples_campaigns_pass_and_replay(example, tmp_path):
    log = tmp_path / "log.db"
    modebench("test", ROOT / "examples" / example / "campaigns", "--db", log)
    (outcome, count), = select(log, "SELECT outcome, count(*) FROM cases GROUP BY 1")
    assert outcome == "passed" and count >= 5
    modebench("replay", log)


def test_every_fault_of_the_attitude_control_is_tried_in_every_mode_and_replays(tmp_path):
    log = tmp_path / "log.db"
    modebench("test", CAMPAIGNS, "--db", log, "--junit", tmp_path / "junit.xml")
    bench = yaml.load(AOCS.read_text(), Yaml12)
    components, common = bench["components"], bench["modules"]["equipment"]["body"]["emulation"]["faults"]
    declared = {(unit, fault, mode) for unit, body in components.items()
                for fault in (common if "module" in body else []) + body.get("emulation", {}).get("faults", [])
                for mode in components["mode_manager"]["modes"]}
    tried = select(log, """
        SELECT target, fault, (SELECT last_mode FROM transitions t WHERE t.run = f.run AND t.seq < f.seq
          AND component = 'mode_manager' ORDER BY seq DESC) FROM faults f WHERE start_cycle IS NOT NULL""")
    assert len(declared) == 198 and set(tried) == declared
    (outcome, count), = select(log, "SELECT outcome, count(*) FROM cases GROUP BY 1")
    assert outcome == "passed"
    assert len(ElementTree.parse(tmp_path / "junit.xml").findall(".//testcase")) == count
    modebench("replay", log)


@pytest.mark.parametrize("old, new, campaign, case, message", [
    ("{error: FINE_CONTROL_LOST, to: NOMINAL}", "{error: FINE_CONTROL_LOST, to: SAFE}", "unit-faults",
     "rolls_back[mode=SCIENCE,unit=payload,fault=overheat*", "mode_manager.next was SCIENCE, SAFE at"),
    ("gps: NAVIGATION_LOST", "gps: FINE_CONTROL_LOST", "unit-faults",
     "rolls_back[mode=SCIENCE,unit=gps,fault=jammed*", "BAD_RULE"),
    ("stars < 3", "stars < 0", "unit-faults",
     "rolls_back[mode=NOMINAL,unit=star_tracker,fault=blinded*", "expected: errors.star_tracker.LOST_TRACK"),
    ("{LEAK: PROPELLANT_LEAK, else: FINE_CONTROL_LOST}", "{VALVE_STUCK: PROPELLANT_LEAK, else: FINE_CONTROL_LOST}",
     "unit-faults", "halts[mode=SCIENCE*", "unit_manager FINE_CONTROL_LOST at"),
    ("STANDBY: {to: SAFE, when: dynamics.separated}", "STANDBY: SAFE", "nominal", "climb[seed=1]",
     "no_thrust_on_the_launcher"),
    ("[NAV_EARTH, NAV_SUN]}", "NAV_EARTH}", "smoke", "*", "leads to SAFE, which needs the failed earth_sensor"),
])
def test_a_broken_model_fails_with_a_message_that_points_to_the_break(old, new, campaign, case, message, tmp_path):
    assert old in AOCS.read_text()
    (tmp_path / "broken.yaml").write_text(AOCS.read_text().replace(old, new))
    text = modebench("test", CAMPAIGNS / f"{campaign}.yaml", "--case", case, "--bench", tmp_path / "broken.yaml",
                     "--db", tmp_path / "log.db", status=1)
    assert message in text


def test_a_campaign_passes_over_a_pseudo_terminal_and_replays(spawn, tmp_path):
    wiring = shutil.copy(AOCS.with_name("pty.wiring.yaml"), tmp_path)
    spawn("emulate", AOCS, "--wiring", wiring)
    modebench("test", CAMPAIGNS / "smoke.yaml", "--wiring", wiring, "--db", tmp_path / "log.db")
    assert select(tmp_path / "log.db", "SELECT clock, outcome FROM runs") == [("real", "completed")]
    modebench("replay", tmp_path / "log.db")


def test_a_unit_that_is_not_plugged_in_is_the_benchs_error_and_ends_the_campaign(tmp_path):
    modebench("init", tmp_path)
    (tmp_path / "lab.yaml").write_text(
        "modebench: 1\nlinks: {bus: {kind: serial, device: absent}}\ndefault: {placement: real, link: bus}\n")
    (tmp_path / "short.yaml").write_text(
        "modebench: 1\nbench: bench.yaml\ncases:\n  a:\n    matrix: {seed: 1..2}\n"
        "    steps: [{expect: device.temperature > 0, within: 100ms}]\n")
    modebench("test", tmp_path / "short.yaml", "--wiring", tmp_path / "lab.yaml", "--db", tmp_path / "log.db", status=3)
    first, second = select(tmp_path / "log.db", "SELECT outcome, detail FROM cases ORDER BY number")
    assert first[0] == "error" and "a link was down" in first[1] and "may still be on" in first[1]
    assert second[0] == "aborted"


@pytest.mark.parametrize("allowed, status", [("false", 3), ("true", 0)])
def test_a_window_does_not_pass_unnoticed_on_a_link_that_is_down(allowed, status, tmp_path):
    (tmp_path / "bench.yaml").write_text(
        "modebench: 1\nname: b\ncycle: 10ms\n"
        "components: {u: {kind: unit, apid: 1, telemetry: {heat: int}, errors: {HOT: heat > 70}}}\n")
    (tmp_path / "lab.yaml").write_text(
        "modebench: 1\nlinks: {bus: {kind: serial, device: absent}}\ndefault: {placement: real, link: bus}\n")
    (tmp_path / "c.yaml").write_text(
        "modebench: 1\nbench: bench.yaml\n"
        f"cases: {{a: {{allow_link_breaks: {allowed}, steps: [{{never: errors.u.HOT, for: 50ms}}]}}}}\n")
    modebench("test", tmp_path / "c.yaml", "--wiring", tmp_path / "lab.yaml", "--db", tmp_path / "x.db", status=status)


def test_a_report_never_replaces_a_campaign(tmp_path):
    campaign = shutil.copy(CAMPAIGNS / "smoke.yaml", tmp_path)
    modebench("test", "--junit", campaign, CAMPAIGNS / "smoke.yaml", "--db", tmp_path / "log.db", status=2)
    assert (tmp_path / "smoke.yaml").read_text() == (CAMPAIGNS / "smoke.yaml").read_text()


def test_a_wrong_campaign_is_refused_before_any_runs(tmp_path):
    wrong = tmp_path / "wrong.yaml"
    wrong.write_text(f"modebench: 1\nbench: {AOCS}\ncases:\n  a:\n    steps:\n      - inject: {{gps: jamed}}\n")
    for verb in (["test", "--db", tmp_path / "log.db"], ["validate"]):
        assert f"{wrong}:6:17: error: " in modebench(*verb, CAMPAIGNS / "smoke.yaml", wrong, status=2)
    assert not (tmp_path / "log.db").exists()
    assert "no campaign" in modebench("test", AOCS, "--db", tmp_path / "log.db", status=2)


def test_a_new_bench_passes_and_is_never_overwritten(tmp_path):
    modebench("init", tmp_path / "my bench")
    lines = modebench("test", tmp_path / "my bench/campaigns", "--db", tmp_path / "log.db", "--json").splitlines()
    assert [json.loads(line)["case"]["outcome"] for line in lines[:-1]] == ["passed"] * 3
    assert json.loads(lines[-1])["campaign"]["bench"] == "my-bench"
    assert "nothing was written" in modebench("init", tmp_path / "my bench", status=2)


def test_only_skipped_cases_are_no_pass(tmp_path):
    (tmp_path / "c.yaml").write_text(f"modebench: 1\nbench: {AOCS}\ncases: {{a: {{skip: later, steps: []}}}}\n")
    modebench("test", tmp_path / "c.yaml", "--db", tmp_path / "log.db", status=1)


@pytest.mark.parametrize("typed, status", [("perhaps\nyes\nnone\n", 0), ("no\n", 1), ("", 3)])
def test_prompts_are_answered_from_standard_input(typed, status, tmp_path):
    done = subprocess.run([BINARY, "test", CAMPAIGNS / "operator/wheels.yaml", "--db", tmp_path / "log.db"],
                          input=typed, capture_output=True, text=True, timeout=TIMEOUT)
    assert "asks: Is the guard over the wheels closed? [yes/no]" in done.stderr
    assert done.returncode == status, done.stdout


def test_the_manuals_campaign_passes_and_fails_as_the_manual_shows(tmp_path):
    page = (ROOT / "docs/campaigns.md").read_text()
    text = re.search(r"```yaml\n(.*?)```", page, re.S)[1].replace("examples/aocs/bench.yaml", str(AOCS))
    (tmp_path / "c.yaml").write_text(text)
    modebench("test", tmp_path / "c.yaml", "--db", tmp_path / "log.db")
    (tmp_path / "c.yaml").write_text(text.replace("next == SAFE", "next == OFF").replace("within: 3s", "within: 1s"))
    output = modebench("test", tmp_path / "c.yaml", "--case", "*jammed]", "--db", tmp_path / "other.db", status=1)
    assert re.search(r"```text\n(.*?) by \w+\n```", page, re.S)[1] in output.replace(f"{tmp_path}/", "")
