#include <deque>
#include <set>

#include "tests/helpers/desk/desk.hpp"
#include "tests/helpers/testing.hpp"

namespace modebench::test {
namespace {

TEST(Machine, FiresOnlyItsFirstEnabledEventAndAssignsInParallel) {
  Desk desk(R"(
components:
  m:
    kind: machine
    variables: {a: {type: string, init: left}, b: {type: string, init: right}, n: {type: int, init: 0}}
    events:
      never: {when: n < 0, do: {n: 50}}
      swap: {do: {a: b, b: a, n: n + 1}}
      shadowed: {do: {n: 99}}
  later:
    kind: machine
    variables: {seen: {type: int, init: 0}}
    events:
      look: {do: {seen: m.n}}
)");
  desk.step();
  EXPECT_EQ((Lines{desk["m.a"], desk["m.b"], desk["m.n"], desk["later.seen"]}), (Lines{"right", "left", "1", "1"}));
}

TEST(Machine, CommandsRunInArrivalOrderAndARefusalNamesTheFailedCondition) {
  Desk desk(R"(
components:
  m:
    kind: machine
    variables: {level: {type: 0..9, init: 0}}
    commands:
      fill: {arguments: {by: 1..9}, when: by > 0 and level + by <= 9, do: {level: level + by}}
)");
  const Seq first = desk.run.send({}, "m", "fill", {{"by", "7"}});
  const Seq second = desk.run.send({}, "m", "fill", {{"by", "3"}});
  desk.run.send({}, "m", "fill", {{"by", "2"}});
  EXPECT_EQ(desk.outcome(first), "received");
  desk.step();
  EXPECT_EQ(desk.outcome(first), "done");
  EXPECT_EQ(desk.outcome(second), "refused: 'level + by <= 9' is false (m.level = 7)");
  EXPECT_EQ(desk["m.level"], "9");
  EXPECT_EQ(failure_of([&] { desk.run.send({}, "m", "fill", {{"by", "10"}}); }), "by: 10 is outside 1..9");
  EXPECT_THAT(failure_of([&] { desk.run.send({}, "m", "fill", {}); }), HasSubstr("needs the argument 'by'"));
  EXPECT_EQ(desk.rows("SELECT count(*) FROM commands"), Lines{"3"});
}

TEST(Machine, AModelErrorChangesNothingFailsTheRunAndIsLoggedOnce) {
  const std::string body = R"(
inputs: {absent: int}
components:
  m:
    kind: machine
    variables: {n: {type: 0..3, init: 3}, a: {type: int, size: 2, init: 0}, touched: {type: bool, init: false}}
    events:
      e:
        do:
          touched: true
          ACTION
)";
  const std::vector<std::pair<std::string, std::string>> cases{{"n: n + 1", "OUT_OF_RANGE"},
                                                               {"a[n]: 1", "BAD_INDEX"},
                                                               {"a[absent]: 1", "NO_VALUE"},
                                                               {"n: 1 // a[0]", "DIVISION_BY_ZERO"},
                                                               {"a[0]: 1\n          a[n - 3]: 2", "CONFLICT"}};
  for (const auto& [action, error] : cases) {
    Desk desk(replaced(body, "ACTION", action));
    desk.step(5);
    EXPECT_EQ(desk["m.touched"], "false");
    EXPECT_EQ(desk.errors(), Lines{"m " + error});
    EXPECT_EQ(desk.run.finish("completed").outcome, "failed");
  }
}

TEST(Machine, UnknownEnablesNoGuardAndPassesNoInvariant) {
  Desk desk(R"(
inputs: {t: real}
components:
  m:
    kind: machine
    variables: {fired: {type: bool, init: false}}
    events:
      e: {when: not t > 5, do: {fired: true}}
    invariants: {never_hot: not t > 5, guarded: valid(t) => t < 100}
)");
  desk.step(3);
  EXPECT_EQ(desk["m.fired"], "false");
  desk.feed({{"t", 1.0}});
  desk.feed({{"t", 6.0}});
  desk.run.finish("completed");
  EXPECT_EQ(desk.rows("SELECT cycle, error FROM errors"), (Lines{"1 INVARIANT_UNKNOWN", "5 INVARIANT_BROKEN"}));
  EXPECT_EQ(desk.rows("SELECT name, outcome FROM verdicts"),
            (Lines{"m.never_hot failed", "m.never_hot failed", "m.guarded passed"}));
}

TEST(Machine, ADivisionByZeroCountsWhereItsResultIsUsedOrLogged) {
  const std::vector<std::pair<std::string, int>> cases{{"definitions: {q: 6 / n}", 1},
                                                       {"definitions: {q: 6 / n}, invariants: {i: n != 0 => q > 0}", 0},
                                                       {"invariants: {i: valid(old(6 / n)) => old(6 / n) > 0}", 1},
                                                       {"invariants: {i: old(n) != 0 => old(6 / n) > 0}", 0}};
  for (const auto& [part, count] : cases) {
    Desk desk("components: {m: {kind: machine, variables: {n: {type: int, init: 2}}, events: {e: {do: {n: n - 1}}}, " +
              part + "}}");
    desk.step(3);
    EXPECT_EQ(desk.rows("SELECT seq FROM errors WHERE error = 'DIVISION_BY_ZERO'").size(), count) << part;
  }
}

TEST(Machine, AReadingThatIsReplacedWithinItsCycleIsStillJudged) {
  Desk desk(R"(
inputs: {t: {type: real, init: 0}}
components:
  m: {kind: machine, variables: {hot: {type: bool, init: false}}, events: {e: {do: {hot: t > 5}}}}
invariants: {cool: t < 100, follows: m.hot == (t > 5)}
)");
  const auto in_one_cycle = [&](double first, double second) {
    desk.run.set_inputs({}, {{"t", first}});
    desk.feed({{"t", second}});
  };
  // Each fits the machine either before its step or after it.
  in_one_cycle(1, 9);
  in_one_cycle(1, 2);
  EXPECT_THAT(desk.errors(), IsEmpty());
  in_one_cycle(500, 3);
  EXPECT_EQ(desk.rows("SELECT name FROM verdicts"), (Lines{"cool", "follows"}));
}

TEST(Machine, AnInvariantThatIsFalseOnlyAtTheStartFails) {
  Desk desk(
      "components: {m: {kind: machine, variables: {n: {type: int, init: 0}}, events: {e: {do: {n: 1}}}, invariants: "
      "{i: n > 0}}}");
  desk.step();
  EXPECT_EQ(desk.rows("SELECT cycle, error FROM errors"), Lines{"0 INVARIANT_BROKEN"});
}

class Scripted final : public model::Choices {
 public:
  std::uint64_t pick(std::uint64_t count) override {
    offered = count;
    return wanted;
  }
  double fraction() override { return 0; }

  std::uint64_t wanted = 0;
  std::uint64_t offered = 1;
};

TEST(Machine, EnumeratingTheChoicesGivesExactlyItsStates) {
  // Three tokens in two boxes, never all in the second: 2^3 - 1 states.
  Desk desk(R"(
components:
  m:
    kind: machine
    choice: any
    variables: {moved: {type: bool, size: 3, init: false}}
    events:
      there: {any: {i: 0..2}, when: "not moved[i] and count(moved) < 2", do: {"moved[i]": true}}
      back: {any: {i: 0..2}, when: "moved[i]", do: {"moved[i]": false}}
)");
  const model::Model& model = *desk.setup.model;
  engine::Engine engine(model);
  bench::Scribe scribe(desk.setup, engine);
  engine::Inputs inputs;
  bench::Tracker tracker(model, scribe);
  bench::Harness harness(desk.setup, {}, scribe, tracker, inputs, 0);
  const engine::State initial{model.initial};
  bench::Transcript journal(model, initial, scribe, tracker, harness);

  std::deque<engine::State> found{initial};
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (Scripted choices; choices.wanted < choices.offered; ++choices.wanted) {
      engine::State state = found[next];
      engine.step(state, {}, choices, journal);
      if (std::ranges::count(found, state.values, &engine::State::values) == 0) found.push_back(state);
    }
  }
  EXPECT_EQ(found.size(), 7);
}

}  // namespace
}  // namespace modebench::test
