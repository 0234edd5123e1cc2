"""Machines composed by shared events, and the built-in reversible movement."""
import random

import pytest

from helpers.benches import Folder
from helpers.processes import ROOT, modebench


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


TRADE = """
components:
  seller:
    kind: machine
    variables: {stock: {type: 0..20, init: 11}}
    events:
      give: {any: {n: 1..3}, when: n <= stock, do: {stock: stock - n}}
    commands:
      take_back: {arguments: {n: 0..9}, do: {stock: stock + n}}
  buyer:
    kind: machine
    variables: {bag: {type: 0..20, init: 0}, saw: {type: 0..20, init: 0}}
    events:
      take: {any: {n: 2..5}, when: n % 2 == 1, do: {bag: bag + n, saw: seller.stock}}
    commands:
      hand_back: {arguments: {n: 1..20}, when: n <= bag, do: {bag: bag - n}}
  market:
    kind: machine
    parts: [seller, buyer]
    events:
      trade: {join: [seller.give, buyer.take]}
    commands:
      refund: {join: [seller.take_back, buyer.hand_back]}
invariants: {nothing_is_lost: seller.stock + buyer.bag == 11}
"""


def test_a_joint_event_needs_every_guard_on_the_same_values_and_acts_at_once(folder):
    folder.run(TRADE)
    assert folder.changes("buyer.bag") == [(0, 0), (1, 3), (2, 6), (3, 9)]
    assert folder.values("buyer.saw") == [0, 11, 8, 5]


def test_a_joint_command_is_refused_whole_with_the_parts_reason(folder):
    folder.play(TRADE, """
        - send: {market.refund: {n: 1}}
          outcome: refused
        - wait: 500ms
        - send: {market.refund: {n: 2}}
        - expect: buyer.bag == 9 - 2 + 3 and seller.stock == 1
          within: 100ms
    """)
    assert "'n <= bag' is false" in folder.latest("reason", "commands", "outcome = 'refused'")[0][0]


def test_a_joined_command_cannot_be_sent_alone(folder):
    assert "take_back" in folder.play(TRADE, "- send: {seller.take_back: {n: 1}}", status=2)


def test_a_model_error_in_one_part_stops_them_all(folder):
    folder.run(TRADE.replace("bag: {type: 0..20", "bag: {type: 0..5"), status=1)
    assert folder.errors("error") == [("OUT_OF_RANGE",)]
    assert folder.values("seller.stock") == [11, 8]


def test_a_whole_can_be_a_part_and_adds_its_own_guard_and_action(folder):
    folder.run(TRADE.replace("invariants:", """
  state:
    kind: machine
    parts: market
    variables: {tax: {type: 0..9, init: 0}}
    events: {levy: {join: market.trade, any: {n: 0..9}, when: tax < 6, do: {tax: tax + n}}}
invariants:"""))
    assert folder.changes("state.tax") == folder.changes("buyer.bag") == [(0, 0), (1, 3), (2, 6)]


@pytest.mark.parametrize("old, new, at, message", [
    ("[seller.give, buyer.take]", "[seller.give]", "take: {any",
     "'take' could never fire: no event of market joins it"),
    ("buyer.take]", "buyer.take, buyer.take ]", "buyer.take ]", "at most one event"),
    ("buyer.take]", "buyer.take, buyer.tkae]", "buyer.tkae", "did you mean 'buyer.take'?"),
    ("n: 2..5", "n: 4..5", "trade:", "the parameter 'n' cannot be both 1..3 and, as buyer has it, 4..5"),
    ("[seller, buyer]", "[seller, buyer, market]", "market]", "a part of itself"),
    ("[seller, buyer]", "[seller, buyer, buyer ]", "buyer ]", "already a part of market"),
    ("  buyer:\n", "  buyer:\n    choice: any\n", "buyer]", "a part chooses nothing"),
    ("buyer.take]}", "buyer.take], when: n > 1}", "n > 1", "unknown name 'n'"),
    ("saw: seller.stock", "seller.stock: 0", "seller.stock: 0", "cannot be assigned"),
])
def test_a_mistake_gives_one_located_error(folder, old, new, at, message):
    assert old in TRADE
    line, = folder.refusals(TRADE.replace(old, new))
    assert message in line and folder.place("bench.yaml", at) + ":" in line


DOOR = """
imports: [modebench/reversible]
inputs: {open: {type: bool, init: false}}
components:
  door: {module: reversible, with: {TRAVEL: 1s, DEADLINE: 1500ms, to_b: open, to_a: not open}}
"""


def test_a_movement_is_ordered_made_and_confirmed_and_the_log_keeps_the_module(folder):
    folder.play(DOOR, "- set: {open: true}\n- {never: door.late, for: 3s}")
    assert folder.changes("door.state") == [(0, "AT_A"), (1, "TO_B"), (13, "AT_B")]
    assert folder.changes("door.device.position") == [(0, "AT_A"), (2, "TO_B"), (12, "AT_B")]
    assert folder.latest("path, text", "files", "role = 'import'") == [
        ("<modebench/reversible>", (ROOT / "library/reversible.yaml").read_text())]
    modebench("replay", folder.log)


def test_a_movement_takes_its_travel_and_two_cycles(folder):
    steps = "- set: {open: true}\n- {never: door.late, for: 3s}"
    folder.play(DOOR.replace("1500ms", "1200ms"), steps)
    assert "door.late" in folder.play(DOOR.replace("1500ms", "1100ms"), steps, status=1)


def test_a_movement_turns_back_on_the_way(folder):
    folder.play(DOOR, "- set: {open: true}\n- wait: 500ms\n- set: {open: false}\n- {never: door.late, for: 3s}")
    assert folder.values("door.state") == folder.values("door.device.position") == ["AT_A", "TO_B", "TO_A", "AT_A"]


@pytest.mark.parametrize("fault", ["door.signals: lose_order", "door.signals: lose_answer", "door.device: stuck"])
def test_a_movement_that_is_not_confirmed_is_late_at_its_deadline(folder, fault):
    folder.play(DOOR, "- inject: {%s}\n- set: {open: true}\n- {never: door.state == AT_B, for: 3s}" % fault)
    assert folder.changes("door.late") == [(0, 0), (16, 1)]


@pytest.mark.parametrize("seed", range(3))
def test_the_controller_is_never_wrong_about_an_end_under_random_orders_and_faults(folder, seed):
    chance, wanted, rows = random.Random(seed), False, []
    for _ in range(5000):
        wanted ^= chance.random() < 0.15
        rows.append(str(wanted).lower())
    (folder.path / "orders.csv").write_text("\n".join(["open", *rows]) + "\n")
    folder.run(DOOR.replace("TRAVEL: 1s, DEADLINE: 1500ms", "TRAVEL: 200ms, DEADLINE: 600ms"), "--seed", seed,
               "--input", folder.path / "orders.csv", "--random-faults", 0.02, cycles=5000)
    assert folder.values("door.state").count("AT_B") > 3 and 1 in folder.values("door.late")
