// The AOCS bench under random faults, fully logged, beside the same cycles without a log.

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <filesystem>

#include "server/bench/random_operator.hpp"
#include "tests/helpers/desk/desk.hpp"

namespace modebench::test {
namespace {

double seconds_since(bench::Clock::time_point start) {
  return std::chrono::duration<double>(bench::Clock::now() - start).count();
}

/// The baseline: engine and links alone, with no faults, and their records thrown away.
double unlogged_cycles_per_second(const bench::Setup& setup) {
  constexpr int cycles = 100'000;
  engine::Engine engine(*setup.model);
  engine::SeededChoices choices(0);
  engine::State state;
  engine::Inputs inputs;
  bench::Scribe scribe(setup, engine);
  bench::Tracker tracker(*setup.model, scribe);
  bench::Harness harness(setup, open_links(setup.wiring), scribe, tracker, inputs, 0);
  bench::Transcript transcript(*setup.model, state, scribe, tracker, harness);
  state = engine.start(choices, transcript);
  const auto start = bench::Clock::now();
  for (int cycle = 0; cycle < cycles; ++cycle) {
    harness.receive(transcript);
    engine.step(state, inputs, choices, transcript);
    inputs.clear();
    scribe.batch().clear();
  }
  return cycles / seconds_since(start);
}

void logged_aocs(benchmark::State& state) {
  const auto cycles = static_cast<double>(state.range(0));
  for ([[maybe_unused]] const auto iteration : state) {
    const auto start = bench::Clock::now();
    Desk desk(load_example("aocs"));
    bench::RandomOperator random_operator(desk.setup, 0.005, 0);
    while (desk.run.cycles() < state.range(0)) {
      random_operator.act(desk.run);
      desk.run.cycle();
    }
    if (desk.run.finish("completed").violations > 0) state.SkipWithError("an invariant was broken");
    const double seconds = seconds_since(start);
    state.SetIterationTime(seconds);

    rusage usage{};
    ::getrusage(RUSAGE_SELF, &usage);
    state.counters["cycles_per_s"] = cycles / seconds;
    state.counters["of_unlogged_speed"] = cycles / seconds / unlogged_cycles_per_second(desk.setup);
    state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
    state.counters["bytes_per_cycle"] = static_cast<double>(std::filesystem::file_size(desk.log.path())) / cycles;
  }
}

// The peak is the process's, so the longer run shows whether memory grows with length.
BENCHMARK(logged_aocs)->Arg(200'000)->Arg(2'000'000)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace modebench::test
