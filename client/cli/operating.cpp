// The verbs that change something on a server.

#include <fmt/core.h>

#include "client/cli/acting.hpp"
#include "client/cli/messages.hpp"
#include "client/cli/remote.hpp"
#include "client/cli/verbs.hpp"
#include "server/model/model.hpp"
#include "support/seq.hpp"
#include "support/text.hpp"

namespace modebench::cli {
namespace {

template <typename Response, typename Request>
Exit control(const Options& options, Request request) {
  const v1::BenchStatus status = change<Response>(options, std::move(request)).status();
  fmt::print("{}\n", options.json ? to_json(status) : status_line(status));
  return status.outcome() == "failed" ? Exit::verdict_failed : Exit::good;
}

}  // namespace

Exit start(const Options& options) {
  v1::StartRunRequest request;
  request.set_virtual_time(options.virtual_time);
  request.set_paused(options.paused);
  request.set_seed(options.seed);
  request.set_cycles(options.cycles.value_or(0));
  return control<v1::StartRunResponse>(options, request);
}

Exit pause(const Options& options) { return control<v1::PauseRunResponse>(options, v1::PauseRunRequest()); }
Exit resume(const Options& options) { return control<v1::ResumeRunResponse>(options, v1::ResumeRunRequest()); }
Exit stop(const Options& options) { return control<v1::StopRunResponse>(options, v1::StopRunRequest()); }

Exit step(const Options& options) {
  v1::StepRunRequest request;
  const std::string length = options.value.value_or("1");
  if (const auto cycles = parse_integer(length); cycles && *cycles <= INT64_MAX) {
    request.set_cycles(static_cast<std::int64_t>(*cycles));
  } else if (const auto duration = parse_duration(length)) {
    request.set_duration_ns(duration->count());
  } else {
    throw Error(Failure::invalid, "USAGE",
                fmt::format("'{}' is neither a number of cycles nor a duration such as 5s", length));
  }
  return control<v1::StepRunResponse>(options, request);
}

Exit request_mode(const Options& options) {
  v1::RequestModeRequest request;
  request.set_component(options.target);
  request.set_mode(options.name);
  return act<v1::RequestModeResponse>(options, request);
}

Exit set_inputs(const Options& options) {
  v1::SetInputsRequest request;
  add_values(options, *request.mutable_values(), true);
  return act<v1::SetInputsResponse>(options, request);
}

Exit inject(const Options& options) {
  v1::InjectFaultRequest request;
  request.set_target(options.target);
  request.set_fault(options.name);
  if (options.value) request.mutable_value()->set_text_value(*options.value);
  if (options.at) request.set_start_time_ns(options.at->count());
  if (options.after) request.set_delay_ns(options.after->count());
  if (options.duration) request.set_duration_ns(options.duration->count());
  if (options.period) request.set_period_ns(options.period->count());
  v1::FrameFilter& frames = *request.mutable_frames();
  frames.set_direction(options.direction);
  frames.set_match(options.match);
  if (options.apid) frames.set_apid(static_cast<std::int32_t>(*options.apid));
  if (options.fault_probability) frames.set_probability(*options.fault_probability);
  if (options.count) frames.set_count(*options.count);
  return act<v1::InjectFaultResponse>(options, request);
}

Exit clear(const Options& options) {
  v1::ClearFaultsRequest request;
  request.set_target(options.target);
  request.set_fault(options.name);
  request.set_fault_seq(options.seq);
  return act<v1::ClearFaultsResponse>(options, request);
}

Exit reset(const Options& options) {
  v1::ResetRequest request;
  request.set_component(options.target);
  return act<v1::ResetResponse>(options, request);
}

Exit note(const Options& options) {
  v1::AddNoteRequest request;
  request.set_text(join(options.words, " "));
  const v1::Receipt receipt = change<v1::AddNoteResponse>(options, request).receipt();
  fmt::print("{}\n", options.json ? to_json(receipt) : fmt::format("seq {}: noted", receipt.seq()));
  return Exit::good;
}

Exit take_lease(const Options& options) {
  // A person at a shell is slower than a script.
  constexpr std::chrono::minutes usual{10};
  v1::TakeLeaseRequest request;
  request.set_duration_ns(options.duration.value_or(usual).count());
  request.set_force(options.force);
  const v1::Lease lease = change<v1::TakeLeaseResponse>(options, request).lease();
  fmt::print("{}\n", options.json ? to_json(lease) : lease.token());
  fmt::print(stderr, "give this as --lease or MODEBENCH_LEASE; after {} without it, the bench is safed\n",
             format_duration(Duration(lease.duration_ns())));
  return Exit::good;
}

Exit renew_lease(const Options& options) {
  v1::RenewLeaseRequest request;
  request.set_bench(options.bench);
  const v1::Lease lease = Remote(options.server, options.lease).call<v1::RenewLeaseResponse>(request).lease();
  fmt::print("{}\n", options.json ? to_json(lease) : "renewed for " + format_duration(Duration(lease.duration_ns())));
  return Exit::good;
}

Exit release_lease(const Options& options) {
  change<v1::ReleaseLeaseResponse>(options, v1::ReleaseLeaseRequest());
  fmt::print("{}\n", options.json ? "{}" : "released");
  return Exit::good;
}

Exit wait(const Options& options, const std::string& kind) {
  v1::WaitRequest request;
  request.set_kind(static_cast<v1::WaitKind>(1 + model::index_of(kind, {"expect", "always", "never", "wait"}, "wait")));
  request.mutable_conditions()->Add(options.words.begin(), options.words.end());
  request.set_duration_ns(options.duration.value_or(Duration{}).count());
  if (options.seq != no_seq) request.set_after_seq(options.seq);
  if (options.from_now) request.set_from_now(true);
  request.set_allow_stale(options.allow_stale);
  request.set_observe_only(options.observe_only);
  request.set_name(options.name);
  v1::GetStateRequest look;
  look.set_bench(options.bench);
  const v1::BenchStatus status = Remote(options.server).call<v1::GetStateResponse>(look).status();
  if (status.phase() == v1::PHASE_PAUSED && !status.virtual_time())
    fmt::print(stderr, "the run is paused, and no time passes until it is resumed or stepped\n");
  const auto response = change<v1::WaitResponse>(options, request);
  if (options.json) {
    fmt::print("{}\n", to_json(response));
  } else {
    fmt::print("{}\n{}",
               printable_lines(response.detail().empty() ? "at " + format_time(response.time_ns()) : response.detail()),
               causes_text(response.causes(), ""));
  }
  return response.met() ? Exit::good : Exit::verdict_failed;
}

}  // namespace modebench::cli
