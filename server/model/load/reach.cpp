#include "server/model/load/reach.hpp"

#include <algorithm>
#include <utility>

namespace modebench::model {

Reach::Reach(const Loader& loader, const Component& device) : model_(&loader.model) {
  for (FaultId id = 0; id < model_->faults.size(); ++id) {
    if (model_->faults[id].target == device.id) faults_[model_->faults[id].active].insert(id);
  }
  for (const Signal& signal : model_->signals) {
    if (signal.owner == no_id || model_->components[signal.owner].aboard != device.id) continue;
    const Symbol* const symbol = loader.symbols.exact(signal.name);
    if (symbol == nullptr || symbol->definition == nullptr)
      owned_[signal.owner].insert(model_->code[signal.value].slot);
  }
  for (const Component& component : model_->components) {
    if (component.aboard != device.id) continue;
    if (const auto* const machine = component.as<Machine>()) {
      for (const Event& event : machine->events) add_event(event);
      for (const Event& command : machine->commands) add_event(command);
    } else {
      add_supervisor(component);
    }
  }
  for (bool grew = true; grew;) {
    grew = false;
    for (const Flow& flow : flows_) grew = spread(flow) || grew;
  }
}

std::vector<FaultId> Reach::of(const Expression& expression) const {
  std::set<FaultId> found;
  for (const SlotId slot : expression.reads) {
    if (const auto each = faults_.find(slot); each != faults_.end())
      found.insert(each->second.begin(), each->second.end());
  }
  return {found.begin(), found.end()};
}

void Reach::Flow::assign(const Assignment& assignment) {
  read(assignment.index);
  read(assignment.value);
  for (SlotId offset = 0; offset < std::max(assignment.size, 1U); ++offset) to.insert(assignment.slot + offset);
}

void Reach::add_event(const Event& event) {
  Flow guarded;
  guarded.read(event.guard);
  Effects rest = event.effects;
  // Without calls, no assignment can depend on another.
  if (rest.calls.empty()) {
    for (const Assignment& assignment : std::exchange(rest.assignments, {}))
      flows_.emplace_back(guarded).assign(assignment);
  }
  std::set<const Operation*> seen;
  add_whole(rest, guarded, seen);
  flows_.push_back(std::move(guarded));
}

void Reach::add_whole(const Effects& effects, Flow& flow, std::set<const Operation*>& seen) {
  for (const Assignment& assignment : effects.assignments) flow.assign(assignment);
  std::vector<ComponentId> moved = effects.resets;
  for (const ModeRequest& request : effects.requests) moved.push_back(request.component);
  for (const ComponentId id : moved) flow.to.insert(owned_[id].begin(), owned_[id].end());
  for (const Call& call : effects.calls) {
    if (call.component == no_id) continue;
    for (const Expression& argument : call.arguments) flow.read(argument);
    const Operation& operation = model_->components[call.component].get<Machine>().operations[call.operation];
    if (!seen.insert(&operation).second) continue;
    flow.read(operation.returned);
    add_whole(operation.effects, flow, seen);
  }
}

/// All that a manager or an FMS reads can reach all that it has.
void Reach::add_supervisor(const Component& component) {
  Flow flow{owned_[component.id], owned_[component.id]};
  for (const ErrorCondition& condition : component.errors.conditions) flow.read(condition.when);
  if (const auto* const fms = component.as<Fms>()) {
    flow.read(fms->when);
    for (const FmsTest& test : fms->tests) flow.read(test.passes);
    for (const FmsChannel& channel : fms->channels) {
      flow.read(channel.source);
      if (channel.sensor != no_id) flow.from.insert(model_->sensors[channel.sensor].slot);
    }
  } else if (const auto* const manager = component.as<Manager>()) {
    std::set<const Operation*> seen;
    for (const Rule& rule : manager->rules) flow.read(rule.when);
    for (const Mode& mode : manager->modes) {
      flow.read(mode.entry);
      for (const ScenarioStep& step : mode.steps) flow.read(step.gate);
      add_whole(mode.effects, flow, seen);
    }
    for (const Child& child : manager->children) {
      const std::set<SlotId>& slots = owned_[child.component];
      flow.from.insert(slots.begin(), slots.end());
      if (model_->components[child.component].as<Manager>() != nullptr) flow.to.insert(slots.begin(), slots.end());
    }
  }
  flows_.push_back(std::move(flow));
}

bool Reach::spread(const Flow& flow) {
  const std::vector<FaultId> coming = of({.reads = {flow.from.begin(), flow.from.end()}});
  bool grew = false;
  for (const FaultId fault : coming) {
    for (const SlotId slot : flow.to) grew = faults_[slot].insert(fault).second || grew;
  }
  return grew;
}

}  // namespace modebench::model
