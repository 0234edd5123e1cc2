#include "server/campaign/station/open_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/limits.hpp"

namespace modebench::campaign {

void OpenChecks::open(std::shared_ptr<Check> check) {
  if (checks_.size() >= limits::open_waits)
    throw Error(Failure::exhausted, "TOO_MANY_WAITS", fmt::format("{} verifications are open already", checks_.size()));
  checks_.push_back(std::move(check));
}

void OpenChecks::hand_over(Check& check, Course past) {
  if (check.is_over()) return;
  check.result.course = std::move(past);
  for (db::Record& record : std::exchange(check.backlog, {})) check.result.course.hear(std::move(record));
  check.has_caught_up = true;
}

void OpenChecks::observe(const db::Batch& batch) {
  for (const auto& check : checks_) {
    for (const db::Batch::EventRow& row : batch.events) {
      if (!is_of_course(row) || row.event.cause != check->order.command) continue;
      check->has_caught_up ? check->result.course.hear(record_of(batch, row))
                           : check->backlog.push_back(record_of(batch, row));
    }
  }
}

bool OpenChecks::settle(bench::Run& run) {
  std::vector<std::shared_ptr<Check>> decided;
  for (const auto& check : checks_) {
    const CheckOrder& order = check->order;
    CheckResult& result = check->result;
    if (check->has_caught_up && order.check.is_decided(run.tracker(), order.command, result.course)) {
      result.finding = order.check.judge(result.course, run);
    } else if (!check->reason_to_give_up.empty()) {
      result.finding = {
          .cycle = run.cycles(), .detail = "it is undecided, and " + check->reason_to_give_up, .cause = order.command};
    } else {
      continue;
    }
    result.run = run.id();
    if (!order.only_observes) decided.push_back(check);
  }
  // All have their results first, so that none is left waiting if the log fails.
  checks_.remove_if([](const auto& check) { return check->is_over(); });
  for (const auto& check : decided) {
    const CheckOrder& order = check->order;
    const Finding& finding = check->result.finding;
    check->result.verdict =
        run.judge(check->caller, order.name.empty() ? fmt::format("verify seq {}", order.command) : order.name,
                  finding.met ? "passed" : "failed", finding.detail, finding.cause);
  }
  return !decided.empty();
}

void OpenChecks::close(bench::Run& run, const std::string& reason) {
  for (const auto& check : checks_) check->reason_to_give_up = reason;
  settle(run);
}

bool OpenChecks::drives() const {
  return std::ranges::any_of(checks_, [](const auto& check) { return check->drives && check->has_caught_up; });
}

void OpenChecks::stop_driving() {
  for (const auto& check : checks_) check->drives = false;
}

}  // namespace modebench::campaign
