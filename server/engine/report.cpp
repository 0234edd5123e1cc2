#include "server/engine/report.hpp"

#include <fmt/core.h>

#include <cmath>

namespace modebench::engine {
namespace {

using model::Component;

/// False if a field cannot be sent.
bool gather(Step& step, const Component& device) {
  auto& fields = step.workspace.outgoing;
  fields.clear();
  for (const model::TelemetryField& field : device.get<model::Unit>().telemetry) {
    const std::optional<Value> value = emulated_value(step, device, field);
    if (!value) return false;
    fields.push_back(*value);
  }
  return true;
}

}  // namespace

std::optional<Value> emulated_value(Step& step, const Component& device, const model::TelemetryField& field) {
  if (!field.emulated.present()) return Value{};
  const Component& machine = step.component(device.get<model::Unit>().emulation);
  const model::Sensor& sensor = step.model.sensors[field.sensor];
  Value value = step.evaluate(field.emulated, &machine);
  if (step.evaluator.trap()) return std::nullopt;
  if (!value.known() && sensor.type.is(model::Type::Kind::real)) value = Value::real(std::nan(""));
  if (value.known() && sensor.type.holds(value)) return value;
  step.model_error(&machine, field.emulated, value.known() ? "OUT_OF_RANGE" : "NO_VALUE",
                   fmt::format("{} cannot carry {}", sensor.name, format_value(sensor.type, value)));
  return std::nullopt;
}

void report(Step& step, const Component& device) {
  const auto& unit = device.get<model::Unit>();
  const Component& machine = step.component(unit.emulation);
  Value& countdown = step.values[unit.reporting.countdown];
  bool due = countdown.as_integer() == 0;
  if (!due) countdown = Value::integer(countdown.as_integer() - 1);
  for (const model::TelemetryField& field : unit.telemetry) {
    due = due || (field.last_sent != no_id && step.values[field.last_sent] != step.evaluator.run(field.emulated.root));
  }
  if (!due || !step.holds(unit.reporting.when, machine) || !gather(step, device)) return;
  countdown = Value::integer(unit.reporting.period - 1);
  for (std::size_t index = 0; index < unit.telemetry.size(); ++index) {
    const model::SlotId last_sent = unit.telemetry[index].last_sent;
    if (last_sent != no_id) step.values[last_sent] = step.workspace.outgoing[index];
  }
  const std::string problem = step.journal.report(device, step.workspace.outgoing);
  if (!problem.empty() && step.is_news(&unit))
    step.journal.violation(nullptr, {&machine, "OUT_OF_RANGE", problem, no_seq});
}

}  // namespace modebench::engine
