// What callers do with commands between a run's cycles.

#include "server/bench/run/run.hpp"

namespace modebench::bench {

Seq Run::send(const Caller& caller, const std::string& component, const std::string& command,
              const Arguments& arguments, const CommandOptions& options) {
  CommandOrder order = resolve_command(*setup_->model, component, command, arguments, options, cycles() + 1);
  check_room();
  return take_order(caller, std::move(order));
}

std::vector<Seq> Run::send(const Caller& caller, std::vector<CommandOrder> orders) {
  check_room(orders.size());
  std::vector<Seq> seqs;
  seqs.reserve(orders.size());
  for (CommandOrder& order : orders) seqs.push_back(take_order(caller, std::move(order)));
  return seqs;
}

Seq Run::take_order(const Caller& caller, CommandOrder order) {
  const model::Model& model = *setup_->model;
  engine::Request& request = order.request;
  request.gates = recogniser_.gates_of(order);
  // The log gets the values as they were understood, however they were spelt.
  const auto& parameters = parameters_of(model, request);
  Arguments understood;
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    understood[parameters[index].name] = argument_datum(parameters[index].type, request.arguments[index].get());
    keep_exact(parameters[index].name, parameters[index].type, request.arguments[index].get());
  }
  request.seq = last_action_ = receipt(caller, "send", model.components[request.component].name,
                                       name_of(model, request), understood, "received", order.options);
  tracker_.expect(request.seq, order.tampering);
  if (order.due == 0) {
    inputs_.requests.push_back(std::move(request));
  } else {
    timetable_.add(order.due, std::move(request));
  }
  return last_action_;
}

Seq Run::arm(const Caller& caller, const std::string& component, const std::string& command) {
  enqueue(caller, "arm", resolve_arming(*setup_->model, component, command, engine::Request::Kind::arm), {});
  timetable_.arm(inputs_.requests.back());
  return last_action_;
}

Seq Run::disarm(const Caller& caller, const std::string& component, const std::string& command) {
  return enqueue(caller, "disarm", resolve_arming(*setup_->model, component, command, engine::Request::Kind::disarm),
                 {});
}

Seq Run::cancel(const Caller& caller, Seq command) {
  if (command != no_seq && !timetable_.holds(command))
    throw Error(Failure::not_found, "NO_SUCH_COMMAND", "no time-tagged command with that seq is waiting");
  // It needs no room, so that a full timetable can be emptied.
  const Seq seq =
      receipt(caller, "cancel", "", "cancel", command == no_seq ? Arguments{} : Arguments{{"seq", command}});
  timetable_.cancel(command);
  return last_action_ = deferred_.emplace_back(Deferred{seq, "cancel"}).seq;
}

}  // namespace modebench::bench
