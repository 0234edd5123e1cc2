#include "server/bench/run/orders.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace modebench::bench {
namespace {

using engine::Request;
using model::Component;
using model::index_of;

[[noreturn]] void reject(const char* reason, const std::string& cause) { throw Error(Failure::invalid, reason, cause); }

const Component& commandable(const model::Model& model, const std::string& name) {
  const Component& target = model.component(name);
  if (!target.is_emulation()) return target;
  reject("ABOARD", fmt::format("{} runs aboard {}, and is reached only through that unit's commands", name,
                               model.components[target.aboard].name));
}

}  // namespace

model::OwnedValue checked(const std::string& name, const model::Type& type, const Datum& datum) {
  try {
    return model::from_datum(type, datum);
  } catch (const Error& error) {
    reject(error.reason(), fmt::format("{}: {}", name, error.what()));
  }
}

Request resolve_mode(const model::Model& model, const std::string& component, const std::string& mode) {
  const Component& target = commandable(model, component);
  if (target.modes() == nullptr) reject("NO_MODES", component + " has no modes that can be requested");
  if (target.parent != model::no_id) {
    reject("NOT_A_ROOT", fmt::format("{} takes its modes from {}; ask the root manager", component,
                                     model.components[target.parent].name));
  }
  return {Request::Kind::mode, target.id, index_of(mode, target.modes()->literals, "mode of " + component)};
}

Request resolve_reset(const model::Model& model, const std::string& component) {
  if (component.empty()) return {Request::Kind::reset};
  const Component& target = commandable(model, component);
  if (target.retries.health == model::no_id && !target.is_root_manager()) {
    reject("NOT_RESETTABLE", component + " cannot be reset; a unit, an FMS or a root manager can");
  }
  return {Request::Kind::reset, target.id};
}

std::vector<engine::Reading> resolve_inputs(const model::Model& model, const Arguments& values) {
  if (values.empty()) reject("MISSING_ARGUMENT", "name at least one input");
  // The inputs are the first sensors.
  std::vector<std::string> names;
  for (const model::Sensor& sensor : model.sensors) {
    if (sensor.source == model::Sensor::Source::input) names.push_back(sensor.name);
  }
  std::vector<engine::Reading> readings;
  for (const auto& [name, value] : values) {
    const model::SensorId id = index_of(name, names, "input of " + model.name);
    readings.push_back({id, checked(name, model.sensors[id].type, value)});
  }
  return readings;
}

std::string to_json(const Arguments& arguments) {
  std::vector<std::string> members;
  for (const auto& [name, value] : arguments) members.push_back(json_string(name) + ": " + modebench::to_json(value));
  return members.empty() ? "" : "{" + join(members) + "}";
}

}  // namespace modebench::bench
