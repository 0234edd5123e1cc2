#include "server/verify/refinement/view.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/verify/finite/declared_signals.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

/// Why the component cannot be stepped by itself; empty if it can.
std::string obstacle_to(const model::Model& model, const model::Component& component,
                        const std::vector<bool>& present) {
  const auto* const machine = component.as<model::Machine>();
  if (component.is_emulation()) return present[component.aboard] ? "" : "it is part of a unit's emulation";
  if (machine == nullptr)
    return fmt::format("its kind is {}; name the machines under 'components'", component.kind_name());
  if (machine->part_of == model::no_id || present[machine->part_of]) return "";
  return fmt::format("it moves only as a part of {}", model.components[machine->part_of].name);
}

}  // namespace

View::View(const char* role, const Claim::Side& side, model::Diagnostics& diagnostics)
    : role_(role),
      model_(side.model.get()),
      present_(model_->components.size(), side.components.empty()),
      is_absent_(model_->initial.size()),
      is_used_(model_->code.size()),
      is_read_(model_->initial.size()) {
  for (const auto& [name, where] : side.components) {
    const auto is_meant = [&wanted = name](const model::Component& each) {
      return model::is_within(each.name, wanted);
    };
    for (const model::Component& each : model_->components) {
      if (is_meant(each)) take(each);
    }
    if (std::ranges::any_of(model_->components, is_meant)) continue;
    diagnostics.error(where, fmt::format("{} has no component '{}'{}", model_->file.path, name,
                                         suggestion(name, model::names_of(model_->components))));
  }
  const std::size_t before = diagnostics.count();
  for (const model::Component& each : model_->components) {
    const std::string obstacle = present_[each.id] ? obstacle_to(*model_, each, present_) : "";
    if (!obstacle.empty())
      diagnostics.error(each.where, fmt::format("{} cannot be a side of a refinement: {}", each.name, obstacle));
  }
  if (diagnostics.count() != before) return;
  for (const model::Signal& signal : model_->signals) {
    if (!signal.defined && signal.owner != model::no_id && !present_[signal.owner])
      is_absent_[model_->code[signal.value].slot] = true;
  }
  note_reads(diagnostics);
  refuse_the_unbounded(diagnostics);
}

void View::take(const model::Component& component) {
  if (present_[component.id]) return;
  present_[component.id] = true;
  for (const model::Component& other : model_->components) {
    const auto* const machine = other.as<model::Machine>();
    if (machine != nullptr && machine->part_of == component.id) take(other);
  }
}

void View::note(const model::Expression& expression) {
  if (expression.present()) is_used_[expression.root] = true;
}

void View::note(const model::Effects& effects, const model::Component& owner, model::Diagnostics& diagnostics) {
  for (const model::Assignment& assignment : effects.assignments) {
    note(assignment.index);
    note(assignment.value);
  }
  bool reaches_out = !effects.sends.empty() || !effects.requests.empty() || !effects.resets.empty();
  for (const model::Call& call : effects.calls) {
    for (const model::Expression& argument : call.arguments) note(argument);
    reaches_out = reaches_out || !present_[call.component];
  }
  if (!reaches_out) return;
  diagnostics.error(owner.where,
                    fmt::format("{} calls or commands a component that is left out of the {} side", owner.name, role_));
}

void View::note_reads(model::Diagnostics& diagnostics) {
  for (const auto& [machine, event] : actions()) {
    note(event->guard);
    note(event->effects, *machine, diagnostics);
  }
  for (const model::Component& each : model_->components) {
    if (!present_[each.id]) continue;
    for (const model::Operation& operation : each.get<model::Machine>().operations) {
      for (const auto* expression : {&operation.pre, &operation.returned, &operation.post}) note(*expression);
      for (const model::Expression& old : operation.olds) note(old);
      note(operation.effects, each, diagnostics);
    }
  }
  for (const model::Invariant& invariant : model_->invariants) {
    if (judges(invariant)) note(invariant.condition);
  }
  for (const model::Signal& signal : model_->signals) {
    if (signal.defined && present_[signal.owner]) is_used_[signal.value] = true;
  }
  is_read_ = slots_behind(*model_, is_used_);
  std::ranges::copy_if(model_->memories, std::back_inserter(memories_),
                       [&](const model::Memory& memory) { return is_read_[memory.slot]; });
}

void View::refuse_the_unbounded(model::Diagnostics& diagnostics) const {
  const auto refuse = [&](const std::string& cause) {
    diagnostics.error({model_->file.path}, fmt::format("the {} side cannot be explored exactly: {}", role_, cause));
  };
  for (const DeclaredSignal& declared : declared_signals(*model_)) {
    if (declared.slot == model::no_id) continue;
    const model::Signal& signal = model_->signals[declared.signal];
    if (shows(signal) && signal.type.is_text()) refuse(declared.name + " is a text");
    const auto first = is_read_.begin() + declared.slot;
    if (is_absent_[declared.slot] && std::count(first, first + std::max(declared.size, 1U), true) > 0)
      refuse(fmt::format("it reads {}, whose component is left out", declared.name));
  }
  const auto is_age = [](const model::Memory& memory) {
    return memory.kind != model::Memory::Kind::old && memory.kind != model::Memory::Kind::held;
  };
  if (std::ranges::any_of(memories_, is_age)) refuse("age() grows without bound; held() does not");
  for (model::NodeId id = 0; id < is_used_.size(); ++id) {
    if (is_used_[id] && model_->code[id].op == model::Op::random) refuse("random() has too many values");
  }
}

bool View::shows(const model::Signal& signal) const {
  if (signal.raw) return false;
  return signal.owner == model::no_id || present_[signal.owner];
}

bool View::is_from_outside(const model::Signal& signal) const {
  if (signal.defined) return false;
  return signal.owner == model::no_id ||
         std::ranges::count(model_->faults, model_->code[signal.value].slot, &model::Fault::active) > 0;
}

bool View::judges(const model::Invariant& invariant) const {
  if (invariant.owner != model::no_id) return present_[invariant.owner];
  return std::ranges::none_of(invariant.condition.reads, [&](model::SlotId slot) { return is_absent_[slot]; });
}

std::string View::short_name(const model::Signal& signal) const {
  return signal.owner == model::no_id ? signal.name
                                      : signal.name.substr(model_->components[signal.owner].name.size() + 1);
}

std::vector<View::Action> View::actions() const {
  std::vector<Action> found;
  for (const model::Component& component : model_->components) {
    const auto* const machine = component.as<model::Machine>();
    if (machine == nullptr || !present_[component.id]) continue;
    for (const auto* events : {&machine->events, &machine->commands}) {
      for (const model::Event& event : *events) found.push_back({&component, &event});
    }
  }
  return found;
}

}  // namespace modebench::verify
