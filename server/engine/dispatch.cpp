#include "server/engine/dispatch.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace modebench::engine {
namespace {

/// Gives why the command may not leave, or an empty string.
std::string objection(Step& step, const model::Component& device, std::uint32_t index,
                      std::span<const Value> arguments) {
  const auto& unit = device.get<model::Unit>();
  const model::UnitCommand& command = unit.command(index);
  if (command.when.present()) {
    // The sender's own parameters may still be needed.
    const model::Evaluator senders = step.evaluator;
    step.evaluator.bind(arguments);
    const std::string reason = step.holds(command.when, device) ? "" : step.explain(command.when);
    step.evaluator = senders;
    if (!reason.empty()) return fmt::format("{}.{} is not allowed now: {}", device.name, command.name, reason);
  }
  if (command.armed == no_id || step.values[command.armed].is_true()) return "";
  if (index != unit.raw_index()) return fmt::format("{}.{} is hazardous, and not armed", device.name, command.name);
  return fmt::format(
      "{0} has guarded commands, so bytes that are not exactly one known command need {0}.{1} to be armed", device.name,
      command.name);
}

void use_arming(Step& step, const model::Component& device, std::uint32_t index, Seq cause) {
  const model::SlotId armed = device.get<model::Unit>().command(index).armed;
  if (armed != no_id) step.set(armed, false, cause);
}

}  // namespace

void dispatch(Step& step, const Telecommand& command, std::span<const Gate> further) {
  const bool is_named = command.index != command.unit->get<model::Unit>().raw_index();
  std::string refusal = is_named ? objection(step, *command.unit, command.index, command.arguments) : "";
  for (const Gate& gate : further) {
    if (!refusal.empty()) break;
    std::vector<Value> arguments;
    arguments.reserve(gate.arguments.size());
    for (const model::OwnedValue& argument : gate.arguments) arguments.push_back(argument.get());
    refusal = objection(step, step.component(gate.unit), gate.command, arguments);
  }
  if (!refusal.empty()) {
    step.journal.refused(command, refusal);
    return;
  }
  if (is_named) use_arming(step, *command.unit, command.index, command.cause);
  for (const Gate& gate : further) use_arming(step, step.component(gate.unit), gate.command, command.cause);
  step.journal.command(command);
}

bool is_served_first(std::span<const Request> requests, const Request& request) {
  if (request.kind != Request::Kind::arm && request.kind != Request::Kind::disarm) return false;
  const auto is_its = [&](const Gate& gate) { return gate.unit == request.component && gate.command == request.index; };
  return std::none_of(requests.data(), &request, [&](const Request& earlier) {
    return earlier.kind == Request::Kind::command &&
           (is_its({earlier.component, earlier.index}) || std::ranges::any_of(earlier.gates, is_its));
  });
}

void command_unit(Step& step, const model::Component& device, const Request& request) {
  if (request.kind != Request::Kind::command) {
    step.set(device.get<model::Unit>().command(request.index).armed, request.kind == Request::Kind::arm, request.seq);
    return;
  }
  auto& arguments = step.workspace.outgoing;
  arguments.clear();
  for (const model::OwnedValue& argument : request.arguments) arguments.push_back(argument.get());
  dispatch(step, {&device, request.index, arguments, nullptr, request.seq}, request.gates);
}

}  // namespace modebench::engine
