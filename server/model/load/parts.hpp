#pragma once

#include <string>
#include <vector>

#include "server/model/load/loader.hpp"

/// The sections that several kinds of component share.
namespace modebench::model {

void load_variables(Loader& loader, const Component& owner, const yaml::Node* node);
void load_definitions(Loader& loader, const Component& owner, const yaml::Node* node);

/// Their conditions are compiled later. `prefix` starts their names.
std::vector<InvariantId> load_invariants(Loader& loader, const Component* owner, const std::string& prefix,
                                         const yaml::Node* node, bool of_manager = false);

/// `names` are the built-in and mapped errors; `conditions` adds more.
void load_errors(Loader& loader, Component& owner, std::vector<std::string> names, const yaml::Node* conditions);
void load_retries(Loader& loader, Component& owner, const yaml::Node* node);

/// Everything of a machine but its commands. Operators name `target` to inject its faults.
void load_behaviour(Loader& loader, Component& machine, ComponentId target, const yaml::Fields& fields);
/// Its parameters must be in place already.
void compile_event(Loader& loader, const Component& owner, Event& event, const yaml::Fields& fields);

// These need every component to have been declared.
Effects compile_effects(Loader& loader, const Component& owner, Scope scope, const yaml::Fields& fields);
/// Adds to `effects`, whose event has that many `parameters`. The results of calls become locals of `scope`.
void add_effects(Loader& loader, const Component& owner, Scope& scope, const yaml::Fields& fields,
                 std::size_t parameters, Effects& effects);
/// Makes `name` read that local of an event or an operation.
void add_local(Loader& loader, Scope& scope, const std::string& name, const Type& type, std::size_t position);
/// With `own`, the commands are that unit's and carry no prefix.
std::vector<Send> compile_sends(Loader& loader, const yaml::Node* node, const Scope& scope, const Component* own);

/// The keys of a map, or the items of a list, as entries; an item has no value.
std::vector<yaml::Entry> mode_entries(Loader& loader, const yaml::Node* node);
Type mode_type(Loader& loader, const std::vector<yaml::Entry>& modes);

}  // namespace modebench::model
