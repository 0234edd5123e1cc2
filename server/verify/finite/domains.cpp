#include "server/verify/finite/domains.hpp"

#include "support/text.hpp"

namespace modebench::verify {

std::optional<std::vector<Value>> values_of(const model::Type& type, std::size_t most) {
  if (type.is(model::Type::Kind::real) || type.is_text() || type.high - type.low >= static_cast<Wide>(most))
    return std::nullopt;
  std::vector<Value> values;
  for (Wide each = type.low; each <= type.high; ++each) values.push_back(Value::wide(each));
  return values;
}

std::optional<std::vector<Value>> values_of(const model::Model& model, const model::InputScope& input,
                                            std::size_t most) {
  const model::Sensor& sensor = model.sensors[input.sensor];
  std::vector<Value> listed;
  listed.reserve(input.values.size());
  for (const model::OwnedValue& value : input.values) listed.push_back(value.get());
  if (!listed.empty()) return listed;
  auto values = values_of(sensor.type, most);
  if (values && !model.initial[sensor.slot].known()) values->emplace_back();
  return values;
}

std::string call_text(const std::string& name, const model::Event& event, std::span<const Value> parameters) {
  std::vector<std::string> shown;
  shown.reserve(event.parameters.size());
  for (const model::Parameter& parameter : event.parameters)
    shown.push_back(parameter.name + " = " + format_value(parameter.type, parameters[shown.size()]));
  return shown.empty() ? name : name + "(" + join(shown) + ")";
}

model::Location place_of(const model::Component& machine, const model::Event& event) {
  if (event.guard.present()) return event.guard.where;
  return event.effects.assignments.empty() ? machine.where : event.effects.assignments.front().value.where;
}

}  // namespace modebench::verify
