"""Seeded random benches of machines, for tests that compare two ways to the same answer."""
import dataclasses
import math
import os
import random
import subprocess

import yaml

from helpers.processes import BINARY, TIMEOUT

COLOURS = ["RED", "GREEN", "BLUE"]
TYPES = ["bool", "bool", "Colour", "0..2", "0..3", "-2..1", "1..4"]
MOST_EFFORT = 500_000


def seeds(usual):
    """MODEBENCH_SEEDS=100:400 tries others."""
    return range(*map(int, os.environ.get("MODEBENCH_SEEDS", f"0:{usual}").split(":")))


@dataclasses.dataclass(frozen=True)
class Name:
    text: str
    type: str
    size: int = 0
    lasts: bool = True  # old() and held() can follow it


def kind(type_):
    return "int" if ".." in type_ else type_


class Maker:
    """With `risk`, that share of the values, indices, divisors and contracts is left unprotected."""

    def __init__(self, seed, risk):
        self.random = random.Random(seed)
        self.risk = risk
        self.memories = self.random.choice([0, 0, 1, 2])

    def chance(self, share):
        return self.random.random() < share

    def pick(self, *makers):
        return self.random.choice(makers)()

    def constant(self, type_):
        if type_ == "int":
            return str(self.random.randint(-3, 4))
        if ".." in type_:
            low, high = map(int, type_.split(".."))
            return str(self.random.randint(low, high))
        return self.random.choice(["true", "false"] if type_ == "bool" else COLOURS)

    def element(self, name, names):
        if not name.size:
            return name.text
        index = self.expression("int", [each for each in names if not each.size], 1)
        return f"{name.text}[{index if self.chance(self.risk) else f'({index}) % {name.size}'}]"

    def expression(self, type_, names, depth=2):
        def sub(wanted):
            return "(" + self.expression(wanted, names, depth - 1) + ")"

        def one_of(*words):
            return self.random.choice(words)

        fitting = [name for name in names if kind(name.type) == type_]
        if depth <= 0 or self.chance(0.2):
            if fitting and self.chance(0.85):
                return self.element(self.random.choice(fitting), names)
            return ("Colour." if type_ == "Colour" else "") + self.constant(type_)
        if self.memories and self.chance(0.12):
            self.memories -= 1
            inner = self.expression(type_, [name for name in names if name.lasts], 1)
            return f"held({inner}, {one_of(1, 2, 3)}ms)" if type_ == "bool" and self.chance(0.6) else f"old({inner})"
        if type_ == "Colour" or self.chance(0.1):
            return f"{sub(type_)} if {sub('bool')} else {sub(type_)}"
        if type_ == "int":
            divisor = sub("int")
            safe = divisor if self.chance(self.risk) else one_of("2", "-2", "3", f"(abs({divisor}) + 1)")
            return self.pick(
                lambda: f"{sub('int')} {one_of('+', '-', '+', '*')} {sub('int')}",
                lambda: f"{sub('int')} + 1",
                lambda: f"{sub('int')} {one_of('//', '%')} {safe}",
                lambda: f"{sub('int')} {one_of('//', '%')} {divisor} if {divisor} != 0 else 1",
                lambda: f"{one_of('min', 'max')}({sub('int')}, {sub('int')})",
                lambda: one_of("abs", "-") + sub("int"),
                lambda: f"count({sub('bool')}, {sub('bool')})")
        return self.pick(
            lambda: f"{sub('int')} {one_of('==', '!=', '<', '<=', '>', '>=')} {sub('int')}",
            lambda: f"{sub('int')} {one_of('!=', '<=', '>=')} {sub('int')}",
            lambda: f"{sub('bool')} {one_of('and', 'or', 'or', '=>', '==', '!=')} {sub('bool')}",
            lambda: f"not {sub('bool')}",
            lambda: f"{sub('Colour')} {one_of('== RED', '!= GREEN', 'in [RED, BLUE]')}",
            lambda: f"{one_of('any', 'all')}({sub('int')} != i for i in 0..1)",
            lambda: f"valid({sub(one_of('int', 'bool'))})")

    def value(self, type_, names):
        text = self.expression(kind(type_), names)
        if ".." not in type_ or self.chance(self.risk):
            return text
        low, high = map(int, type_.split(".."))
        return self.pick(lambda: f"{low} + ({text}) % {high - low + 1}", lambda: f"max({low}, min({high}, {text}))")

    def variables(self, prefix, count):
        names = [Name(f"{prefix}{index}", self.random.choice(TYPES), self.random.choice([0, 0, 0, 2]))
                 for index in range(count)]
        declared = {name.text: {"type": name.type, "init": self.constant(name.type)} for name in names}
        for name in names:
            if name.size:
                declared[name.text].update(size=name.size, init=[self.constant(name.type) for _ in range(name.size)])
        return names, declared

    def assignments(self, own, names):
        done = {}
        for name in self.random.sample(own, self.random.randint(1, min(2, len(own)))):
            # An index without a value is a model error, and so are two values for one element.
            known = names if self.chance(self.risk) else [each for each in names if not each.lasts]
            for _ in range(2 if name.size and self.chance(self.risk) else 1):
                done[self.element(name, known)] = self.value(name.type, names + [name] * 2)
        return done

    def parameters(self):
        return [Name(text, self.random.choice(TYPES), lasts=False) for text in "pq"[:self.random.choice([0, 1, 1, 2])]]

    def event(self, groups, shared, key="any"):
        """Each conjunct and each action keeps to one of the groups, which are pairs of variables and other names."""
        parameters = self.parameters()
        event = {key: {name.text: name.type for name in parameters}} if parameters else {}
        conjuncts, event["do"] = [], {}
        for own, others in self.random.sample(groups, self.random.randint(1, len(groups))):
            names = own + others + shared + parameters * 2
            conjuncts += [self.expression("bool", names) for _ in range(self.random.choice([0, 1, 1]))]
            event["do"].update(self.assignments(own, names))
        if conjuncts:
            event["when"] = " and ".join(f"({each})" for each in conjuncts)
        return event

    def machine(self, groups, declared, shared):
        machine = {"kind": "machine", "choice": self.random.choice(["any", "any", "first"]), "variables": declared}
        if self.chance(0.4):
            machine["faults"] = ["worn", "cut"][:self.random.randint(1, 2)]
            shared = shared + [Name("faults." + each, "bool") for each in machine["faults"]]
        machine["definitions"], defined = {}, []
        for index, own in enumerate(groups):
            name = Name(f"d{index}", self.random.choice(["bool", "-9..9"]))
            machine["definitions"][name.text] = self.expression(kind(name.type), own + shared)
            defined.append((own, [name]))
        machine["events"] = {f"e{index}": self.event(defined, shared) for index in range(self.random.randint(2, 4))}
        if self.chance(0.4):
            machine["commands"] = {"c": self.event(defined, shared, "arguments")}
        if self.chance(self.risk * 3):
            names = [name for own in groups for name in own]
            machine["invariants"] = {"guess": " or ".join(f"({self.expression('bool', names)})" for _ in range(3))}
        return machine

    def server(self):
        """A machine whose operation has a contract and a result."""
        own, declared = self.variables("s", 2)
        names = own + [Name("n", "0..2", lasts=False)]
        memories, self.memories = self.memories, 0
        put = {"arguments": {"n": "0..2"}, "do": self.assignments(own, names), "result": "0..2",
               "return": self.value("0..2", names), "pre": "n <= 1" if self.chance(self.risk * 3) else "n <= 2 or true"}
        if not own[0].size:
            put["post"] = f"s0 == old(s0) or {'result != 1' if self.chance(self.risk * 3) else 's0 != old(s0)'} " \
                          "or not valid(s0) or not valid(old(s0))"
        self.memories = memories
        return {"kind": "machine", "variables": declared, "operations": {"put": put}}

    def inputs(self):
        names = [Name(f"in{index}", self.random.choice(TYPES)) for index in range(self.random.choice([0, 1, 1, 2]))]
        declared = {name.text: {"type": name.type} for name in names}
        for name in names:
            if self.chance(0.7):
                declared[name.text]["init"] = self.constant(name.type)
        return names, declared

    def properties(self, names):
        """They seldom fail unless a risk is taken."""
        def condition():
            return self.expression("bool", names)

        met = condition()
        return {"kept": {"always": condition() if self.chance(self.risk) else f"valid({met}) or not valid({met})"},
                "answered": {"when": met, "then": condition(), "within": f"{self.random.randint(1, 2)}ms",
                             "unless": condition() if self.chance(self.risk * 3) else f"valid(old({met}))"}}

    def scope(self):
        often = [0, 1, 2, "any"]
        return {"time": "exact", "faults": {"at_most": self.random.choice(often), "passing": self.chance(0.6)},
                "commands": self.random.choice(often), "inputs": self.random.choice(often),
                "per_cycle": self.random.choice([1, 1, 2])}

    def bench(self, inputs, components):
        return {"modebench": 1, "name": "random", "cycle": "1ms", "types": {"Colour": COLOURS}, "inputs": inputs,
                "components": components}

    def any_bench(self):
        shared, inputs = self.inputs()
        components = {}
        for name in ["one", "two"][:self.random.randint(1, 2)]:
            own, declared = self.variables("v", self.random.randint(2, 3) if name == "one" else 1)
            components[name] = self.machine([own], declared, shared)
            shared = shared + [dataclasses.replace(each, text=f"{name}.{each.text}") for each in own]
        if self.chance(0.3):
            components["server"] = self.server()
            one = components["one"]
            one["variables"]["got"] = {"type": "0..2", "init": 0}
            one["events"]["e0"]["call"] = [{"first": f"server.put({self.value('0..2', shared)})"},
                                           {"second": "server.put(first)"}]
            one["events"]["e0"]["do"]["got"] = "(first + second) % 3"
        check = self.scope()
        if self.chance(0.3):
            self.memories = 0
            check["properties"] = self.properties(shared)
        return {**self.bench(inputs, components), "check": check}

    def separable_bench(self):
        """Its machine `whole` has variables a0, a1, b0, ... and nothing straddles the letters."""
        shared, inputs = self.inputs()
        made = [self.variables(letter, self.random.randint(1, 2)) for letter in "abc"[:self.random.randint(2, 3)]]
        declared = {text: each for _, some in made for text, each in some.items()}
        return self.bench(inputs, {"whole": self.machine([own for own, _ in made], declared, shared)})


def effort(bench):
    """Roughly the states times the cycles from each, as if every combination were reached and every guard true."""
    def width(type_):
        return len(range(*map(int, type_.split("..")))) + 1 if ".." in type_ else {"bool": 2, "Colour": 3}[type_]

    def ways(events, key):
        return sum(math.prod(map(width, event.get(key, {}).values())) for event in events.values())

    total = math.prod(width(each["type"]) for each in bench["inputs"].values()) ** 2
    commands = 1
    for machine in bench["components"].values():
        total *= math.prod(width(each["type"]) ** each.get("size", 1) for each in machine["variables"].values())
        total *= 5 ** len(machine.get("faults", [])) * max(1, ways(machine.get("events", {}), "any"))
        commands += ways(machine.get("commands", {}), "arguments")
    return total * commands ** bench.get("check", {}).get("per_cycle", 1)


def write_bench(path, seed, make=Maker.any_bench, risk=0.0):
    """Gives the bench too. A draw that is too large, or does not load, gives way to the next."""
    for attempt in range(200):
        bench = make(Maker(f"{seed}/{attempt}", risk))
        if effort(bench) > MOST_EFFORT:
            continue
        path.write_text(yaml.safe_dump(bench, sort_keys=False, width=1000))
        done = subprocess.run([BINARY, "validate", path], capture_output=True, text=True, timeout=TIMEOUT)
        if done.returncode == 0:
            return bench
    raise AssertionError(done.stderr)
