#include "server/verify/check/reproduction.hpp"

#include <algorithm>

#include "server/verify/check/rehearsal.hpp"
#include "server/verify/check/retelling.hpp"

namespace modebench::verify {
namespace {

/// Each search for a script without the abstractions gets so much.
constexpr std::int64_t most_concrete_states = 1'000'000;
constexpr std::chrono::seconds longest_concrete_search{20};
/// Seeds that are tried against the picks alone, which takes a few nanoseconds each.
constexpr std::uint64_t most_seeds = std::uint64_t{1} << 28U;
/// Cycles of rehearsal times the bench's operations: a second or two.
constexpr std::int64_t most_rehearsed = 100'000'000;

std::optional<std::uint64_t> seed_for(const std::vector<Chooser::Pick>& picks) {
  double ways = 1;
  for (const Chooser::Pick& pick : picks) ways *= static_cast<double>(pick.count);
  for (std::uint64_t seed = 0; ways < 4 * most_seeds && seed < most_seeds; ++seed) {
    Random random(seed);
    if (std::ranges::all_of(picks, [&](const Chooser::Pick& pick) { return random.below(pick.count) == pick.index; }))
      return seed;
  }
  return std::nullopt;
}

/// If a run with that seed shows it within so many cycles, the script takes the seed and ends there.
bool shows(const Plan& plan, const Counterexample& found, Script& script, std::uint64_t seed, std::int64_t cycles) {
  Rehearsal run(plan, script, seed);
  const auto is_as_told = [&](const std::pair<model::SignalId, Value>& each) {
    return stored_value(*plan.model, plan.model->signals[each.first], run.values()) == each.second;
  };
  const auto has_arrived = [&] {
    if (found.kind == Counterexample::Kind::step) return run.violation().property == found.violation.property;
    return run.cycle() >= script.cycles && run.violation().property.empty() &&
           std::ranges::all_of(found.last_state, is_as_told);
  };
  while (!has_arrived() && run.cycle() < cycles && run.step()) {
  }
  if (!has_arrived()) return false;
  script.seed = seed;
  script.cycles = run.cycle();
  std::erase_if(script.cues, [&](const Cue& cue) { return cue.cycle > script.cycles; });
  return true;
}

bool finds_seed(const Plan& plan, const Counterexample& found, Script& script, bool has_true_picks) {
  if (script.is_open) return false;
  if (shows(plan, found, script, 0, script.cycles)) return true;
  const model::Code& code = plan.model->code;
  const bool draws = std::ranges::count(code, model::Op::random, &model::Node::op) > 0;
  if (script.picks.empty() && !draws) return false;
  if (has_true_picks && !draws) {
    const auto seed = seed_for(script.picks);
    if (seed && shows(plan, found, script, *seed, script.cycles)) return true;
  }
  // Chance may find another way to the same end, if it has longer.
  const std::int64_t cycles = 4 * script.cycles + 100;
  const std::int64_t seeds = has_true_picks ? most_rehearsed / (std::ssize(code) + 100) / cycles : 0;
  for (std::int64_t seed = 0; seed <= seeds; ++seed) {
    if (shows(plan, found, script, static_cast<std::uint64_t>(seed), cycles)) return true;
  }
  return false;
}

/// From the stimuli of the script alone to all of the scope's.
std::vector<model::CheckScope> concrete_scopes(const Plan& plan, const Counterexample& found) {
  model::CheckScope whole = plan.scope;
  whole.timing = model::Timing::timed;
  whole.reals = model::Reals::exact;
  whole.counts_retries = whole.counts_timeouts = true;
  std::erase_if(whole.properties, [&](std::uint32_t id) {
    return plan.model->checking->properties[id].name != found.violation.property;
  });
  const auto is_cued = [&](auto has_it) { return std::ranges::any_of(found.script.cues, has_it); };

  model::CheckScope own = whole;
  std::erase_if(own.faults, [&](model::FaultId id) {
    return !is_cued([&](const Cue& cue) { return std::ranges::count(cue.begun, id) > 0; });
  });
  own.faults_pass = is_cued([](const Cue& cue) { return !cue.ended.empty(); });
  if (!found.script.is_open) {
    for (model::Allowance& each : own.allowances) {
      each.uses = 0;
      for (const Cue& cue : found.script.cues)
        each.uses += std::ranges::count(cue.requests, each.component, &engine::Request::component);
      each.uses = std::min(each.uses, whole.allowances[&each - own.allowances.data()].uses);
    }
    std::erase_if(own.allowances, [](const model::Allowance& each) { return each.uses == 0; });
    std::erase_if(own.inputs, [&](const model::InputScope& input) {
      return !is_cued(
          [&](const Cue& cue) { return std::ranges::count(cue.readings, input.sensor, &engine::Reading::sensor) > 0; });
    });
  }
  model::CheckScope any_fault = own;
  any_fault.faults = whole.faults;
  any_fault.most_faults = std::min<std::int64_t>(1, whole.most_faults);
  if (whole.faults.empty()) return {own, whole};
  return {own, any_fault, whole};
}

bool finds_concrete_script(const Plan& plan, Budget budget, Counterexample& found) {
  budget.states = most_concrete_states;
  budget.progress = nullptr;
  for (const model::CheckScope& scope : concrete_scopes(plan, found)) {
    const Plan concrete = make_plan(*plan.model, scope, true);
    budget.deadline = std::chrono::steady_clock::now() + longest_concrete_search;
    Search search(concrete, budget);
    search.run(0);
    const auto& breach = search.breach();
    if (!breach || breach->property != found.violation.property) continue;
    Script script = retell(search, *breach).script;
    if (!finds_seed(concrete, found, script, true)) continue;
    found.script = std::move(script);
    return true;
  }
  return false;
}

}  // namespace

void reproduce(const Plan& plan, const Budget& budget, Counterexample& found) {
  const bool is_abstract = plan.is_abstract();
  if (finds_seed(plan, found, found.script, !is_abstract)) return;
  const bool skips_periods = std::ranges::count(plan.repeats_always, true) > 0;
  if (found.kind == Counterexample::Kind::step && (is_abstract || skips_periods) &&
      finds_concrete_script(plan, budget, found))
    return;
  if (!plan.wider.empty()) {
    found.unreproduced = "it rests on an abstraction (" + plan.wider + "), so the bench may not be able to do it";
  } else if (!found.script.picks.empty()) {
    found.unreproduced = "the bench can do it, but no seed was found with which a run makes these choices";
  } else {
    found.unreproduced =
        "it rests on an abstraction (reports come in every cycle), so the bench may not be able to do it";
  }
}

}  // namespace modebench::verify
