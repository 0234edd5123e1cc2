// A run's start, cycle and end.

#include "server/bench/run/run.hpp"

#include <fmt/core.h>

#include "server/bench/run/run_info.hpp"

namespace modebench::bench {
namespace {

using db::Kind;

constexpr const char* not_safed = "a command of the safing sequence failed, so the equipment may still be on";

std::vector<bool> present_components(const Setup& setup) {
  std::vector present(setup.model->components.size(), true);
  for (const Wiring::Unit& unit : setup.wiring.units) {
    const model::ComponentId emulation = setup.model->components[unit.component].get<model::Unit>().emulation;
    if (emulation != model::no_id) present[emulation] = unit.placement == Placement::internal;
  }
  return present;
}

std::vector<std::unique_ptr<adapters::Link>> open_checked(const Setup& setup, const RunOptions& options) {
  check_options(setup, options);
  return open_links(setup.wiring, options.past);
}

}  // namespace

void check_options(const Setup& setup, const RunOptions& options) {
  if (options.virtual_time && setup.wiring.needs_real_time()) {
    throw Error(Failure::refused, "NEEDS_REAL_TIME",
                "virtual time needs every unit inside the bench or played back, and this wiring has some on a link");
  }
}

Run::Run(const Setup& setup, const RunOptions& options, db::Log& log)
    : setup_(&setup),
      virtual_time_(options.virtual_time),
      past_(options.past),
      engine_(*setup.model, present_components(setup)),
      choices_(options.seed),
      links_(open_checked(setup, options)),
      recorder_(log, describe_run(setup, options)),
      scribe_(setup, engine_),
      tracker_(*setup.model, scribe_),
      harness_(setup, std::move(links_), scribe_, tracker_, inputs_, options.seed, past_),
      transcript_(*setup.model, state_, scribe_, tracker_, harness_),
      faults_(scribe_),
      timetable_(*setup.model, scribe_),
      recogniser_(setup),
      pacer_(setup.model->cycle) {
  seal_setup(setup, options, scribe_);
  state_ = engine_.start(choices_, transcript_);
  harness_.end_cycle(state_.values);
  scribe_.end_cycle(state_.values);
  scribe_.mark_clock();
  pacer_.restart(Clock::now());
  submit();
}

Run::~Run() {
  if (safed_.has_value()) return;
  try {
    safe();
    submit();
  } catch (const std::exception& error) {
    fmt::print(stderr, "modebench: the bench could not be safed: {}\n", error.what());
  }
}

bool Run::safe() {
  if (safed_.has_value()) return *safed_;
  safed_ = false;
  harness_.prepare_safing();
  const Seq before = last_seq();
  const bool whole = engine_.finish(state_, choices_, transcript_);
  harness_.close();
  return safed_.emplace(whole && !harness_.has_failed_safing_after(before));
}

Seq Run::submit() {
  recorder_.submit(scribe_.batch(), virtual_time_ || past_ != nullptr);
  return scribe_.last_seq();
}

std::string Run::wind_up(const Caller& caller) {
  note(caller, "safe");
  const bool is_safe = safe();
  submit();
  return is_safe ? "" : not_safed;
}

void Run::cancel_waiting(const char* reason) {
  for (const engine::Request& request : inputs_.requests) {
    if (request.seq != no_seq) transcript_.conclude(request, "cancelled", reason);
  }
  inputs_.requests.clear();
  abandon_plans(reason);
  std::erase_if(inputs_.readings, [](const engine::Reading& each) { return each.origin != no_seq; });
  conclude_deferred("cancelled");
}

void Run::conclude_cancelled(const char* reason) {
  for (const engine::Request& request : timetable_.take_cancelled()) transcript_.conclude(request, "cancelled", reason);
}

void Run::abandon_plans(const char* reason) {
  timetable_.cancel();
  timetable_.disarm();
  conclude_cancelled(reason);
}

void Run::conclude_deferred(const char* outcome) {
  for (const auto [seq, action] : deferred_)
    scribe_.add({.kind = Kind::outcome, .cause = seq, .name = action, .status = outcome});
  deferred_.clear();
}

void Run::resume() {
  if (virtual_time_) return;
  pacer_.restart(Clock::now());
  // The mark is for the cycle to come; the last one keeps the time at which it ran.
  scribe_.mark_clock(1);
}

void Run::check_timing() {
  if (past_ != nullptr) {
    for (const TapePlayer::Entry& entry : past_->entries()) {
      if (entry.kind == taped::overrun || entry.kind == taped::slip)
        report_overrun(Duration(entry.number), entry.kind == taped::slip);
    }
    return;
  }
  const Clock::time_point now = Clock::now();
  const auto late = std::chrono::duration_cast<std::chrono::microseconds>(now - pacer_.deadline());
  const Pacer::Timing timing = pacer_.begin(now);
  if (timing == Pacer::Timing::fell_behind || timing == Pacer::Timing::gave_up)
    report_overrun(late, timing == Pacer::Timing::gave_up);
}

void Run::report_overrun(Duration late, bool slipped) {
  scribe_.tape({slipped ? taped::slip : taped::overrun, "", late.count()});
  const char* const remedy = slipped ? "bench time has slipped by as much" : "the missed cycles follow at once";
  scribe_.add({.kind = Kind::error,
               .name = "OVERRUN",
               .detail = fmt::format("this cycle began {} late; {}", format_duration(late), remedy)});
  if (slipped) scribe_.mark_clock();
}

void Run::cycle(const std::function<void(const db::Batch&)>& look) {
  if (cycles() >= Duration::max() / setup_->model->cycle)
    throw Error(Failure::broken, "RUN_FAILED", "bench time cannot go beyond 292 years");
  scribe_.begin_cycle();
  if (!virtual_time_) check_timing();
  conclude_deferred("done");
  conclude_cancelled(cancelled_by_caller);
  faults_.advance(inputs_, harness_);
  timetable_.advance(state_.values, inputs_.requests);
  harness_.receive(transcript_);
  engine_.step(state_, inputs_, choices_, transcript_);
  // What was planned before must not undo the safing.
  if (transcript_.take_halt()) abandon_plans("the bench has halted");
  tracker_.end_cycle(state_.values);
  harness_.end_cycle(state_.values);
  inputs_.clear();
  scribe_.end_cycle(state_.values);
  if (look) look(scribe_.batch());
  submit();
}

Summary Run::finish(const std::string& outcome) {
  const bool is_safe = safe();
  cancel_waiting("the run ended first");
  tracker_.close();
  faults_.close();
  transcript_.close(engine_);
  std::string verdict = violations() + failures_ > 0 && outcome != "error" ? "failed" : outcome;
  if (!is_safe) verdict = "error";
  scribe_.tape({taped::ending, verdict});
  submit();
  recorder_.finish(verdict);
  return {.run = id(),
          .outcome = verdict,
          .problem = is_safe ? "" : not_safed,
          .cycles = cycles(),
          .transitions = scribe_.count(Kind::transition),
          .errors = scribe_.count(Kind::error),
          .faults = scribe_.count(Kind::fault),
          .packets = scribe_.count(Kind::packet),
          .overruns = overruns(),
          .violations = violations(),
          .violation_details = transcript_.violation_details(),
          .skipped = transcript_.skipped(),
          .unheard = transcript_.unheard(),
          .managers = transcript_.tallies(),
          .links = harness_.links()};
}

Snapshot Run::snapshot() const {
  Snapshot snapshot{.values = state_.values, .faults = faults()};
  for (const model::Signal& signal : setup_->model->signals)
    snapshot.observable.push_back(is_observable(signal, engine_));
  snapshot.links = harness_.links();
  return snapshot;
}

}  // namespace modebench::bench
