// What a check tries: faults, commands, mode requests, resets and inputs.

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "server/model/load/checking.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

/// Whether the bench itself sends the unit that command.
bool is_sent_by_bench(const Model& model, ComponentId unit, std::uint32_t command) {
  const auto sends = [&](const auto& each) {
    return std::ranges::any_of(each.effects.sends,
                               [&](const Send& send) { return send.unit == unit && send.command == command; });
  };
  return std::ranges::any_of(model.components, [&](const Component& each) {
    if (const auto* manager = each.as<Manager>()) return std::ranges::any_of(manager->modes, sends);
    const auto* machine = each.as<Machine>();
    return machine != nullptr &&
           (std::ranges::any_of(machine->events, sends) || std::ranges::any_of(machine->commands, sends) ||
            std::ranges::any_of(machine->operations, sends));
  });
}

/// All that an operator can ask for. Those that the usual scope leaves out have no uses.
std::vector<Allowance> possible_allowances(const Model& model) {
  std::vector<Allowance> all;
  for (const Component& each : model.components) {
    if (each.is_emulation()) continue;
    const auto add = [&](Allowance::Kind kind, const std::string& name, std::uint32_t command, bool is_usual) {
      all.push_back({kind, name, each.id, command, is_usual ? any_number_of : 0});
    };
    const auto* machine = each.as<Machine>();
    for (std::uint32_t id = 0; machine != nullptr && id < machine->commands.size(); ++id)
      add(Allowance::Kind::command, each.name + "." + machine->commands[id].name, id, true);
    const auto* unit = each.as<Unit>();
    for (std::uint32_t id = 0; unit != nullptr && id < unit->commands.size(); ++id) {
      const bool is_operated = unit->modes.empty() && unit->emulation != no_id && unit->spare_of == no_id;
      const bool is_sent = is_sent_by_bench(model, unit->spare_of == no_id ? each.id : unit->spare_of, id);
      const std::string name = each.name + "." + unit->commands[id].name;
      add(Allowance::Kind::command, name, id, is_operated && !is_sent);
      if (unit->commands[id].armed != no_id) add(Allowance::Kind::arming, name, id, is_sent || !unit->modes.empty());
    }
    if (each.parent == no_id && each.modes() != nullptr) add(Allowance::Kind::mode, each.name, 0, true);
    if (each.retries.health != no_id || each.is_root_manager())
      add(Allowance::Kind::reset, each.name, 0, each.parent == no_id && (unit == nullptr || unit->spare_of == no_id));
  }
  return all;
}

std::int64_t how_often(Loader& loader, const yaml::Node* node, std::int64_t otherwise) {
  constexpr std::int64_t most = 1'000'000;
  if (node != nullptr && node->is_scalar() && node->text == "any") return any_number_of;
  return loader.integer(node, 0, most).value_or(otherwise);
}

bool fits_pattern(std::string_view name, std::string_view pattern) {
  const std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return name == pattern;
  if (!name.starts_with(pattern.substr(0, star))) return false;
  for (std::size_t from = star; from <= name.size(); ++from) {
    if (fits_pattern(name.substr(from), pattern.substr(star + 1))) return true;
  }
  return false;
}

/// The positions of the names that the node's text stands for: a name, an array's, or a pattern with `*` for any text.
std::vector<std::size_t> meant_by(Loader& loader, const yaml::Node& node, const std::vector<std::string>& names,
                                  std::string_view what) {
  constexpr std::ptrdiff_t most_stars = 4;
  const std::string wanted = loader.read.text(&node).value_or("*");
  std::vector<std::size_t> found;
  if (std::ranges::count(wanted, '*') > most_stars) {
    loader.read.error(node, fmt::format("a pattern has at most {} stars", most_stars));
    return found;
  }
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (fits_pattern(names[index], wanted) || names[index].starts_with(wanted + "[")) found.push_back(index);
  }
  if (found.empty()) loader.read.error(node, unknown_name(wanted, names, what).what());
  return found;
}

void read_allowances(Loader& loader, CheckScope& scope, const yaml::Node* node, Allowance::Kind kind,
                     std::string_view what) {
  if (node == nullptr) return;
  std::vector<Allowance> all = possible_allowances(loader.model);
  std::erase_if(all, [&](const Allowance& each) { return each.kind != kind; });
  const std::int64_t uses = node->is_map() ? 0 : how_often(loader, node, 0);
  for (Allowance& each : all) each.uses = std::min(each.uses, uses);
  for (const auto& [key, value] : node->entries) {
    const std::int64_t own = how_often(loader, value, 0);
    for (const std::size_t index : meant_by(loader, *key, names_of(all), what)) all[index].uses = own;
  }
  std::erase_if(scope.allowances, [&](const Allowance& each) { return each.kind == kind; });
  std::ranges::copy_if(all, std::back_inserter(scope.allowances), [](const Allowance& each) { return each.uses > 0; });
}

void read_input_scope(Loader& loader, InputScope& input, const yaml::Node& node) {
  if (!node.is_map()) {
    input.changes = how_often(loader, &node, 0);
    return;
  }
  const yaml::Fields fields = loader.read.fields(node, "an input's scope", {"changes", "values"});
  input.changes = how_often(loader, fields["changes"], any_number_of);
  input.values.clear();
  const Type& type = loader.model.sensors[input.sensor].type;
  for (const yaml::Node* item : yaml::Reader::items(fields["values"])) {
    try {
      const bool is_literal = type.is_text() || (type.is(Type::Kind::real) && parse_real(item->text));
      input.values.push_back(is_literal ? from_datum(type, item->text)
                                        : OwnedValue(loader.constant(item, type).value_or(Value{})));
    } catch (const Error& error) {
      loader.read.error(*item, error.what());
    }
  }
  if (fields["values"] != nullptr && yaml::Reader::items(fields["values"]).empty())
    loader.read.error(*fields["values"], "expected at least one value");
}

void read_input_scopes(Loader& loader, CheckScope& scope, const yaml::Node* node) {
  if (node == nullptr) return;
  scope.inputs = usual_scope(loader.model).inputs;
  std::vector<std::string> names;
  const std::int64_t changes = node->is_map() ? 0 : how_often(loader, node, 0);
  for (InputScope& input : scope.inputs) {
    input.changes = changes;
    names.push_back(loader.model.sensors[input.sensor].name);
  }
  for (const auto& [key, value] : node->entries) {
    for (const std::size_t index : meant_by(loader, *key, names, "input"))
      read_input_scope(loader, scope.inputs[index], *value);
  }
  std::erase_if(scope.inputs, [](const InputScope& each) { return each.changes == 0; });
}

void read_fault_scope(Loader& loader, CheckScope& scope, const yaml::Node* node) {
  if (node == nullptr || !node->is_map()) {
    scope.most_faults = how_often(loader, node, scope.most_faults);
    return;
  }
  const yaml::Fields fields = loader.read.fields(*node, "the faults of a scope", {"at_most", "of", "passing"});
  scope.most_faults = how_often(loader, fields["at_most"], scope.most_faults);
  scope.faults_pass = loader.read.boolean(fields["passing"]).value_or(scope.faults_pass);
  if (fields["of"] == nullptr) return;
  std::vector<std::string> names;
  names.reserve(loader.model.faults.size());
  for (const Fault& fault : loader.model.faults)
    names.push_back((fault.target == no_id ? "" : loader.model.components[fault.target].name) + "." + fault.name);
  std::set<FaultId> chosen;
  for (const yaml::Node* item : yaml::Reader::items(fields["of"])) {
    for (const std::size_t index : meant_by(loader, *item, names, "declared fault"))
      chosen.insert(static_cast<FaultId>(index));
  }
  scope.faults.assign(chosen.begin(), chosen.end());
}

void read_forbidden(Loader& loader, CheckScope& scope, const yaml::Node* node) {
  if (node == nullptr) return;
  const std::array flags{&scope.forbids_deadlock, &scope.forbids_dead_events, &scope.forbids_unreachable_modes};
  for (bool* flag : flags) *flag = false;
  for (const yaml::Node* item : yaml::Reader::items(node)) {
    if (const auto index = loader.read.one_of(item, "warning", {"deadlock", "dead_events", "unreachable_modes"}))
      *flags.at(*index) = true;
  }
}

void read_trusted(Loader& loader, CheckScope& scope, const yaml::Node* node) {
  if (node == nullptr) return;
  std::vector<std::string> names;
  for (const Component& each : loader.model.components) {
    if (each.as<Fms>() != nullptr) names.push_back(each.name);
  }
  scope.trusted.clear();
  for (const yaml::Node* item : yaml::Reader::items(node)) {
    for (const std::size_t index : meant_by(loader, *item, names, "FMS"))
      scope.trusted.push_back(loader.model.component(names[index]).id);
  }
}

void read_uncounted(Loader& loader, CheckScope& scope, const yaml::Node* node) {
  if (node == nullptr) return;
  scope.counts_retries = scope.counts_timeouts = true;
  for (const yaml::Node* item : yaml::Reader::items(node)) {
    if (const auto index = loader.read.one_of(item, "count", {"retries", "timeouts"}))
      (*index == 0 ? scope.counts_retries : scope.counts_timeouts) = false;
  }
}

}  // namespace

CheckScope usual_scope(const Model& model) {
  CheckScope scope{.allowances = possible_allowances(model)};
  std::erase_if(scope.allowances, [](const Allowance& each) { return each.uses == 0; });
  for (FaultId id = 0; id < model.faults.size(); ++id) scope.faults.push_back(id);
  for (SensorId id = 0; id < model.sensors.size(); ++id) {
    if (model.sensors[id].source == Sensor::Source::input) scope.inputs.push_back({id});
  }
  return scope;
}

void read_scope(Loader& loader, CheckScope& scope, const yaml::Fields& fields) {
  if (const auto index = loader.read.one_of(fields["time"], "kind of time", {"auto", "exact", "timed", "untimed"}))
    scope.timing = static_cast<Timing>(*index);
  if (const auto index = loader.read.one_of(fields["reals"], "treatment of reals", {"auto", "exact", "free"}))
    scope.reals = static_cast<Reals>(*index);
  scope.counted = loader.cycles(fields["counted"]).value_or(scope.counted);
  read_uncounted(loader, scope, fields["uncounted"]);
  read_trusted(loader, scope, fields["trusted"]);
  read_fault_scope(loader, scope, fields["faults"]);
  read_allowances(loader, scope, fields["commands"], Allowance::Kind::command, "command");
  read_allowances(loader, scope, fields["modes"], Allowance::Kind::mode, "component that takes mode requests");
  read_allowances(loader, scope, fields["resets"], Allowance::Kind::reset, "component that can be reset");
  constexpr std::int64_t most_per_cycle = 8;
  scope.per_cycle = loader.integer(fields["per_cycle"], 1, most_per_cycle).value_or(scope.per_cycle);
  read_input_scopes(loader, scope, fields["inputs"]);
  read_forbidden(loader, scope, fields["forbid"]);
}

}  // namespace modebench::model
