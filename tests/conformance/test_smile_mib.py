"""The MIB of the SMILE mission's Soft X-ray Imager. No recording is published, so the bytes come from its tables."""
import json
import os
import pathlib
import random
import subprocess

import pytest

from conformance.mib_tables import Tables, sealed
from helpers.peers import accept, listener, read_exactly, running
from helpers.processes import BINARY, TIMEOUT, as_json, modebench, select

MIB = pathlib.Path(os.environ.get("MODEBENCH_CONFORMANCE_DIR", "")) / "mib/smile-sxi"
pytestmark = pytest.mark.skipif("MODEBENCH_CONFORMANCE_DIR" not in os.environ, reason="no MODEBENCH_CONFORMANCE_DIR")


@pytest.fixture
def tables():
    return Tables(MIB, random.Random(1))


@pytest.fixture
def packets(tables, tmp_path):
    """The name and values of each packet of packets.bin, which has three for each row of pid.dat."""
    made = [(tables.keyed["tpcf", row[5]][0][1], *tables.packet(row)) for row in tables.rows["pid"] * 3]
    (tmp_path / "packets.bin").write_bytes(b"".join(data for _, data, _ in made))
    assert len(made) == 3 * 186
    return [(name, values) for name, _, values in made]


def bench_files(folder, link, more=""):
    unit = f"{{kind: unit, dictionary: {MIB}, check_sequence: false, {more}}}"
    (folder / "bench.yaml").write_text(f"modebench: 1\nname: n\ncycle: 10ms\ncomponents: {{u: {unit}}}")
    (folder / "wiring.yaml").write_text(
        f"modebench: 1\nlinks: {{l: {link}}}\nunits: {{u: {{placement: real, link: l}}}}")
    return folder / "bench.yaml", "--wiring", folder / "wiring.yaml"


def test_every_packet_is_decoded_as_its_tables_say_without_a_warning(packets, tmp_path):
    done = subprocess.run([BINARY, "decode", "--dictionary", MIB, tmp_path / "packets.bin"], capture_output=True,
                          text=True, timeout=TIMEOUT, check=True)
    assert "warning" not in done.stderr
    for line, (container, values) in zip(done.stdout.splitlines(), packets, strict=True):
        decoded = json.loads(line)
        assert decoded["container"] == container
        assert decoded["raw"].keys() == values.keys()
        for name, value in values.items():
            raw, engineering = map(list, zip(*value)) if isinstance(value, list) else value
            assert decoded["raw"][name] == raw, (container, name)
            assert decoded["eng"][name] == pytest.approx(engineering, rel=1e-12), (container, name)


def test_every_command_is_encoded_as_its_tables_say(tables):
    assert len(tables.rows["ccf"]) == 94
    for row in tables.rows["ccf"]:
        words, data = tables.command(row)
        assert modebench("encode", "--dictionary", MIB, row[0], *words).strip() == data.hex(), (row[0], words)


def test_a_unit_logs_every_packet_and_the_log_replays(packets, tmp_path):
    files = bench_files(tmp_path, "{kind: playback, file: packets.bin, packets_per_cycle: 10}")
    log = tmp_path / "log.db"
    summary = as_json("run", *files, "--db", log, "--virtual")
    assert summary["outcome"] == "completed"
    assert select(log, "SELECT * FROM errors") == []
    sequence = [seq for seq, in select(log, "SELECT seq FROM packets ORDER BY seq")]
    logged = {(seq, signal): value
              for seq, signal, value in select(log, "SELECT packet_seq, signal, value FROM samples WHERE packet_seq")}
    for seq, (container, values) in zip(sequence, packets, strict=True):
        assert logged[seq, "u.container"] == container
        for name, value in values.items():
            if not isinstance(value, list):
                got = logged[seq, f"u.{name}"]
                assert (got.hex() if isinstance(got, bytes) else got) == pytest.approx(value[1], rel=1e-12), name
    modebench("replay", log)


def test_a_command_is_followed_to_its_failure_by_the_instruments_reports(serve, tmp_path):
    def report(subtype, data):
        whole = bytes.fromhex(f"0941c0000000 1001{subtype:02x}") + bytes(9) + data
        return sealed("".join(f"{byte:08b}" for byte in whole))

    instrument, port = listener()
    with instrument:
        server = serve(*bench_files(
            tmp_path, f"{{kind: tcp, host: 127.0.0.1, port: {port}}}",
            "pus: {issue: A, source_bytes: 1, destination_bytes: 1, time: cuc4.3, telemetry_spare_bytes: 1, "
            "code_bytes: 2}, command_timeouts: {accepted: 2min, completed: 2min}"))
        server.StartRun()
        with accept(instrument) as link:
            modebench("expect", "u.link_up", "--within", "1min")
            with running(BINARY, "send", "u", "KTC40022", "KTP40001=101", stderr=subprocess.PIPE) as sender:
                command = read_exactly(link, 16)
                link.write(report(1, command[:4]) + report(8, command[:4] + (2200).to_bytes(2, "big") + bytes(2)))
                outcome = sender.communicate(timeout=TIMEOUT)[1].decode()
            server.StopRun()
    assert command[:-2].hex() == "1941c00000091903800000650000"
    assert "at the stage completed: code 2200" in outcome
    assert select(server.log, "SELECT value FROM samples WHERE packet_seq AND signal = 'u.container'")[1:] == \
        [("KTY_ACK54003",)]
