// The slots that count time. One that is not found here is a value like any other, and is ticked through.

#include <algorithm>
#include <cmath>
#include <set>

#include "server/verify/plan/stages.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

using model::Memory;

Timer counting_to(SlotId slot, std::int64_t limit) { return {.slot = slot, .limits = {limit}, .length = limit}; }

template <typename Modes>
Timer deadline_timer(SlotId slot, SlotId target, const Modes& modes) {
  Timer timer{.slot = slot, .selector = target, .is_open = true};
  for (const auto& mode : modes) timer.limits.push_back(mode.deadline);
  timer.length = std::ranges::max(timer.limits);
  return timer;
}

void add_memory_timer(std::vector<Timer>& timers, const Memory& memory, const Flow& flow, std::int64_t cycle) {
  if (memory.kind == Memory::Kind::held) {
    timers.push_back(counting_to(memory.slot, memory.limit));
    timers.back().is_held = timers.back().is_open = true;
  }
  if (memory.kind == Memory::Kind::held || memory.kind == Memory::Kind::old) return;
  const Cuts cuts = flow.cuts_of(memory.slot);
  if (!cuts.are_all) return;
  // The first ages that are at least each constant, and above it.
  std::set<std::int64_t> limits{cycle};
  for (const Value cut : cuts.constants) {
    const std::int64_t time = std::clamp<std::int64_t>(cut.as_integer(), 0, INT64_MAX - 2 * cycle);
    limits.insert({(time + cycle - 1) / cycle * cycle, (time / cycle + 1) * cycle});
  }
  timers.push_back({.slot = memory.slot,
                    .step = cycle,
                    .limits = {limits.begin(), limits.end()},
                    .length = *limits.rbegin() / cycle,
                    .is_age = true});
}

void add_unit_timers(std::vector<Timer>& timers, const model::Component& device) {
  const auto& unit = device.get<model::Unit>();
  if (!unit.modes.empty()) timers.push_back(deadline_timer(unit.timer, unit.target, unit.modes));
  if (unit.timeout > 0) {
    timers.push_back(counting_to(unit.silence, unit.timeout));
    timers.back().is_open = true;
    timers.back().silence_of = device.id;
  }
  if (unit.reporting.countdown != no_id && unit.reporting.period > 1) {
    timers.push_back({.slot = unit.reporting.countdown,
                      .step = -1,
                      .limits = {0},
                      .length = unit.reporting.period - 1,
                      .is_open = true});
  }
}

}  // namespace

std::vector<Timer> find_timers(const Plan& plan, const Flow& flow) {
  const model::Model& model = *plan.model;
  std::vector<Timer> timers;
  for (const auto* memories : {&model.memories, &plan.memories}) {
    for (const Memory& memory : *memories) add_memory_timer(timers, memory, flow, model.cycle.count());
  }
  for (const model::Component& each : model.components) {
    if (const auto* manager = each.as<model::Manager>()) {
      timers.push_back(deadline_timer(manager->timer, manager->next, manager->modes));
    } else if (each.as<model::Unit>() != nullptr) {
      add_unit_timers(timers, each);
    }
  }
  for (const std::uint32_t id : plan.scope.properties) {
    const model::Property& property = model.checking->properties[id];
    if (property.waiting != no_id) timers.push_back(counting_to(property.waiting, property.cycles));
  }
  return timers;
}

void plan_repeats(Plan& plan) {
  std::vector<std::string> names;
  for (const model::Component& each : plan.model->components) {
    const auto* unit = each.as<model::Unit>();
    if (unit == nullptr || unit->emulation == no_id || unit->reporting.period == 1) continue;
    const auto is_sent_on_change = [&](const model::TelemetryField& field) {
      return (!field.emulated.present() || field.last_sent != no_id) && plan.model->sensors[field.sensor].age == no_id;
    };
    plan.repeats_always[each.id] = std::ranges::all_of(unit->telemetry, is_sent_on_change) &&
                                   (unit->timeout == 0 || unit->reporting.period < unit->timeout);
    if (plan.repeats_always[each.id] && unit->spare_of == no_id) names.push_back(each.name);
  }
  if (!names.empty())
    plan.abstractions.push_back("unchanged telemetry is repeated in every cycle, not at its period: " + join(names));
}

}  // namespace modebench::verify
