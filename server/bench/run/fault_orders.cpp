#include "server/bench/run/fault_orders.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "server/engine/sensors.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

using engine::Distortion;
using model::Component;
using model::index_of;
using model::names_of;

const std::vector<std::string>& distortion_names() {
  static const std::vector<std::string> names{"stuck", "offset", "drift", "spike", "noise", "dropout"};
  return names;
}

[[noreturn]] void reject_fault(const std::string& cause) { throw Error(Failure::invalid, "BAD_FAULT", cause); }

/// An emulation may run elsewhere, and only its declared faults can be sent there.
[[noreturn]] void reject_aboard(const model::Model& model, const Component& target, const FaultOrder& order) {
  const Component& unit = model.components[target.aboard];
  const std::string& emulation = model.components[unit.get<model::Unit>().emulation].name;
  const std::string fault = (target.name + "." + order.fault).substr(emulation.size() + 1);
  reject_fault(fmt::format("{} is aboard {}: name that unit as the target, and a declared fault{}", order.target,
                           unit.name, target.as<model::Machine>() != nullptr ? ", as in " + fault : ""));
}

void resolve_declared(const Setup& setup, const FaultOrder& order, const Component& target, engine::Fault& fault) {
  const model::Model& model = *setup.model;
  std::vector<std::string> names;
  for (model::FaultId id = 0; id < model.faults.size(); ++id) {
    if (model.faults[id].target != target.id) continue;
    names.push_back(model.faults[id].name);
    if (names.back() == order.fault) fault.declared = id;
  }
  if (const Wiring::Unit* const unit = setup.wiring.find(target.id))
    std::ranges::copy(link_faults(setup.wiring.links[unit->link]), std::back_inserter(names));
  if (fault.declared == model::no_id) throw unknown_name(order.fault, names, "fault of " + target.name);
  if (has_value(order.value) || order.period) reject_fault("a declared fault takes no value and no period");
  if (const Wiring::Unit* const unit = setup.wiring.find(target.id);
      unit != nullptr && unit->placement == Placement::real) {
    throw Error(Failure::refused, "REAL_UNIT",
                target.name + " is real, so faults can be injected only into its link and its telemetry");
  }
}

void resolve_distortion(const model::Model& model, const FaultOrder& order, engine::Fault& fault) {
  const model::Sensor& sensor = model.sensors[fault.sensor];
  fault.distortion = static_cast<Distortion>(index_of(order.fault, distortion_names(), "sensor fault"));
  if (!engine::applies(fault.distortion, sensor.type)) {
    reject_fault(fmt::format("'{}' does not apply to {}, which is {}", order.fault, sensor.name, sensor.type.name()));
  }
  if (order.period && fault.distortion != Distortion::spike) reject_fault("only a spike has a period");
  if (order.period) fault.period = model.cycles_in(*order.period);
  if (fault.distortion == Distortion::stuck) {
    fault.value = checked("the value", sensor.type, order.value).get();
  } else if (fault.distortion == Distortion::dropout || !sensor.type.is_number()) {
    if (has_value(order.value)) reject_fault(fmt::format("'{}' takes no value here", order.fault));
  } else {
    fault.value = checked("the value", model::Type::real(), order.value).get();
    if (!fault.value.known()) reject_fault(fmt::format("'{}' needs a value: the size of the change", order.fault));
    if (!std::isfinite(fault.value.as_real()))
      reject_fault("the size of the change must be finite; 'stuck' takes any value");
  }
}

std::vector<std::string> fault_targets(const Setup& setup) {
  std::vector<std::string> targets = names_of(setup.model->sensors);
  for (const Component& component : setup.model->components) targets.push_back(component.name);
  for (const Wiring::Link& link : setup.wiring.links) targets.push_back("links." + link.name);
  return targets;
}

void resolve_in_model(const Setup& setup, const FaultOrder& order, engine::Fault& fault) {
  const model::Model& model = *setup.model;
  // A link's name does not get this far, but a slip in it does.
  const std::vector<std::string> targets = fault_targets(setup);
  std::uint32_t index = index_of(order.target, targets, "sensor, component or link of " + model.name);
  // An input may have the name of a component.
  const bool is_distortion = std::ranges::find(distortion_names(), order.fault) != distortion_names().end();
  const auto twin = std::find(targets.begin() + index + 1, targets.end(), order.target);
  if (!is_distortion && twin != targets.end()) index = static_cast<std::uint32_t>(twin - targets.begin());
  const bool is_sensor = index < model.sensors.size();
  const model::ComponentId owner = is_sensor ? model.signals[model.sensors[index].signal].owner
                                             : static_cast<model::ComponentId>(index - model.sensors.size());
  if (owner != model::no_id && model.components[owner].is_emulation())
    reject_aboard(model, model.components[owner], order);
  if (is_sensor) {
    fault.sensor = index;
    resolve_distortion(model, order, fault);
  } else {
    resolve_declared(setup, order, model.components[owner], fault);
  }
  if (order.frames != FrameFilter{}) reject_fault("only a link fault picks frames");
}

}  // namespace

ScheduledFault resolve_fault(const Setup& setup, const FaultOrder& order, std::int64_t next_cycle) {
  const model::Model& model = *setup.model;
  if (order.at && order.after) reject_fault("give a start time or a delay, not both");
  for (const auto& [time, least] : {std::pair{order.at, 0}, {order.after, 0}, {order.duration, 1}, {order.period, 1}}) {
    constexpr std::chrono::years longest{50};
    if (time && (time->count() < least || *time > longest))
      reject_fault("a fault's times are positive, and at most 50 years");
  }

  ScheduledFault scheduled{
      .on_link = resolve_link_fault(setup, order), .target = plain_target(order.target), .name = order.fault};
  if (!scheduled.on_link) resolve_in_model(setup, order, scheduled.fault);

  scheduled.start = order.at ? std::max<std::int64_t>(1, model.cycles_in(*order.at))
                             : next_cycle + model.cycles_in(order.after.value_or(Duration{}));
  if (scheduled.start < next_cycle) {
    throw Error(
        Failure::refused, "START_PASSED",
        fmt::format("that time has passed: the bench is at {}", format_duration(model.cycle * (next_cycle - 1))));
  }
  if (scheduled.fault.sensor != model::no_id && scheduled.fault.distortion == Distortion::spike && !order.period)
    scheduled.end = scheduled.start + 1;
  if (order.duration) scheduled.end = scheduled.start + model.cycles_in(*order.duration);
  return scheduled;
}

bool ClearOrder::matches(const ScheduledFault& scheduled) const {
  return (seq == no_seq || seq == scheduled.fault.seq) &&
         (target.empty() || plain_target(target) == scheduled.target) && (fault.empty() || fault == scheduled.name);
}

void check_clearing(const Setup& setup, const ClearOrder& order) {
  if (std::ranges::count(setup.wiring.links, order.target, &Wiring::Link::name) == 0)
    index_of(order.target, fault_targets(setup), "sensor, component or link of " + setup.model->name);
  try {
    if (!order.fault.empty()) resolve_fault(setup, {order.target, order.fault}, 1);
  } catch (const Error& error) {
    if (error.failure() == Failure::not_found) throw;
  }
}

std::vector<std::string> sensor_faults(const model::Sensor& sensor) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < distortion_names().size(); ++index) {
    if (engine::applies(static_cast<Distortion>(index), sensor.type)) names.push_back(distortion_names()[index]);
  }
  return names;
}

Arguments parameters_of(const FaultOrder& order) {
  Arguments parameters;
  if (has_value(order.value)) parameters["value"] = order.value;
  for (const auto& [name, time] : {std::pair{"start_time_ns", order.at},
                                   {"delay_ns", order.after},
                                   {"duration_ns", order.duration},
                                   {"period_ns", order.period}}) {
    if (time) parameters[name] = time->count();
  }
  const FrameFilter& frames = order.frames;
  if (!frames.direction.empty()) parameters["direction"] = frames.direction;
  if (frames.apid) parameters["apid"] = *frames.apid;
  if (!frames.match.empty()) parameters["match"] = frames.match;
  if (frames.probability) parameters["probability"] = *frames.probability;
  if (frames.count) parameters["count"] = *frames.count;
  return parameters;
}

}  // namespace modebench::bench
