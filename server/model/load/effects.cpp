// What an event or a mode does: `call`, `do`, `send`, `request` and `reset`.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/operations.hpp"
#include "server/model/load/parts.hpp"

namespace modebench::model {
namespace {

/// Finds the command that `key` names, as COMMAND or UNIT.COMMAND.
std::optional<Send> find_command(Loader& loader, const yaml::Node& key, const Scope& scope, const Component* own) {
  const auto name = loader.read.text(&key);
  if (!name) return std::nullopt;
  Targets commands;
  for (const Component& component : loader.model.components) {
    const auto* unit = component.as<Unit>();
    if (unit == nullptr || (own != nullptr ? own != &component : unit->spare_of != no_id)) continue;
    for (std::uint32_t index = 0; index < unit->commands.size(); ++index)
      commands.emplace(component.name + "." + unit->commands[index].name, Target{component.id, index});
  }
  const auto found = loader.target(key, *name, own != nullptr ? Loader::scope_of(*own) : scope, commands, "command");
  return found ? std::optional(Send{found->component, found->index}) : std::nullopt;
}

void add_send(Loader& loader, const yaml::Entry& entry, const Scope& scope, const Component* own,
              std::vector<Send>& sends) {
  auto send = find_command(loader, *entry.key, scope, own);
  if (!send) return;
  const UnitCommand& command = loader.model.components[send->unit].get<Unit>().commands[send->command];
  const std::vector<std::string> names = names_of(command.arguments);
  for (const yaml::Entry& argument : loader.read.entries(entry.value))
    (void)loader.read.one_of(argument.key, "argument", names);
  for (const Parameter& parameter : command.arguments) {
    const yaml::Node* const value = entry.value == nullptr ? nullptr : entry.value->find(parameter.name);
    send->arguments.push_back(loader.expression(value, scope, &parameter.type));
    if (value != nullptr) continue;
    if (!parameter.usual.get().known())
      loader.read.error(*entry.key, fmt::format("{} needs the argument '{}'", command.name, parameter.name));
    send->arguments.back().root = loader.compiler.emitter().constant(parameter.usual.get());
  }
  sends.push_back(std::move(*send));
}

void add_request(Loader& loader, const yaml::Entry& entry, const Scope& scope, Effects& effects) {
  const Component* const target = loader.component(entry.key, scope);
  if (target == nullptr) return;
  if (target->modes() == nullptr) {
    loader.read.error(*entry.key, fmt::format("{} has no modes", target->name));
  } else if (target->parent != no_id) {
    loader.read.error(*entry.key, fmt::format("{} takes its modes from {}", target->name,
                                              loader.model.components[target->parent].name));
  } else if (const auto mode = loader.read.one_of(entry.value, "mode", target->modes()->literals)) {
    effects.requests.push_back({target->id, static_cast<ModeId>(*mode)});
  }
}

}  // namespace

std::vector<Send> compile_sends(Loader& loader, const yaml::Node* node, const Scope& scope, const Component* own) {
  std::vector<Send> sends;
  for (const yaml::Node* item : yaml::Reader::items(node)) {
    if (!item->is_map()) add_send(loader, {item, nullptr}, scope, own, sends);
    for (const yaml::Entry& entry : item->entries) add_send(loader, entry, scope, own, sends);
  }
  return sends;
}

void add_local(Loader& loader, Scope& scope, const std::string& name, const Type& type, std::size_t position) {
  const NodeId node = loader.compiler.emitter().emit({.op = Op::argument, .slot = static_cast<SlotId>(position)});
  scope.locals.emplace_back(name, Term{node, type});
}

void add_effects(Loader& loader, const Component& owner, Scope& scope, const yaml::Fields& fields,
                 std::size_t parameters, Effects& effects) {
  add_calls(loader, fields["call"], scope, parameters, effects.calls);
  if (owner.is_emulation() && fields["send"] != nullptr) {
    loader.read.error(*fields["send"], "an emulation cannot 'send'; it speaks only through its telemetry");
  } else {
    std::ranges::move(compile_sends(loader, fields["send"], scope, nullptr), std::back_inserter(effects.sends));
  }
  for (const yaml::Entry& entry : loader.read.entries(fields["request"])) add_request(loader, entry, scope, effects);
  for (const yaml::Node* item : yaml::Reader::items(fields["reset"])) {
    const Component* const target = loader.component(item, scope);
    if (target == nullptr) continue;
    if (target->retries.health == no_id && !target->is_top_manager()) {
      loader.read.error(*item, "only a unit, an FMS or a root manager can be reset");
    }
    effects.resets.push_back(target->id);
  }

  Scope value_scope = scope;
  value_scope.allows_random = true;
  for (const auto& [key, value] : loader.read.entries(fields["do"])) {
    const auto source = loader.source(key);
    Assignment assignment = (source ? loader.compiler.place(*source, scope) : std::nullopt).value_or(Assignment{});
    assignment.value = loader.expression(value, value_scope, &assignment.type);
    effects.assignments.push_back(std::move(assignment));
  }
}

Effects compile_effects(Loader& loader, const Component& owner, Scope scope, const yaml::Fields& fields) {
  Effects effects;
  add_effects(loader, owner, scope, fields, scope.locals.size(), effects);
  return effects;
}

}  // namespace modebench::model
