"""Modules: parameters, instances, what they hide, and the files that they come from."""
import shutil

import jsonschema
import pytest
import yaml

from helpers.benches import Folder
from helpers.processes import ROOT, modebench
from helpers.schemas import Yaml12, load_schema


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


COUNTER = """
modules:
  counter:
    parameters:
      TOP: 1..9
      STEP: {type: 1..TOP, default: 1}
      enable: {signal: bool, default: true}
    external: [count]
    body:
      kind: machine
      faults: [stuck]
      variables:
        count: {type: 0..TOP, init: 0}
        secret: {type: bool, init: false}
      events:
        up: {when: enable and not faults.stuck and count + STEP <= TOP, do: {count: count + STEP}}
      operations:
        clear: {pre: count > 0, do: {count: 0}, post: count == 0}
      invariants:
        bounded: count <= TOP
"""
PAIR = COUNTER + """
  pair:
    parameters: {TOP: 1..4}
    external: [fast.count]
    components:
      slow: {module: counter, with: {TOP: TOP}}
      fast: {module: counter, with: {TOP: 2 * TOP, STEP: 2, enable: slow.count == TOP}}
"""


def test_instances_have_their_own_state_and_parameters(folder):
    folder.run(COUNTER + """
constants: {TOP: 2}
components:
  a: {module: counter, with: {TOP: TOP + 1}}
  b: {module: counter, with: {TOP: 6, STEP: 3, enable: a.count == TOP + 1}}
""", "--set", "TOP=3")
    assert folder.changes("a.count") == [(0, 0), (1, 1), (2, 2), (3, 3), (4, 4)]
    assert folder.changes("b.count") == [(0, 0), (4, 3), (5, 6)]


def test_a_group_hands_its_parameters_to_the_instances_inside_it(folder):
    folder.run(PAIR + """
components:
  p: {module: pair, with: {TOP: 1}}
  q: {module: pair, with: {TOP: 3}}
invariants: {seen: p.fast.count <= q.fast.count + 2}
""")
    assert folder.changes("p.fast.count") == [(0, 0), (1, 2)]
    assert folder.changes("q.fast.count") == [(0, 0), (3, 2), (4, 4), (5, 6)]


def test_a_fault_strikes_one_instance_and_a_campaign_sees_inside(folder):
    folder.play(PAIR + "components: {p: {module: pair, with: {TOP: 3}}, q: {module: pair, with: {TOP: 3}}}", """
        - inject: {p.slow: stuck}
        - expect: q.fast.count == 6 and p.slow.count == 0
          within: 1s
    """)


def test_each_instance_has_the_modules_invariants(folder):
    folder.run(COUNTER.replace("bounded: count <= TOP", "bounded: count < 3") + """
components:
  a: {module: counter, with: {TOP: 2}}
  b: {module: counter, with: {TOP: 3}}
""", status=1)
    assert folder.errors() == [("b", "INVARIANT_BROKEN")]


def test_components_and_arrays_are_passed_by_name(folder):
    folder.run(COUNTER + """
  watcher:
    parameters: {source: {component: counter}, weights: {signal: 0..9, size: 2}}
    body:
      kind: machine
      definitions: {score: "source.count * sum(weights)"}
      events: {restart: {when: source.count == 2, call: source.clear()}}
inputs: {w: {type: 1..5, size: 2, init: [2, 3]}}
components:
  watch: {module: watcher, with: {source: a, weights: w}}
  a: {module: counter, with: {TOP: 5}}
""", cycles=4)
    assert folder.values("watch.score") == [0, 5, 10, 5, 10]


GAUGE = """
modules:
  gauge:
    parameters: {level: {signal: 0..2}}
    body: {kind: machine, definitions: {full: level == 2}}
components:
  g: {module: gauge, with: {level: m.n}}
  m:
    kind: machine
    variables: {n: {type: 0..9, init: 0}}
    events: {up: {when: n < TOP, do: {n: n + 1}}}
constants: {TOP: 2}
"""


def test_a_signal_that_leaves_its_parameters_range_fails_the_run(folder):
    folder.run(GAUGE)
    folder.run(GAUGE, "--set", "TOP=3", status=1)
    assert folder.errors("cycle, error, detail") == [
        (3, "INVARIANT_BROKEN", "g.level_in_range: 'valid(level) => level in 0..2' is false (m.n = 3)")]


def test_an_instance_adds_replaces_and_drops(folder):
    folder.play(COUNTER + """
components:
  a:
    module: counter
    with: {TOP: 3}
    without: [invariants.bounded, operations.clear]
    faults: [haunted]
    variables: {count: {type: 0..5, init: 1}}
    events: {jump: {when: faults.haunted, do: {count: 5}}}
    invariants: {bounded: count <= 5}
""", """
        - inject: {a: haunted}
        - expect: [a.count == 3, a.count == 5 and not a.faults.stuck]
          within: 1s
    """)
    assert folder.values("a.count") == [1, 2, 3, 5]


@pytest.mark.parametrize("change", ["invariants: ", "invariants: {other: true}"])
def test_an_instance_keeps_the_invariants_that_it_does_not_drop(folder, change):
    folder.run(COUNTER.replace("count <= TOP\n", "count < TOP\n") +
               "components: {a: {module: counter, with: {TOP: 2}, %s}}" % change, status=1)
    assert folder.errors() == [("a", "INVARIANT_BROKEN")]


def test_without_reaches_through_a_module_that_is_an_instance(folder):
    bench = COUNTER + """
  short_counter:
    body: {module: counter, with: {TOP: 2}, events: {up: {do: {secret: true}}}}
components: {a: {module: short_counter, without: [%s]}}
"""
    folder.run(bench % "")
    assert (folder.values("a.count"), folder.values("a.secret")) == ([0, 1, 2], [0, 1])
    folder.run(bench % "events.up")
    assert (folder.values("a.count"), folder.values("a.secret")) == ([0], [0])


def test_self_in_a_spare_is_the_spare(folder):
    folder.play("""
modules:
  probe:
    body:
      kind: unit
      apid: 1
      spare: {apid: 2}
      telemetry: {hot: bool}
      errors: {HOT: self.hot}
      emulation: {faults: [heat], definitions: {hot: faults.heat}}
components: {p: {module: probe}}
""", """
        - inject: {p_spare: heat}
        - expect: errors.p_spare.HOT
          within: 1s
    """)
    assert ("p", "HOT") not in folder.errors()


def test_a_manager_in_a_module_has_its_own_unit_and_rolls_back_alone(folder):
    folder.play("""
modules:
  chain:
    parameters: {APID: 1..9}
    body:
      kind: manager
      children: [lamp]
      goal: ON
      deadline: 2s
      modes: {OFF: {}, ON: {children: {lamp: ON}}}
      rules: [{to: OFF}]
    components:
      lamp:
        kind: unit
        apid: APID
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
  a: {module: chain, with: {APID: 1}}
  b: {module: chain, with: {APID: 2}}
""", """
        - expect: a.last == ON and b.last == ON
          within: 2s
        - always: b.next == ON
        - inject: {a.lamp: blown}
        - expect: [errors.a.lamp.ENTRY_LOST, a.last == OFF and a.lamp.health == FAILED]
          within: 3s
        - send: {a.lamp.set: {to: true}}
    """)
    modebench("replay", folder.log)


def instance(text):
    return "components:\n  a: {module: counter, " + text + "}\n"


@pytest.mark.parametrize("bench, at, message", [
    (COUNTER + instance("with: {}"), "counter, with", "counter needs 'TOP' under 'with'"),
    (COUNTER + instance("with: {TOPP: 3}"), "TOPP", "unknown parameter 'TOPP'; did you mean 'TOP'?"),
    (COUNTER + instance("with: {TOP: 10}"), "10}", "10 is outside 1..9"),
    (COUNTER + instance("with: {TOP: 2, STEP: 3}"), "3}", "3 is outside 1..2"),
    (COUNTER + instance("with: {TOP: 2, enable: 7}"), "7}", "expected bool"),
    (COUNTER + instance("with: {TOP: n}") + "inputs: {n: 1..2}", "n}}", "'n' is not a constant"),
    (COUNTER + instance("with: {TOP: 2}, STEP: 2"), "STEP: 2", "unknown key 'STEP' in a machine"),
    (COUNTER + instance("with: {TOP: 2}, kind: fms"), "kind: fms", "takes its kind from its module"),
    (COUNTER + instance("with: {TOP: 2}, without: events.upp"), "events.upp", "did you mean 'events.up'?"),
    (COUNTER + instance("with: {TOP: 2}, invariants: {bounded: 1 > 0}"), "1 > 0", "has 'invariants.bounded' already"),
    (COUNTER + instance("with: {TOP: 2}, operations: {clear: {post: 1 > 0}}"), "1 > 0", "list it under 'without'"),
    (COUNTER + instance("with: {TOP: 2}, definitions: {STEP: 2}"), "STEP: {", "'STEP' is a name in the module already"),
    (COUNTER + instance("with: {TOP: 2}") + "invariants: {i: a.secret}", "a.secret", "does not list it as 'external'"),
    (COUNTER + instance("with: {TOP: 2}") + "  m: {kind: machine, events: {e: {do: {a.count: 1}}}}", "a.count",
     "cannot be assigned"),
    (COUNTER.replace("enable and", "go and") + instance("with: {TOP: 2}") + "inputs: {go: bool}", "go and",
     "'go' is outside the module counter; pass it as a parameter (in the instance a)"),
    (COUNTER.replace("[count]", "[cuont]") + instance("with: {TOP: 2}"), "cuont", "did you mean 'count'?"),
    (COUNTER + "components: {a: {module: cuonter}}", "cuonter", "did you mean 'counter'?"),
    (COUNTER + "components: {a: {kind: counter}}", "counter}}", "write 'module: counter'"),
    (PAIR + "components: {p: {module: pair, with: {TOP: 1}}}\ninvariants: {i: p.slow.count == 0}", "p.slow",
     "the module pair does not list it"),
    (PAIR + "components: {p: {module: pair, with: {TOP: 1}}, m: {kind: machine, events: {e: {call: p.slow.clear()}}}}",
     "p.slow", "the module pair does not list it"),
    (PAIR + "components: {p: {module: pair, with: {TOP: 1}, faults: [x]}}", "faults: [x]", "without a 'body'"),
    ("modules: {m: {components: {x: {module: n}}}, n: {body: {module:  m}}}\ncomponents: {a: {module: m}}", "m}}}\nc",
     "the module m contains itself: m -> n -> m"),
    ("modules: {m: {parameters: {c: {component: fms}}, body: {kind: machine}}}\n"
     "components: {a: {module: m, with: {c: b}}, b: {kind: machine}}", "b}}", "expected the kind fms"),
    ("modules: {m: {parameters: {v: {signal: 0..3, size: 2}}, body: {kind: machine}}}\n"
     "inputs: {w: {type: 0..4, size: 2}}\ncomponents: {a: {module: m, with: {v: w}}}", "w}}", "'w' is 2 of 0..4"),
])
def test_a_mistake_gives_one_located_error(folder, bench, at, message):
    line, = folder.refusals(bench)
    assert message in line and folder.place("bench.yaml", at) + ":" in line


def test_modules_that_double_at_each_level_are_refused_in_bounded_work(folder):
    levels = "".join("  m%d: {components: {a: {module: m%d}, b: {module: m%d}}}\n" % (n, n + 1,
                                                                                      n + 1) for n in range(30))
    line, = folder.refusals(f"modules:\n{levels}  m30: {{body: {{kind: machine}}}}\n"
                            "components: {top: {module: m0}}")
    assert "too large" in line


USER = "imports: [lib/pair.yaml, lib/parts/counter.yaml]\ncomponents: {p: {module: pair, with: {TOP: SIZE}}}"


@pytest.fixture
def library(folder):
    folder.write("lib/parts/counter.yaml", "constants: {SIZE: 2}" + COUNTER)
    folder.write("lib/pair.yaml", "imports: [parts/counter.yaml]\nmodules:" + PAIR.removeprefix(COUNTER))
    return folder


def test_imports_are_relative_to_their_file_read_once_and_replayed_from_the_log(library):
    library.run(USER, "--set", "SIZE=3")
    assert library.values("p.fast.count") == [0, 2, 4, 6]
    assert sorted(library.latest("path, text", "files", "role = 'import'")) == [
        (str(path), path.read_text()) for path in sorted(library.path.glob("lib/**/*.yaml"))]
    shutil.rmtree(library.path / "lib")
    library.bench.unlink()
    assert "identical" in modebench("replay", library.log)


def test_an_edited_import_changes_no_replay_but_shows_beside_it(library):
    library.run(USER)
    library.write("lib/parts/counter.yaml", "constants: {SIZE: 2}" + COUNTER.replace("count <= TOP", "count < TOP"))
    assert "identical" in modebench("replay", library.log)
    assert "INVARIANT_BROKEN" in modebench("replay", library.log, "--bench", library.bench, status=1)


def test_a_server_refuses_a_campaign_once_an_import_has_been_edited(library, serve):
    library.play(USER, "- {expect: p.fast.count == 4, within: 1s}")
    campaign = library.path / "campaign.yaml"
    server = serve(library.bench)
    modebench("test", campaign, "--server", server.address)
    library.write("lib/parts/counter.yaml", "constants: {SIZE: 1}" + COUNTER)
    assert "counter.yaml that the server has loaded" in modebench("test", campaign, "--server", server.address,
                                                                  status=2)


def test_an_error_in_an_import_is_placed_there_once_for_all_instances(library):
    library.write("lib/parts/counter.yaml", "constants: {SIZE: 2}" + COUNTER.replace("enable and", "enabel and"))
    line, = library.refusals(USER)
    assert line.endswith(library.place("lib/parts/counter.yaml", "enabel") +
                         ": error: unknown name 'enabel'; did you mean 'enable'? (in the instance p.slow and 1 more)")


def test_a_violation_in_an_import_names_that_file(library):
    library.write("lib/parts/counter.yaml", "constants: {SIZE: 2}" + COUNTER.replace("count + STEP <= TOP", "true"))
    library.run(USER, status=1)
    assert library.place("lib/parts/counter.yaml", "count + STEP") in library.errors("detail")[0][0]


@pytest.mark.parametrize("text, at, message", [
    ("imports: [../pair.yaml]", "../pair",
     "import each other: bench.yaml -> lib/pair.yaml -> lib/parts/counter.yaml -> "),
    ("imports: [counter.yaml]", "counter.yaml", "import each other"),
    ("imports: [../../bench.yaml]", "../../", "import each other"),
    ("imports: [gone.yaml]", "gone", "lib/parts/gone.yaml"),
    ("imports: [..]", "..", "lib"),
    ("imports: [modebench/reversable]", "modebench/", "did you mean 'modebench/reversible'?"),
    ("invariants: {never_judged: false}" + COUNTER + "constants: {SIZE: 2}", "invariants: {never", "unknown key"),
    ("modules: {a: [}", "}", ""),
])
def test_a_bad_import_is_reported_where_it_is_written(library, text, at, message):
    library.write("lib/parts/counter.yaml", text)
    line, = library.refusals(USER)
    assert message in line and library.place("lib/parts/counter.yaml", at) + ":" in line


@pytest.mark.parametrize("again", ["constants: {SIZE: 3}", "modules: {counter: {body: {kind: machine}}}"])
def test_a_name_that_two_files_declare_is_refused_with_both_places(library, again):
    line, = library.refusals(USER + "\n" + again)
    assert "bench.yaml:4:" in line and "is declared at lib/parts/counter.yaml:" in line


def test_a_bench_is_no_import_and_an_import_no_bench(library):
    library.write("other.yaml", "components: {}")
    assert "is a bench file" in library.refusals("imports: other.yaml\ncomponents: {}")[0]
    assert "under the 'imports'" in modebench("validate", library.path / "lib/pair.yaml", status=2)


@pytest.mark.parametrize("path", sorted(ROOT.glob("library/*.yaml")), ids=lambda path: path.stem)
def test_a_built_in_file_fits_the_schema_which_finds_a_slip(path):
    schema = load_schema("modules")
    resolver = jsonschema.RefResolver("", schema, store={"bench.schema.json": load_schema("bench")})
    validator = jsonschema.Draft7Validator(schema, resolver=resolver)
    assert validator.is_valid(yaml.load(path.read_text(), Yaml12))
    assert not validator.is_valid(yaml.load(path.read_text().replace("when:", "wehn:"), Yaml12))
