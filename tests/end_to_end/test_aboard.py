"""Several components in one unit's emulation."""
import pytest

from helpers.benches import Folder
from helpers.peers import free_ports
from helpers.processes import modebench


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


BOX = """
types: {Mode: [IDLE, WORKING]}
modules:
  head:
    parameters: {BASE: 0..50}
    external: [reading]
    body:
      kind: machine
      faults: [hot]
      variables: {gain: {type: 1..9, init: 1}}
      definitions: {reading: 500 if faults.hot else BASE * gain}
      operations:
        set_gain: {arguments: {to: 1..9}, pre: to < 5, do: {gain: to}}
components:
  box:
    kind: unit
    apid: 7
    spare: {apid: 8}
    commands:
      start: {code: 1}
      gain: {code: 2, arguments: {to: 1..9}}
      recover: {code: 3}
    telemetry: {working: bool, halted: bool, readings: {type: 0..500, size: 2}}
    errors: {TOO_HOT: "readings[1] > 400", OTHER: "readings[0] > 400"}
    emulation:
      commands:
        start: {request: {core: WORKING}}
        gain: {call: left.set_gain(to)}
        recover: {reset: core}
      telemetry:
        working: core.last == WORKING
        halted: core.halted
        readings: [left.reading, right.reading]
      components:
        core:
          kind: manager
          deadline: 1s
          modes: [IDLE, WORKING]
          errors: {HOT: right.reading > 400}
          rules: [{error: HOT, unrecoverable: true}]
        left: {module: head, with: {BASE: 10}}
        right: {module: head, with: {BASE: 20}}
  ground: {kind: manager, deadline: 1s, goal: ON, modes: [OFF, ON]}
safing: [box.recover]
"""
STORY = """
    - send: box.start
    - send: {box.gain: {to: 3}}
    - expect: box.working and box.readings[0] == 30 and box.readings[1] == 20
      within: 5s
    - always: ground.last == ON and not ground.halted and box_spare.readings[1] == 20
    - inject: {box: right.hot}
    - expect: box.halted and not box.working
      within: 5s
    - clear: all
    - expect: box.readings[1] == 20 and box.halted
      within: 5s
    - send: box.recover
    - expect: not box.halted
      within: 5s
"""


def test_commands_reach_the_components_and_a_halt_aboard_leaves_the_bench_alone(folder):
    folder.play(BOX, STORY)
    assert ("box.emulation.core", "HALTED") in folder.errors()
    assert folder.values("box_spare.emulation.left.gain") == [1]
    # Only the run's end has sent the safing sequence.
    assert len(folder.latest("*", "commands", "who = 'safing' AND component = 'box'")) == 1
    modebench("replay", folder.log)


def test_the_same_campaign_passes_against_an_emulator(folder, spawn):
    folder.play(BOX, STORY)
    wiring = folder.write("wiring.yaml", "links: {bus: {kind: tcp, port: %d}}\n" % free_ports(1)[0] +
                          "default: {placement: emulator, link: bus}")
    spawn("emulate", folder.bench, "--wiring", wiring)
    modebench("test", folder.path / "campaign.yaml", "--wiring", wiring, "--db", folder.log)
    assert ("box", "TOO_HOT") in folder.errors()
    assert folder.values("box.emulation.left.gain") == []


def test_the_report_follows_the_last_component_in_the_same_cycle(folder):
    folder.play(BOX, "- wait: 1s\n- send: box.start\n- {expect: box.working, within: 1s}")
    entered, = [cycle for cycle, mode in folder.changes("box.emulation.core.last") if mode == "WORKING"]
    assert min(cycle for cycle, working in folder.changes("box.working") if working) == entered + 1


def test_an_error_is_traced_to_the_fault_aboard_that_can_reach_its_field(folder):
    folder.play(BOX, "- inject: {box: right.hot}\n- inject: {box: left.hot}\n- {expect: box.halted, within: 1s}")
    for error, fault, other in ("TOO_HOT", "right.hot", "left.hot"), ("OTHER", "left.hot", "right.hot"):
        (seq,), = folder.latest("seq", "errors", f"error = '{error}'")
        story = modebench("why", folder.log, seq)
        assert fault in story and other not in story


def test_a_contract_broken_aboard_fails_the_case(folder):
    assert "PRECONDITION_BROKEN" in folder.play(BOX, "- send: {box.gain: {to: 5}}\n- wait: 1s", status=1)


@pytest.mark.parametrize("step, message", [
    ("mode: {box.emulation.core: WORKING}", "runs aboard box"),
    ("reset: box.emulation.core", "runs aboard box"),
    ("inject: {box.emulation.left: hot}", "as in left.hot"),
    ("{expect: box.emulation.left.reading > 0, within: 1s}", "known only through its telemetry"),
])
def test_a_campaign_reaches_nothing_aboard_but_through_the_unit(folder, step, message):
    assert message in folder.play(BOX, "- " + step, status=2)


@pytest.mark.parametrize("old, new, at, message", [
    ("right.reading > 400}", "ground.last == ON}", "ground.last", "outside this emulation"),
    ("right.reading > 400}", "box.working}", "box.working", "outside this emulation"),
    ("right.reading > 400}", "box_spare.emulation.right.reading > 1}", "box_spare", "outside this emulation"),
    ("{core: WORKING}", "{ground: ON}", "ground: ON", "outside this emulation"),
    ("goal: ON,", "goal: ON, children: box.emulation.core,", "box.emulation", "belongs to an emulation"),
    ("[OFF, ON]", "{OFF: {}, ON: {call: box.emulation.left.set_gain(1)}}", "box.emulation", "belongs to an emulation"),
    ("halted: core.halted", "halted: left.gain == 1", "left.gain", "does not list it as 'external'"),
    ("halted: core.halted", "halted: core.halted\n        hlated: true", "hlated", "did you mean 'halted'?"),
    (", right.reading]", "]", "[left.reading]", "expected an array or 2 values, found 1"),
    ("        left: {", "        inner: {kind: unit }\n        left: {", "unit }", "an emulation has none inside"),
    ("modes: [IDLE, WORKING]", "modes: {IDLE: {}, WORKING: {send: box.start}}", "box.start", "cannot 'send'"),
])
def test_a_mistake_gives_one_located_error(folder, old, new, at, message):
    assert old in BOX
    line, = folder.refusals(BOX.replace(old, new))
    assert message in line and folder.place("bench.yaml", at) + ":" in line
