// What guards a unit's commands, and what follows them to their end.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/unit_parts.hpp"
#include "support/limits.hpp"

namespace modebench::model {
namespace {

const yaml::Node* key_of(const yaml::Node* map, std::string_view key) {
  return map == nullptr ? nullptr : map->find(key);
}

StageTimeouts load_timeouts(Loader& loader, const yaml::Node* node, const StageTimeouts& usual) {
  if (node == nullptr) return usual;
  const yaml::Fields fields =
      loader.read.fields(*node, "the timeouts of stages", {"accepted", "started", "completed", "confirmed"});
  return {loader.cycles(fields["accepted"]).value_or(usual.accepted),
          loader.cycles(fields["started"]).value_or(usual.started),
          loader.cycles(fields["completed"]).value_or(usual.completed),
          loader.cycles(fields["confirmed"]).value_or(usual.confirmed)};
}

StageTimeouts usual_timeouts(const Model& model) {
  // With a long cycle, the way there and back and a terminal's statuses need this many.
  constexpr std::int64_t least = 8;
  const auto cycles = [&](std::int64_t count) { return std::max(least, model.cycles_in(std::chrono::seconds(count))); };
  return {cycles(2), cycles(10), cycles(30), cycles(10)};
}

bool is_significant(const std::string& level) {
  return !level.empty() && level != "none" && level != "normal" && level != "watch";
}

void make_hazardous(Loader& loader, const Component& device, UnitCommand& command, std::int64_t cycles) {
  command.armed = loader.add_signal(device, "armed." + command.name, Type::boolean(), Value::boolean(false));
  command.armed_cycles = cycles;
}

void check_confirmation(Loader& loader, UnitCommand& command, const yaml::Node& node) {
  const auto is_read = [&](SlotId slot) { return std::ranges::binary_search(command.confirm.reads, slot); };
  for (SensorId id = 0; id < loader.model.sensors.size(); ++id) {
    const Sensor& sensor = loader.model.sensors[id];
    if (sensor.source == Sensor::Source::telemetry && is_read(sensor.slot)) command.confirmed_by.push_back(id);
  }
  if (command.confirmed_by.empty()) loader.read.error(node, "a confirmation must read telemetry");
  if (std::ranges::any_of(loader.model.memories, is_read, &Memory::slot))
    loader.read.error(node, "a confirmation cannot use old, held or age, which remember what came before the command");
}

void compile_conditions(Loader& loader, const Component& device, UnitCommand& command, const yaml::Node& node) {
  const Scope scope = with_parameters(loader, Loader::scope_of(device), command.arguments);
  command.when = loader.condition(node.find("when"), scope);
  command.confirm = loader.condition(node.find("confirm"), scope);
  if (command.confirm.present()) check_confirmation(loader, command, *node.find("confirm"));
}

/// A guard could hold back what makes the equipment safe.
void check_safing(Loader& loader, const Component& device, const yaml::Node* commands) {
  const auto& unit = device.get<Unit>();
  for (std::uint32_t index = 0; index < unit.commands.size(); ++index) {
    const UnitCommand& command = unit.commands[index];
    const auto is_it = [&](const Send& send) { return send.unit == device.id && send.command == index; };
    const bool safes = command.safing || std::ranges::any_of(loader.model.safing, is_it) ||
                       (!unit.modes.empty() && std::ranges::any_of(unit.modes.front().sends, is_it));
    if (!safes || !command.is_guarded()) continue;
    const yaml::Node* const own = key_of(commands, command.name);
    loader.diagnostics.error(own != nullptr ? own->where() : device.where,
                             fmt::format("{} makes {} safe or switches it off, so it needs 'hazardous: false' and no "
                                         "'when'",
                                         command.name, device.name));
  }
}

}  // namespace

Scope with_parameters(Loader& loader, Scope scope, const std::vector<Parameter>& parameters) {
  for (SlotId position = 0; position < parameters.size(); ++position) {
    const NodeId node = loader.compiler.emitter().emit({.op = Op::argument, .slot = position});
    scope.locals.emplace_back(parameters[position].name, Term{node, parameters[position].type});
  }
  return scope;
}

void annotate_command(Loader& loader, Unit& unit, const yaml::Entry& entry) {
  const yaml::Fields fields = loader.read.fields(*entry.value, "a command that the unit has already",
                                                 {"safing", "hazardous", "when", "confirm", "timeouts", "acknowledge"});
  if (const auto index = loader.read.one_of(entry.key, "command", names_of(unit.commands)))
    unit.commands[*index].safing = loader.read.boolean(fields["safing"]).value_or(false);
}

void load_handling(Loader& loader, Component& device, const yaml::Fields& fields) {
  auto& unit = std::get<Unit>(device.body);
  const StageTimeouts usual = load_timeouts(loader, fields["command_timeouts"], usual_timeouts(loader.model));
  const std::int64_t armed_cycles =
      loader.cycles(fields["armed_for"]).value_or(loader.model.cycles_in(std::chrono::seconds(30)));
  unit.raw = {.name = "raw_bytes",
              .arguments = {{"data", Type::text(Type::Kind::bytes, limits::packet_bytes)}},
              .timeouts = usual};
  bool has_guards = false;
  for (UnitCommand& command : unit.commands) {
    if (command.name == unit.raw.name)
      loader.diagnostics.error(device.where, "'raw_bytes' is a built-in command of every unit");
    const yaml::Node* const node = key_of(fields["commands"], command.name);
    command.timeouts = load_timeouts(loader, key_of(node, "timeouts"), usual);
    if (const auto flags = loader.integer(key_of(node, "acknowledge"), 0, 15)) {
      if (!unit.speech.pus) loader.read.error(*node->find("acknowledge"), "'acknowledge' needs a unit with 'pus'");
      command.acknowledge = static_cast<std::uint8_t>(*flags);
    }
    if (loader.read.boolean(key_of(node, "hazardous")).value_or(is_significant(command.significance)))
      make_hazardous(loader, device, command, armed_cycles);
    has_guards = has_guards || command.armed != no_id || key_of(node, "when") != nullptr;
    if (node == nullptr) continue;
    loader.later(Loader::Stage::expressions,
                 [&loader, &device, &command, node] { compile_conditions(loader, device, command, *node); });
  }
  // Bytes that are no known command could still be taken for a guarded one.
  if (has_guards) make_hazardous(loader, device, unit.raw, armed_cycles);
  loader.later(Loader::Stage::analysis,
               [&loader, &device, commands = fields["commands"]] { check_safing(loader, device, commands); });
}

}  // namespace modebench::model
