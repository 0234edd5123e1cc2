#include "server/bench/random_operator.hpp"

#include <algorithm>

#include "support/limits.hpp"

namespace modebench::bench {
namespace {

// In cycles. A lasting fault that nothing notices ends by itself too, or such faults would pile up.
constexpr double passing_share = 0.8;
constexpr double saved_share = 0.5;
constexpr std::uint64_t longest_passing = 40;
constexpr std::uint64_t longest_lasting = 1000;
constexpr std::uint64_t mean_time_between_rounds = 100;

/// Keeps its numbers apart from those of the model, which has the same seed.
constexpr std::uint64_t own_stream = 0x6661756C7473;

bool is_rolling_back(const Run& run) {
  return std::ranges::any_of(run.setup().model->components, [&](const model::Component& each) {
    const Value decreasing = Value::integer(static_cast<int>(model::Status::decreasing));
    return each.is_root_manager() && run.values()[each.get<model::Manager>().status] == decreasing;
  });
}

bool is_off(const Run& run, const model::Component& component) {
  const auto* unit = component.as<model::Unit>();
  return unit != nullptr && !unit->modes.empty() && run.values()[unit->target] == Value::integer(model::initial_mode);
}

}  // namespace

RandomOperator::RandomOperator(const Setup& setup, double probability, std::uint64_t seed)
    : probability_(probability),
      random_(seed ^ own_stream),
      can_roll_back_(std::ranges::any_of(setup.model->components, &model::Component::is_root_manager)) {
  for (const model::Fault& fault : setup.model->faults) {
    const Wiring::Unit* const unit = setup.wiring.find(fault.target);
    if (unit == nullptr || unit->placement != Placement::real) faults_.push_back(&fault);
  }
  if (faults_.empty())
    throw Error(Failure::invalid, "NO_FAULTS",
                "--random-faults needs a machine or an emulated unit that declares faults");
}

void RandomOperator::act(Run& run) {
  if (random_.below(mean_time_between_rounds) == 0) repair(run);
  if (has_saved_fault_ && is_rolling_back(run)) {
    has_saved_fault_ = false;
    start_fault(run, true);
  }
  if (random_.fraction() >= probability_) return;
  if (!has_saved_fault_ && can_roll_back_ && random_.fraction() < saved_share) {
    has_saved_fault_ = true;
  } else {
    start_fault(run, false);
  }
}

void RandomOperator::start_fault(Run& run, bool aimed) {
  if (run.faults().size() >= limits::faults_at_once) return;
  const model::Model& model = *run.setup().model;
  std::vector<const model::Fault*> candidates = faults_;
  if (aimed)
    std::erase_if(candidates, [&](const model::Fault* each) { return is_off(run, model.components[each->target]); });
  if (candidates.empty()) candidates = faults_;
  const model::Fault& fault = *candidates[random_.below(candidates.size())];
  const std::uint64_t longest = random_.fraction() < passing_share ? longest_passing : longest_lasting;
  const auto cycles = static_cast<std::int64_t>(1 + random_.below(longest));
  const Duration duration = std::min<Duration>(model.cycle, std::chrono::days(1)) * cycles;
  run.inject(caller_, {.target = model.components[fault.target].name, .fault = fault.name, .duration = duration});
}

void RandomOperator::repair(Run& run) const {
  const model::Store& values = run.values();
  for (const model::Component& component : run.setup().model->components) {
    if (component.is_root_manager()) {
      const auto& manager = component.get<model::Manager>();
      if (values[manager.halted].is_false() && values[manager.setbacks].as_integer() <= manager.retries) continue;
      run.clear(caller_, {});
    } else {
      if (component.retries.health == model::no_id || component.is_emulation()) continue;
      if (values[component.retries.health] != Value::integer(static_cast<int>(model::Health::failed))) continue;
      if (std::ranges::count(run.faults(), component.name, &ScheduledFault::target) > 0)
        run.clear(caller_, {component.name});
    }
    run.reset(caller_, component.name);
  }
}

}  // namespace modebench::bench
