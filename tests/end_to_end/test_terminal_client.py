"""Emulated PUS units against a client that builds and reads its packets by itself."""
import contextlib
import random
import re
import struct
import subprocess

import pytest

from helpers.peers import free_ports, running
from helpers.processes import BINARY, ROOT, TIMEOUT
from helpers.pus_client import Client, Tailoring, crc16, iso_checksum

DPU = ROOT / "examples/dpu/bench.yaml"
PROBE = ROOT / "tests/helpers/probe/bench.yaml"
CORE, SIXS, MIXS = 0x310, 0x311, 0x312
ARM = 6
PUS_C = Tailoring(version=2, source_bytes=2, counter_bytes=2, destination_bytes=2, time_bytes=0)
ACCEPTED, STARTED, COMPLETED = (1, 1, b""), (1, 3, b""), (1, 7, b"")


@contextlib.contextmanager
def emulated(folder, bench, apid, tailoring):
    """Gives a client. Its `stop` ends the emulator, and gives what that has printed."""
    port, = free_ports(1)
    unit = re.search(r"^name: (\w+)", bench.read_text(), re.M)[1]
    (folder / "wiring.yaml").write_text(f"""modebench: 1
links: {{l: {{kind: ssdtp2, host: 127.0.0.1, port: {port}}}}}
units: {{{unit}: {{placement: emulator, link: l, address: 0x50}}}}""")
    command = [BINARY, "emulate", bench, "--wiring", folder / "wiring.yaml"]
    with open(folder / "stderr", "w") as printed, running(*command, stdout=subprocess.PIPE, stderr=printed) as process:
        assert process.stdout.readline()

        def stop():
            process.terminate()
            assert process.wait(TIMEOUT) == 0
            return (folder / "stderr").read_text()

        with contextlib.closing(Client(port, 0x50, apid, tailoring)) as client:
            client.stop = stop
            yield client


@pytest.fixture
def dpu(tmp_path):
    with emulated(tmp_path, DPU, CORE, Tailoring(1, 1, 0, 1, 6)) as client:
        client.next_of((3, 25), b"\x01\x01")
        yield client


@pytest.fixture
def probe(tmp_path):
    with emulated(tmp_path, PROBE, 5, PUS_C) as client:
        yield client


def test_the_clients_checksums_give_the_standards_examples():
    examples = [bytes.fromhex(each) for each in ("0000", "000000", "ABCDEF01", "1456F89A0001")]
    assert [crc16(each).hex() for each in examples] == ["1d0f", "cc9c", "04a2", "7fd5"]
    assert [iso_checksum(each).hex() for each in examples] == ["ffff", "ffff", "9cf8", "24dc"]


def test_the_first_ping_gets_exactly_these_bytes(probe):
    ping = bytes.fromhex("1805 c001 0006 2f 11 01 002a")
    reports = probe.follow(ping + crc16(ping))
    assert [report.packet[:-2] for report in reports] == [bytes.fromhex(each) for each in (
        "0805 c000 000c 20 01 01 0000 002a 1805c001",
        "0805 c001 000c 20 01 03 0000 002a 1805c001",
        "0805 c002 0008 20 11 02 0000 002a",
        "0805 c003 000c 20 01 07 0000 002a 1805c001")]
    assert [report.counter for report in probe.follow(probe.build(17, 1))] == [1] * 4


def test_success_is_reported_as_the_flags_ask(probe):
    for flags in range(16):
        move = probe.build(200, 1, b"\x00" if flags % 2 else b"\x03", ARM, flags)
        probe.send(move)
        reports = probe.follow(probe.build(17, 1, apid=ARM))
        wanted = [subtype for subtype in (1, 3, 5, 5, 7) if flags >> subtype // 2 & 1]
        assert [each.kind[1] for each in reports if each.kind[0] == 1 and each.data[:4] == move[:4]] == wanted


def test_a_private_command_reports_its_steps_and_its_late_rejections(probe):
    assert probe.execute(200, 1, b"\x03", ARM) == [ACCEPTED, STARTED, (1, 5, b"\0\1"), (1, 5, b"\0\2"), COMPLETED]
    assert probe.execute(200, 1, b"\x07", ARM) == [(1, 2, b"\0\x09")]
    assert probe.execute(200, 1, b"\x15", ARM) == [(1, 2, b"\0\x05")]
    # The packet can carry 10, but the machine's command cannot take it.
    assert probe.execute(200, 1, b"\x0a", ARM) == [ACCEPTED, (1, 4, b"\0\x0a")]
    assert probe.execute(200, 1, b"\x03\0", ARM) == [ACCEPTED, STARTED, COMPLETED]
    assert probe.execute(200, 1, b"\x03\0\0", ARM) == [(1, 2, b"\0\x05")]


def test_the_core_reports_its_exclusive_rejections_and_the_recipient_the_others(probe):
    def rejection(data):
        report = probe.follow(probe.build(200, 1, data, ARM))[-1]
        return report.apid, report.kind, report.data[4:]

    assert rejection(b"") == (ARM, (1, 2), b"\0\x05")
    assert probe.execute(8, 1, b"LOCK")[-1] == COMPLETED
    assert rejection(b"") == rejection(b"\x01") == (5, (1, 2), b"\0\x07")
    assert probe.execute(8, 1, b"GO\0\0")[-1] == COMPLETED
    assert rejection(b"\x07") == (ARM, (1, 2), b"\0\x09")


def test_a_process_executes_in_order_and_each_command_keeps_its_text_while_the_pool_moves_up(probe):
    texts = [b"first", b"", b"12345678", b"x"]
    names = [probe.build(200, 2, struct.pack(">H", len(text)) + text, ARM, 0) for text in texts]
    move, last = probe.build(200, 1, b"\x09", ARM, 8), probe.build(17, 1, apid=ARM, flags=8)
    probe.send(probe.build(17, 1, flags=0), move, *names, last)
    reports = probe.until(lambda report: report.data == last[:4])
    assert [(each.kind, each.data) for each in reports if each.apid == ARM and each.kind[0] != 5] == [
        ((1, 7), move[:4]), *[((200, 3), struct.pack(">H", len(text)) + text) for text in texts],
        ((17, 2), b""), ((1, 7), last[:4])]


def test_the_services_that_only_pus_c_has(probe):
    assert probe.execute(17, 3, b"\0\6") == [ACCEPTED, STARTED, (17, 4, b"\0\6"), COMPLETED]
    assert probe.execute(17, 3, b"\0\7") == [(1, 2, b"\0\x05")]
    reports = probe.follow(probe.build(3, 27, bytes.fromhex("0002 0101 0102")))
    assert [each.data.hex() for each in reports if each.kind == (3, 25)] == ["01010000", "01020001"]
    assert probe.execute(5, 7)[2] == (5, 8, b"\0\0")
    assert probe.execute(5, 6, b"\0\2\2\1")[-1] == COMPLETED
    assert probe.execute(5, 7)[2] == (5, 8, b"\0\2\1\2")


def test_only_what_is_enabled_is_sent(probe):
    def unasked(*commands):
        reports = [report for command in commands for report in probe.follow(probe.build(*command))]
        return [(each.kind, each.data) for each in reports + probe.exchange([]) if each.kind[0] != 1]

    assert unasked((8, 1, b"LOCK"), (8, 1, b"GO\0\0")) == [((5, 2), b"\1")]
    assert unasked((5, 6, b"\0\1\1"), (8, 1, b"LOCK"), (5, 5, b"\0\1\1")) == []
    # One id of the list is unknown, so none is enabled.
    assert probe.execute(3, 5, bytes.fromhex("0002 0102 0999")) == [(1, 2, b"\0\x05")]
    probe.execute(3, 5, bytes.fromhex("0001 0101"))
    assert [probe.next_of((3, 25)).data.hex() for _ in range(3)] == ["01010001"] * 3
    probe.execute(3, 6, bytes.fromhex("0001 0101"))
    assert unasked(*[(8, 1, b"LOCK")] * 6) == []


def test_several_blocks_of_memory_are_loaded_whole_or_not_at_all(probe):
    assert probe.execute(6, 2, bytes.fromhex("0002 0100 02 abcd 01ff 01 ef"))[-1] == COMPLETED
    assert probe.execute(6, 2, bytes.fromhex("0002 0100 01 11 01ff 02 2222")) == [(1, 2, b"\0\x05")]
    assert probe.execute(6, 5, bytes.fromhex("0002 0100 03 01fe 02"))[2] == (
        6, 6, bytes.fromhex("0002 0100 03 abcd00 01fe 02 00ef"))
    assert probe.execute(6, 9, bytes.fromhex("0001 0100 02"))[2] == (
        6, 10, bytes.fromhex("0001 0100 02") + crc16(b"\xab\xcd"))


def test_the_dpu_is_taken_from_standby_to_science(dpu):
    assert dpu.execute(130, 1, b"\1", SIXS) == dpu.execute(130, 1, b"\x09", SIXS) == [(1, 2, b"\x07")]
    assert dpu.execute(8, 1, b"\1\2") == [ACCEPTED, STARTED, COMPLETED]
    assert dpu.next_of((5, 1)).data == b"\0\1\2"
    assert dpu.execute(130, 1, b"\x09", SIXS) == [(1, 2, b"\x05")]
    steps = [(1, 5, bytes([step])) for step in (1, 2, 3)]
    assert dpu.execute(130, 1, b"\2", MIXS) == [ACCEPTED, STARTED, *steps, COMPLETED]
    housekeeping = dpu.next_of((3, 25), b"\x16")
    assert (housekeeping.apid, housekeeping.data) == (MIXS, struct.pack(">BBbBB", 22, 2, -40, 10, 0))
    assert dpu.execute(130, 5, b"\2\0\x64", MIXS) == [ACCEPTED, STARTED, COMPLETED]
    frames = [dpu.next_of((131, 1)) for _ in range(3)]
    assert [each.data for each in frames] == [struct.pack(">B5H", 22, frame, 135, 67, 33, 16) for frame in (1, 2, 3)]
    times = [int.from_bytes(each.time, "big") / 0x10000 for each in frames]
    assert [times[1] - times[0], times[2] - times[1]] == pytest.approx([0.1, 0.1], abs=1e-4)


def test_the_dpus_memory_has_iso_checksums(dpu):
    data = bytes(range(200))
    block = struct.pack(">BBIH", 2, 1, 0x4000FF38, len(data))
    assert dpu.execute(6, 2, block + data + iso_checksum(data[::-1])) == [(1, 2, b"\x05")]
    assert dpu.execute(6, 2, block + data + iso_checksum(data)) == [ACCEPTED, STARTED, COMPLETED]
    assert dpu.execute(6, 5, block) == [ACCEPTED, STARTED, (6, 6, block + data + iso_checksum(data)), COMPLETED]
    assert dpu.execute(6, 9, block) == [ACCEPTED, STARTED, (6, 10, block + iso_checksum(data)), COMPLETED]
    assert dpu.execute(3, 27, b"\1\1") == [(1, 2, b"\x04")]


def test_a_packet_that_ends_in_eep_is_dropped(probe):
    probe.send(probe.build(17, 1), end=1)
    assert probe.exchange([]) == []
    assert "it was ended by EEP" in probe.stop()


def test_a_frame_longer_than_any_packet_ends_the_connection_but_not_the_unit(probe):
    probe.execute(6, 2, bytes.fromhex("0001 0100 01 77"))
    port = probe.socket.getpeername()[1]
    with contextlib.suppress(ConnectionError):
        probe.send(bytes(70_000))
        assert probe.stream.read() == b""
    with contextlib.closing(Client(port, 0x50, 5, PUS_C)) as again:
        assert again.execute(6, 5, bytes.fromhex("0001 0100 01"))[2] == (6, 6, bytes.fromhex("0001 0100 01 77"))
    assert "it is too long" in probe.stop()


def early_verdict(packet, tailoring, apids, subtypes):
    """None if it must be dropped; otherwise the name of its flaw, or "" if that depends on its data."""
    if len(packet) < 4 or not packet[0] & 0x10:
        return None
    if len(packet) < 8 or len(packet) != int.from_bytes(packet[4:6], "big") + 7:
        return "length"
    if crc16(packet) != b"\0\0":
        return "checksum"
    if len(packet) < 11 + tailoring.source_bytes:
        return "length"
    apid = int.from_bytes(packet[:2], "big") & 0x7FF
    if apid not in apids:
        return "apid"
    if (packet[0] >> 3, packet[2] >> 6, packet[6] >> 4) != (3, 3, tailoring.version):
        return "header"
    known = subtypes(apid)
    return "service" if packet[7] not in known else "" if packet[8] in known[packet[7]] else "subtype"


def arbitrary(chance, client, apids, subtypes):
    """Noise, or a telecommand with any data and perhaps some damage, often under a good checksum."""
    if chance.random() < 0.25:
        return chance.randbytes(65_542 if chance.random() < 0.005 else chance.randrange(chance.choice([12, 300])))
    apid = chance.choice(apids)
    service = chance.choice(list(subtypes(apid)))
    data = bytes(chance.choice([0, 1, 1, 2, 255, chance.randrange(256)]) for _ in range(chance.randrange(8)))
    packet = bytearray(client.build(service, chance.choice(subtypes(apid)[service]), data, apid, 1))
    for _ in range(chance.randrange(3)):
        packet[chance.randrange(len(packet))] ^= 1 << chance.randrange(8)
    if chance.random() < 0.1:
        del packet[chance.randrange(len(packet)):]
    # So that one that is still good is reported too.
    if len(packet) > 6:
        packet[6] |= 1
    return bytes(packet[:-2] + crc16(packet[:-2]) if chance.random() < 0.8 else packet)


def assail(client, seed, apids, subtypes, codes, rounds, batch):
    chance = random.Random(seed)
    seen, drops = set(), 0
    for _ in range(rounds):
        packets = [arbitrary(chance, client, apids, subtypes) for _ in range(batch)]
        verdicts = [(packet, early_verdict(packet, client.tailoring, apids, subtypes)) for packet in packets]
        answerable = [(packet, verdict) for packet, verdict in verdicts if verdict is not None]
        drops += len(packets) - len(answerable)
        # So that the ping that ends the exchange has a count of its own.
        while any(packet[2:4] == struct.pack(">H", 0xC001 + client.count) for packet in packets):
            client.count += 1
        reports = [report for report in client.exchange(packets) if report.kind in [(1, 1), (1, 2)]]
        assert [report.data[:4] for report in reports] == [packet[:4] for packet, _ in answerable]
        for report, (packet, verdict) in zip(reports, answerable):
            code = int.from_bytes(report.data[4:], "big") if report.kind == (1, 2) else None
            assert code in ([codes[verdict]] if verdict else [None, 5, 7, 9]), packet.hex()
            seen.add(code)
    assert seen >= {None, 5, *codes.values()}
    printed = client.stop()
    assert printed.count("a frame was rejected") + sum(map(int, re.findall(r"(\d+) more frame", printed))) == drops > 0


CODES = {"apid": 0, "length": 1, "checksum": 2, "service": 3, "subtype": 4, "header": 6}


@pytest.mark.parametrize("seed", [1, 2])
def test_any_bytes_get_a_report_or_a_logged_drop_and_the_terminal_goes_on(probe, seed):
    standard = {3: [5, 6, 27], 5: [5, 6, 7], 6: [2, 5, 9], 17: [1, 3]}
    assail(probe, seed, [5, ARM], lambda apid: standard | ({200: [1, 2]} if apid == ARM else {8: [1]}),
           CODES | {"checksum": 0x202}, rounds=30, batch=100)


def test_the_dpu_survives_any_bytes_too(dpu):
    standard = {3: [5, 6], 5: [5, 6], 6: [2, 5, 9], 17: [1]}
    # Few at a time, so that its small pool does not fill.
    assail(dpu, 3, [CORE, SIXS, MIXS],
           lambda apid: standard | ({8: [1], 128: [1]} if apid == CORE else {130: [1, 2, 3, 4, 5, 6]}),
           CODES, rounds=80, batch=4)


LAMP = """modebench: 1
name: lamp
cycle: 5ms
components:
  lamp:
    kind: unit
    apid: 5
    pus: {issue: C}
    commands: {ping: {service: 17, subtype: 1}, dim: {service: 128, subtype: 1, arguments: {to: 0..9}}}
    telemetry: {level: 0..9}
    emulation:
      variables: {level: {type: 0..9, init: 0}}
      commands: {dim: {when: to != 7, do: {level: to}}}
      report: {period: 1s}
"""


@pytest.fixture
def lamp(tmp_path):
    (tmp_path / "lamp.yaml").write_text(LAMP)
    with emulated(tmp_path, tmp_path / "lamp.yaml", 5, PUS_C) as client:
        yield client


def test_a_plain_pus_unit_verifies_its_commands(lamp):
    assert lamp.execute(128, 1, b"\3") == [ACCEPTED, STARTED, COMPLETED]
    assert lamp.next_of((3, 25)).data == b"\3"
    assert lamp.execute(128, 1, b"\4", flags=8) == [COMPLETED]
    assert lamp.execute(128, 1, b"\7", flags=0) == [(1, 4, b"\x0a")]
    assert [lamp.execute(*each) for each in [(9, 1), (17, 2), (128, 1, b"\x0a"), (17, 1, b"", 6)]] == [
        [(1, 2, bytes([code]))] for code in (3, 4, 5, 0)]
