"""Terminals as the bench sees them: the DPU's campaigns, the pools, the log and its replay, and load errors."""
import json
import re

import pytest

from helpers.peers import free_ports
from helpers.processes import ROOT, modebench, select
from helpers.schemas import schema_errors

DPU = ROOT / "examples/dpu"
PROBE = ROOT / "tests/helpers/probe/bench.yaml"


def run_steps(folder, bench, *steps, constants=None, flags=()):
    campaign = {"modebench": 1, "bench": str(bench), "constants": constants or {}, "cases": {"case": {"steps": steps}}}
    (folder / "campaign.yaml").write_text(json.dumps(campaign))
    modebench("test", folder / "campaign.yaml", "--db", folder / "log.db", *flags)
    return folder / "log.db"


def values(log, signal):
    return [value for value, in select(log, f"SELECT value FROM samples WHERE signal = '{signal}' ORDER BY cycle")]


def test_the_dpus_campaigns_meet_every_report_and_every_failure_and_replay(tmp_path):
    log = tmp_path / "log.db"
    modebench("test", DPU / "campaigns", "--db", log)
    reports = [packet for packet,
               in select(log, "SELECT bytes FROM packets WHERE protocol = 'ccsds'") if packet[0] >> 4 == 0]
    assert {(each[7], each[8]) for each in reports} == {
        *[(1, subtype) for subtype in range(1, 9)], *[(5, subtype) for subtype in range(1, 5)],
        (3, 25), (6, 6), (6, 10), (17, 2), (131, 1)}
    assert {each[-3] for each in reports if each[7] == 1 and each[8] % 2 == 0} == {*range(13), 128, 129}
    for run, in select(log, "SELECT run FROM runs"):
        modebench("replay", log, "--run", run)


@pytest.mark.parametrize("campaign", sorted((DPU / "campaigns").glob("*.yaml")), ids=lambda path: path.stem)
def test_the_dpus_campaigns_pass_against_an_emulator_over_ssdtp2(campaign, spawn, tmp_path):
    wiring, log = tmp_path / "wiring.yaml", tmp_path / "log.db"
    wiring.write_text((DPU / "spacewire.wiring.yaml").read_text().replace("10030", str(free_ports(1)[0])))
    spawn("emulate", DPU / "bench.yaml", "--wiring", wiring)
    modebench("test", campaign, "--db", log, "--wiring", wiring)
    assert select(log, "SELECT * FROM samples WHERE signal LIKE 'dpu.emulation%'") == []
    modebench("replay", log)


def test_the_manuals_heater_gives_the_reports_that_the_manual_says(tmp_path):
    (tmp_path / "heater.yaml").write_text(re.search(r"```yaml\n(.*?)```", (ROOT / "docs/terminal.md").read_text(),
                                                    re.S)[1])
    run_steps(tmp_path, tmp_path / "heater.yaml",
              {"send": {"heater.heat": {"to": 45}},
               "stages": ["accepted", "started", "progress", "progress", "completed"]},
              {"expect": "heater.state.temperature == 45", "within": "5s"},
              {"inject": {"heater": "plate.open_circuit"}},
              {"send": {"heater.heat": {"to": 50}}, "stage": "progress", "code": "OPEN_CIRCUIT"})


@pytest.mark.parametrize("order, statuses, exclusive", [
    ({"send": {"probe.move": {"to": 3}}, "outcome": "done"}, "UNCHECKED ACCEPTED WAITING EXECUTING EXECUTED REMOVABLE",
     0),
    ({"send": {"probe.move": {"to": 10}}, "code": "REFUSED"}, "UNCHECKED ACCEPTED WAITING FAILED REMOVABLE", 0),
    ({"send": {"probe.move": {"to": 7}}, "code": "NOT_ACCEPTED"}, "UNCHECKED REJECTED REMOVABLE", 0),
    ({"send": "probe.ping", "wrong_checksum": True, "code": 0x202}, "UNCHECKED REJECTED REMOVABLE", 1),
])
def test_the_log_shows_each_status_of_a_telecommand(order, statuses, exclusive, tmp_path):
    log = run_steps(tmp_path, PROBE, order, {"wait": "50ms"})
    assert [each for each in values(log, "probe.emulation.pool.status[0]") if each] == statuses.split()
    assert max(each or 0 for each in values(log, "probe.emulation.pool.exclusive[0]")) == exclusive
    assert values(log, "probe.emulation.pool.telecommands") == [0, 1, 0]


def test_a_private_command_fails_at_its_start_if_the_mode_has_lapsed_while_it_waited(tmp_path):
    run_steps(tmp_path, PROBE, {"send": {"probe.move": {"to": 9}}}, {"send": "probe.lock"},
              {"send": {"probe.move": {"to": 0}}, "stage": "started", "code": "NOT_OPERATIONAL"})


def test_the_answers_of_the_standard_services_are_signals(tmp_path):
    log = run_steps(tmp_path, PROBE,
                    {"send": {"probe.ping_process": {"process": "arm"}}},
                    {"send": {"probe.disable_event": {"event": "at_end"}}},
                    {"send": {"probe.disable_event": {"event": "locked"}}},
                    {"send": "probe.list_disabled_events"},
                    {"send": {"probe.name": {"text": "elbow"}}},
                    {"send": {"probe.report_housekeeping": {"report": "load"}}, "outcome": "done"})
    for signal, wanted in [("process_reply.apid", [6]), ("disabled_events.count", [2]), ("disabled_events.id", [1, 2]),
                           ("label.label", ["elbow"]), ("load.pooled", [6])]:
        assert [each for each in values(log, f"probe.{signal}") if each is not None] == wanted


def test_each_lost_failure_report_is_logged_and_leaves_a_gap(tmp_path):
    garbage = [{"send": {"probe.raw_bytes": {"data": f"1805f00{count}"}}} for count in range(3)]
    log = run_steps(tmp_path, PROBE, *[{"send": "probe.ping", "acknowledge": 1}] * 2, *garbage, {"wait": "50ms"},
                    {"expect": "errors.probe.SEQUENCE_GAP", "within": "50ms"}, constants={"TELEMETRY": 2})
    assert select(log, "SELECT detail FROM errors WHERE error = 'REPORTS_LOST'") == [
        ("its pool of 2 report(s) is full, so (1,2) with the code 1 is lost",)] * 3


def test_bytes_that_cannot_be_answered_are_logged_as_dropped(tmp_path):
    log = run_steps(tmp_path, PROBE,
                    *[{"send": {"probe.raw_bytes": {"data": data}}} for data in ("1805c0", "0805f000")],
                    {"expect": "errors.probe.FRAME_DROPPED", "within": "50ms"},
                    {"send": "probe.ping", "outcome": "done"})
    assert select(log, "SELECT detail FROM errors WHERE error = 'FRAME_DROPPED'") == [
        ("it is too short to have a request id",), ("it is not a telecommand",)]


def test_a_report_that_the_framing_cannot_carry_is_logged(tmp_path):
    (tmp_path / "wiring.yaml").write_text(
        "modebench: 1\nlinks: {l: {kind: memory, framing: {kind: slip, max_bytes: 64}}}\ndefault: {link: l}")
    run_steps(tmp_path, PROBE, {"send": {"probe.dump_memory": {"memory": "ram", "address": 0x100, "length": 100}}},
              {"expect": ["errors.probe.FRAME_DROPPED", "errors.probe.SEQUENCE_GAP"], "within": "1s"},
              flags=["--wiring", tmp_path / "wiring.yaml"])


def test_a_plain_pus_unit_that_is_silent_verifies_nothing(tmp_path):
    (tmp_path / "lamp.yaml").write_text("""{modebench: 1, name: lamp, cycle: 100ms, components: {lamp: {
        kind: unit, apid: 5, pus: {issue: A, acknowledge: 9}, telemetry: {lit: bool},
        commands: {switch: {service: 8, subtype: 1, arguments: {to: bool}}},
        emulation: {variables: {lit: {type: bool, init: false}}, commands: {switch: {do: {lit: to}}},
            report: {when: lit}}}}}""")
    off, on = ({"send": {"lamp.switch": {"to": to}}} for to in (False, True))
    run_steps(tmp_path, tmp_path / "lamp.yaml", off | {"outcome": "timed_out", "stage": "accepted"},
              on | {"stages": ["accepted", "completed"]}, on | {"wrong_checksum": True, "code": "BAD_CHECKSUM"},
              off | {"outcome": "done"}, on | {"wrong_checksum": True, "outcome": "timed_out"})


RACK = """modebench: 1
name: rack
cycle: 100ms
types: {Mode: [OFF, ON]}
modules:
  box:
    parameters: {APID: 1..99}
    body:
      kind: terminal
      apid: APID
      processes: {application: APID + 100}
      pus: {issue: C, acknowledge: 9}
      deadline: 3s
      modes:
        OFF: {send: {go: {mode: OFF}}, entry: state.mode == OFF}
        ON: {send: {go: {mode: ON}}, entry: state.mode == ON}
      errors: {BROKEN: state.broken}
      components:
        software: {kind: manager, modes: [OFF, ON], deadline: 1s}
        hardware: {kind: machine, faults: [broken], variables: {gains: {type: 0..9, size: 3, init: [1, 2, 3]}}}
      commands: {go: {service: 8, subtype: 1, manager: software}}
      housekeeping:
        state:
          id: 1
          period: 200ms
          fields: {mode: {type: Mode, value: software.last}, broken: {type: bool, value: hardware.faults.broken}}
        tuning: {id: 2, period: 1s, of: hardware, process: application, fields: {gains: {type: 0..9, size: 3,
            encoding: u4}}}
  pair:
    parameters: {first: {component: terminal}, second: {component: unit}}
    body:
      kind: manager
      children: [first, second]
      goal: UP
      deadline: 5s
      modes: {DOWN: {}, UP: {children: {first: ON, second: ON}}}
      rules: [{to: DOWN}]
components:
  top: {module: pair, with: {first: a, second: b}}
  a: {module: box, with: {APID: 1}}
  b: {module: box, with: {APID: 2}}
"""


@pytest.mark.parametrize("framing", ["slip", "spacewire"])
def test_terminals_are_instances_of_a_module_and_children_of_a_manager_on_one_link(framing, tmp_path):
    (tmp_path / "rack.yaml").write_text(RACK)
    (tmp_path / "wiring.yaml").write_text(
        f"modebench: 1\nlinks: {{l: {{kind: memory, framing: {framing}}}}}\ndefault: {{link: l}}")
    log = run_steps(tmp_path, tmp_path / "rack.yaml",
                    {"expect": "top.last == UP and b.tuning.gains[2] == 3", "within": "5s"},
                    {"inject": {"b": "hardware.broken"}}, {"expect": "top.last == DOWN", "within": "5s"},
                    flags=["--wiring", tmp_path / "wiring.yaml"])
    assert select(log, "SELECT cause_seq FROM errors WHERE error = 'BROKEN'")[0] == select(log,
                                                                                           "SELECT seq FROM faults")[0]


def test_the_probe_fits_the_schema():
    assert schema_errors("bench", PROBE.read_text()) == []


@pytest.mark.parametrize("bench, old, new, message", [
    (PROBE, "{arm: 6}", "{arm: 5}", "APID 5 belongs to core"),
    (PROBE, "{arm: 6}", "{arm: 6, core: 7}", "'core' is the process"),
    (PROBE, "issue: C,", "issue: C, structure_id: 1,", "only for a unit"),
    (PROBE, "JAMMED: 0x300", "JAMMED: 8", "that of POOL_FULL"),
    (PROBE, "{JAMMED: faults.jam}", "{JAMED: faults.jam}", "did you mean 'JAMMED'"),
    (PROBE, "runs: move", "runs: mvoe", "did you mean 'move'"),
    (PROBE, "runs: {joint.lock: {on: true}}", "runs: joint.lock", "needs 'on'"),
    (PROBE, "runs: {joint.lock: {on: true}}", "manager: joint", "joint is no manager"),
    (PROBE, "runs: {joint.lock: {on: true}}", "deadline: 1s", "needs 'done'"),
    (PROBE, "function_name: GO", "function_name: LOCK", "could not be told from those of lock"),
    (PROBE, "function_name: GO", "function_name: UNLOCK", "longer than"),
    (PROBE, "service: 8, subtype: 1, function_name: GO", "service: 17, subtype: 1", "built-in command ping"),
    (PROBE, "service: 200, subtype: 3", "service: 6, subtype: 6", "(6,6) is a built-in report"),
    (PROBE, "answer: label", "answer: lable", "did you mean 'label'"),
    (PROBE, "id: 0x102", "id: 0x101", "this id belongs to state"),
    (PROBE, "id: 2, severity", "id: 256, severity", "256"),
    (PROBE, "at_end:", "state:", "two reports named 'state'"),
    (PROBE, "at_end:", "ping_reply:", "built-in report"),
    (PROBE, "{angle: 0..9,", "{angel: 0..9,", "did you mean 'angle'"),
    (PROBE, "operational: not joint.locked", "operational: not probe.state.locked", "outside this emulation"),
    (PROBE, "address: 0x100, size: 0x100", "address: 0xff01, size: 0x100", "256"),
    (PROBE, "ram: {address", "rom: {size: 1}\n      ram: {address", "there is one memory"),
    (PROBE, "telecommands: TELECOMMANDS", "telecommands: 0", "1..4096"),
    (DPU / "bench.yaml", "manager: csw, mode: STANDBY", "manager: sixs, mode: RUNNING", "takes its modes from"),
    (DPU / "bench.yaml", "manager: csw, confirm", "manager: csw, arguments: {mode: bool}, confirm", "first argument"),
])
def test_a_slip_is_reported_at_its_place(bench, old, new, message, tmp_path):
    assert old in bench.read_text()
    (tmp_path / "bench.yaml").write_text(bench.read_text().replace(old, new, 1))
    errors = modebench("validate", tmp_path / "bench.yaml", status=2)
    assert re.search(rf"bench\.yaml:\d+:\d+: .*{re.escape(message)}", errors), errors
