// The verbs that send, arm, cancel and verify commands.

#include "client/cli/acting.hpp"
#include "client/cli/verbs.hpp"

namespace modebench::cli {

Exit send(const Options& options) {
  v1::SendCommandRequest request;
  request.set_component(options.target);
  request.set_command(options.name);
  add_values(options, *request.mutable_arguments(), false);
  v1::CommandOptions& how = *request.mutable_options();
  if (options.at) how.set_time_ns(options.at->count());
  if (options.after) how.set_delay_ns(options.after->count());
  if (options.acknowledge) how.set_acknowledge(static_cast<std::uint32_t>(*options.acknowledge));
  how.set_wrong_checksum(options.wrong_checksum);
  how.set_wrong_length(static_cast<std::int32_t>(options.wrong_length));
  how.set_unchecked_arguments(options.unchecked_arguments);
  return act<v1::SendCommandResponse>(options, request);
}

Exit rmap(const Options& options) {
  std::vector<std::string> operands{"address", options.name == "read" ? "length" : "data"};
  if (options.name == "modify") operands.emplace_back("mask");
  if (options.words.size() != operands.size())
    throw Error(Failure::invalid, "USAGE", fmt::format("'{}' takes: {}", options.name, join(operands)));
  Options command = options;
  command.name += "_memory";
  for (std::size_t index = 0; index < operands.size(); ++index) command.words[index].insert(0, operands[index] + "=");
  if (options.verify) command.words.emplace_back("verify=true");
  if (options.no_increment) command.words.emplace_back("increment=false");
  return send(command);
}

Exit arm(const Options& options) {
  v1::ArmCommandRequest request;
  request.set_component(options.target);
  request.set_command(options.name);
  return act<v1::ArmCommandResponse>(options, request);
}

Exit disarm(const Options& options) {
  v1::DisarmCommandRequest request;
  request.set_component(options.target);
  request.set_command(options.name);
  return act<v1::DisarmCommandResponse>(options, request);
}

Exit cancel(const Options& options) {
  v1::CancelCommandsRequest request;
  request.set_command_seq(options.seq);
  return act<v1::CancelCommandsResponse>(options, request);
}

Exit verify_command(const Options& options) {
  v1::VerifyCommandRequest request;
  request.set_command_seq(options.seq);
  request.set_outcome(options.outcome);
  request.set_stage(options.stage);
  request.set_code(options.code);
  request.mutable_stages()->Add(options.stages.begin(), options.stages.end());
  request.set_observe_only(options.observe_only);
  request.set_name(options.name);
  const auto response = change<v1::VerifyCommandResponse>(options, request);
  if (options.json) {
    fmt::print("{}\n", to_json(response));
  } else {
    Table table = record_table();
    for (const v1::Record& stage : response.stages()) add_record(table, stage);
    fmt::print("{}{}\n", response.stages().empty() ? "" : table.take(), printable_lines(response.detail()));
  }
  return response.met() ? Exit::good : Exit::verdict_failed;
}

}  // namespace modebench::cli
