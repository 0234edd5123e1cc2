"""The examples, the manual and the schemas agree with the program."""
import re
import shutil

import pytest

from helpers.processes import AOCS, RIG, ROOT, modebench
from helpers.schemas import load_schema, schema_errors

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [block for page in PAGES for block in re.findall(r"```yaml\n(modebench: 1\n.*?)```", page.read_text(), re.S)]
BENCHES = [path.read_text() for path in sorted(ROOT.glob("examples/*/bench.yaml"))]
BENCHES += [block for block in BLOCKS if "\ncomponents:" in block]
WIRINGS = [path.read_text() for path in sorted(ROOT.glob("examples/*/*.wiring.yaml"))]
WIRINGS += [block for block in BLOCKS if "\nlinks:" in block]
CAMPAIGNS = [path.read_text() for path in sorted(ROOT.glob("examples/*/campaigns/**/*.yaml"))]
CAMPAIGNS += [block for block in BLOCKS if "\ncases:" in block]


def key(name, text):
    return re.search(f"^{name}: (.*)", text, re.M)[1]


def lay_out(bench, folder):
    shutil.copy(RIG.with_name("cooler.xml"), folder)
    for path in ROOT.glob("examples/*/*.yaml"):
        if "modules.schema.json" in path.read_text():
            shutil.copy(path, folder)
    (folder / "bench.yaml").write_text(bench)
    return folder / "bench.yaml"


@pytest.mark.parametrize("text", BENCHES, ids=lambda text: key("name", text))
def test_a_bench_fits_the_schema_and_runs(text, tmp_path):
    assert schema_errors("bench", text) == []
    bench = lay_out(text, tmp_path)
    if "kind: unit" in text and "emulation:" not in text:
        modebench("validate", bench)
    else:
        modebench("run", bench, "--db", tmp_path / "log.db", "--virtual", "--cycles", 200)


@pytest.mark.parametrize("text", WIRINGS, ids=lambda text: key("bench", text))
def test_a_wiring_fits_the_schema_and_its_bench(text, tmp_path):
    assert schema_errors("wiring", text) == []
    (tmp_path / "wiring.yaml").write_text(text)
    bench, = [each for each in BENCHES if key("name", each) == key("bench", text)]
    modebench("validate", lay_out(bench, tmp_path), "--wiring", tmp_path / "wiring.yaml")


def test_the_campaigns_fit_the_schema_which_finds_a_slip():
    assert [schema_errors("campaign", text) for text in CAMPAIGNS] == [[]] * len(CAMPAIGNS)
    assert schema_errors("campaign", CAMPAIGNS[0].replace("within:", "whithin:")) != []


@pytest.mark.parametrize("old, new", [("goal:", "gaol:"), ("kind: fms", "kind: fsm"), ("max_distance", "distance")])
def test_the_schema_finds_a_slip(old, new):
    assert schema_errors("bench", AOCS.read_text().replace(old, new)) != []


def closed_maps(node):
    if isinstance(node, dict):
        if node.get("additionalProperties") is False:
            yield frozenset(node["properties"])
        node = list(node.values())
    for child in node if isinstance(node, list) else []:
        yield from closed_maps(child)


def test_the_schemas_and_the_loaders_know_the_same_keys():
    folders = ["server/model/load", "server/bench/wiring", "server/campaign/file"]
    sources = [path for folder in folders for path in (ROOT / folder).rglob("*.cpp")]
    code = " ".join(path.read_text() for path in sources)
    lists = re.findall(r'(?:fields|declaration|parameters)\([^;{}]*?,\s*\{("[^{}]*")\}\)', code)
    in_code = {frozenset(re.findall(r'"(\w+)"', keys)) for keys in lists}
    assert in_code == {keys for kind in ("bench", "wiring", "campaign") for keys in closed_maps(load_schema(kind))}


def test_the_manual_names_every_verb():
    verbs = re.findall(r"^  ([a-z]+)  ", modebench("--help"), re.M)
    page = (ROOT / "docs/command-line.md").read_text()
    assert len(verbs) > 20
    assert [verb for verb in verbs if f"`{verb}" not in page] == []
