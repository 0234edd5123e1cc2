// What a component can evaluate in its turn.

#include <algorithm>

#include "server/verify/plan/stages.hpp"

namespace modebench::verify {
namespace {

class TurnMarker {
 public:
  TurnMarker(const Plan& plan, std::vector<bool>& marks) : plan_(&plan), marks_(&marks) {}

  bool mark(const model::Component& component) {
    for (const model::ErrorCondition& each : component.errors.conditions) mark(each.when);
    if (const auto* machine = component.as<model::Machine>()) return mark(component, *machine);
    if (const auto* unit = component.as<model::Unit>()) mark(*unit);
    if (const auto* fms = component.as<model::Fms>()) mark(*fms);
    return component.as<model::Manager>() == nullptr;
  }

 private:
  void mark(const model::Expression& expression) { mark_operands(plan_->model->code, expression.root, *marks_); }

  void mark(const std::vector<model::Send>& sends) {
    for (const model::Send& send : sends) {
      for (const model::Expression& argument : send.arguments) mark(argument);
      const auto& unit = plan_->model->components[send.unit].get<model::Unit>();
      mark(unit.command(send.command).when);
      if (unit.spare != no_id) mark(plan_->model->components[unit.spare].get<model::Unit>().command(send.command).when);
    }
  }

  bool mark(const model::Event& event) {
    mark(event.guard);
    for (const model::Assignment& each : event.effects.assignments) {
      mark(each.index);
      mark(each.value);
    }
    mark(event.effects.sends);
    return event.effects.calls.empty() && event.effects.requests.empty();
  }

  bool mark(const model::Component& component, const model::Machine& machine) {
    for (std::uint32_t index = 0; index < machine.commands.size(); ++index) {
      const auto asks = [&](const Action& each) {
        return each.request.component == component.id && each.request.index == index;
      };
      const bool can_come = component.is_emulation() || std::ranges::any_of(plan_->actions, asks);
      if (can_come && !mark(machine.commands[index])) return false;
    }
    return std::ranges::all_of(machine.events, [&](const model::Event& event) { return mark(event); });
  }

  void mark(const model::Unit& unit) {
    for (const model::UnitCommand& command : unit.commands) mark(command.when);
    for (const model::UnitMode& mode : unit.modes) {
      mark(mode.entry);
      mark(mode.sends);
    }
  }

  void mark(const model::Fms& fms) {
    mark(fms.when);
    for (const model::FmsChannel& channel : fms.channels) mark(channel.source);
    for (const model::FmsTest& test : fms.tests) mark(test.passes);
  }

  const Plan* plan_;
  std::vector<bool>* marks_;
};

}  // namespace

bool mark_turn(const Plan& plan, const model::Component& component, std::vector<bool>& marks) {
  return TurnMarker(plan, marks).mark(component);
}

}  // namespace modebench::verify
