#include "modebench/v1/bench_service.grpc.pb.h"
#include "server/rpc/bench_views.hpp"
#include "server/rpc/commanding.hpp"
#include "server/rpc/following.hpp"
#include "server/rpc/reception.hpp"
#include "server/rpc/services.hpp"
#include "server/rpc/statuses.hpp"
#include "server/rpc/translate.hpp"
#include "server/rpc/waiting.hpp"
#include "support/text.hpp"

namespace modebench::rpc {
namespace {

using bench::Caller;
using bench::Run;
using campaign::Station;
using grpc::ServerContext;

bench::FaultOrder to_order(const v1::InjectFaultRequest& request) {
  const auto time = [](bool present, std::int64_t nanoseconds) {
    return present ? std::optional(Duration(nanoseconds)) : std::nullopt;
  };
  const v1::FrameFilter& given = request.frames();
  bench::FrameFilter frames{.direction = given.direction(), .match = given.match()};
  if (given.has_apid()) frames.apid = given.apid();
  if (given.has_probability()) frames.probability = given.probability();
  if (given.has_count()) frames.count = given.count();
  return {.target = request.target(),
          .fault = request.fault(),
          .value = to_datum(request.value()),
          .at = time(request.has_start_time_ns(), request.start_time_ns()),
          .after = time(request.has_delay_ns(), request.delay_ns()),
          .duration = time(request.has_duration_ns(), request.duration_ns()),
          .period = time(request.has_period_ns(), request.period_ns()),
          .frames = std::move(frames)};
}

v1::Receipt receipt_of(const campaign::Status& status, const char* outcome) {
  v1::Receipt receipt;
  receipt.set_run(status.run);
  receipt.set_seq(status.seq);
  receipt.set_cycle(status.cycle);
  receipt.set_outcome(outcome);
  return receipt;
}

v1::Lease lease_message(const campaign::Lease& lease) {
  v1::Lease message;
  message.set_token(lease.token);
  message.set_holder(storable(lease.holder));
  message.set_duration_ns(lease.duration.count());
  return message;
}

std::string not_blank(const std::string& text, const std::string& field) {
  if (trim(text).empty()) throw Error(Failure::invalid, "MISSING_ARGUMENT", "the " + field + " is empty");
  return text;
}

class BenchService final : public v1::BenchService::Service {
 public:
  explicit BenchService(Reception& reception) : reception_(&reception) {}

  grpc::Status ListBenches(ServerContext* context, const v1::ListBenchesRequest* request,
                           v1::ListBenchesResponse* response) override {
    return guarded(*context, [&] {
      const auto& benches = reception_->stations();
      auto next = static_cast<std::size_t>(page_position(request->page_token()));
      for (const std::size_t end = std::min(benches.size(), next + page_size(request->page_size())); next < end;
           ++next) {
        *response->add_benches() = to_message(*benches[next]->setup().model, benches[next]->status());
      }
      if (next < benches.size()) response->set_next_page_token(std::to_string(next));
    });
  }

  grpc::Status DescribeBench(ServerContext* context, const v1::DescribeBenchRequest* request,
                             v1::DescribeBenchResponse* response) override {
    return guarded(*context, [&] { *response = describe(reception_->find(request->bench()).setup()); });
  }

  grpc::Status GetState(ServerContext* context, const v1::GetStateRequest* request,
                        v1::GetStateResponse* response) override {
    return guarded(*context, [&] {
      *response = state_of(reception_->find(request->bench()), {request->signals().begin(), request->signals().end()});
    });
  }

  grpc::Status StartRun(ServerContext* context, const v1::StartRunRequest* request,
                        v1::StartRunResponse* response) override {
    return control(*context, *request, *response, [&](Station& bench, const Caller& caller) {
      return bench.start({.run = {request->virtual_time(), request->seed(), caller},
                          .paused = request->paused() || request->virtual_time(),
                          .cycles = not_negative(request->cycles(), "cycles")});
    });
  }

  grpc::Status PauseRun(ServerContext* context, const v1::PauseRunRequest* request,
                        v1::PauseRunResponse* response) override {
    return control(*context, *request, *response, &Station::pause);
  }

  grpc::Status ResumeRun(ServerContext* context, const v1::ResumeRunRequest* request,
                         v1::ResumeRunResponse* response) override {
    return control(*context, *request, *response, &Station::resume);
  }

  grpc::Status StepRun(ServerContext* context, const v1::StepRunRequest* request,
                       v1::StepRunResponse* response) override {
    return control(*context, *request, *response, [&](Station& bench, const Caller& caller) {
      std::int64_t cycles = request->has_cycles() ? request->cycles() : 1;
      if (request->has_duration_ns())
        cycles = bench.setup().model->cycles_in(Duration(not_negative(request->duration_ns(), "duration_ns")));
      return bench.step(caller, cycles, [&] { return context->IsCancelled(); });
    });
  }

  grpc::Status StopRun(ServerContext* context, const v1::StopRunRequest* request,
                       v1::StopRunResponse* response) override {
    return control(*context, *request, *response, &Station::stop);
  }

  grpc::Status RequestMode(ServerContext* context, const v1::RequestModeRequest* request,
                           v1::RequestModeResponse* response) override {
    return act(*context, *request, *response, [&](Run& run, const Caller& caller) {
      run.request_mode(caller, request->component(), request->mode());
    });
  }

  grpc::Status SendCommand(ServerContext* context, const v1::SendCommandRequest* request,
                           v1::SendCommandResponse* response) override {
    const auto send = [&](Run& run, const Caller& caller) {
      run.send(caller, request->component(), request->command(), to_arguments(request->arguments()),
               to_options(request->options()));
    };
    return act(*context, *request, *response, send,
               request->options().time_tag_case() == v1::CommandOptions::TIME_TAG_NOT_SET);
  }

  grpc::Status SendCommands(ServerContext* context, const v1::SendCommandsRequest* request,
                            v1::SendCommandsResponse* response) override {
    return reception_->change(*context, *request, *response, [&](Station& bench, const Caller& caller) {
      *response = send_commands(bench, caller, *request);
    });
  }

  grpc::Status ArmCommand(ServerContext* context, const v1::ArmCommandRequest* request,
                          v1::ArmCommandResponse* response) override {
    return act(*context, *request, *response,
               [&](Run& run, const Caller& caller) { run.arm(caller, request->component(), request->command()); });
  }

  grpc::Status DisarmCommand(ServerContext* context, const v1::DisarmCommandRequest* request,
                             v1::DisarmCommandResponse* response) override {
    return act(*context, *request, *response,
               [&](Run& run, const Caller& caller) { run.disarm(caller, request->component(), request->command()); });
  }

  grpc::Status CancelCommands(ServerContext* context, const v1::CancelCommandsRequest* request,
                              v1::CancelCommandsResponse* response) override {
    return act(*context, *request, *response,
               [&](Run& run, const Caller& caller) { run.cancel(caller, request->command_seq()); });
  }

  grpc::Status VerifyCommand(ServerContext* context, const v1::VerifyCommandRequest* request,
                             v1::VerifyCommandResponse* response) override {
    return reception_->change(*context, *request, *response, [&](Station& bench, const Caller& caller) {
      *response = verify_command(bench, caller, *request, [&] { return context->IsCancelled(); });
    });
  }

  grpc::Status SetInputs(ServerContext* context, const v1::SetInputsRequest* request,
                         v1::SetInputsResponse* response) override {
    return act(*context, *request, *response,
               [&](Run& run, const Caller& caller) { run.set_inputs(caller, to_arguments(request->values())); });
  }

  grpc::Status InjectFault(ServerContext* context, const v1::InjectFaultRequest* request,
                           v1::InjectFaultResponse* response) override {
    const bool starts_later = request->has_start_time_ns() || request->delay_ns() != 0;
    return act(
        *context, *request, *response, [&](Run& run, const Caller& caller) { run.inject(caller, to_order(*request)); },
        !starts_later);
  }

  grpc::Status ClearFaults(ServerContext* context, const v1::ClearFaultsRequest* request,
                           v1::ClearFaultsResponse* response) override {
    return act(*context, *request, *response, [&](Run& run, const Caller& caller) {
      run.clear(caller, {request->target(), request->fault(), request->fault_seq()});
    });
  }

  grpc::Status Reset(ServerContext* context, const v1::ResetRequest* request, v1::ResetResponse* response) override {
    return act(*context, *request, *response,
               [&](Run& run, const Caller& caller) { run.reset(caller, request->component()); });
  }

  grpc::Status Wait(ServerContext* context, const v1::WaitRequest* request, v1::WaitResponse* response) override {
    return reception_->change(*context, *request, *response, [&](Station& bench, const Caller& caller) {
      *response = wait(bench, reception_->log(), caller, *request, [&] { return context->IsCancelled(); });
    });
  }

  grpc::Status RecordVerdict(ServerContext* context, const v1::RecordVerdictRequest* request,
                             v1::RecordVerdictResponse* response) override {
    return reception_->change(*context, *request, *response, [&](Station& bench, const Caller& caller) {
      model::index_of(request->outcome(), {"passed", "failed", "error", "aborted", "skipped"}, "verdict");
      const auto judge = [&](Run& run) {
        run.judge(caller, not_blank(request->name(), "verdict's name"), request->outcome(), request->detail(), no_seq);
      };
      *response->mutable_receipt() = receipt_of(bench.act(caller, judge), "done");
    });
  }

  grpc::Status AddNote(ServerContext* context, const v1::AddNoteRequest* request,
                       v1::AddNoteResponse* response) override {
    return reception_->change(*context, *request, *response, [&](Station& bench, const Caller& caller) {
      *response->mutable_receipt() = receipt_of(bench.note(caller, not_blank(request->text(), "note")), "done");
    });
  }

  grpc::Status TakeLease(ServerContext* context, const v1::TakeLeaseRequest* request,
                         v1::TakeLeaseResponse* response) override {
    return reception_->change(*context, *request, *response, [&](Station& bench, const Caller& caller) {
      *response->mutable_lease() =
          lease_message(bench.take_lease(caller, Duration(request->duration_ns()), request->force()));
    });
  }

  grpc::Status RenewLease(ServerContext* context, const v1::RenewLeaseRequest* request,
                          v1::RenewLeaseResponse* response) override {
    return guarded(*context, [&] {
      *response->mutable_lease() = lease_message(reception_->find(request->bench()).renew_lease(caller_of(*context)));
    });
  }

  grpc::Status ReleaseLease(ServerContext* context, const v1::ReleaseLeaseRequest* request,
                            v1::ReleaseLeaseResponse* response) override {
    return reception_->change(*context, *request, *response, &Station::release_lease);
  }

  grpc::Status StreamRecords(ServerContext* context, const v1::StreamRecordsRequest* request,
                             grpc::ServerWriter<v1::StreamRecordsResponse>* writer) override {
    return guarded(*context, [&] {
      stream_records(
          reception_->find(request->bench()), reception_->log(), *request, [&] { return context->IsCancelled(); },
          [&](const v1::StreamRecordsResponse& response) { return writer->Write(response); });
    });
  }

 private:
  template <typename Request, typename Response>
  grpc::Status control(ServerContext& context, const Request& request, Response& response,
                       const std::function<campaign::Status(Station&, const Caller&)>& work) {
    return reception_->change(context, request, response, [&](Station& bench, const Caller& caller) {
      *response.mutable_status() = to_message(*bench.setup().model, work(bench, caller));
    });
  }

  template <typename Request, typename Response>
  grpc::Status act(ServerContext& context, const Request& request, Response& response,
                   const std::function<void(Run&, const Caller&)>& action, bool may_await = true) {
    grpc::Status status = reception_->change(context, request, response, [&](Station& bench, const Caller& caller) {
      *response.mutable_receipt() = receipt_of(bench.act(caller, [&](Run& run) { action(run, caller); }), "received");
    });
    if (!status.ok() || !request.await_outcome() || !may_await) return status;
    return guarded(context, [&] {
      await_outcome(reception_->find(request.bench()), reception_->log(), *response.mutable_receipt(),
                    [&] { return context.IsCancelled(); });
    });
  }

  Reception* reception_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_bench_service(Reception& reception) {
  return std::make_unique<BenchService>(reception);
}

}  // namespace modebench::rpc
