"""What `modebench check` makes of armings, encodings and polls."""
from helpers.checking import bench, check, refute

VENT = """
    components:
      u:
        kind: unit
        apid: 5
        armed_for: 1s
        telemetry: {n: bool}
        commands: {vent: {code: 2, hazardous: true}}
        emulation: {definitions: {n: true}}
      m:
        kind: machine
        variables: {bad: {type: bool, init: false}}
        %s
    invariants: {good: not m.bad}
    """


def test_an_arming_may_end_in_the_cycle_of_a_command(tmp_path):
    refute(bench(tmp_path, VENT % "commands: {go: {when: old(u.armed.vent) and not u.armed.vent, do: {bad: true}}}"))


def test_an_arming_that_is_read_is_tried_without_its_command(tmp_path):
    refute(bench(tmp_path, VENT % "events: {see: {when: u.armed.vent, do: {bad: true}}}" + "check: {commands: 0}"))


def test_an_exact_real_that_does_not_fit_its_field_is_a_model_error(tmp_path):
    body = """
    components:
      u:
        kind: unit
        apid: 5
        telemetry: {t: {type: real, encoding: f32}}
        emulation:
          variables: {t: {type: real, init: 1.0}}
          events: {grow: {when: t < 1e50, do: {t: t * 1e20}}}
    """
    found = check(bench(tmp_path, body), "--reals", "exact", result="violation")
    assert found["properties"]["model_errors"] == "violated" and found["counterexample"]["reproduced"]


def test_a_unit_that_times_out_between_its_polls_is_not_called_sound(tmp_path):
    body = """
    components:
      u:
        kind: unit
        protocol: text
        poll: 1s
        timeout: %s
        telemetry: {v: {type: 0..3, query: "V?"}}
        emulation: {definitions: {v: 1}}
    invariants: {well: u.health == HEALTHY}
    """
    assert "between two polls" in check(bench(tmp_path, body % "500ms"), result="incomplete")["reasons"][0]
    check(bench(tmp_path, body % "2s"))
