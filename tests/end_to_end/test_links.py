"""The examples over each kind of link, and the bench against peers that it did not write."""
import json
import re
import signal
import subprocess

import pytest

from helpers.client import PUMP
from helpers.peers import accept, free_ports, listener, null_modem, read_exactly, running
from helpers.processes import AOCS, BINARY, RIG, TIMEOUT, as_json, first, modebench, select, stable_in


def on_free_ports(wiring, folder):
    """A copy of an example's wiring, so that tests can run side by side."""
    ports = iter(free_ports(4))
    text = re.sub(r"gresb, port: \d+", lambda _: f"gresb, port: 0, receive_port: {next(ports)}", wiring.read_text())
    (folder / wiring.name).write_text(re.sub(r"\bport: \d+", lambda _: f"port: {next(ports)}", text))
    return folder / wiring.name


def wire_one(folder, unit, placement, link):
    units = f"{{{unit}: {{placement: {placement}, link: l}}}}"
    (folder / "wiring.yaml").write_text(f"modebench: 1\nlinks: {{l: {{kind: {link}}}}}\nunits: {units}")
    return folder / "wiring.yaml"


def climb(serve, bench, wiring, mode):
    server = serve(bench, "--wiring", wiring)
    server.StartRun()
    records = server.records()
    first(records, stable_in(mode))
    return server, records


@pytest.mark.parametrize("name", ["pty", "tcp", "spacewire"])
def test_the_aocs_runs_unchanged_over_a_wiring(name, serve, spawn, tmp_path):
    wiring = on_free_ports(AOCS.with_name(f"{name}.wiring.yaml"), tmp_path)
    spawn("emulate", AOCS, "--wiring", wiring)
    server, records = climb(serve, AOCS, wiring, "SCIENCE")
    server.InjectFault(target="star_tracker", fault="blinded")
    first(records, lambda record: record.error.component == "star_tracker")
    link = server.GetState().links[0]
    assert (link.up, link.packets_rejected, link.packets_lost) == (True, 0, 0)
    assert server.StopRun().status.violations == 0
    assert select(server.log, "SELECT * FROM errors WHERE error LIKE 'EMULATOR%' OR error LIKE 'FAULT%'") == []


@pytest.mark.parametrize("link", ["udp, port: %d", "udp, local_port: %d", "tcp_server, port: %d, framing: cobs"])
def test_an_emulator_plays_the_far_end_of(link, serve, spawn, tmp_path):
    wiring = wire_one(tmp_path, "dpu", "emulator", link % free_ports(1)[0])
    server = serve(RIG, "--wiring", wiring)
    server.StartRun()
    spawn("emulate", RIG, "--wiring", wiring)
    first(server.records(filter={"signals": ["dpu.busy"]}), lambda record: record.HasField("samples"))


def test_a_unit_behind_ser2net_is_reached_by_rfc_2217(serve, spawn, tmp_path):
    (tmp_path / "far").mkdir()
    spawn("emulate", RIG, "--wiring", wire_one(tmp_path / "far", "cooler", "emulator", "serial, device: tty"))
    port, = free_ports(1)
    (tmp_path / "ser2net.yaml").write_text(f"""
connection: &line
  accepter: telnet(rfc2217),tcp,127.0.0.1,{port}
  connector: serialdev,{(tmp_path / "far/tty").resolve()},9600n81,local
""")
    with running("/usr/sbin/ser2net", "-n", "-u", "-c", tmp_path / "ser2net.yaml"):
        climb(serve, RIG, wire_one(tmp_path, "cooler", "emulator", f"rfc2217, port: {port}, baud: 57600"), "COLD")


def test_the_rig_is_driven_and_its_packets_are_read_by_tshark_and_by_decode(serve, spawn, tmp_path):
    wiring = on_free_ports(RIG.with_name("loopback.wiring.yaml"), tmp_path)
    spawn("emulate", RIG, "--wiring", wiring)
    server, records = climb(serve, RIG, wiring, "IMAGING")
    modebench("rmap", "write", "detector", "0x8001", "c0ffee", "--verify")
    assert as_json("rmap", "modify", "detector", "0x8001", "0f", "0f")["reply"] == "c0"
    assert modebench("rmap", "read", "detector", "0x8000", 4).endswith("done: 00cfffee\n")
    assert "status 10" in modebench("rmap", "read", "detector", "0x9000", 1, status=2)
    assert "address, length" in modebench("rmap", "read", "detector", "0x9000", status=2)

    modebench("inject", "rs422", "corrupt", "--direction", "in", "--apid", 300, "--count", 1)
    gap = first(records, lambda record: record.error.error == "SEQUENCE_GAP")
    assert "corrupt" in modebench("why", server.log, gap.seq)
    assert as_json("state", "--signals", "links.rs422.lost")["signals"][0]["value"] == 1
    modebench("stop")

    def export(*flags):
        return subprocess.check_output([BINARY, "export", server.log, "--packets", *flags])

    fields = [f"-eccsds.{name}" for name in ("type", "apid", "seqnum", "length")]
    shown = subprocess.check_output(["tshark", "-r", "-", "-Tfields", *fields], input=export("--format", "pcap"))
    logged = [row[0] for row in select(server.log, "SELECT bytes FROM packets WHERE protocol = 'ccsds' ORDER BY seq")]
    assert [[*map(int, line.split())] for line in shown.splitlines()] == [
        [each[0] >> 4 & 1, int.from_bytes(each[:2]) & 0x7FF, int.from_bytes(each[2:4]) & 0x3FFF, len(each) - 7]
        for each in logged]
    assert {each[0] >> 4 & 1 for each in logged} == {0, 1}

    (tmp_path / "cooler.bin").write_bytes(export("--link", "rs422"))
    decoded = modebench("decode", "--dictionary", RIG.with_name("cooler.xml"), tmp_path / "cooler.bin")
    assert [(json.loads(line)["eng"]["TEMPERATURE"],) for line in decoded.splitlines()] == select(
        server.log, "SELECT value FROM samples WHERE signal = 'cooler.TEMPERATURE' AND packet_seq")
    assert "did you mean 'rs422'" in modebench("export", server.log, "--packets", "--link", "rs442", status=2)


def test_a_scpi_supply_is_polled_and_switched_and_a_signal_turns_it_off(tmp_path):
    server, port = listener()
    wiring = wire_one(tmp_path, "supply", "real", f"tcp, port: {port}")
    heard = []
    with running(BINARY, "run", RIG, "--wiring", wiring, "--db", tmp_path / "log.db") as bench:
        supply = accept(server)
        for line in supply:
            heard.append(line)
            if heard.count(b"MEAS:CURR?\n") == 3:
                bench.send_signal(signal.SIGTERM)
            elif line.endswith(b"?\n"):
                supply.write(b"+2.80100E+01\r\n" if b"VOLT" in line else b"+7.5E-01\r\n")
        assert bench.wait(TIMEOUT) == 0
    assert [line for line in heard if b"?" not in line] == [b"VOLT 28.0\n", b"OUTP 1\n", b"OUTP 0\n"]
    assert (0.75,) in select(tmp_path / "log.db", "SELECT value FROM samples WHERE signal = 'supply.current'")


def test_a_run_whose_safing_command_cannot_leave_is_an_error(tmp_path):
    wiring = wire_one(tmp_path, "supply", "real", "serial, device: absent")
    log = tmp_path / "log.db"
    assert "may still be on" in modebench("run", RIG, "--wiring", wiring, "--db", log, "--cycles", 1, status=3)
    assert select(log, "SELECT r.outcome, c.outcome FROM runs r, commands c WHERE c.who = 'safing'") == [
        ("error", "failed")]
    assert ("NOT_SAFED",) in select(log, "SELECT error FROM errors WHERE component = 'supply'")


def test_the_end_of_a_run_waits_for_the_link_that_its_safing_needs(tmp_path):
    server, port = listener()
    wiring = wire_one(tmp_path, "supply", "real", f"tcp, port: {port}")
    with running(BINARY, "run", RIG, "--wiring", wiring, "--db", tmp_path / "log.db") as bench:
        # Each refusal doubles the back-off, so the signal finds the link down.
        for _ in range(5):
            accept(server).close()
        bench.send_signal(signal.SIGTERM)
        assert b"OUTP 0\n" in list(accept(server))
        assert bench.wait(TIMEOUT) == 0


def ssdtp2(packet):
    return (len(packet) // 2).to_bytes(12) + bytes.fromhex(packet)


def test_rmap_crosses_an_ssdtp2_bridge_as_the_standards_test_pattern(serve, tmp_path):
    server, port = listener()
    (tmp_path / "bench.yaml").write_text(
        "modebench: 1\nname: n\ncycle: 10ms\ncomponents: {t: {kind: unit, protocol: rmap, reply_timeout: 1h}}")
    wiring = wire_one(tmp_path, "t", "real", f"ssdtp2, port: {port}, address: 0x67")
    serve(tmp_path / "bench.yaml", "--wiring", wiring).StartRun()
    bridge = accept(server)
    data = "0123456789abcdef1011121314151617"
    for words, command, reply, printed in [
        (["write", "t", "0xA0000000", data], f"FE016C0067000000A00000000000109F{data}56", "67012C00FE0000ED", "done"),
        (["read", "t", "0xA0000000", 16],
         "FE014C0067000100A0000000000010C9", f"67010C00FE0001000000106D{data}56", data),
    ]:
        with running(BINARY, "rmap", *words, stdout=subprocess.PIPE, text=True) as client:
            assert read_exactly(bridge, len(ssdtp2(command))) == ssdtp2(command)
            bridge.write(ssdtp2(reply))
            assert client.stdout.read().endswith(printed + "\n")


def test_a_device_that_appears_later_is_opened_and_the_summary_tells_of_one_that_never_does(serve, tmp_path):
    wiring = wire_one(tmp_path, "cooler", "real", "serial, device: tty, baud: 250000")
    link = as_json("run", RIG, "--wiring", wiring, "--db", tmp_path / "log.db", "--cycles", 2)["links"][0]
    assert not link["up"] and "No such file" in link["problem"]

    server = serve(RIG, "--wiring", wiring)
    server.StartRun()
    records = server.records(filter={"signals": ["cooler.TEMPERATURE"]})
    first(records, lambda record: record.error.error == "LINK_DOWN")
    with null_modem(tmp_path / "tty") as far:
        first(records, lambda record: record.command.action == "connect")
        far.write(bytes.fromhex("ffff012cc00000030780a50f"))
        far.flush()
        assert first(records, lambda record: record.HasField("samples")).samples.samples[0].value.real_value == 20


def test_an_emulator_of_another_bench_is_not_listened_to(serve, spawn, tmp_path):
    wiring = on_free_ports(AOCS.with_name("tcp.wiring.yaml"), tmp_path)
    spawn("emulate", AOCS, "--wiring", wiring, "--cycle", "50ms")
    server = serve(AOCS, "--wiring", wiring)
    server.StartRun()
    records = server.records()
    first(records, lambda record: record.error.error == "EMULATOR_MISMATCH")
    server.InjectFault(target="gps", fault="jammed", duration_ns=1)
    assert "gps.jammed" in first(records, lambda record: record.error.error == "FAULT_UNCONFIRMED").error.detail
    server.StopRun()
    assert select(server.log, "SELECT * FROM samples WHERE packet_seq") == []


def test_a_violation_aboard_an_emulator_fails_its_run_and_not_the_next(serve, tmp_path):
    bench = tmp_path / "bench.yaml"
    bench.write_text(PUMP.read_text() + "      invariants: {slow: speed < 5}\n")
    wiring = tmp_path / "wiring.yaml"
    wiring.write_text(f"modebench: 1\nbench: pump\nlinks: {{l: {{kind: tcp, port: {free_ports(1)[0]}}}}}\n"
                      "default: {placement: emulator, link: l}\n")
    server = serve(bench, "--wiring", wiring)
    with running(BINARY, "emulate", bench, "--wiring", wiring):
        for to, outcome in (6, "failed"), (4, "stopped"):
            server.StartRun()
            assert server.Wait(kind="WAIT_KIND_EXPECT", conditions=["pump.speed == 0"], duration_ns=60 * 10**9).met
            modebench("send", "pump", "spin", f"to={to}")
            assert server.StopRun().status.outcome == outcome
    assert select(server.log, "SELECT run, name FROM verdicts WHERE outcome = 'failed'") == [(1, "pump.emulation.slow")]
    modebench("replay", server.log)


def test_an_emulator_of_another_text_is_used_and_the_log_says_so(serve, spawn, tmp_path):
    wiring = on_free_ports(AOCS.with_name("tcp.wiring.yaml"), tmp_path)
    (tmp_path / "other.yaml").write_text(AOCS.read_text() + "# changed\n")
    spawn("emulate", tmp_path / "other.yaml", "--wiring", wiring)
    server, _ = climb(serve, AOCS, wiring, "SAFE")
    assert ("EMULATOR_DIFFERS",) in select(server.log, "SELECT error FROM errors")


def test_encode_gives_what_the_bench_sends_and_refuses_a_value_that_has_no_label():
    words = ["encode", "--dictionary", RIG.with_name("cooler.xml"), "SET_COOLING"]
    assert modebench(*words, "STATE=COOLING") == "112cc00000010105\n"
    assert "one of IDLE, COOLING" in modebench(*words, "STATE=BOILING", status=2)
