"""Runs SPIN on a bench's export, with the flags that the export itself gives."""
import dataclasses
import re
import subprocess

from helpers.processes import TIMEOUT, modebench


@dataclasses.dataclass(frozen=True)
class Answer:
    result: str
    states: int | None = None  # a search stops at a violation, so that has no count


def ask_spin(bench, folder, *flags):
    text = modebench("export", bench, "--format", "promela", *flags)
    (folder / "bench.pml").write_text(text)
    defines = re.findall(r" (-D\S+)", re.search(r"spin -a FILE.*", text)[0])
    for command in (["spin", "-a", "bench.pml"], ["cc", "-w", *defines, "-o", "pan", "pan.c"],
                    ["./pan", "-b", "-m2000000", "-w20"]):
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=TIMEOUT)
        assert done.returncode == 0, done.stdout + done.stderr
    if "errors: 0" in done.stdout:
        assert "not completed" not in done.stdout
        return Answer("ok", int(re.search(r"(\d+) states, stored", done.stdout)[1]))
    # Anything else, such as a bad index of SPIN's own finding, would be a fault of the export.
    assert re.match(r"pan:1: assertion violated (?!- invalid)", done.stdout), done.stdout
    return Answer("violation")
