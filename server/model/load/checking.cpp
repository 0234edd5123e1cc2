// The `check` section of a bench file: its properties, and which scopes have them.

#include "server/model/load/checking.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "server/model/checking.hpp"

namespace modebench::model {
namespace {

/// One bit of a word for each, beside that of deadlock.
constexpr std::size_t most_reachable = 31;

Expression property_condition(Loader& loader, const yaml::Node* node) {
  Expression condition = loader.condition(node, {.sees_all = true});
  const Model& model = loader.model;
  for (const Signal& signal : model.signals) {
    if (signal.owner == no_id || signal.value == no_id || !model.components[signal.owner].is_emulation()) continue;
    const Node& value = model.code[signal.value];
    const bool is_read =
        (value.op == Op::load || value.op == Op::load_text) && std::ranges::binary_search(condition.reads, value.slot);
    if (!is_read) continue;
    loader.read.error(*node, fmt::format("a property sees what the controller sees, and {} is aboard an emulation; "
                                         "write an invariant there, or use its telemetry",
                                         signal.name));
    break;
  }
  return condition;
}

Property read_property(Loader& loader, const yaml::Entry& entry, const yaml::Fields& fields) {
  Property property{.name = entry.key->text};
  const bool responds = std::ranges::any_of(yaml::Words{"when", "then", "within", "unless"},
                                            [&](std::string_view key) { return fields[key] != nullptr; });
  if (std::ranges::count(std::array{fields["always"] != nullptr, fields["reachable"] != nullptr, responds}, true) !=
      1) {
    loader.read.error(*entry.key, "a property has 'always', or 'reachable', or 'when', 'then' and 'within'");
  } else if (responds) {
    property.kind = Property::Kind::response;
    property.condition = property_condition(loader, fields.require("when"));
    property.response = property_condition(loader, fields.require("then"));
    property.unless = property_condition(loader, fields["unless"]);
    property.cycles = loader.duration(fields.require("within")).value_or(Duration{}) / loader.model.cycle;
    property.waiting = loader.model.initial.add({});
  } else {
    if (fields["reachable"] != nullptr) property.kind = Property::Kind::reachable;
    property.condition = property_condition(loader, fields[fields["always"] != nullptr ? "always" : "reachable"]);
  }
  return property;
}

void read_properties(Loader& loader, Checking& checking, const yaml::Node* node) {
  for (const yaml::Entry& entry : loader.read.named_entries(node)) {
    const yaml::Fields fields =
        loader.read.fields(*entry.value, "a property",
                           {"description", "always", "reachable", "when", "then", "within", "unless", "scopes"});
    constexpr std::array<std::string_view, 5> built_in{"model_errors", "deadlock", "dead_events", "unreachable_modes",
                                                       "at_rest"};
    const std::string& name = entry.key->text;
    if (std::ranges::count(loader.model.invariants, name, &Invariant::name) + std::ranges::count(built_in, name) > 0)
      loader.read.error(*entry.key,
                        fmt::format("the name '{}' is taken, by an invariant or a built-in property", name));
    const auto id = static_cast<std::uint32_t>(checking.properties.size());
    checking.properties.push_back(read_property(loader, entry, fields));

    std::vector<bool> has_it(checking.scopes.size(), fields["scopes"] == nullptr);
    for (const yaml::Node* item : yaml::Reader::items(fields["scopes"])) {
      if (const auto index = loader.read.one_of(item, "scope", names_of(checking.scopes))) has_it[*index] = true;
    }
    if (fields["scopes"] != nullptr && yaml::Reader::items(fields["scopes"]).empty())
      loader.read.error(*fields["scopes"], "expected at least one scope, or the property would never be checked");
    for (std::size_t index = 0; index < has_it.size(); ++index) {
      if (has_it[index]) checking.scopes[index].properties.push_back(id);
    }
  }
  if (std::cmp_greater(std::ranges::count(checking.properties, Property::Kind::reachable, &Property::kind),
                       most_reachable))
    loader.read.error(*node, fmt::format("at most {} properties can be 'reachable'", most_reachable));
}

void read_section(Loader& loader, Checking& checking, const yaml::Node& node) {
  const yaml::Fields fields =
      loader.read.fields(node, "the check section",
                         {"time", "counted", "uncounted", "reals", "trusted", "faults", "commands", "modes", "resets",
                          "per_cycle", "inputs", "forbid", "at_rest", "properties", "scopes"});
  read_scope(loader, checking.scopes.front(), fields);
  const CheckScope usual = checking.scopes.front();
  const std::vector<yaml::Entry> named = loader.read.named_entries(fields["scopes"]);
  if (!named.empty()) checking.scopes.clear();
  for (const auto& [key, value] : named) {
    CheckScope& scope = checking.scopes.emplace_back(usual);
    scope.name = key->text;
    read_scope(loader, scope,
               loader.read.fields(*value, "a scope",
                                  {"description", "time", "counted", "uncounted", "reals", "trusted", "faults",
                                   "commands", "modes", "resets", "per_cycle", "inputs", "forbid"}));
  }
  checking.at_rest = property_condition(loader, fields["at_rest"]);
  read_properties(loader, checking, fields["properties"]);
}

void read_checking(Loader& loader, const yaml::Node* node) {
  Model& model = loader.model;
  const auto checking = std::make_shared<Checking>();
  checking->uses = loader.compiler.uses();
  checking->bench_nodes = static_cast<NodeId>(model.code.size());
  checking->scopes = {usual_scope(model)};
  const auto own = static_cast<std::ptrdiff_t>(model.memories.size());
  if (node != nullptr) read_section(loader, *checking, *node);

  // The engine keeps the ages of the sensors, whoever asks for them.
  const auto theirs = std::stable_partition(model.memories.begin() + own, model.memories.end(), [](const Memory& each) {
    return each.kind == Memory::Kind::since_arrival;
  });
  checking->memories.assign(theirs, model.memories.end());
  model.memories.erase(theirs, model.memories.end());
  model.checking = checking;
}

}  // namespace

void load_checking(Loader& loader, const yaml::Node* node) {
  // After all else, so that a property neither counts as a reader of a definition nor mixes its code with the bench's.
  loader.later(Loader::Stage::analysis, [&loader, node] {
    loader.later(Loader::Stage::analysis, [&loader, node] { read_checking(loader, node); });
  });
}

}  // namespace modebench::model
