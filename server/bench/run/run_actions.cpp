// What callers do to a run between its cycles.

#include <fmt/core.h>

#include <cmath>

#include "server/bench/run/run.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::bench {

using db::Kind;

void Run::check_room(std::size_t actions) const {
  if (inputs_.requests.size() + deferred_.size() + timetable_.size() + actions <= limits::queued_actions) return;
  throw Error(Failure::exhausted, "TOO_MANY_ACTIONS",
              fmt::format("at most {} actions can wait for their cycle", limits::queued_actions));
}

Seq Run::receipt(const Caller& caller, const char* action, std::string_view component, std::string_view name,
                 const Arguments& arguments, const char* status, std::string_view options) {
  const std::string json = to_json(arguments);
  db::Event event{.kind = Kind::command,
                  .component = component,
                  .name = name,
                  .detail = json,
                  .status = status,
                  .who = caller.who,
                  .action = action,
                  .request_id = caller.request_id};
  event.particulars() = options;
  scribe_.add_action(event);
  return submit();
}

void Run::keep_exact(const std::string& name, const model::Type& type, Value value) {
  if (value.is_real() && std::isnan(value.as_real()) && std::signbit(value.as_real()))
    scribe_.tape({taped::exact_value, name, last_seq() + 1, "-nan"});
  if (value.known() && type.is(model::Type::Kind::string) && storable(value.as_text()) != value.as_text())
    scribe_.tape({taped::exact_value, name, last_seq() + 1, value.as_text()});
}

Seq Run::enqueue(const Caller& caller, const char* action, engine::Request request, const Arguments& arguments) {
  check_room();
  const model::Model& model = *setup_->model;
  const std::string_view component =
      request.component == model::no_id ? std::string_view() : model.components[request.component].name;
  request.seq = receipt(caller, action, component, name_of(model, request), arguments);
  return last_action_ = inputs_.requests.emplace_back(std::move(request)).seq;
}

Seq Run::request_mode(const Caller& caller, const std::string& component, const std::string& mode) {
  return enqueue(caller, "mode", resolve_mode(*setup_->model, component, mode), {{"mode", mode}});
}

Seq Run::reset(const Caller& caller, const std::string& component) {
  return enqueue(caller, "reset", resolve_reset(*setup_->model, component), {});
}

Seq Run::set_inputs(const Caller& caller, const Arguments& values) {
  const std::vector<engine::Reading> readings = resolve_inputs(*setup_->model, values);
  check_room();
  Arguments understood;
  for (const engine::Reading& reading : readings) {
    const model::Sensor& sensor = setup_->model->sensors[reading.sensor];
    understood[sensor.name] = to_datum(sensor.type, reading.value.get());
    keep_exact(sensor.name, sensor.type, reading.value.get());
  }
  const Seq seq = receipt(caller, "set", "", "set", understood);
  for (const engine::Reading& reading : readings) inputs_.readings.push_back({reading.sensor, reading.value, seq});
  return last_action_ = deferred_.emplace_back(Deferred{seq, "set"}).seq;
}

Seq Run::inject(const Caller& caller, const FaultOrder& order) {
  ScheduledFault fault = resolve_fault(*setup_, order, cycles() + 1);
  Arguments parameters = parameters_of(order);
  faults_.check_room();
  if (const Value value = fault.fault.value; value.known()) {
    keep_exact("value", model::Type::real(), value);
    parameters["value"] =
        to_datum(value.is_real() ? model::Type::real() : setup_->model->sensors[fault.fault.sensor].type, value);
  }
  // The record drops the prefix that tells a link from a component of the same name.
  if (order.target != fault.target) scribe_.tape({taped::exact_value, "target", last_seq() + 1, order.target});
  faults_.add(std::move(fault), caller, parameters);
  return last_action_ = submit();
}

Seq Run::clear(const Caller& caller, const ClearOrder& order) {
  check_room();
  Arguments arguments;
  if (!order.fault.empty()) arguments["fault"] = order.fault;
  if (order.seq != no_seq) arguments["seq"] = order.seq;
  if (faults_.clear(order) == 0 && (!arguments.empty() || !order.target.empty())) {
    throw Error(Failure::not_found, "NO_SUCH_FAULT", "no waiting or active fault matches");
  }
  const Seq seq = receipt(caller, "clear", plain_target(order.target), "clear", arguments);
  return last_action_ = deferred_.emplace_back(Deferred{seq, "clear"}).seq;
}

Seq Run::note(const Caller& caller, const char* action, const Arguments& arguments) {
  return receipt(caller, action, "", action, arguments, "done");
}

Seq Run::judge(const Caller& caller, std::string_view name, std::string_view outcome, std::string_view detail,
               Seq cause) {
  if (outcome == "failed" || outcome == "error") ++failures_;
  scribe_.add_action({.kind = Kind::verdict,
                      .cause = cause,
                      .name = name,
                      .detail = detail,
                      .status = outcome,
                      .who = caller.who,
                      .action = "judge",
                      .request_id = caller.request_id});
  return submit();
}

Seq Run::withdraw(const Caller& caller) {
  const Seq seq = note(caller, "withdraw");
  cancel_waiting("it was withdrawn");
  faults_.clear({});
  harness_.withdraw();
  submit();
  return seq;
}

}  // namespace modebench::bench
