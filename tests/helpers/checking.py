"""Small benches for `modebench check`, and what it says of them."""
import json
import subprocess
import textwrap

from helpers.processes import BINARY, TIMEOUT

STATUS = {"ok": 0, "violation": 1, "incomplete": 4}


def bench(folder, body, name="bench.yaml"):
    (folder / name).write_text("modebench: 1\nname: small\ncycle: 100ms\n" + textwrap.dedent(body))
    return folder / name


def changed(path, old, new, name="changed.yaml", folder=None):
    assert old in path.read_text()
    other = (folder or path.parent) / name
    other.write_text(path.read_text().replace(old, new))
    return other


def run(*arguments):
    return subprocess.run([BINARY, *map(str, arguments)], capture_output=True, text=True, timeout=TIMEOUT)


def check(path, *flags, result="ok"):
    """The JSON, with the keys of its first scope beside its own."""
    done = run("check", path, "--json", *flags)
    assert done.returncode == STATUS[result], done.stdout[:3000] + done.stderr
    found = json.loads(done.stdout)
    assert found["result"] == result
    return found["scopes"][0] | found


def warnings(found, kind):
    return [each["subject"] for each in found["warnings"] if each["kind"] == kind]


def refute(broken, sound=None, *flags):
    """Gives the counterexample, whose campaign has failed on the broken bench and passed on the sound one."""
    campaign, log = broken.with_name("counterexample.yaml"), broken.with_name("log.db")
    found = check(broken, "--campaign", campaign, *flags, result="violation")["counterexample"]
    assert found["reproduced"], found["why_not"]
    failed = run("test", campaign, "--db", log)
    reason = found["property"].split(".")[-1] if found["cycles"] else "initial state"
    assert failed.returncode == 1 and reason in failed.stdout, failed.stdout + failed.stderr
    if sound:
        passed = run("test", campaign, "--db", log, "--bench", sound)
        assert passed.returncode == 0, passed.stdout + passed.stderr
    return found
