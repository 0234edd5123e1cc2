#include "server/model/load/parts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/limits.hpp"

namespace modebench::model {

void load_variables(Loader& loader, const Component& owner, const yaml::Node* node) {
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    const std::size_t before = loader.diagnostics.count();
    const Declaration declared = loader.declaration(*value, {"type", "init", "size", "unit", "max_length"});
    if (declared.init == nullptr && loader.diagnostics.count() == before) {
      loader.read.error(*key,
                        fmt::format("variable '{}' needs a first value, as in {{type: bool, init: false}}", key->text));
    }
    loader.add_variable(*key, key->text, &owner, declared, true);
  }
}

void load_definitions(Loader& loader, const Component& owner, const yaml::Node* node) {
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    const yaml::Node* text = value;
    std::string unit;
    if (value->is_map()) {
      const yaml::Fields fields = loader.read.fields(*value, "a definition", {"value", "unit"});
      text = fields.require("value");
      unit = loader.read.text(fields["unit"]).value_or("");
    }
    const std::string name = owner.name + "." + key->text;
    Definition& definition = loader.define(key->text, text, Loader::scope_of(owner));
    loader.add_symbol(*key, name, {.definition = &definition, .owner = owner.name});

    const std::size_t index = loader.model.signals.size();
    loader.model.signals.push_back({.name = name, .owner = owner.id, .unit = unit, .defined = true});
    loader.later(Loader::Stage::expressions, [&loader, &definition, index, id = owner.id] {
      const Expression compiled = loader.compiler.compile(definition);
      loader.model.signals[index].type = compiled.type;
      loader.model.signals[index].value = compiled.root;
      loader.later(Loader::Stage::analysis, [&loader, &definition, id, compiled] {
        if (!definition.is_read) loader.model.unread_definitions.emplace_back(id, compiled);
      });
    });
  }
}

std::vector<InvariantId> load_invariants(Loader& loader, const Component* owner, const std::string& prefix,
                                         const yaml::Node* node, bool of_manager) {
  std::vector<InvariantId> ids;
  for (const yaml::Entry& entry : loader.read.named_entries(node)) {
    const auto id = static_cast<InvariantId>(loader.model.invariants.size());
    ids.push_back(id);
    loader.model.invariants.push_back(
        {.name = prefix + entry.key->text, .owner = owner == nullptr ? no_id : owner->id, .of_manager = of_manager});
    loader.later(Loader::Stage::expressions, [&loader, owner, id, entry] {
      loader.model.invariants[id].condition =
          loader.condition(entry.value, owner == nullptr ? Scope{} : Loader::scope_of(*owner));
    });
  }
  return ids;
}

void load_errors(Loader& loader, Component& owner, std::vector<std::string> names, const yaml::Node* conditions) {
  for (const yaml::Entry& entry : loader.read.named_entries(conditions)) {
    if (std::ranges::find(names, entry.key->text) != names.end()) {
      loader.read.error(*entry.key, fmt::format("'{}' is already a built-in or mapped error", entry.key->text));
    }
    const auto error = static_cast<ErrorId>(names.size());
    names.push_back(entry.key->text);
    loader.later(Loader::Stage::expressions, [&loader, &owner, error, entry] {
      owner.errors.conditions.push_back({error, loader.condition(entry.value, Loader::scope_of(owner))});
    });
  }
  if (names.size() > limits::errors)
    throw LoadError({{owner.where, fmt::format("a component has at most {} errors", limits::errors)}});
  owner.errors.first = loader.add_signal(owner, "error", loader.symbols.enumeration("", names));
  owner.errors.pending = loader.model.initial.add(Value::integer(0));
  owner.errors.passed = loader.model.initial.add(Value::integer(0));
  owner.errors.holding = loader.model.initial.add(Value::integer(0));
  owner.errors.names = std::move(names);
}

void load_retries(Loader& loader, Component& owner, const yaml::Node* node) {
  constexpr std::int64_t most = 1'000'000;
  owner.retries.allowed = loader.integer(node, 0, most).value_or(owner.retries.allowed);
  const Type health = loader.symbols.enumeration("", {"HEALTHY", "SUSPENDED", "FAILED"});
  owner.retries.health = loader.add_signal(owner, "health", health, Value::integer(0));
  owner.retries.failures =
      loader.add_signal(owner, "failures", Type::range(0, owner.retries.allowed + 1), Value::integer(0));
}

std::vector<yaml::Entry> mode_entries(Loader& loader, const yaml::Node* node) {
  static const yaml::Node nothing;
  if (node == nullptr) return {};
  std::vector<yaml::Entry> modes = node->is_list() ? std::vector<yaml::Entry>{} : loader.read.named_entries(node);
  for (const yaml::Node* item : node->items) {
    if (std::ranges::any_of(modes, [&](const yaml::Entry& each) { return each.key->text == item->text; })) {
      loader.read.error(*item, fmt::format("'{}' is repeated", item->text));
    } else if (loader.read.name(item)) {
      modes.push_back({item, &nothing});
    }
  }
  if (modes.empty()) loader.read.error(*node, "expected at least one mode");
  if (modes.size() > limits::modes)
    throw LoadError({{node->where(), fmt::format("a component has at most {} modes", limits::modes)}});
  return modes;
}

Type mode_type(Loader& loader, const std::vector<yaml::Entry>& modes) {
  std::vector<std::string> names;
  names.reserve(modes.size());
  for (const yaml::Entry& mode : modes) names.push_back(mode.key->text);
  return names.empty() ? Type{} : loader.symbols.enumeration("", std::move(names));
}

}  // namespace modebench::model
