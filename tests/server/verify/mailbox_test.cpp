// The checker takes a link for a mailbox with one cycle's delay. A run's in-memory link must give the same trace.

#include <gtest/gtest.h>

#include <algorithm>

#include "server/verify/check/rehearsal.hpp"
#include "tests/helpers/desk/desk.hpp"

namespace modebench::test {
namespace {

void expect_same_trace(const std::string& example, std::uint64_t seed) {
  constexpr std::int64_t cycles = 400;
  constexpr std::int64_t between_faults = 90;
  Desk desk(load_example(example), seed);
  const model::Model& model = *desk.setup.model;
  model::CheckScope scope = model.checking->scopes.front();
  scope.properties.clear();
  const verify::Plan plan = verify::make_plan(model, scope);

  Random random(seed);
  verify::Script script;
  for (std::int64_t cycle = between_faults; cycle < cycles; cycle += between_faults)
    script.cues.push_back({.cycle = cycle, .begun = {static_cast<model::FaultId>(random.below(model.faults.size()))}});
  verify::Rehearsal rehearsal(plan, script, seed);

  while (rehearsal.cycle() < cycles) {
    ASSERT_TRUE(rehearsal.step()) << rehearsal.violation().detail;
    const auto cue = std::ranges::find(script.cues, rehearsal.cycle(), &verify::Cue::cycle);
    if (cue != script.cues.end()) {
      const model::Fault& fault = model.faults[cue->begun.front()];
      desk.inject({.target = model.components[fault.target].name, .fault = fault.name});
    }
    desk.step();
    const model::Store run = desk.run.snapshot().values;
    for (const model::Signal& signal : model.signals) {
      if (!verify::is_stored(model, signal)) continue;
      ASSERT_EQ(verify::stored_value(model, signal, run), verify::stored_value(model, signal, rehearsal.values()))
          << signal.name << " in cycle " << rehearsal.cycle() << " with seed " << seed;
    }
  }
}

TEST(Mailbox, GivesTheTraceOfTheInMemoryLink) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) expect_same_trace("aocs", seed);
  expect_same_trace("landing-gear", 0);
}

}  // namespace
}  // namespace modebench::test
