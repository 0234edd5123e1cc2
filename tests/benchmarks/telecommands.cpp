// Telecommands through gRPC on loopback to an emulated terminal, in real time, each accepted, started, completed and
// logged.

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <grpcpp/grpcpp.h>
#include <unistd.h>

#include <atomic>
#include <fstream>
#include <semaphore>
#include <thread>

#include "modebench/v1/bench_service.grpc.pb.h"
#include "server/rpc/server.hpp"
#include "tests/helpers/desk/desk.hpp"

namespace modebench::test {
namespace {

constexpr const char* commanded_bench = R"(modebench: 1
name: load
cycle: 5ms
components:
  dpu:
    kind: terminal
    apid: 5
    pus: {issue: A, acknowledge: 15}
    pools: {telecommands: 1024, telemetry: 4096}
    components:
      core:
        kind: machine
        variables: {gain: {type: 0..255, init: 0}}
        commands: {set_gain: {arguments: {to: 0..255}, do: {gain: to}}}
    commands: {set_gain: {service: 130, subtype: 1, arguments: {to: 0..255}, runs: core.set_gain}}
)";
constexpr int in_flight = 1000;

using Stub = v1::BenchService::Stub;

void require_ok(const grpc::Status& status) {
  if (!status.ok()) throw std::runtime_error(status.error_message());
}

template <typename Command>
void fill_command(Command& command, std::int64_t number) {
  command.set_component("dpu");
  command.set_command("set_gain");
  (*command.mutable_arguments())["to"].set_int_value(number % 256);
}

double resident_megabytes() {
  double size = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * static_cast<double>(getpagesize()) / 1e6;
}

/// The baseline: each waits for the outcome of the one before.
double rate_one_by_one(Stub& stub) {
  constexpr int commands = 50;
  const auto start = bench::Clock::now();
  for (int number = 0; number < commands; ++number) {
    v1::SendCommandRequest request;
    fill_command(request, number);
    request.set_await_outcome(true);
    grpc::ClientContext context;
    v1::SendCommandResponse response;
    require_ok(stub.SendCommand(&context, request, &response));
  }
  return commands / std::chrono::duration<double>(bench::Clock::now() - start).count();
}

grpc::Status send_some(Stub& stub, std::int64_t count, std::int64_t first) {
  grpc::ClientContext context;
  if (count == 1) {
    v1::SendCommandRequest request;
    fill_command(request, first);
    v1::SendCommandResponse response;
    return stub.SendCommand(&context, request, &response);
  }
  v1::SendCommandsRequest request;
  for (std::int64_t number = 0; number < count; ++number) fill_command(*request.add_commands(), first + number);
  v1::SendCommandsResponse response;
  return stub.SendCommands(&context, request, &response);
}

/// Gives the seconds until the last outcome has come.
double send_and_follow(Stub& stub, benchmark::State& state) {
  const std::int64_t total = state.range(0);
  const std::int64_t batch = state.range(1);
  grpc::ClientContext following;
  following.set_deadline(std::chrono::system_clock::now() + std::chrono::minutes(5));
  v1::StreamRecordsRequest outcomes;
  outcomes.mutable_filter()->add_kinds(v1::RECORD_KIND_OUTCOME);
  const auto stream = stub.StreamRecords(&following, outcomes);
  const auto start = bench::Clock::now();
  std::counting_semaphore<> room(in_flight / batch);
  std::atomic<std::int64_t> next = 0;
  std::vector<std::jthread> senders(static_cast<std::size_t>(state.range(2)));
  for (std::jthread& sender : senders) {
    sender = std::jthread([&] {
      for (std::int64_t first = 0; (first = next.fetch_add(batch)) < total;) {
        room.acquire();
        if (!send_some(stub, batch, first).ok()) following.TryCancel();
      }
    });
  }
  std::int64_t ended = 0;
  for (v1::StreamRecordsResponse response; ended < total && stream->Read(&response);) {
    for (const v1::Record& record : response.records()) {
      if (record.outcome().outcome() == "issued") continue;
      if (++ended % batch == 0) room.release();
      if (ended == total / 4) state.counters["MB_at_a_quarter"] = resident_megabytes();
    }
  }
  const double seconds = std::chrono::duration<double>(bench::Clock::now() - start).count();
  state.counters["MB_at_the_end"] = resident_megabytes();
  following.TryCancel();
  next = total;
  room.release(state.range(2));
  senders.clear();
  return seconds;
}

/// The arguments are the commands in all, those in one call, and the threads that call.
void telecommands(benchmark::State& state) {
  const std::int64_t total = state.range(0);
  for ([[maybe_unused]] const auto iteration : state) {
    const Scratch scratch;
    db::Log log(scratch / "log.db");
    bench::Setup setup = bench::load_bench({"bench.yaml", commanded_bench});
    setup.wiring = bench::load_wiring(*setup.model);
    const rpc::Server server({setup}, log, rpc::ListenAddress("127.0.0.1:0"));
    grpc::ChannelArguments direct;
    direct.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    Stub stub(grpc::CreateCustomChannel(server.address(), grpc::InsecureChannelCredentials(), direct));
    grpc::ClientContext starting;
    v1::StartRunResponse started;
    require_ok(stub.StartRun(&starting, {}, &started));

    const double seconds = send_and_follow(stub, state);
    const Lines verified = select(log.path(), R"(SELECT
        (SELECT count(*) FROM commands WHERE action = 'send' AND outcome = 'done'),
        (SELECT count(*) FROM stages WHERE result = 'reached'), (SELECT count(*) FROM errors WHERE component = 'dpu'))");
    if (verified.at(0) != fmt::format("{} {} 0", total, 4 * total))
      state.SkipWithError(("commands done, stages and errors: " + verified.at(0)).c_str());
    state.SetIterationTime(seconds);
    state.counters["per_second"] = static_cast<double>(total) / seconds;
    state.counters["times_one_by_one"] = static_cast<double>(total) / seconds / rate_one_by_one(stub);
  }
}

BENCHMARK(telecommands)
    ->Args({100'000, 100, 2})
    ->Args({100'000, 1, 100})
    ->Iterations(1)
    ->UseManualTime()
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace modebench::test
