"""An instance works wherever a plain component does: as an FMS, a dictionary's unit, a child, and in every verb."""
import shutil

import pytest

from helpers.benches import Folder
from helpers.processes import RIG, modebench


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


VOTERS = """
modules:
  voter:
    parameters: {HIGH: real, first: {signal: real}, others: {signal: real, size: 2}}
    body:
      kind: fms
      sensors: [first, {name: second, signal: "others[0]"}, {name: third, signal: "others[1]"}]
      tests: {magnitude: {range: [0, HIGH]}, stale: {max_age: 1s}}
      counter: {up: 1, down: 1, confirm_at: 2, max_cycles: 9}
inputs: {a: real, b: {type: real, size: 2}}
components:
  lax: {module: voter, with: {HIGH: 100, first: a, others: b}}
  strict: {module: voter, with: {HIGH: 15, first: a, others: b}}
"""


def test_an_fms_reads_its_sensors_and_their_ages_through_parameters(folder):
    folder.play(VOTERS, """
        - set: {a: 10, b: [20, 30]}
        - expect: lax.output == 20 and strict.status == CONFIRMED
          within: 500ms
        - expect: lax.status == CONFIRMED
          within: 2s
    """)
    assert [cycle for cycle, status in folder.changes("lax.status") if status == "CONFIRMED"] == [13]


def test_a_dictionary_is_found_beside_the_module_and_replays_from_the_log(folder):
    folder.write("lib/cooler.yaml", """
        modules:
          cooler:
            parameters: {COLD: real}
            body:
              kind: unit
              dictionary: cooler.xml
              checksum: crc16
              emulation: {definitions: {TEMPERATURE: COLD, STATE: IDLE}}
    """)
    shutil.copy(RIG.with_name("cooler.xml"), folder.path / "lib")
    folder.play("""
        imports: lib/cooler.yaml
        components: {a: {module: cooler, with: {COLD: -10}}, b: {module: cooler, with: {COLD: -30}}}
    """, "- {expect: abs(a.TEMPERATURE + 10) < 1 and abs(b.TEMPERATURE + 30) < 1, within: 1s}")
    shutil.rmtree(folder.path / "lib")
    assert "identical" in modebench("replay", folder.log)


RACK = """
modules:
  rack:
    parameters: {APID: 1..9}
    external: [lamp]
    components:
      lamp:
        kind: unit
        apid: APID
        spare: {apid: APID + 10}
        retries: 0
        deadline: 1s
        commands: {set: {code: 1, arguments: {to: bool}}}
        telemetry: {lit: bool}
        modes: {OFF: {send: {set: {to: false}}}, ON: {send: {set: {to: true}}, entry: lit}}
        emulation:
          faults: [blown]
          variables: {on: {type: bool, init: false}}
          definitions: {lit: on and not faults.blown}
          commands: {set: {do: {on: to}}}
components:
  boss:
    kind: manager
    children: [r.lamp]
    goal: ON
    deadline: 2s
    definitions: {bright: in_use(r.lamp.lit)}
    modes: {OFF: {}, ON: {children: {r.lamp: ON}}}
    rules: [{to: OFF}]
  r: {module: rack, with: {APID: 1}}
safing: [r.lamp.set: {to: false}]
"""


def test_a_member_is_a_child_with_a_spare_and_is_wired_drawn_and_reported(folder):
    folder.play(RACK, """
        - {expect: boss.last == ON, within: 2s}
        - inject: {r.lamp: blown}
        - {expect: [boss.last == OFF,
            boss.last == ON and boss.bright and in_use(r.lamp.lit) and not r.lamp.lit], within: 9s}
    """)
    wiring = folder.write("wiring.yaml",
                          "links: {own: {kind: memory, framing: cobs}}\nunits: {r.lamp_spare: {link: own}}")
    modebench("test", folder.path / "campaign.yaml", "--db", folder.log, "--wiring", wiring, "--html",
              folder.path / "r.html")
    assert folder.latest("unit", "units", "link = 'own'") == [("r.lamp_spare",)]
    assert "r.lamp" in (folder.path / "r.html").read_text()
    assert "r.lamp: ON" in modebench("graph", folder.bench)


def test_an_operator_reaches_a_member_by_its_full_name(folder, serve):
    serve(folder.write_bench(RACK))
    modebench("start", "--virtual")
    modebench("step", "1s")
    modebench("send", "r.lamp_spare", "set", "to=true")
    modebench("inject", "r.lamp", "blown")
    modebench("step", "1s")
    modebench("stop")
    assert ("r.lamp", "ENTRY_LOST") in folder.errors()
    assert 1 in folder.values("r.lamp_spare.lit")
