#include "server/engine/recovery.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "server/engine/effects.hpp"
#include "server/engine/fms.hpp"
#include "server/engine/planning.hpp"
#include "server/engine/supervision.hpp"
#include "server/engine/transitions.hpp"
#include "server/engine/unit.hpp"

namespace modebench::engine {
namespace {

using model::Component;
using model::contains;
using model::Health;
using model::initial_mode;
using model::Manager;

bool is_suspended(const Step& step, const Component& component) {
  return component.retries.health != no_id && health(step.values, component) == Health::suspended;
}

/// Where the root is heading for now.
ModeId destination(const Step& step, const Manager& root) {
  if (step.values[root.halted].is_true()) return initial_mode;
  const ModeId goal = step.mode(root.goal);
  if (!step.values[root.rollback].known()) return goal;
  return root.at_or_below(goal, step.mode(root.rollback)) ? goal : step.mode(root.rollback);
}

void halt(Step& step, const Component& root, model::ErrorId error, Seq cause) {
  const auto& manager = root.get<Manager>();
  // Errors still on their way up are in the log, and can no longer change the outcome.
  for (const ComponentId id : manager.descendants) clear_errors(step, step.component(id));
  clear_errors(step, root);
  step.set(root.errors.first, error, cause);
  step.set(manager.halted, true, cause);
  step.values[manager.rollback] = {};
  replan(step, root, initial_mode, cause);
}

/// Aboard a unit, it halts only the managers there.
void safe_the_bench(Step& step, const Component& root, model::ErrorId error, const char* reason) {
  const std::string detail = fmt::format("{} {}; {}", root.errors.names[error], reason,
                                         root.is_emulation() ? "the managers aboard are halted until they are reset"
                                                             : "the bench is safed until an operator resets it");
  const Seq seq = step.journal.error({&root, "HALTED", detail, step.causes.raised(root.id, error)});
  if (!root.is_emulation()) send_safing_sequence(step, seq);
  halt(step, root, error, seq);
  for (const Component& other : step.model.components) {
    if (other.parent != no_id || other.modes() == nullptr || other.aboard != root.aboard) continue;
    if (!other.is_top_manager()) {
      ask_unit(step, other, initial_mode, seq);
    } else if (step.values[other.get<Manager>().halted].is_false()) {
      halt(step, other, model::built_in::safed,
           raise(step, other, model::built_in::safed, root.name + " has halted", seq));
    }
  }
}

const model::Rule* rule_for(Step& step, const Component& root, model::ErrorId error) {
  for (const model::Rule& rule : root.get<Manager>().rules) {
    if (contains(rule.errors, error) && step.holds(rule.when, root)) return &rule;
  }
  return nullptr;
}

/// A rule that names its errors must do without their unit. One for every error is only a ceiling.
void check_rule(Step& step, const Component& root, const model::Rule& rule, model::ErrorId error) {
  const auto& manager = root.get<Manager>();
  if (rule.errors == ~model::ErrorSet{0}) return;
  const Component* culprit = nullptr;
  for (const ComponentId id : manager.sources[error]) {
    if (!is_suspended(step, in_use(step.model, step.values, step.component(id)))) continue;
    if (!needs(step.model, manager, rule.to, id)) return;
    culprit = &step.component(id);
  }
  if (culprit == nullptr) return;
  const std::string detail =
      fmt::format("{}: the rule for {} leads to {}, which needs the failed {}", rule.where.text(),
                  root.errors.names[error], manager.modes[rule.to].name, culprit->name);
  step.journal.violation(nullptr, {&root, "BAD_RULE", detail, step.causes.raised(root.id, error)});
}

bool may_climb(const Step& step, const Component& root) {
  const auto& manager = root.get<Manager>();
  const auto is_troubled = [&](ComponentId id) {
    const Component& each = step.component(id);
    return each.as<Manager>() != nullptr && step.members(each.errors.holding) != 0;
  };
  return step.values[manager.setbacks].as_integer() <= manager.retries && !is_troubled(root.id) &&
         std::ranges::none_of(manager.descendants, is_troubled);
}

bool is_taken_as_spent(const Step& step, model::SlotId count) {
  return step.workspace.abstraction != nullptr && step.workspace.abstraction->is_spent(count);
}

void count_setback(Step& step, const Component& root, Seq cause) {
  const auto& manager = root.get<Manager>();
  if (step.values[manager.setbacks].as_integer() < manager.retries && is_taken_as_spent(step, manager.setbacks))
    step.values[manager.setbacks] = Value::integer(manager.retries);
  if (step.values[manager.setbacks].as_integer() == manager.retries) {
    const std::string detail = fmt::format(
        "after {} rollback(s) it climbs no more, until a mode is requested or it is reset", manager.retries + 1);
    step.journal.error({&root, "GAVE_UP", detail, cause});
  }
  tick(step.values, manager.setbacks, manager.retries + 1);
}

void try_again(Step& step, const Component& device, Seq cause) {
  if (step.values[device.retries.failures].as_integer() <= device.retries.allowed &&
      !is_taken_as_spent(step, device.retries.failures)) {
    restore(step, device, cause);
    return;
  }
  const Component* const other = twin(step.model, device);
  const bool replaced = other != nullptr && health(step.values, *other) != Health::failed;
  const std::string detail = fmt::format("given up after {} failure(s); {}", device.retries.allowed + 1,
                                         replaced ? other->name + " stands in" : "nothing can stand in");
  const Seq seq = step.journal.error({&device, "FAILED", detail, step.causes[device.retries.health]});
  step.set(device.retries.health, Health::failed, seq);
  choose_device(step, device, seq);
}

}  // namespace

void restore(Step& step, const Component& device, Seq cause) {
  step.set(device.retries.health, Health::healthy, cause);
  // A condition that still holds is then raised anew.
  step.set_members(device.errors.holding, 0);
  step.set_members(device.errors.passed, 0);
  if (device.as<model::Fms>() != nullptr) restart_fms(step, device, cause);
}

void choose_device(Step& step, const Component& device, Seq cause) {
  const Component* const other = twin(step.model, device);
  if (other == nullptr || device.parent == no_id) return;
  const Component& primary = device.get<model::Unit>().spare != no_id ? device : *other;
  const Component& current = in_use(step.model, step.values, primary);
  if (health(step.values, current) != Health::failed || has_error(step, current)) return;
  if (health(step.values, &current == &device ? *other : device) == Health::failed) return;
  step.set(primary.get<model::Unit>().on_spare, &current == &primary, cause);
}

void recover(Step& step, const Component& root) {
  const auto& manager = root.get<Manager>();
  const model::ErrorSet pending = step.members(root.errors.pending);
  if (step.values[manager.halted].is_true()) {
    step.set_members(root.errors.pending, 0);
    replan(step, root, initial_mode, step.causes[manager.halted]);
    return;
  }

  const ModeId next = step.mode(manager.next);
  const bool must_leave =
      contains(pending, model::built_in::timeout) || (is_stable(step, manager) && !is_intact(step, root));
  ModeSet ceiling = manager.modes[next].at_or_below & ~(must_leave ? model::only(next) : 0);
  Seq cause = no_seq;
  for (model::ErrorId error = 0; error < root.errors.names.size(); ++error) {
    if (!contains(pending, error)) continue;
    const model::Rule* const rule = rule_for(step, root, error);
    if (rule == nullptr || rule->unrecoverable || ceiling == 0) {
      const char* const reason = rule == nullptr ? "has no rule" : "is unrecoverable";
      safe_the_bench(step, root, error, ceiling == 0 ? "arose with no lower mode left" : reason);
      return;
    }
    check_rule(step, root, *rule, error);
    const ModeSet lowered = ceiling & manager.modes[rule->to].at_or_below;
    if (std::exchange(ceiling, lowered) != lowered || cause == no_seq) cause = step.causes.raised(root.id, error);
  }

  const ModeId aim = highest(manager, ceiling & Planner(step.model, step.values).reachable(manager));
  const auto suspended = [&](ComponentId id) { return is_suspended(step, step.component(id)); };
  if (aim != next && std::ranges::none_of(manager.descendants, suspended)) count_setback(step, root, cause);
  clear_errors(step, root);
  step.set(manager.rollback, aim, cause);
  replan(step, root, destination(step, manager), cause);
}

void pursue(Step& step, const Component& root) {
  const auto& manager = root.get<Manager>();
  const Seq cause = std::max(step.causes[manager.next], step.causes[manager.goal]);
  const bool rolling_back = step.values[manager.rollback].known();
  const bool halted = step.values[manager.halted].is_true();
  if ((rolling_back || halted) && move_towards(step, root, destination(step, manager), true, cause)) return;
  if (halted || (rolling_back && !is_stable(step, manager))) return;

  if (is_stable(step, manager)) {
    step.values[manager.rollback] = {};
    listen_afresh(step, root);
    bool restored = false;
    for (const ComponentId id : manager.descendants) {
      if (!is_suspended(step, step.component(id))) continue;
      try_again(step, step.component(id), cause);
      restored = true;
    }
    // They get a step of their own first: an error that persists then shows before the climb and not during it.
    if (restored) return;
    if (step.mode(manager.last) == step.mode(manager.goal)) {
      step.values[manager.setbacks] = Value::integer(0);
      return;
    }
  }
  const bool free = may_climb(step, root);
  const bool moved = move_towards(step, root, step.mode(manager.goal), free, cause);
  // It is as high as its units and gates allow, so it has recovered.
  if (free && !moved && is_stable(step, manager)) step.values[manager.setbacks] = Value::integer(0);
}

}  // namespace modebench::engine
