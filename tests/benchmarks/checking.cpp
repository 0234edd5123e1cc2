// The checker on two-phase commit, beside as many steps of the engine alone.

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include "server/verify/check/check.hpp"
#include "tests/helpers/desk/desk.hpp"

namespace modebench::test {
namespace {

using CheckClock = std::chrono::steady_clock;

/// The baseline: short runs of the engine, each step with one seeded choice.
double seeded_steps_per_second(const model::Model& model) {
  constexpr int runs = 50'000;
  constexpr int steps = 20;
  engine::Engine engine(model);
  engine::SeededChoices choices(0);
  verify::Notes notes(model);
  const auto start = CheckClock::now();
  for (int run = 0; run < runs; ++run) {
    engine::State state = engine.start(choices, notes);
    for (int step = 0; step < steps; ++step) engine.step(state, {}, choices, notes);
  }
  return runs * steps / std::chrono::duration<double>(CheckClock::now() - start).count();
}

void check_two_phase(benchmark::State& state) {
  constexpr std::int64_t states = 1'745'408;
  const auto model = model::load_file(source_path("tests/samples/two-phase.yaml"), {{{"N", "8"}}});
  for ([[maybe_unused]] const auto iteration : state) {
    const auto start = CheckClock::now();
    const verify::Finding finding =
        verify::check(*model, model->checking->scopes.front(), {.threads = static_cast<unsigned>(state.range(0))});
    const double seconds = std::chrono::duration<double>(CheckClock::now() - start).count();
    state.SetIterationTime(seconds);
    if (finding.result != verify::Result::ok || finding.states != states) state.SkipWithError("the count is wrong");

    rusage usage{};
    ::getrusage(RUSAGE_SELF, &usage);
    state.counters["states_per_s"] = states / seconds;
    state.counters["engine_steps_per_state"] = seeded_steps_per_second(*model) * seconds / states;
    state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
  }
}

// The peak is the process's, so run this one by itself.
BENCHMARK(check_two_phase)
    ->ArgName("threads")
    ->Arg(2)
    ->Arg(1)
    ->Iterations(1)
    ->UseManualTime()
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace modebench::test
