"""Packets and commands worked out from a MIB's tables, with none of modebench's code.

It knows only the constructs that the SMILE SXI tables use, and asserts that it meets no other.
"""
import binascii
import collections
import struct


def width(ptc, pfc):
    if ptc in (3, 4):
        return pfc + 4 if pfc <= 12 else {13: 24, 14: 32}[pfc]
    return {(1, 0): 1, (5, 1): 32, (9, 18): 56}.get((ptc, pfc)) or {2: pfc, 6: pfc, 7: 8 * pfc}[ptc]


def digits(number, bits):
    return format(number % 2**bits, f"0{bits}b")


def sealed(bits):
    """The bytes of a text of binary digits, with their length field and CRC."""
    assert len(bits) % 8 == 0
    data = int(bits, 2).to_bytes(len(bits) // 8, "big")
    data = data[:4] + struct.pack(">H", len(data) - 5) + data[6:]
    return data + struct.pack(">H", binascii.crc_hqx(data, 0xFFFF))


class Tables:
    def __init__(self, folder, random):
        self.random = random
        self.rows = {path.stem: [line.split("\t") for line in path.read_text().splitlines()]
                     for path in folder.glob("*.dat")}
        self.keyed = collections.defaultdict(list)
        for name, rows in self.rows.items():
            for row in rows:
                self.keyed[name, row[1 if name == "plf" else 0]].append(row)

    def meaning(self, name, bits):
        """The raw and the engineering value of a telemetry parameter with these binary digits."""
        (row,), raw = self.keyed["pcf", name], int(bits, 2)
        ptc, calibration = int(row[4]), row[11]
        if ptc == 4 and bits[0] == "1":
            raw -= 2**len(bits)
        if ptc in (5, 7):
            data = raw.to_bytes(len(bits) // 8, "big")
            raw = data.hex() if ptc == 7 else struct.unpack(">f", data)[0]
        if not calibration:
            return raw, raw / 2**24 if ptc == 9 else raw
        if row[9] == "S":
            labels = [label for _, low, high, label in self.keyed["txp", calibration] if int(low) <= raw <= int(high)]
            return raw, labels[0].strip() if labels else None
        assert self.keyed["caf", calibration][0][4::3] == ["D", "P"]
        points = sorted((float(x), float(y)) for _, x, y in self.keyed["cap", calibration])
        at = min(max(sum(x <= raw for x, _ in points), 1), len(points) - 1)
        (x0, y0), (x1, y1) = points[at - 1:at + 1]
        return raw, y0 + (raw - x0) * (y1 - y0) / (x1 - x0)

    def any_bits(self, name):
        row, = self.keyed["pcf", name]
        bits = width(int(row[4]), int(row[5]))
        if row[4] == "5":
            return digits(int.from_bytes(struct.pack(">f", self.random.uniform(-99, 99)), "big"), 32)
        if row[9] == "S":
            return digits(int(self.random.choice(self.keyed["txp", row[11]])[1]), bits)
        return digits(self.random.getrandbits(min(bits, 14) if row[11] else bits), bits)

    def packet(self, pid):
        """Random bytes for a row of pid.dat, and for each parameter its (raw, engineering) or a list of those."""
        service, subtype, apid, first_key, _, spid = map(int, pid[:6])
        header = "00001" + digits(apid, 11) + "11" + "0" * 30 + "00010000" + digits(service, 8) + digits(subtype, 8)
        bits, values = header.ljust(8 * int(pid[9]), "0"), {}
        if pid[8] != "-1":
            rows = sorted(self.keyed["vpd", pid[8]], key=lambda row: int(row[1]))
            return sealed(bits + self.elements(rows, values)), values
        places = [(name, 8 * int(byte) + int(bit), self.any_bits(name))
                  for name, _, byte, bit, *_ in self.keyed["plf", str(spid)]]
        keys = [(None, 8 * int(row[2]), digits(first_key, int(row[3])))
                for row in self.keyed["pic", pid[0]] if row[1] == pid[1] and row[2] != "-1"]
        bits = bits.ljust(8 * (int(self.keyed["tpcf", str(spid)][0][2]) - 2), "0")
        for _, at, value in places + keys:
            assert at + len(value) <= len(bits)
            bits = bits[:at] + value + bits[at + len(value):]
        return sealed(bits), {name: self.meaning(name, bits[at:at + len(value)]) for name, at, value in places}

    def elements(self, rows, values, in_group=False):
        bits = ""
        while rows:
            name, size = rows[0][2], int(rows[0][3] or 0)
            assert (rows[0][4], rows[0][5], rows[0][13]) == ("", "N", "0")
            value = digits(self.random.randint(1, 4), len(self.any_bits(name))) if size else self.any_bits(name)
            values[name] = values.get(name, []) + [self.meaning(name, value)] if in_group else self.meaning(name, value)
            bits += value
            for _ in range(int(value, 2) if size else 0):
                bits += self.elements(rows[1:1 + size], values, True)
            rows = rows[1 + size:]
        return bits

    def argument(self, name, label=None):
        """An allowed value of a command's parameter: as it is typed, and its binary digits."""
        row, = self.keyed["cpc", name]
        ptc, bits = int(row[2]), width(int(row[2]), int(row[3]))
        ranges = [(low, high or low) for _, low, high in self.keyed["prv", row[8]]]
        if row[7] == "T":
            aliases = {text: int(raw) for _, text, raw in self.keyed["pas", row[10]]}
            label = label or self.random.choice([low for low, _ in ranges] or list(aliases))
            return label, digits(aliases[label], bits)
        assert label is None and row[7] in "NP"
        if ptc == 5:
            real = self.random.uniform(*map(float, self.random.choice(ranges or [(-99, 99)])))
            return repr(real), digits(int.from_bytes(struct.pack(">f", real), "big"), 32)
        if ptc == 9:
            eighths = self.random.getrandbits(33)
            return repr(eighths / 8), digits(eighths << 21, bits)
        number = self.random.getrandbits(bits) - (2**(bits - 1) if ptc == 4 else 0)
        if ranges:
            radix = 16 if self.keyed["prf", row[8]][0][4] == "H" else 10
            number = self.random.randint(*(int(end, radix) for end in self.random.choice(ranges)))
        return str(number), digits(number, bits)

    def command(self, ccf):
        """The words NAME=VALUE of random arguments for a row of ccf.dat, and its bytes."""
        apid, service, subtype, flags = (int(ccf[at]) for at in (8, 6, 7, 19))
        bits = "00011" + digits(apid, 11) + "11" + "0" * 30 + "0001" + digits(flags, 4)
        bits += digits(service, 8) + digits(subtype, 8) + "0" * 8
        rows, words, seen = sorted(self.keyed["cdf", ccf[0]], key=lambda row: int(row[4])), [], collections.Counter()
        while rows:
            size = int(rows[0][5] or 0)
            group, count = (rows[1:1 + size], self.allowed_count(rows[0][6])) if size else (rows[:1], 1)
            bits += digits(count, int(rows[0][3])) if size else ""
            rounds = [[self.element(row) for row in group] for _ in range(count)]
            bits += "".join(value for each in rounds for _, value in each)
            for row, column in zip(group, zip(*rounds)):
                if row[1] != "E":
                    continue
                seen[row[6]] += 1
                name = row[6] + (f"_{seen[row[6]]}" if seen[row[6]] > 1 else "")
                as_bytes = size == 1 and row[3] == "8"
                texts = [f"{int(text):02x}" if as_bytes else text for text, _ in column]
                words.append(f"{name}={('' if as_bytes else ',').join(texts)}")
            rows = rows[1 + size:]
        return words, sealed(bits)

    def allowed_count(self, name):
        ranges = self.keyed["prv", self.keyed["cpc", name][0][8]]
        return min(max(3, int(ranges[0][1])), int(ranges[0][2] or ranges[0][1])) if ranges else 3

    def element(self, row):
        if row[1] == "A":
            return None, digits(int(row[8], 16), int(row[3]))
        return self.argument(row[6], row[8] if row[1] == "F" else None)
