"""Small benches, written by a test and run through the binary."""
import textwrap

from helpers.processes import modebench, select


class Folder:
    def __init__(self, path):
        self.path, self.bench, self.log = path, path / "bench.yaml", path / "log.db"

    def write(self, name, text):
        (self.path / name).parent.mkdir(parents=True, exist_ok=True)
        (self.path / name).write_text("modebench: 1\n" + textwrap.dedent(text).lstrip("\n"))
        return self.path / name

    def write_bench(self, text):
        return self.write("bench.yaml", textwrap.dedent(text) + "\nname: small\ncycle: 100ms\n")

    def run(self, text, *flags, cycles=10, status=0):
        modebench("run", self.write_bench(text), "--db", self.log, "--virtual", "--cycles", cycles, *flags,
                  status=status)

    def play(self, text, steps, status=0):
        """Runs a campaign of one case."""
        self.write_bench(text)
        case = textwrap.indent(textwrap.dedent(steps), "      ")
        campaign = self.write("campaign.yaml", "bench: bench.yaml\ncases:\n  only:\n    steps:\n" + case)
        return modebench("test", campaign, "--db", self.log, status=status)

    def refusals(self, text):
        """The load errors, with the paths made relative."""
        return modebench("validate", self.write_bench(text), status=2).replace(f"{self.path}/", "").splitlines()

    def place(self, name, part):
        """FILE:LINE:COLUMN of the one place where `part` stands."""
        before, _ = (self.path / name).read_text().split(part)
        return f"{name}:{before.count(chr(10)) + 1}:{len(before) - before.rfind(chr(10))}"

    def latest(self, columns, table, where="true"):
        return select(self.log, f"SELECT {columns} FROM {table} WHERE run = (SELECT max(run) FROM runs) AND {where}")

    def changes(self, signal):
        return sorted(self.latest("cycle, value", "samples", f"signal = '{signal}'"), key=lambda row: row[0])

    def values(self, signal):
        return [value for _, value in self.changes(signal)]

    def errors(self, columns="component, error"):
        return self.latest(columns, "errors", "true ORDER BY seq")
