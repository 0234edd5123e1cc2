#include <fmt/core.h>

#include "server/model/load/events.hpp"
#include "server/model/load/operations.hpp"
#include "server/model/load/parts.hpp"

namespace modebench::model {
namespace {

void load_faults(Loader& loader, const Component& machine, ComponentId target, const yaml::Node* node) {
  // Operators name the unit for whatever is aboard, so the fault's name says where it is.
  const Component* const emulation = loader.emulation_around(machine.name);
  const std::string prefix = emulation == nullptr ? "" : machine.name.substr(emulation->name.size() + 1) + ".";
  for (const yaml::Node* item : yaml::Reader::items(node)) {
    const auto name = loader.read.name(item);
    if (!name) continue;
    if (loader.symbols.exact(machine.name + ".faults." + *name) != nullptr) {
      loader.read.error(*item, fmt::format("'{}' is repeated", *name));
      continue;
    }
    const SlotId active = loader.add_signal(machine, "faults." + *name, Type::boolean(), Value::boolean(false));
    loader.model.faults.push_back({prefix + *name, target, active});
  }
}

}  // namespace

void load_behaviour(Loader& loader, Component& machine, ComponentId target, const yaml::Fields& fields) {
  auto& body = std::get<Machine>(machine.body);
  body.chooses_any = loader.read.one_of(fields["choice"], "choice", {"first", "any"}) == 1;
  load_faults(loader, machine, target, fields["faults"]);
  load_variables(loader, machine, fields["variables"]);
  load_definitions(loader, machine, fields["definitions"]);
  load_invariants(loader, &machine, machine.name + ".", fields["invariants"]);
  load_operations(loader, machine, fields["operations"]);
  load_events(loader, machine, fields);
}

void load_machine(Loader& loader, const yaml::Node& key, const yaml::Node& node) {
  const yaml::Fields fields = loader.read.fields(node, "a machine",
                                                 {"kind", "description", "choice", "faults", "variables", "definitions",
                                                  "events", "commands", "operations", "parts", "invariants"});
  Component& machine = loader.add_component(key, key.text);
  load_behaviour(loader, machine, machine.is_emulation() ? machine.aboard : machine.id, fields);
  load_machine_commands(loader, machine, fields["commands"]);
}

}  // namespace modebench::model
