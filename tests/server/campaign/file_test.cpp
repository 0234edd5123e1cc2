// What is wrong with a campaign is found before it runs.

#include "tests/server/campaign/toy.hpp"

namespace modebench::test {
namespace {

TEST_F(Toy, AWrongNameOrTypeIsRefusedWithItsLine) {
  files["slip.csv"] = "level,vacent\n1,2\n";
  files["bad.csv"] = "level\n1\nx\n";
  for (const auto& [step, message] : std::vector<std::pair<std::string, std::string>>{
           {"expct: m.pulse", "did you mean 'expect'"},
           {"{expect: m.pulse}", "needs 'within'"},
           {"{expect: m.puls, within: 1s}", "did you mean 'm.pulse'"},
           {"{expect: m.gear == HIHG, within: 1s}", "did you mean 'HIGH'"},
           {"{expect: m.ticks, within: 1s}", "expected bool"},
           {"{expect: 1 < 2, within: 1s}", "checks nothing"},
           {"{expect: [], within: 1s}", "at least one"},
           {"{expect: errors.u.HOOT, within: 1s}", "did you mean 'errors.u.HOT'"},
           {"{expect: u.emulation.hushed, within: 1s}", "belongs to an emulation"},
           {"{expect: m.pulse, within: 5}", "write its unit"},
           {"{never: m.pulse, within: 1s}", "unknown key 'within'"},
           {"{never: m.pulse, always: m.pulse}", "does one thing"},
           {"{never: [m.pulse]}", "expected a single value"},
           {"{never: m.pulse, for: 0s}", "above zero"},
           {"{expect: m.pulse, within: 99ms}", "at least one cycle"},
           {"{never: 'held(m.pulse, 2s)', for: 1s}", "longer than it lasts"},
           {"inject: {u: hot, for: 1s}", "go beside it"},
           {"play: slip.csv", "column(s) vacent"},
           {"mode: {m: ON}", "has no modes"},
           {"mode: m", "{MANAGER: MODE}"},
           {"send: m.blop", "did you mean 'blip'"},
           {"send: m.shift", "needs the argument 'to'"},
           {"send: {m.shift: {to: 3}}", "not a value of Gear"},
           {"{send: m.blip, within: 1s}", "deadline of its 'when'"},
           {"{send: m.blip, outcome: fine}", "is no outcome"},
           {"set: {level: high}", "not a number"},
           {"inject: {u: hott}", "did you mean 'hot'"},
           {"inject: {level: offset}", "needs a value"},
           {"inject: {u: $fault}", "no variable"},
           {"clear: {u: hott}", "did you mean 'hot'"},
           {"clear: levl", "did you mean 'level'"},
           {"reset: m", "cannot be reset"},
           {"play: bad.csv", "bad.csv:3"},
           {"{ask: Well, answers: [yes, no], require: maybe}", "unknown answer"}}) {
    const std::string failure = failure_of([&, text = step] { load("cases:\n  only:\n    steps:\n      - " + text); });
    EXPECT_THAT(failure, testing::StartsWith("c.yaml:6:")) << step;
    EXPECT_THAT(failure, HasSubstr(message)) << step;
  }
}

TEST_F(Toy, AllErrorsComeInOnePassAndOnceForAMatrix) {
  EXPECT_EQ(failure_of([&] {
              load(R"(
cases:
  only:
    matrix: {seed: 1..9, gear: [HIGH, MIDDLE]}
    steps:
      - {expect: m.gear == $gear, within: 1s}
      - {expect: level > 0 and m.puls, within: 1s})");
            }),
            "c.yaml:7:18: error: 'MIDDLE' is not a value of Gear; expected one of: LOW, HIGH\n"
            "c.yaml:8:32: error: unknown name 'm.puls'; did you mean 'm.pulse'?");
}

TEST_F(Toy, ACampaignThatWouldRunLessThanItSeemsToIsRefused) {
  for (const auto& [body, message] : std::vector<std::pair<std::string, std::string>>{
           {"cases: {}", "at least one case"},
           {"cases: {a: {matrix: {x: []}, steps: []}}", "no case"},
           {"cases: {a: {matrix: {x: 2..1}, steps: []}}", "is empty"},
           {"cases: {a: {matrix: {x: [1, 1]}, steps: []}}", "two cases"},
           {"cases: {a: {matrix: {x: 1}, exclude: {x: 1}, steps: []}}", "leaves no case"},
           {"cases: {a: {matrix: {x: 1}, exclude: {y: 1}, steps: []}}", "matches no case"},
           {"cases: {a: {matrix: {x: 1..999, y: 1..999}, steps: []}}", "at most"},
           {"cases: {a: {step: []}}", "did you mean 'steps'"},
           {"constants: {LONG: 3s}\ncases: {a: {steps: []}}", "--set LONG=3s"}}) {
    EXPECT_THAT(failure_of([&, text = body] { load(text); }), HasSubstr(message)) << body;
  }
}

TEST_F(Toy, CasesArePickedByNameOrPattern) {
  const std::string body = "cases: {a: {matrix: {x: [1, 2]}, steps: []}, ab: {steps: []}}";
  EXPECT_EQ(model::names_of(load(body, {"a"})->cases), (Lines{"a[x=1]", "a[x=2]"}));
  EXPECT_EQ(model::names_of(load(body, {"*=2*", "ab"})->cases), (Lines{"a[x=2]", "ab"}));
  EXPECT_EQ(load(body, {"ab"})->description, "Only 1 of its 3 cases were picked: ab.");
  EXPECT_THAT(failure_of([&] { load(body, {"c"}); }), HasSubstr("'c'"));
}

TEST(Campaign, ADeclaredFaultOfARealUnitSkipsItsCase) {
  Rig rig(load_wired(toy_bench, "links: {bus: {kind: serial, device: none}}\ndefault: {placement: real, link: bus}"));
  const auto plan = rig.load("cases: {a: {steps: [inject: {u: hot}]}, b: {steps: [inject: {u: drop}]}}");
  EXPECT_THAT(plan->cases[0].skip, HasSubstr("u is real"));
  EXPECT_EQ(plan->cases[1].skip, "");
}

}  // namespace
}  // namespace modebench::test
