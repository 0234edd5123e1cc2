"""A small MIB of our own, wherever a dictionary can be named."""
import binascii
import json
import shutil

import pytest

from helpers.processes import modebench, select

TABLES = {
    "pid": ["3|25|7|1|0|100|Housekeeping||-1|9|||Y|1"],
    "pic": ["3|25|9|8|-1|0"],
    "tpcf": ["100|HOUSEKEEPING|16"],
    "pcf": ["STATE|Heater state|||2|8||||S|R|STATES", "TEMP|Temperature||degC|3|12||||N|R|CELSIUS",
            "FIRED|Pyro fired|||1|0||||N|R"],
    "plf": ["STATE|100|10|0", "TEMP|100|11|0", "FIRED|100|13|7"],
    "txf": ["STATES||U|2"],
    "txp": ["STATES|0|0|IDLE", "STATES|1|1|HEATING"],
    "caf": ["CELSIUS||R|U|D|degC|2|F"],
    "cap": ["CELSIUS|0|-50.5", "CELSIUS|1000|199.5"],
    "ocf": ["TEMP|1|2|C|R"],
    "ocp": ["TEMP|1|S|0|40", "TEMP|2|H|-10|60"],
    "tcp": ["PUS|Header"],
    "pcdf": ["PUS||F|5|0||3", "PUS||A|11|5|APID|0", "PUS||F|2|16||3", "PUS||P|14|18|COUNT|0", "PUS||P|16|32|LENGTH|0",
             "PUS||F|4|48||2", "PUS||K|4|52|ACK|0", "PUS||T|8|56|TYPE|0", "PUS||S|8|64|SUBTYPE|0"],
    "ccf": ["HEAT|Heat|||N|PUS|8|1|7|2||||||||||0", "FIRE|Fire the pyro|||Y|PUS|8|1|7|1||||||||||0",
            "PROFILE|Load a profile|||N|PUS|8|1|7|3||||||||||0"],
    "cdf": ["HEAT|A||8|0||||01", "HEAT|E||8|8||AIM", "FIRE|A||8|0||||02",
            "PROFILE|A||8|0||||03", "PROFILE|E||8|8|1|COUNT", "PROFILE|E||8|16||AIM"],
    "cpc": ["AIM|Aim|3|4|R||degC|C|AIMS|HALVES", "COUNT|Steps|3|4"],
    "cca": ["HALVES||R|U|D|degC|2"],
    "ccs": ["HALVES|0|0", "HALVES|100|200"],
    "prf": ["AIMS||E|R||1"],
    "prv": ["AIMS|0|80"],
    "mcf": [],
}
BENCH = """
modebench: 1
name: heater
cycle: 100ms
components:
  heater:
    kind: unit
    dictionary: mib/
    emulation:
      variables:
        TEMP: {type: real, init: 20}
        FIRED: {type: 0..1, init: 0}
        on: {type: bool, init: false}
      definitions: {STATE: HEATING if on else IDLE}
      commands:
        HEAT: {do: {on: true, TEMP: AIM}}
        FIRE: {do: {FIRED: 1}}
        PROFILE: {do: {on: 'AIM == "1.5,2.5"'}}
      report: {period: 200ms}
"""


def with_crc(text):
    data = bytes.fromhex(text)
    return data + binascii.crc_hqx(data, 0xFFFF).to_bytes(2, "big")


@pytest.fixture
def mib(tmp_path):
    (tmp_path / "mib").mkdir()
    for name, rows in TABLES.items():
        (tmp_path / f"mib/{name}.dat").write_text("".join(row.replace("|", "\t") + "\n" for row in rows))
    return tmp_path / "mib"


def decoded(mib):
    packets = mib.with_name("packets.bin")
    packets.write_bytes(with_crc("0807c0000009 200319 01 01 0190 01"))
    return json.loads(modebench("decode", "--dictionary", mib, packets))


def campaign(mib, steps):
    """Runs one case, which must pass, and gives the log."""
    mib.with_name("bench.yaml").write_text(BENCH)
    case = {"modebench": 1, "bench": "bench.yaml", "cases": {"only": {"steps": steps}}}
    mib.with_name("campaign.yaml").write_text(json.dumps(case))
    modebench("test", mib.with_name("campaign.yaml"), "--db", mib.with_name("log.db"))
    return mib.with_name("log.db")


def test_decode_and_encode_take_a_folder(mib):
    assert decoded(mib) == {"index": 0, "apid": 7, "container": "HOUSEKEEPING",
                            "raw": {"STATE": 1, "TEMP": 400, "FIRED": 1},
                            "eng": {"STATE": "HEATING", "TEMP": 49.5, "FIRED": 1}}
    assert modebench("encode", "--dictionary", mib, "PROFILE", "AIM=1.5,80", "--count", 3).strip() == \
        with_crc("1807c0030008 200801 03 02 03a0").hex()
    assert "AIM" in modebench("encode", "--dictionary", mib, "HEAT", "AIM=81", status=2)


@pytest.mark.parametrize("resave", [
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.encode("utf-16"),
    lambda text: ("# exported\n\n" + text.replace("\t", " \t") + "\t\t\n").encode("utf-8-sig"),
    lambda text: text.replace("Temperature", '"Température"').encode("cp1252"),
], ids=["crlf", "utf-16", "padded", "quoted"])
def test_tables_saved_by_other_tools_mean_the_same(mib, resave):
    expected = decoded(mib)
    for table in list(mib.iterdir()):
        table.with_name(table.name.upper()).write_bytes(resave(table.read_text()))
        table.unlink()
    assert decoded(mib) == expected


def test_a_path_that_is_no_mib_is_explained(mib):
    def refusal(path, *more):
        return modebench("decode", "--dictionary", path, "/dev/null", *more, status=2)

    assert "name the folder" in refusal(mib / "pid.dat")
    assert f"did you mean '{mib}'" in refusal(mib.parent)
    assert "no root container" in refusal(mib, "--root", "HOUSEKEEPING")
    shutil.copy(mib / "pcf.dat", mib / "PCF.DAT")
    assert "is the same table" in refusal(mib)


def test_a_command_with_a_slip_is_refused_with_its_cause(mib):
    (mib / "prv.dat").write_text("AIMS\t0\t8O\n")
    refusal = modebench("encode", "--dictionary", mib, "HEAT", "AIM=1", status=2).splitlines()[-1]
    assert refusal == f"modebench: {mib}/prv.dat:1: PRV_MAXVAL '8O' is no number"


def test_a_unit_is_commanded_and_monitored_and_its_log_replays_without_the_tables(mib):
    log = campaign(mib, [
        {"expect": "heater.STATE == IDLE and heater.TEMP == 20 and heater.TEMP.alarm == NORMAL", "within": "1s"},
        {"send": {"heater.PROFILE": {"AIM": "1.5, 2.5"}}},
        {"expect": "heater.STATE == HEATING", "within": "1s"},
        {"send": {"heater.HEAT": {"AIM": 30.5}}},
        {"expect": "heater.TEMP == 30.5 and heater.TEMP.uncalibrated == 324", "within": "1s"},
        {"send": {"heater.HEAT": {"AIM": 70}}},
        {"expect": "heater.TEMP.alarm == CRITICAL and errors.heater.LIMIT", "within": "1s"},
    ])
    packets = [data for data, in select(log, "SELECT bytes FROM packets ORDER BY seq")]
    assert packets[0] == with_crc("0807c0000009 200319 01 00 011a 00")
    assert with_crc("1807c0010006 200801 01 3d") in packets
    shutil.rmtree(mib)
    modebench("replay", log)


@pytest.mark.parametrize("fire", [
    {"heater.FIRE": {}},
    {"heater.raw_bytes": {"data": with_crc("1807c1230005 2f0801 02").hex()}},
], ids=["named", "raw"])
def test_a_critical_command_leaves_only_once_it_is_armed(mib, fire):
    campaign(mib, [
        {"send": fire, "outcome": "refused"},
        {"never": "heater.FIRED == 1", "for": "1s"},
        {"arm": "heater.FIRE"},
        {"send": fire},
        {"expect": "heater.FIRED == 1", "within": "1s"},
        {"send": fire, "outcome": "refused"},
    ])


def test_an_argument_outside_its_range_leaves_only_under_the_override(mib):
    heat = {"heater.HEAT": {"AIM": 90}}
    log = campaign(mib, [{"send": heat, "outcome": "failed"}, {"send": heat, "unchecked_arguments": True}])
    commands = select(log, "SELECT bytes FROM packets WHERE hex(bytes) LIKE '18%'")
    assert commands == [(with_crc("1807c0000006 200801 01 b4"),)]
