"""A PUS client on SSDTP2, written from the standards' layouts. It shares nothing with the program under test."""
import binascii
import dataclasses
import socket
import struct

from helpers.peers import read_exactly
from helpers.processes import TIMEOUT


def crc16(data):
    return binascii.crc_hqx(data, 0xFFFF).to_bytes(2, "big")


def iso_checksum(data):
    a = b = 0
    for byte in data:
        a = (a + byte) % 255
        b = (b + a) % 255
    return bytes([255 - (a + b) % 255, b or 255])


@dataclasses.dataclass
class Report:
    apid: int
    count: int
    kind: tuple
    counter: int
    destination: int
    time: bytes
    data: bytes
    packet: bytes


@dataclasses.dataclass
class Tailoring:
    version: int
    source_bytes: int
    counter_bytes: int
    destination_bytes: int
    time_bytes: int


class Client:
    def __init__(self, port, address, core_apid, tailoring):
        self.socket = socket.create_connection(("127.0.0.1", port), TIMEOUT)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream = self.socket.makefile("rb")
        self.address, self.core_apid, self.tailoring = address, core_apid, tailoring
        self.count, self.source, self.counts = 0, 0x2A, {}

    def close(self):
        self.stream.close()
        self.socket.close()

    def build(self, service, subtype, data=b"", apid=None, flags=15):
        self.count = (self.count + 1) % 0x4000
        source = self.source.to_bytes(self.tailoring.source_bytes, "big")
        field = bytes([self.tailoring.version << 4 | flags, service, subtype]) + source + data
        apid = self.core_apid if apid is None else apid
        packet = struct.pack(">HHH", 0x1800 | apid, 0xC000 | self.count, len(field) + 1) + field
        return packet + crc16(packet)

    def send(self, *packets, end=0):
        cargoes = [bytes([self.address, 2, 0, 0]) + packet for packet in packets]
        self.socket.sendall(b"".join(bytes([end, 0]) + len(each).to_bytes(10, "big") + each for each in cargoes))

    def receive(self):
        header = read_exactly(self.stream, 12)
        cargo = read_exactly(self.stream, int.from_bytes(header[2:], "big"))
        assert (header[:2], cargo[:4]) == (b"\0\0", b"\xfe\x02\0\0")
        packet = cargo[4:]
        first, second, length = struct.unpack_from(">HHH", packet)
        assert (first >> 11, second >> 14, length + 7) == (1, 3, len(packet))
        assert (packet[6], packet[-2:]) == (self.tailoring.version << 4, crc16(packet[:-2]))
        apid, count = first & 0x7FF, second & 0x3FFF
        assert count == self.counts.get(apid, count)
        self.counts[apid] = (count + 1) % 0x4000
        fields, rest = [], packet[9:-2]
        for size in (self.tailoring.counter_bytes, self.tailoring.destination_bytes, self.tailoring.time_bytes):
            fields.append(rest[:size])
            rest = rest[size:]
        counter, destination = (int.from_bytes(each, "big") for each in fields[:2])
        return Report(apid, count, (packet[7], packet[8]), counter, destination, fields[2], rest, packet)

    def until(self, wanted):
        """All the reports up to the first that is wanted."""
        reports = [self.receive()]
        while not wanted(reports[-1]):
            reports.append(self.receive())
        return reports

    def next_of(self, kind, start=b""):
        return self.until(lambda report: report.kind == kind and report.data.startswith(start))[-1]

    def follow(self, packet):
        """Sends a telecommand, and gives all the reports up to its completion or failure."""
        self.send(packet)
        ends = [(1, subtype) for subtype in (2, 4, 6, 7, 8)]
        return self.until(lambda report: report.kind in ends and report.data[:4] == packet[:4])

    def execute(self, *arguments, **options):
        """Gives each report that is addressed to this client: its kind, and its data after any request id."""
        packet = self.build(*arguments, **options)
        answers = [report for report in self.follow(packet) if report.destination == self.source]
        assert all(report.data[:4] == packet[:4] for report in answers if report.kind[0] == 1)
        return [(*report.kind, report.data[4 if report.kind[0] == 1 else 0:]) for report in answers]

    def exchange(self, packets):
        """Sends any bytes, and gives what comes before a ping that follows them has completed."""
        self.send(*packets)
        sentinel = self.build(17, 1, flags=8)
        return [report for report in self.follow(sentinel)[:-1] if report.kind != (17, 2)]
