#include "server/model/load/loader.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::model {

void Loader::run_stages() {
  for (auto& stage : stages_) {
    // Work may add to its own stage.
    while (!stage.empty()) {
      for (const auto& work : std::exchange(stage, {})) work();
    }
  }
}

std::optional<Source> Loader::source(const yaml::Node* node) const {
  auto text = read.text(node);
  if (!text) return std::nullopt;
  return Source{std::move(*text), [node](std::size_t offset) { return node->where(offset); }, node->instance};
}

Expression Loader::expression(const yaml::Node* node, const Scope& scope, const Type* wanted) {
  const auto text = source(node);
  return text ? compiler.compile(*text, scope, wanted) : Expression{};
}

Expression Loader::condition(const yaml::Node* node, const Scope& scope) {
  const Type boolean = Type::boolean();
  return expression(node, scope, &boolean);
}

std::optional<Value> Loader::constant(const yaml::Node* node, const Type& type) {
  const auto text = source(node);
  const auto result = text ? compiler.constant(*text, &type) : std::nullopt;
  return result ? std::optional(result->value) : std::nullopt;
}

std::optional<std::int64_t> Loader::integer(const yaml::Node* node, std::int64_t low, std::int64_t high) {
  const auto value = constant(node, Type::range(low, high));
  if (value && !value->known()) read.error(*node, "expected a number");
  return value && value->known() ? std::optional(value->as_integer()) : std::nullopt;
}

std::optional<double> Loader::real(const yaml::Node* node) {
  const auto value = constant(node, Type::real());
  if (!value) return std::nullopt;
  if (value->known() && std::isfinite(value->as_real())) return value->as_real();
  read.error(*node, "expected a finite number");
  return std::nullopt;
}

std::optional<Duration> Loader::duration(const yaml::Node* node) {
  const auto value = constant(node, Type::duration());
  if (!value) return std::nullopt;
  if (value->known() && value->as_integer() > 0) return Duration(value->as_integer());
  read.error(*node, "expected a duration above zero");
  return std::nullopt;
}

std::optional<std::int64_t> Loader::cycles(const yaml::Node* node) {
  const auto time = duration(node);
  return time ? std::optional(model.cycles_in(*time)) : std::nullopt;
}

Definition& Loader::define(const std::string& name, const yaml::Node* node, Scope scope) {
  Definition& definition = symbols.add({.name = name, .scope = std::move(scope)});
  if (auto text = source(node)) {
    definition.source = std::move(*text);
    definition.scope.instance = node->instance;
    definition.syntax = compiler.parse(definition.source);
  }
  return definition;
}

Component& Loader::add_component(const yaml::Node& key, const std::string& name) {
  const auto id = static_cast<ComponentId>(model.components.size());
  const Component* const emulation = emulation_around(name);
  if (!components_.emplace(name, Target{id}).second) {
    read.error(key, fmt::format("there are two components named '{}'; a unit's spare is named UNIT_spare", name));
  }
  return model.components.emplace_back(Component{
      .name = name, .where = key.where(), .id = id, .aboard = emulation == nullptr ? no_id : emulation->aboard});
}

Component* Loader::component(const yaml::Node* node, const Scope& scope) {
  const auto name = read.text(node);
  const auto found = name ? target(*node, *name, scope, components_, "component") : std::nullopt;
  return found ? &model.components[found->component] : nullptr;
}

std::optional<Target> Loader::target(const yaml::Node& node, const std::string& name, Scope scope,
                                     const Targets& targets, std::string_view what) {
  scope.instance = node.instance;
  const auto obstacle = [&](const std::string& spelt, const Targets::value_type& entry) {
    const Symbol symbol{.emulation = scope_of(model.components[entry.second.component]).emulation, .name = entry.first};
    return symbols.obstacle(spelt, symbol, scope);
  };
  std::vector<std::string> meanings = Symbols::meanings(name, scope);
  meanings.push_back(name);
  for (const std::string& full : meanings) {
    const auto found = targets.find(full);
    if (found == targets.end()) continue;
    const std::string problem = obstacle(name, *found);
    if (problem.empty()) return found->second;
    read.error(node, fmt::format("'{}' {}", name, problem));
    return std::nullopt;
  }
  std::vector<std::string> known;
  for (const auto& entry : targets) {
    const auto spelt = Symbols::spelling(entry.first, scope);
    if (spelt && obstacle(*spelt, entry).empty()) known.push_back(*spelt);
  }
  read.error(node, fmt::format("unknown {} '{}'{}", what, name, suggestion(name, known)));
  return std::nullopt;
}

const Component* Loader::emulation_around(const std::string& name) const {
  for (std::size_t dot = name.find('.'); dot != std::string::npos; dot = name.find('.', dot + 1)) {
    const auto found = components_.find(name.substr(0, dot));
    if (found != components_.end() && model.components[found->second.component].is_emulation())
      return &model.components[found->second.component];
  }
  return nullptr;
}

void Loader::add_symbol(const yaml::Node& key, const std::string& name, Symbol symbol) {
  if (const Component* const emulation = emulation_around(name)) symbol.emulation = emulation->name;
  if (!symbols.add(name, std::move(symbol))) {
    read.error(key, fmt::format("the name '{}' is taken, by an earlier entry or a built-in signal",
                                key.is_scalar() ? key.text : name));
  }
}

SlotId Loader::add_signal(const Component& owner, const std::string& name, const Type& type, Value initial) {
  const SlotId slot = model.initial.add(initial);
  const NodeId node = compiler.emitter().load(slot, type);
  const std::string full = owner.name + "." + name;
  if (!symbols.add(
          full,
          {.type = type, .node = node, .slot = slot, .owner = owner.name, .emulation = scope_of(owner).emulation})) {
    diagnostics.error(owner.where, fmt::format("the name '{}' is needed for a built-in signal", full));
  }
  model.signals.push_back({.name = full, .type = type, .value = node, .owner = owner.id});
  return slot;
}

void Loader::initialize(SlotId slot, const Declaration& declared) {
  const yaml::Node& init = *declared.init;
  if (declared.type.is_text()) {
    const auto text = read.text(&init);
    try {
      if (text) model.initial.set(slot, from_datum(declared.type, *text).get());
    } catch (const Error& error) {
      read.error(init, error.what());
    }
  } else if (!init.is_list() || declared.size == 0) {
    const Value value = constant(&init, declared.type).value_or(Value{});
    for (SlotId offset = 0; offset < std::max(declared.size, 1U); ++offset) model.initial[slot + offset] = value;
  } else if (init.items.size() != declared.size) {
    read.error(init, fmt::format("expected one value or {}, found {}", declared.size, init.items.size()));
  } else {
    for (const yaml::Node* item : init.items) model.initial[slot++] = constant(item, declared.type).value_or(Value{});
  }
}

SignalId Loader::add_variable(const yaml::Node& key, const std::string& name, const Component* owner,
                              const Declaration& declared, bool assignable) {
  const Type& type = declared.type;
  const std::string full = owner == nullptr ? name : owner->name + "." + name;
  const auto first = static_cast<SignalId>(model.signals.size());
  const auto slot = static_cast<SlotId>(model.initial.size());
  for (std::uint32_t index = 0; index < std::max(declared.size, 1U); ++index) {
    const SlotId each =
        type.is_text() ? model.initial.add_text(static_cast<std::size_t>(type.high)) : model.initial.add({});
    model.signals.push_back({.name = declared.size == 0 ? full : fmt::format("{}[{}]", full, index),
                             .type = type,
                             .value = compiler.emitter().load(each, type),
                             .owner = owner == nullptr ? no_id : owner->id,
                             .unit = declared.unit});
  }
  if (model.initial.size() > limits::state_values || model.initial.text_size() > limits::state_text_bytes) {
    throw LoadError({{key.where(), "the bench's state is too large; see docs/limits.md"}});
  }
  if (declared.init != nullptr) initialize(slot, declared);
  add_symbol(key, full,
             {.type = type,
              .node = model.signals[first].value,
              .slot = slot,
              .size = declared.size,
              .owner = owner == nullptr ? "" : owner->name,
              .assignable = assignable});
  return first;
}

SensorId Loader::add_sensor(SignalId signal, Sensor::Source source) {
  Signal shown = model.signals[signal];
  Sensor sensor{
      .name = shown.name, .source = source, .type = shown.type, .slot = model.code[shown.value].slot, .signal = signal};
  if (!sensor.type.is_text()) {
    sensor.raw_slot = model.initial.add({});
    sensor.raw_signal = static_cast<SignalId>(model.signals.size());
    shown.name += ".raw";
    shown.value = compiler.emitter().load(sensor.raw_slot, sensor.type);
    shown.raw = true;
    model.signals.push_back(std::move(shown));
  }
  model.sensors.push_back(std::move(sensor));
  return static_cast<SensorId>(model.sensors.size() - 1);
}

Scope Loader::scope_of(const Component& component) {
  const auto* const unit = component.as<Unit>();
  if (!component.is_emulation())
    return {.owner = component.name, .is_spare = unit != nullptr && unit->spare_of != no_id};
  constexpr std::string_view word = ".emulation.";
  return {.owner = component.name,
          .emulation = component.name.substr(0, (component.name + ".").find(word) + word.size() - 1)};
}

}  // namespace modebench::model
