#include "server/engine/machine.hpp"

#include <fmt/core.h>

#include "server/engine/effects.hpp"
#include "server/engine/requests.hpp"

namespace modebench::engine {
namespace {

using model::Component;
using model::Event;

std::uint64_t width(const model::Parameter& parameter) {
  return static_cast<std::uint64_t>(parameter.type.high - parameter.type.low) + 1;
}

void bind(Step& step, const Event& event, std::uint64_t combination) {
  auto& parameters = step.workspace.parameters;
  if (parameters.size() != event.parameters.size()) parameters.resize(event.parameters.size());
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const model::Parameter& parameter = event.parameters[index];
    // Most events have one, and a division would cost them as much as their guard.
    const bool is_last = index + 1 == parameters.size();
    parameters[index] = Value::wide(parameter.type.low + (is_last ? combination : combination % width(parameter)));
    if (!is_last) combination /= width(parameter);
  }
  step.evaluator.bind(parameters);
}

bool fire(Step& step, const Component& machine, const Event& event, Seq cause) {
  if (step.workspace.witness != nullptr) step.workspace.witness->fired(machine, event, step.workspace.parameters);
  const model::Effects& effects = event.effects;
  if (!apply(step, machine, effects, cause)) return false;
  for (const ComponentId target : effects.resets) reset(step, step.component(target), cause);
  for (const model::ModeRequest& request : effects.requests) {
    const Component& target = step.component(request.component);
    const std::string refusal = request_mode(step, target, request.mode, cause);
    if (refusal.empty() || !step.is_news(&request)) continue;
    step.journal.error({&machine, "REQUEST_REFUSED", fmt::format("{}: {}", event.name, refusal), cause});
  }
  return true;
}

void find_enabled(Step& step, const Component& machine) {
  const auto& body = machine.get<model::Machine>();
  auto& enabled = step.workspace.enabled[machine.id];
  enabled.clear();
  for (const Event& event : body.events) {
    std::uint64_t combinations = 1;
    for (const model::Parameter& parameter : event.parameters) combinations *= width(parameter);
    for (std::uint64_t combination = 0; combination < combinations; ++combination) {
      if (!event.parameters.empty()) bind(step, event, combination);
      if (step.holds(event.guard, machine)) enabled.emplace_back(&event, combination);
    }
    if (!enabled.empty() && !body.chooses_any) break;
  }
}

}  // namespace

std::string command_machine(Step& step, const Component& machine, const Request& request) {
  const auto& body = machine.get<model::Machine>();
  if (body.emulates != no_id) {
    step.values[step.component(body.emulates).get<model::Unit>().reporting.countdown] = Value::integer(0);
  }
  const Event& command = body.commands[request.index];
  auto& parameters = step.workspace.parameters;
  parameters.clear();
  for (const model::OwnedValue& argument : request.arguments) parameters.push_back(argument.get());
  step.evaluator.bind(parameters);
  if (!step.holds(command.guard, machine)) return step.explain(command.guard);
  if (fire(step, machine, command, request.seq)) return "";
  return fmt::format("it would {}cause a model error, so nothing was changed",
                     command.effects.calls.empty() ? "" : "break a contract or ");
}

void step_machine(Step& step, const Component& machine) {
  if (!step.choices.repeats()) find_enabled(step, machine);
  const auto& enabled = step.workspace.enabled[machine.id];
  if (!enabled.empty()) {
    const auto [event, combination] = enabled[enabled.size() == 1 ? 0 : step.choices.pick(enabled.size())];
    bind(step, *event, combination);
    fire(step, machine, *event, step.causes.of(event->guard));
  }
}

}  // namespace modebench::engine
