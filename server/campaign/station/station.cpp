// A station's turns, and its runs.

#include "server/campaign/station/station.hpp"

#include <fmt/core.h>

namespace modebench::campaign {

using bench::Caller;
using bench::Clock;

Station::Station(bench::Setup setup, db::Log& log)
    : setup_(std::move(setup)),
      vocabulary_(setup_),
      log_(&log),
      bench_(setup_, log,
             [this](bench::Run& run, const std::string& reason) {
               // During a campaign, waits only observe: so they log nothing, and cannot throw before it concludes.
               waits_.close(run, reason);
               checks_.close(run, reason);
               conductor_.conclude(reason);
             }),
      conductor_(vocabulary_, bench_, log),
      worker_([this] { return turn(); }) {}

Clock::time_point Station::turn() {
  const Clock::time_point now = Clock::now();
  try {
    if (const auto& lease = keeper_.lease(); lease && now >= keeper_.expiry()) {
      const Caller holder{lease->holder};
      keeper_.end();
      note_lease(holder, "expired");
      lose_lease(holder, fmt::format("the lease of {} has expired", holder.who));
    }
    if (bench_.current()) waits_.settle(bench_.run());
    if (bench_.current() && checks_.settle(bench_.run())) waits_.rested_at = bench_.run().cycles();
    conductor_.attend(now);
    bench_.drive(waits_.drives() || checks_.drives() || conductor_.drives());
    if (now < bench_.due()) return std::min({bench_.due(), keeper_.expiry(), conductor_.deadline()});
    bench_.cycle([this](const db::Batch& batch) {
      waits_.observe(batch);
      checks_.observe(batch);
      conductor_.observe(batch);
    });
  } catch (const std::exception& error) {
    if (bench_.current()) bench_.end_run("error", error.what());
  }
  return {};
}

Status Station::call(const std::function<void()>& work, bool durable) {
  Status status;
  std::shared_ptr<bench::Run> run;
  worker_.call([&] {
    work();
    const auto& lease = keeper_.lease();
    status = {bench_.status(), lease ? lease->holder : "", conductor_.under_way()};
    if (durable) run = bench_.current();
  });
  if (run) run->await(status.seq);
  return status;
}

void Station::admit(const Caller& caller) { keeper_.admit(caller.lease, Clock::now()); }

void Station::refuse_during_campaign() const {
  if (conductor_.under_way() == 0) return;
  throw Error(Failure::refused, "CAMPAIGN_ACTIVE",
              fmt::format("campaign {} has {} to itself; it can be paused, stepped, resumed or aborted as a campaign",
                          conductor_.under_way(), setup_.model->name));
}

void Station::refuse_once_closed() const {
  if (closed_) throw Error(Failure::unavailable, "SHUTTING_DOWN", "the server is shutting down");
}

void Station::abandon(const std::string& reason) {
  conductor_.abort_all(reason);
  if (conductor_.under_way() == 0 && bench_.current()) bench_.end_run("stopped", reason);
}

void Station::lose_lease(const Caller& caller, const std::string& reason) {
  // What the script has checked so far is not all that it meant to.
  if (conductor_.under_way() == 0 && bench_.current()) bench_.run().judge(caller, "lease", "aborted", reason, no_seq);
  abandon(reason);
}

Status Station::status() {
  return call([] {}, false);
}

std::pair<Status, bench::Snapshot> Station::snapshot() {
  bench::Snapshot snapshot;
  Status status = call([&] { snapshot = bench_.snapshot(); }, false);
  return {std::move(status), std::move(snapshot)};
}

Status Station::start(const bench::StartOptions& options) {
  return call([&] {
    refuse_once_closed();
    admit(options.run.caller);
    refuse_during_campaign();
    bench_.start(options);
    waits_.rested_at = -1;
  });
}

Status Station::act(const Caller& caller, const std::function<void(bench::Run&)>& action) {
  return call([&] {
    admit(caller);
    refuse_during_campaign();
    action(bench_.run());
  });
}

Status Station::pause(const Caller& caller) {
  return act(caller, [&](bench::Run& run) {
    bench_.pause(caller);
    waits_.stop_driving();
    checks_.stop_driving();
    waits_.rested_at = run.cycles();
  });
}

Status Station::resume(const Caller& caller) {
  return act(caller, [&](bench::Run& run) {
    bench_.resume(caller);
    waits_.rested_at = run.cycles();
  });
}

Status Station::step(const Caller& caller, std::int64_t cycles, const GaveUp& gave_up) {
  const auto begin = [&] {
    admit(caller);
    refuse_during_campaign();
    bench_.step(caller, cycles);
    waits_.rested_at = bench_.run().cycles() + cycles;
  };
  call(begin, false);
  worker_.await([&] { return !bench_.is_running(); }, gave_up);
  Status result = call([] {});
  if (result.outcome == "error") throw Error(Failure::broken, "RUN_FAILED", result.problem);
  return result;
}

Status Station::stop(const Caller& caller) {
  return call([&] {
    admit(caller);
    conductor_.abort_all(caller.who + " has stopped the bench");
    if (bench_.current() || conductor_.under_way() == 0) bench_.stop(caller);
  });
}

Status Station::note(const Caller& caller, const std::string& text) {
  return call([&] { bench_.run().note(caller, "note", {{"text", text}}); });
}

void Station::wind_down() {
  worker_.call([&] {
    closed_ = true;
    abandon("the program was told to end");
  });
}

void Station::shut_down() {
  wind_down();
  worker_.call([&] {
    if (bench_.current()) bench_.end_run("stopped", "the program was told to end at once");
  });
  worker_.await([&] { return conductor_.under_way() == 0; }, [] { return false; });
}

}  // namespace modebench::campaign
