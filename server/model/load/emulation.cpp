#include "server/model/load/emulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <set>

#include "server/model/load/components.hpp"
#include "server/model/load/parts.hpp"
#include "server/model/load/reach.hpp"
#include "server/model/load/unit_parts.hpp"
#include "support/limits.hpp"

namespace modebench::model {
namespace {

void load_handlers(Loader& loader, const Unit& unit, Component& emulation, const yaml::Node* node) {
  auto& commands = std::get<Machine>(emulation.body).commands;
  for (const UnitCommand& command : unit.commands)
    commands.push_back({.name = command.name, .parameters = command.arguments});
  for (const auto& [key, value] : loader.read.entries(node)) {
    const yaml::Fields fields =
        loader.read.fields(*value, "an emulation's command", {"when", "call", "do", "request", "reset"});
    const auto index = loader.read.one_of(key, "command", names_of(unit.commands));
    if (!index) continue;
    loader.later(Loader::Stage::expressions, [&loader, &emulation, &event = commands[*index], fields] {
      compile_event(loader, emulation, event, fields);
    });
  }
}

/// What the emulation's `telemetry` gives for a field, or for an element of one; `subscript` is like "[2]" or empty.
std::optional<Source> mapped_source(Loader& loader, const yaml::Node& mapped, const std::string& subscript,
                                    std::size_t elements) {
  if (subscript.empty() || !mapped.is_list()) {
    auto source = loader.source(&mapped);
    if (source) source->text += subscript;
    return source;
  }
  if (mapped.items.size() == elements) return loader.source(mapped.items[std::stoul(subscript.substr(1))]);
  loader.read.error(mapped, fmt::format("expected an array or {} values, found {}", elements, mapped.items.size()));
  return std::nullopt;
}

void compile_fields(Loader& loader, Component& device, const Component& emulation, const yaml::Node& node) {
  auto& unit = std::get<Unit>(device.body);
  const auto name_of = [&](const TelemetryField& field) {
    std::string name = loader.model.sensors[field.sensor].name.substr(device.name.size() + 1);
    std::ranges::replace(name, '.', '_');
    const std::size_t bracket = std::min(name.find('['), name.size());
    return std::pair(name.substr(0, bracket), name.substr(bracket));
  };
  auto values = unit.telemetry | std::views::filter([](const TelemetryField& field) {
                  return field.part == TelemetryField::Part::value;
                });
  std::vector<std::string> variables;
  for (const TelemetryField& field : values) variables.push_back(name_of(field).first);
  const yaml::Node* const map = node.find("telemetry");
  for (const yaml::Entry& entry : loader.read.entries(map)) (void)loader.read.one_of(entry.key, "telemetry", variables);

  for (TelemetryField& field : values) {
    const auto [variable, subscript] = name_of(field);
    std::optional<Source> source = Source{variable + subscript, [&node](std::size_t) { return node.where(); }};
    if (const yaml::Node* const mapped = map == nullptr ? nullptr : map->find(variable)) {
      source =
          mapped_source(loader, *mapped, subscript, mapped->is_list() ? std::ranges::count(variables, variable) : 0);
    } else if (loader.symbols.exact(emulation.name + "." + variable) == nullptr) {
      // A dictionary has a value of its own for a field that is left out.
      if (unit.speech.dictionary != no_id) continue;
      loader.read.error(
          node,
          fmt::format("the emulation needs a variable or definition '{}', for the telemetry of that name", variable));
      continue;
    }
    if (!source) continue;
    const Type type = loader.model.sensors[field.sensor].type;
    field.emulated = loader.compiler.compile(*source, Loader::scope_of(emulation), &type);
    const bool discrete = !type.is(Type::Kind::real) && !type.is(Type::Kind::duration) && !type.is_text();
    if (discrete) field.last_sent = loader.model.initial.add({});
  }
}

/// Unless they are named, those that carry something that the emulation supplies.
void choose_packets(Loader& loader, Unit& unit, const DictionaryShape& dictionary, const yaml::Node* node) {
  for (const yaml::Node* item : yaml::Reader::items(node)) {
    const auto index = loader.read.one_of(item, "container", names_of(dictionary.packets));
    if (!index) continue;
    if (!is_of_unit(dictionary.packets[*index], unit.speech))
      loader.read.error(*item, "this container has another APID than the unit");
    unit.reporting.packets.push_back(static_cast<std::uint32_t>(*index));
  }
  std::set<std::uint32_t> supplied;
  for (const TelemetryField& field : unit.telemetry) {
    if (field.emulated.present()) supplied.insert(field.in_dictionary);
  }
  for (std::uint32_t id = 0; node == nullptr && id < dictionary.packets.size(); ++id) {
    const PacketShape& packet = dictionary.packets[id];
    const auto is_supplied = [&](std::uint32_t field) { return supplied.contains(field); };
    if (is_of_unit(packet, unit.speech) && std::ranges::any_of(packet.fields, is_supplied))
      unit.reporting.packets.push_back(id);
  }
}

void load_memory(Loader& loader, Unit& unit, const yaml::Node* node) {
  if (node != nullptr && unit.speech.protocol != Protocol::rmap)
    loader.read.error(*node, "'memory' is only for a unit whose protocol is rmap");
  auto room = static_cast<std::int64_t>(limits::emulated_memory_bytes);
  for (const yaml::Node* item : yaml::Reader::items(node)) {
    const yaml::Fields fields = loader.read.fields(*item, "a region of memory", {"address", "size"});
    const std::int64_t address = loader.integer(fields.require("address"), 0, highest_rmap_address).value_or(0);
    const std::int64_t size = loader.integer(fields.require("size"), 0, room).value_or(0);
    unit.memory.push_back({static_cast<std::uint64_t>(address), static_cast<std::uint64_t>(size)});
    room -= size;
  }
}

}  // namespace

Component& add_emulation(Loader& loader, Component& device, const yaml::Node& node) {
  Component& emulation = loader.add_component(node, device.name + ".emulation");
  emulation.aboard = std::get<Machine>(emulation.body).emulates = device.id;
  std::get<Unit>(device.body).emulation = emulation.id;
  return emulation;
}

Scope load_aboard(Loader& loader, const Component& emulation, const yaml::Node* components) {
  load_components(loader, components, emulation.name + ".");
  return Loader::scope_of(emulation);
}

void load_emulation(Loader& loader, Component& device, const yaml::Node& node, const DictionaryShape* dictionary) {
  const yaml::Fields fields =
      loader.read.fields(node, "an emulation",
                         {"choice", "faults", "variables", "definitions", "events", "commands", "operations", "parts",
                          "invariants", "components", "telemetry", "report", "memory"});
  auto& unit = std::get<Unit>(device.body);
  Component& emulation = add_emulation(loader, device, node);
  load_behaviour(loader, emulation, device.id, fields);
  load_aboard(loader, emulation, fields["components"]);
  load_handlers(loader, unit, emulation, fields["commands"]);

  load_memory(loader, unit, fields["memory"]);

  const yaml::Node* when = nullptr;
  const yaml::Node* packets = nullptr;
  if (const yaml::Node* const report = fields["report"]) {
    const yaml::Fields reporting = loader.read.fields(*report, "a report", {"period", "when", "packets"});
    unit.reporting.period = loader.cycles(reporting["period"]).value_or(1);
    when = reporting["when"];
    packets = reporting["packets"];
    if (reporting["period"] != nullptr &&
        (unit.speech.protocol == Protocol::text || unit.speech.protocol == Protocol::rmap))
      loader.read.error(*reporting["period"], "a unit that is polled has no period of its own");
    if (packets != nullptr && dictionary == nullptr) loader.read.error(*packets, "'packets' needs a dictionary");
  }
  unit.reporting.countdown = loader.model.initial.add(Value::integer(0));

  loader.later(Loader::Stage::expressions, [&loader, &device, &unit, &emulation, &node, when, packets, dictionary] {
    unit.reporting.when = loader.condition(when, Loader::scope_of(emulation));
    compile_fields(loader, device, emulation, node);
    if (dictionary != nullptr) choose_packets(loader, unit, *dictionary, packets);
  });
  loader.later(Loader::Stage::analysis, [&loader, &device, &unit] {
    const Reach reach(loader, device);
    unit.reporting.faults = reach.of(unit.reporting.when);
    for (TelemetryField& field : unit.telemetry) field.faults = reach.of(field.emulated);
  });
}

}  // namespace modebench::model
