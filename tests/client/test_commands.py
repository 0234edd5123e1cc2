"""Telecommands from Python, the API and the command line. The pump declines above 7, and never passes 6."""
import pytest

import modebench
from helpers.client import PUMP
from helpers.processes import BINARY, as_json, modebench as cli, select


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with modebench.serve(PUMP, log=tmp_path_factory.mktemp("log") / "log.db", binary=BINARY) as started:
        yield started


def test_a_verification_drives_the_clock_and_gives_the_stages(idle):
    with idle.run():
        command = idle.issue("pump", "spin", {"to": 3})
        assert idle.verify(command, stage="sent").outcome == "issued"
        answer = idle.verify(command, "done", stages=["accepted", "completed", "confirmed"])
        assert [each.stage.stage for each in answer.stages] == ["sent", "accepted", "completed", "confirmed"]
        assert (command.outcome, idle.value("pump.speed")) == ("done", 3)
    assert list(idle.query("SELECT outcome FROM verdicts WHERE name LIKE 'verify%'")) == [("passed",)] * 2


def test_failures_that_are_asked_for_leave_the_run_sound(idle):
    with idle.run():
        declined = idle.issue("pump", "spin", {"to": 8})
        unconfirmed = idle.issue("pump", "spin", {"to": 7})
        spoilt = idle.issue("pump", "spin", {"to": 1}, wrong_checksum=True)
        unarmed = idle.issue("pump", "vent")
        idle.wait("2s")
        idle.verify(declined, code="DECLINED", stage="started")
        idle.verify(unconfirmed, "timed_out", stage="confirmed")
        idle.verify(spoilt, "failed", stages=[])
        idle.verify(unarmed, "refused")


@pytest.mark.parametrize("to, wanted", [
    (8, {}), (7, {}), (3, {"outcome": "failed"}), (8, {"code": 3}), (8, {"outcome": "failed", "stage": "accepted"}),
    (3, {"stage": "progress"}), (3, {"stages": ["accepted", "completed"]}), (7, {"stage": "confirmed"})])
def test_a_verification_that_is_not_met_fails_the_run(idle, to, wanted):
    idle.start()
    with pytest.raises(modebench.WaitFailed, match="expected: "):
        idle.verify(idle.issue("pump", "spin", {"to": to}), **wanted)
    assert idle.stop(check=False).outcome == "failed"


@pytest.mark.parametrize("script", [
    lambda bench: bench.issue("pump", "spin", {"to": 7}),
    lambda bench: bench.issue("pump", "spin", {"to": 8}, after="1min"),
    lambda bench: bench.verify(bench.issue("pump", "spin", {"to": 7}), stage="completed"),
    lambda bench: (bench.send("pump", "spin", to=1), bench.wait("1s"), bench.send("pump", "quiet"))])
def test_a_failure_that_nobody_has_asked_for_is_raised_at_the_end(idle, script):
    with pytest.raises(modebench.ActionFailed), idle.run():
        script(idle)
    assert idle.status().outcome == "failed"


def test_a_run_that_is_stopped_in_mid_command_says_so(idle):
    idle.start()
    idle.issue("pump", "spin", {"to": 1})
    idle.step()
    with pytest.raises(modebench.ActionFailed, match="the run ended before it was accepted"):
        idle.stop()


def test_arming_and_cancelling(idle):
    with idle.run():
        first, second = (idle.issue("pump", "vent", at=time) for time in ("1s", "2s"))
        idle.cancel(first)
        idle.arm("pump", "vent")
        idle.verify(second, "done")
        idle.arm("pump", "vent")
        idle.disarm("pump", "vent")
        idle.verify(idle.issue("pump", "vent"), "refused")
    assert first.outcome == "cancelled"


def test_a_window_covers_the_time_before_a_tagged_command(idle):
    with idle.run():
        idle.wait("1s")
        idle.issue("pump", "spin", {"to": 2}, after="2s")
        idle.always("pump.speed == 0", duration="1s")
        assert idle.expect("pump.speed <= 2", within="3s").time_ns > 3e9


def test_while_the_clock_runs_a_send_waits_for_the_last_word(idle):
    idle.start(virtual=False)
    assert idle.send("pump", "spin", to=2).outcome == "done"
    with pytest.raises(modebench.ActionFailed, match="timed_out.*no new telemetry"):
        idle.send("pump", "spin", to=7)


def test_a_check_that_no_command_could_meet_is_an_error_and_no_verdict(idle):
    with idle.run():
        command = idle.issue("pump", "spin", {"to": 1})
        for wanted in ({"stage": "acepted"}, {"code": "DECLNED"}, {"outcome": "done", "code": 1}):
            with pytest.raises((modebench.NotFound, modebench.InvalidRequest)):
                idle.verify(command, **wanted)
        for seq in (idle.note("no command").seq, 10_000, -1):
            with pytest.raises(modebench.NotFound):
                idle.verify(seq)


def test_a_batch_is_sent_whole_or_not_at_all(serve, api):
    server = serve(PUMP)
    server.StartRun(virtual_time=True)
    good = {"component": "pump", "command": "quiet", "options": {"acknowledge": 8}}
    with pytest.raises(Exception, match="command 2: .*to"):
        server.SendCommands(commands=[good, {"component": "pump", "command": "spin"}])
    receipts = server.SendCommands(commands=[good] * 50).receipts
    assert server.VerifyCommand(command_seq=receipts[-1].seq, outcome="done").met
    assert select(server.log, "SELECT outcome FROM commands WHERE action = 'send'") == [("done",)] * 50


def test_the_command_line_and_a_replay(serve):
    server = serve(PUMP)
    assert "vent (hazardous)" in cli("describe")
    cli("start", "--virtual")
    cli("arm", "pump", "vent")
    vent = as_json("send", "pump", "vent", "--after", "1s", "--acknowledge", 11)["seq"]
    spare = as_json("send", "pump", "vent", "--at", "5s")["seq"]
    short = as_json("send", "pump", "spin", "to=200", "--unchecked-arguments", "--wrong-length", "-1")["seq"]
    cli("cancel", spare)
    assert "stages: sent, accepted, started, completed" in cli("verify", vent)
    cli("verify", spare, "--outcome", "cancelled")
    assert "expected: done" in cli("verify", short, "--outcome", "done", "--observe-only", status=1)
    assert "no time-tagged command" in cli("cancel", vent, status=2)
    cli("disarm", "pump", "vent")
    cli("step", "2s")
    cli("stop")
    assert "vent started" in cli("log", server.log, "--kind", "stage")
    cli("replay", server.log)
