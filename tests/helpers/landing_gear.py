"""The landing gear example, and copies of it with a design error."""
import shutil

from helpers.processes import ROOT

EXAMPLE = ROOT / "examples/landing-gear"
BENCH = EXAMPLE / "bench.yaml"
CAMPAIGNS = EXAMPLE / "campaigns"
REQUIREMENTS = "R11 R12 R21 R22 R31 R32 R41 R42 R51 R61 R62 R63 R64 R71 R72 R73 R74 R81 R82".split()


def broken(original, folder, *edits):
    """A copy in which each (old, new) has replaced the one place that it names."""
    text = original.read_text()
    for old, new in edits:
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    for imported in ["plant.yaml", "voter.yaml"]:
        shutil.copy(EXAMPLE / imported, folder)
    (folder / original.name).write_text(text)
    return folder / original.name


def late(condition, order, seconds):
    """The monitor notices it one cycle after its deadline."""
    guard = f"when: {condition} and held(not failed and {order}, {seconds}"
    return guard + "s)", guard + "100ms)"


# For each requirement, edits of the controller that break it.
BREACHES = {
    "R11": [("must_extend and gears_may_start, OPPOSITE_GAP", "must_extend and gears_may_start, 7s")],
    "R12": [("not sensed.on_ground, OPPOSITE_GAP", "not sensed.on_ground, 7s")],
    "R21": [("not (must_retract and sensed.doors_open)", "(sensed.gears_up or not sensed.doors_open)")],
    "R22": [("not (must_extend and sensed.doors_open)", "(sensed.gears_down or not sensed.doors_open)")],
    "R31": [("gears_may_start: open and sensed.doors_open", "gears_may_start: open and sensed.a_door_open")],
    "R32": [("not manoeuvring and sensed.gears_locked", "not manoeuvring"),
            ("open and not must_move,", "open and (not must_move or not (extend or retract or lamps.green)),")],
    "R41": [("do: {close: true}", "do: {close: true, open: true}")],
    "R42": [("do: {retract: true}", "do: {retract: true, extend: true}")],
    "R51": [("do: {close: true}", "do: {close: true, general: false}")],
    "R61": [late("sensed.a_door_shut", "sequencer.open", 7), late("not sensed.doors_open", "sequencer.open", 7)],
    "R62": [late("sensed.a_door_open", "sequencer.close", 7), late("not sensed.doors_shut", "sequencer.close", 7)],
    "R63": [late("sensed.a_gear_down", "sequencer.retract", 7)],
    "R64": [late("sensed.a_gear_up", "sequencer.extend", 7)],
    "R71": [late("not sensed.doors_open", "sequencer.open", 7)],
    "R72": [late("not sensed.doors_shut", "sequencer.close", 7)],
    "R73": [late("not sensed.gears_up", "sequencer.retract", 10)],
    "R74": [late("not sensed.gears_down", "sequencer.extend", 10)],
    "R81": [late("not sensed.gears_down", "handle_down.output", 15)],
    "R82": [late("not sensed.gears_up", "not handle_down.output", 15)],
}
