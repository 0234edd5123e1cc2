#include "server/engine/transitions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/engine/effects.hpp"
#include "server/engine/planning.hpp"
#include "server/engine/supervision.hpp"
#include "server/engine/unit.hpp"

namespace modebench::engine {
namespace {

using model::Component;
using model::contains;
using model::initial_mode;
using model::Manager;
using model::Status;

bool is_settled(const Step& step, const Component& named, const std::vector<ModeId>& accepted) {
  const Component& child = in_use(step.model, step.values, named);
  const auto is_accepted = [&](model::SlotId slot) {
    return std::ranges::find(accepted, step.mode(slot)) != accepted.end();
  };
  if (const auto* manager = child.as<Manager>()) {
    const bool lapsed = contains(step.members(child.errors.holding), model::built_in::entry_lost);
    return is_stable(step, *manager) && !lapsed && step.mode(manager->last) == step.mode(manager->goal) &&
           is_accepted(manager->last);
  }
  if (child.modes() == nullptr)
    return accepted.front() == initial_mode || health(step.values, child) == model::Health::healthy;
  const auto& unit = child.get<model::Unit>();
  return !step.values[unit.timer].known() && step.mode(unit.mode) == step.mode(unit.goal) && is_accepted(unit.mode);
}

/// Asks each child for the first accepted mode that its healthy units allow.
void pass_down(Step& step, const Manager& manager, Seq cause) {
  const model::Mode& mode = manager.modes[step.mode(manager.next)];
  for (std::size_t index = 0; index < manager.children.size(); ++index) {
    const Component& child = step.component(manager.children[index].component);
    if (child.modes() == nullptr) continue;
    const ModeSet offered = Planner(step.model, step.values).offers(child);
    const auto found = std::ranges::find_if(mode.accepts[index], [&](ModeId each) { return contains(offered, each); });
    const ModeId goal = found == mode.accepts[index].end() ? initial_mode : *found;
    if (const auto* below = child.as<Manager>()) {
      step.set(below->goal, goal, cause);
      replan(step, child, goal, cause);
    } else {
      ask_unit(step, in_use(step.model, step.values, child), goal, cause);
    }
  }
}

void forget_built_in_errors(Step& step, const Component& component) {
  begins(step, component, model::built_in::timeout, false);
  begins(step, component, model::built_in::entry_lost, false);
}

void to_mode(Step& step, const Component& component, ModeId target, Seq cause) {
  const auto& manager = component.get<Manager>();
  step.values[manager.previous] = step.values[manager.next];
  step.values[manager.next] = Value::integer(target);
  step.values[manager.timer] = Value::integer(0);
  forget_built_in_errors(step, component);
  if (component.parent == no_id) listen_afresh(step, component);
  const Seq seq = record_transition(step, component, cause);
  apply(step, component, manager.modes[target].effects, seq);
  pass_down(step, manager, seq);
}

}  // namespace

const Component& root_of(const Step& step, const Component& component) {
  return component.parent == no_id ? component : root_of(step, step.component(component.parent));
}

void listen_afresh(Step& step, const Component& root) {
  step.set_members(root.errors.passed, 0);
  for (const ComponentId id : root.get<Manager>().descendants) {
    if (step.component(id).as<Manager>() != nullptr) step.set_members(step.component(id).errors.passed, 0);
  }
}

bool error_in_flight(const Step& step, const Component& root) {
  const auto pending = [&](ComponentId id) { return has_error(step, step.component(id)); };
  return has_error(step, root) || std::ranges::any_of(root.get<Manager>().descendants, pending);
}

const Component* straggler(const Step& step, const Manager& manager, ModeId mode) {
  for (std::size_t index = 0; index < manager.children.size(); ++index) {
    const Component& child = step.component(manager.children[index].component);
    if (!is_settled(step, child, manager.modes[mode].accepts[index])) return &child;
  }
  return nullptr;
}

bool keeps_entry(Step& step, const Component& component) {
  const auto& manager = component.get<Manager>();
  const ModeId mode = step.mode(manager.last);
  if (straggler(step, manager, mode) != nullptr) return false;
  if (!manager.modes[mode].entry.present()) return true;
  // A bench starts in its initial mode before any telemetry has come.
  const Value entry = step.evaluate(manager.modes[mode].entry, &component);
  return mode == initial_mode ? !entry.is_false() : entry.is_true();
}

bool is_intact(Step& step, const Component& component) {
  return keeps_entry(step, component) &&
         std::ranges::all_of(component.get<Manager>().children, [&](const model::Child& each) {
           const Component& child = step.component(each.component);
           return child.as<Manager>() == nullptr || is_intact(step, child);
         });
}

std::string obstacle(Step& step, const Component& component) {
  const auto& manager = component.get<Manager>();
  const ModeId target = step.mode(manager.next);
  const Component* const child = straggler(step, manager, target);
  if (child != nullptr) return fmt::format("{} is not ready", in_use(step.model, step.values, *child).name);
  return step.explain(manager.modes[target].entry);
}

Seq record_transition(Step& step, const Component& component, Seq cause) {
  const auto& manager = component.get<Manager>();
  const ModeId previous = step.mode(manager.previous);
  const ModeId next = step.mode(manager.next);
  Status status = manager.at_or_below(previous, next) ? Status::increasing : Status::decreasing;
  if (previous == next) status = Status::stable;
  const Seq seq = step.journal.transition(component, {step.mode(manager.last), previous, next, status}, cause);
  step.set(manager.status, status, seq);
  for (const model::SlotId slot : {manager.last, manager.previous, manager.next}) step.causes[slot] = seq;
  return seq;
}

void complete(Step& step, const Component& component) {
  const auto& manager = component.get<Manager>();
  step.values[manager.last] = step.values[manager.previous] = step.values[manager.next];
  step.values[manager.timer] = {};
  forget_built_in_errors(step, component);
  record_transition(step, component, step.causes[manager.next]);
}

bool move_towards(Step& step, const Component& component, ModeId goal, bool may_climb, Seq cause) {
  const auto& manager = component.get<Manager>();
  const Planner planner(step.model, step.values);
  const ModeSet route = planner.route(manager, goal);
  const ModeId next = step.mode(manager.next);
  if (!contains(route, next)) {
    to_mode(step, component, highest(manager, route & planner.below_position(manager)), cause);
    return true;
  }
  if (!may_climb || !is_stable(step, manager)) return false;
  for (const model::ScenarioStep& each : manager.modes[next].steps) {
    if (!contains(route, each.to) || !step.holds(each.gate, component)) continue;
    to_mode(step, component, each.to, std::max(cause, step.causes.of(each.gate)));
    return true;
  }
  return false;
}

void replan(Step& step, const Component& component, ModeId goal, Seq cause) {
  // Refused for now; the root asks again when this error reaches it.
  if (has_error(step, component)) return;
  const auto& manager = component.get<Manager>();
  const ModeId next = step.mode(manager.next);
  if (move_towards(step, component, goal, true, cause)) return;
  if (!is_stable(step, manager)) {
    pass_down(step, manager, cause);
  } else if (next != initial_mode && !is_intact(step, component)) {
    // A stable manager's children must be stable, so it enters its mode afresh from below.
    const ModeSet below = manager.modes[next].at_or_below & ~model::only(next);
    to_mode(step, component, highest(manager, below & Planner(step.model, step.values).usable(manager)), cause);
  }
}

}  // namespace modebench::engine
