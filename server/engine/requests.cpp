#include "server/engine/requests.hpp"

#include <fmt/core.h>

#include "server/engine/planning.hpp"
#include "server/engine/recovery.hpp"
#include "server/engine/supervision.hpp"
#include "server/engine/transitions.hpp"
#include "server/engine/unit.hpp"
#include "support/text.hpp"

namespace modebench::engine {
namespace {

using model::Component;
using model::Manager;

std::string failed_below(const Step& step, const Manager& manager) {
  std::vector<std::string> names;
  for (const ComponentId id : manager.descendants) {
    const Component& each = step.component(id);
    if (each.retries.health != no_id && health(step.values, each) == model::Health::failed) names.push_back(each.name);
  }
  return join(names);
}

void repair(Step& step, const Component& device, Seq cause) {
  step.set(device.retries.failures, 0, cause);
  restore(step, device, cause);
  // A manager must still hear of the error, since it has to switch the unit on again.
  if (device.parent == no_id) clear_errors(step, device);
}

}  // namespace

std::string request_mode(Step& step, const Component& component, ModeId mode, Seq cause) {
  for (const Component& root : step.model.components) {
    if (mode == model::initial_mode || !root.is_top_manager() || root.aboard != component.aboard) continue;
    if (step.values[root.get<Manager>().halted].is_false()) continue;
    if (&root == &component || !component.is_top_manager()) return root.name + " is halted; reset it first";
  }
  const auto* manager = component.as<Manager>();
  if (manager == nullptr) {
    if (mode != model::initial_mode && health(step.values, component) != model::Health::healthy) {
      return component.name + " has failed; reset it first";
    }
    ask_unit(step, component, mode, cause);
    return "";
  }
  if (!model::contains(Planner(step.model, step.values, true).reachable(*manager), mode)) {
    return fmt::format("{} cannot be reached while these have failed: {}", manager->modes[mode].name,
                       failed_below(step, *manager));
  }
  step.set(manager->goal, mode, cause);
  step.values[manager->setbacks] = Value::integer(0);
  if (!error_in_flight(step, component) && (!is_stable(step, *manager) || keeps_entry(step, component)))
    pursue(step, component);
  return "";
}

void reset(Step& step, const Component& component, Seq cause) {
  const auto* manager = component.as<Manager>();
  if (manager == nullptr) {
    repair(step, component, cause);
    const auto* unit = component.as<model::Unit>();
    if (unit != nullptr && unit->spare != no_id) repair(step, step.component(unit->spare), cause);
    choose_device(step, component, cause);
    return;
  }
  if (component.parent == no_id) {
    if (step.values[manager->halted].is_true()) clear_errors(step, component);
    step.set(manager->halted, false, cause);
    step.set(manager->setbacks, 0, cause);
    step.causes[manager->goal] = cause;
  }
  if (model::contains(step.members(component.errors.holding), model::built_in::timeout))
    step.values[manager->timer] = Value::integer(0);
  step.set_members(component.errors.holding, 0);
  step.set_members(component.errors.passed, 0);
  for (const model::Child& child : manager->children) reset(step, step.component(child.component), cause);
}

}  // namespace modebench::engine
