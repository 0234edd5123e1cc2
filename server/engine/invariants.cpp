#include "server/engine/invariants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "server/engine/transitions.hpp"

namespace modebench::engine {
namespace {

const model::Component* owner_of(const Step& step, const model::Invariant& invariant) {
  return invariant.owner == no_id ? nullptr : &step.component(invariant.owner);
}

Workspace::Breach breach_of(Step& step, const model::Invariant& invariant, Value verdict) {
  return {verdict.known() ? "INVARIANT_BROKEN" : "INVARIANT_UNKNOWN",
          fmt::format("{}: {}", invariant.name, step.explain(invariant.condition)),
          step.causes.of(invariant.condition)};
}

/// Whether the readings of that moment break it in the present state too.
bool still_breaks(const Step& step, const model::Invariant& invariant, const model::Store& then) {
  model::Store values = step.values;
  for (const model::Sensor& sensor : step.model.sensors) {
    if (sensor.source == model::Sensor::Source::computed) continue;
    values.set(sensor.slot, sensor.type.is_text() ? then.text(sensor.slot) : then[sensor.slot]);
  }
  return !model::Evaluator(step.model.code, values, nullptr, step.workspace.abstraction)
              .run(invariant.condition.root)
              .is_true();
}

bool is_in_force(const Step& step, model::InvariantId id) {
  const model::Invariant& invariant = step.model.invariants[id];
  if (!invariant.of_manager) return true;
  const auto& manager = step.component(invariant.owner).get<model::Manager>();
  return is_stable(step, manager) && std::ranges::count(manager.modes[step.mode(manager.last)].invariants, id) > 0;
}

/// Gives what was held against it earlier, if that still stands.
std::optional<Workspace::Breach> take_earlier(Step& step, model::InvariantId id) {
  auto earlier = std::exchange(step.workspace.breaches[id], std::nullopt);
  if (earlier && earlier->readings && !still_breaks(step, step.model.invariants[id], *earlier->readings))
    earlier.reset();
  return earlier;
}

}  // namespace

void judge(Step& step, model::InvariantId id, bool lenient) {
  const model::Invariant& invariant = step.model.invariants[id];
  const Value verdict = step.evaluate(invariant.condition, owner_of(step, invariant));
  if (lenient && !verdict.known()) return;
  step.workspace.judged[id] = true;
  if (verdict.is_true() && !step.workspace.breaches[id]) return;
  const auto earlier = take_earlier(step, id);
  if ((verdict.is_true() && !earlier) || !step.is_news(&invariant)) return;
  const Workspace::Breach breach = earlier ? *earlier : breach_of(step, invariant, verdict);
  step.journal.violation(&invariant, {owner_of(step, invariant), breach.error, breach.detail, breach.cause});
}

void judge_later(Step& step, model::InvariantId id) {
  const model::Invariant& invariant = step.model.invariants[id];
  const Value verdict = step.evaluator.run(invariant.condition.root);
  auto breach = take_earlier(step, id);
  if (!breach && !verdict.is_true()) breach = breach_of(step, invariant, verdict);
  if (breach) breach->readings.reset();
  step.workspace.breaches[id] = std::move(breach);
}

void excuse(Step& step, model::InvariantId id) { step.workspace.breaches[id].reset(); }

void judge_in_passing(Step& step, const model::Sensor& sensor) {
  for (model::InvariantId id = 0; id < step.model.invariants.size(); ++id) {
    const model::Invariant& invariant = step.model.invariants[id];
    const auto& reads = invariant.condition.reads;
    if (!std::ranges::binary_search(reads, sensor.slot)) continue;
    if (step.workspace.breaches[id] || !is_in_force(step, id)) continue;
    const Value verdict = step.evaluator.run(invariant.condition.root);
    // Other signals may be yet to come in this cycle, so having no value counts only if this one is the reason.
    const Value reading = step.values[sensor.slot];
    const bool is_broken = !reading.known() || (reading.is_real() && std::isnan(reading.as_real()));
    if (verdict.is_true() || (!verdict.known() && !is_broken)) continue;
    Workspace::Breach& breach = step.workspace.breaches[id].emplace(breach_of(step, invariant, verdict));
    breach.detail += ", for a reading that a later one replaced in the same cycle";
    breach.readings = step.values;
  }
}

}  // namespace modebench::engine
