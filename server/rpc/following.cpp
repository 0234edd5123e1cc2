#include "server/rpc/following.hpp"

#include <fmt/core.h>

#include "server/rpc/translate.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::rpc {
namespace {

/// How soon a client that has left is noticed.
constexpr std::chrono::milliseconds patience{200};

void check_components(const bench::Setup& setup, const std::vector<std::string>& names) {
  std::vector<std::string> known = model::names_of(setup.model->components);
  for (const model::Sensor& sensor : setup.model->sensors) known.push_back(sensor.name);
  for (const bench::Wiring::Link& link : setup.wiring.links) known.push_back(link.name);
  for (const std::string& name : names) model::index_of(name, known, "component of " + setup.model->name);
}

bool is_over(const campaign::Status& status, db::RunId run) {
  return status.run != run || status.phase == bench::Phase::idle;
}

/// False if it has none yet. Throws Error for one that is bad.
bool fill_outcome(const db::Reader& reader, v1::Receipt& receipt) {
  campaign::Course course;
  for (db::Record& record : reader.course(receipt.run(), receipt.seq())) {
    course.hear(std::move(record));
    // A fault's later outcomes are no answer to the call.
    if (course.outcome == "active") break;
  }
  if (course.outcome.empty()) return false;
  receipt.set_outcome(course.outcome);
  if (course.outcome == "done") receipt.set_reply(course.reason);
  const bool is_undone = course.outcome == "issued" && course.reason.starts_with(bench::run_ended_before);
  if (!is_undone && course.outcome != "refused" && course.outcome != "failed" && course.outcome != "timed_out" &&
      course.outcome != "cancelled")
    return true;
  throw Error(Failure::refused, course.outcome == "refused" ? "REFUSED" : "NOT_CARRIED_OUT",
              words({fmt::format("{} (seq {})", course.outcome, receipt.seq()), course.reason}, ": "));
}

}  // namespace

void stream_records(campaign::Station& bench, const db::Log& log, const v1::StreamRecordsRequest& request,
                    const std::function<bool()>& gave_up,
                    const std::function<bool(const v1::StreamRecordsResponse&)>& deliver) {
  const db::Reader reader(log.path());
  const db::RunRow run = reader.run(request.run(), bench.setup().model->name);
  const db::Filter filter = to_filter(reader, run, request.filter());
  check_components(bench.setup(), filter.components);

  bool over = false;
  for (Seq after = not_negative(request.after_seq(), "after_seq"); !gave_up();) {
    const std::uint64_t commits = log.commits();
    const db::Page page = reader.page(run.run, after, filter, limits::page_size);
    v1::StreamRecordsResponse response;
    for (const db::Record& record : page.records) *response.add_records() = to_message(run, record);
    if (!response.records().empty() && !deliver(response)) return;
    after = page.scanned;
    if (after < page.run.last_seq) continue;
    if (page.run.outcome != "running" || page.run.cycles > filter.last_cycle) return;
    if (over)
      throw Error(Failure::broken, "RUN_FAILED",
                  fmt::format("run {} has ended, but its end could not be written to the log", run.run));
    log.await_commit(commits, patience);
    over = is_over(bench.status(), run.run);
  }
}

void await_outcome(campaign::Station& bench, const db::Log& log, v1::Receipt& receipt,
                   const std::function<bool()>& gave_up) {
  const db::Reader reader(log.path());
  // The log has its last word once it has come so far.
  Seq known_by = INT64_MAX;
  while (!gave_up()) {
    const std::uint64_t commits = log.commits();
    const auto [status, is_awaited] = bench.status_of(receipt.seq());
    const bool over = is_over(status, receipt.run());
    if (over || !is_awaited) known_by = std::min(known_by, status.seq);
    const bool may_rest = !over && status.phase == bench::Phase::paused;
    const Seq written = over || (!may_rest && is_awaited) ? no_seq : reader.run(receipt.run()).last_seq;
    const bool rests = may_rest && written >= status.seq;
    if ((over || rests || written >= known_by) && fill_outcome(reader, receipt)) return;
    if (over)
      throw Error(Failure::broken, "RUN_FAILED", "the run has ended, and the action's outcome is not in the log");
    if (rests) return;
    log.await_commit(commits, patience);
  }
}

}  // namespace modebench::rpc
