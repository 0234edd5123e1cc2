#include "server/rpc/commanding.hpp"

#include <fmt/core.h>

#include "server/rpc/translate.hpp"
#include "support/text.hpp"

namespace modebench::rpc {

bench::Arguments to_arguments(const google::protobuf::Map<std::string, v1::Value>& values) {
  bench::Arguments arguments;
  for (const auto& [name, value] : values) arguments[name] = to_datum(value);
  return arguments;
}

bench::CommandOptions to_options(const v1::CommandOptions& options) {
  bench::CommandOptions result{.wrong_checksum = options.wrong_checksum(),
                               .wrong_length = options.wrong_length(),
                               .unchecked_arguments = options.unchecked_arguments()};
  if (options.has_time_ns()) result.at = Duration(options.time_ns());
  if (options.has_delay_ns()) result.after = Duration(options.delay_ns());
  if (options.has_acknowledge()) result.acknowledge = options.acknowledge();
  return result;
}

v1::SendCommandsResponse send_commands(campaign::Station& station, const bench::Caller& caller,
                                       const v1::SendCommandsRequest& request) {
  if (request.commands().empty()) throw Error(Failure::invalid, "MISSING_ARGUMENT", "there is no command to send");
  std::vector<Seq> seqs;
  const campaign::Status status = station.act(caller, [&](bench::Run& run) {
    run.check_room(request.commands().size());
    std::vector<bench::CommandOrder> orders;
    for (const auto& each : request.commands()) {
      try {
        orders.push_back(bench::resolve_command(*run.setup().model, each.component(), each.command(),
                                                to_arguments(each.arguments()), to_options(each.options()),
                                                run.cycles() + 1));
      } catch (const Error& error) {
        throw Error(error.failure(), error.reason(), fmt::format("command {}: {}", orders.size() + 1, error.what()));
      }
    }
    seqs = run.send(caller, std::move(orders));
  });
  v1::SendCommandsResponse response;
  for (const Seq seq : seqs) {
    v1::Receipt& receipt = *response.add_receipts();
    receipt.set_run(status.run);
    receipt.set_seq(seq);
    receipt.set_cycle(status.cycle);
    receipt.set_outcome("received");
  }
  return response;
}

v1::VerifyCommandResponse verify_command(campaign::Station& station, const bench::Caller& caller,
                                         const v1::VerifyCommandRequest& request,
                                         const std::function<bool()>& gave_up) {
  campaign::CheckOrder order{request.command_seq(),
                             {request.outcome(), request.stage(), request.code()},
                             request.observe_only(),
                             request.name()};
  if (!request.stages().empty()) order.check.stages.emplace(request.stages().begin(), request.stages().end());
  const campaign::CheckResult result = station.verify(caller, order, gave_up);
  v1::VerifyCommandResponse response;
  response.set_met(result.finding.met);
  response.set_detail(storable(result.finding.detail));
  response.set_outcome(result.course.outcome.empty() ? "received" : result.course.outcome);
  response.set_reason(storable(result.course.reason));
  response.set_run(result.run);
  response.set_verdict_seq(result.verdict);
  const db::RunRow run{.run = result.run, .cycle_ns = station.setup().model->cycle.count()};
  for (const db::Record& stage : result.course.stages) *response.add_stages() = to_message(run, stage);
  return response;
}

}  // namespace modebench::rpc
