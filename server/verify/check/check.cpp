#include "server/verify/check/check.hpp"

#include <malloc.h>

#include "server/verify/check/judgement.hpp"
#include "server/verify/check/reproduction.hpp"

namespace modebench::verify {
namespace {

using model::Reals;
using model::Timing;

/// A treatment that has a coarser one behind it gets no more states than this.
constexpr std::int64_t most_exact_states = 2'000'000;
constexpr std::int64_t most_untimed_states = 500'000;

/// Nothing if it has more states than the budget.
std::optional<Finding> attempt(const model::Model& model, const model::CheckScope& scope, Budget budget,
                               std::int64_t states) {
  const Plan plan = make_plan(model, scope);
  std::optional<Finding> finding;
  {
    budget.states = states;
    Search search(plan, budget);
    search.run(goals_of(plan));
    if (!search.has_too_many_states()) finding = judge(search, scope);
  }
  // The memory limit is on the whole process, which may have more to check.
  (void)malloc_trim(0);
  if (finding && finding->counterexample) reproduce(plan, budget, *finding->counterexample);
  return finding;
}

Finding exhaust(const model::Model& model, const model::CheckScope& scope, const Budget& budget) {
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): no search has so many states
  return attempt(model, scope, budget, INT64_MAX).value();
}

Finding check_any_timing(const model::Model& model, model::CheckScope scope, const Budget& budget) {
  scope.timing = Timing::exact;
  if (auto exact = attempt(model, scope, budget, most_exact_states)) return *exact;
  scope.timing = Timing::untimed;
  const std::optional<Finding> untimed = attempt(model, scope, budget, most_untimed_states);
  if (untimed && untimed->result == Result::ok) return *untimed;
  scope.timing = Timing::timed;
  Finding timed = exhaust(model, scope, budget);
  if (timed.result == Result::violation || !untimed || untimed->result != Result::violation) return timed;
  if (!untimed->counterexample || untimed->counterexample->unreproduced.empty()) return *untimed;
  timed.warnings.push_back({Warning::Kind::possible_violation, untimed->counterexample->violation.property});
  return timed;
}

}  // namespace

Finding check(const model::Model& model, const model::CheckScope& scope, const Budget& budget) {
  const Plan first = make_plan(model, scope);
  model::CheckScope settled = scope;
  settled.reals = first.scope.reals;
  if (first.might_free_reals) {
    if (auto exact = attempt(model, settled, budget, most_exact_states)) return *exact;
    settled.reals = Reals::free;
  }
  if (scope.timing == Timing::automatic && first.has_long_timers) return check_any_timing(model, settled, budget);
  return exhaust(model, settled, budget);
}

}  // namespace modebench::verify
