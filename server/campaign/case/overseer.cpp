#include "server/campaign/case/overseer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "adapters/links/bounds.hpp"
#include "support/text.hpp"

namespace modebench::campaign {

Overseer::Overseer(const bench::Run& run, bool allows_link_breaks, Grievances& grievances)
    : run_(&run), grievances_(&grievances), allows_link_breaks_(allows_link_breaks) {
  if (run.violations() > 0) grievances.add(Verdict::failed, "an invariant is broken in the initial state");
}

void Overseer::follow(Seq seq, const Step& step) {
  followed_[seq] = {&step};
  const auto& action = std::get<Action>(step.body);
  if (!action.action.empty()) unsettled_.insert(seq);
  if (action.label) labelled_[action.label.get()] = seq;
}

void Overseer::observe(const db::Batch& batch) {
  for (const db::Batch::EventRow& row : batch.events) {
    const auto& [seq, cycle, event] = row;
    follow_links(batch, row);
    const std::string_view name = batch.text(event.name);
    const std::string_view detail = batch.text(event.detail);
    if (is_of_course(row) && followed_.contains(event.cause)) hear(event.cause, record_of(batch, row));
    if (event.kind == db::Kind::verdict) {
      const auto [verdict, text] = blame(fmt::format(
          "a violation at {} (cycle {}): {}", format_time(cycle * run_->setup().model->cycle.count()), cycle, detail));
      grievances_->add(verdict, text, seq);
    }
    if (event.kind != db::Kind::error) continue;
    if (name == "FAULT_UNCONFIRMED" || name == "EMULATOR_MISMATCH" || name == "LINK_OVERRUN")
      grievances_->add(Verdict::error, fmt::format("{} {}: {}", batch.text(event.component), name, detail), seq);
  }
  if (std::exchange(slips_, run_->slips()) != run_->slips())
    grievances_->add(Verdict::error, "a cycle was a second or more late, so bench time no longer measures the unit's");
}

void Overseer::follow_links(const db::Batch& batch, const db::Batch::EventRow& row) {
  const auto& [seq, cycle, event] = row;
  const std::string_view name = batch.text(event.name);
  if (event.kind == db::Kind::error && (name == "EMULATOR_SILENT" || (name == "LINK_DOWN" && event.cause == no_seq)))
    (cycle == 1 ? never_up_[std::string(batch.text(event.component))] : link_break_) = batch.text(event.detail);
  if (event.kind != db::Kind::command || batch.text(event.action) != "connect") return;
  // A peer may need one of its attempts to find the links, which each run opens anew.
  const auto found = never_up_.find(batch.text(event.component));
  if (found == never_up_.end()) return;
  if (run_->setup().model->cycle * (cycle - 2) >
      adapters::link_bounds::longest_retry + adapters::link_bounds::opening_time)
    link_break_ = found->second;
  never_up_.erase(found);
}

std::string Overseer::link_trouble() const {
  if (allows_link_breaks_) return "";
  if (!link_break_.empty()) return link_break_;
  if (!never_up_.empty()) return never_up_.begin()->second;
  for (const bench::LinkState& link : run_->links()) {
    if (link.up && !link.problem.empty()) return link.name + ": " + link.problem;
  }
  return "";
}

void Overseer::hear(Seq action, db::Record record) {
  Followed& followed = followed_.at(action);
  const auto& asked = std::get<Action>(followed.step->body);
  const bool is_outcome = record.event.kind == db::Kind::outcome;
  if (asked.action.empty() && record.event.status != (asked.hits_frames ? "hit" : "active")) return;
  Course& course = followed.course;
  course.hear(std::move(record));
  // One that was issued or done can still fail: its link may drop it, or its unit report a failure after all.
  if (asked.action.empty() || !is_outcome || !is_bad(course.outcome) || action == left_to_step_) return;
  if (course.reason == bench::cancelled_by_caller || (asked.label && asked.label->awaited.contains(course.outcome)))
    return;
  const auto [verdict, text] = blame(fmt::format("{}: {}: {}", followed.step->place(), followed.step->name,
                                                 words({course.outcome, course.reason}, ": ")));
  grievances_->add(verdict, text, course.outcome_seq);
}

bool Overseer::awaits_outcomes(bool only_due) {
  const bench::Tracker& tracker = run_->tracker();
  std::erase_if(unsettled_, [&](Seq seq) { return !course_of(seq).outcome.empty() && !tracker.is_open(seq); });
  return std::ranges::any_of(unsettled_, [&](Seq seq) {
    if (!only_due) return true;
    if (std::get<Action>(followed_.at(seq).step->body).is_tagged) return false;
    return course_of(seq).outcome.empty() || tracker.is_awaited(seq);
  });
}

void Overseer::demand_evidence() {
  if (const std::string trouble = link_trouble(); !trouble.empty())
    grievances_->add(Verdict::error, "the checks may have missed something, since a link was down: " + trouble);
  for (const auto& [seq, followed] : followed_) {
    if (!followed.course.outcome.empty()) continue;
    grievances_->add(
        Verdict::error,
        fmt::format("{}: {}: the fault {}, so the case has not tested it", followed.step->place(), followed.step->name,
                    std::get<Action>(followed.step->body).hits_frames ? "hit no frame" : "never began"),
        seq);
  }
}

void Overseer::forget() {
  followed_.clear();
  labelled_.clear();
  unsettled_.clear();
}

std::pair<Verdict, std::string> Overseer::blame(std::string detail) const {
  const std::string trouble = link_trouble();
  if (trouble.empty()) return {Verdict::failed, std::move(detail)};
  return {Verdict::error, detail + "\nthe unit may not be to blame, since a link was down: " + trouble};
}

}  // namespace modebench::campaign
