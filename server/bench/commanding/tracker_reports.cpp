// What a service 1 report means for its command.

#include <fmt/core.h>

#include <algorithm>

#include "server/bench/commanding/tracker.hpp"

namespace modebench::bench {
namespace {

/// Only so that a repeat can be told from a step that is out of order.
constexpr std::size_t remembered_steps = 256;

}  // namespace

void Tracker::hear_report(const model::Component& unit, std::uint8_t subtype, const adapters::Verification& report,
                          Seq packet) {
  const auto found = ids_.find(key_of(unit.id, report.request_id));
  if (found == ids_.end()) {
    complain(unit, "STRAY_REPORT",
             fmt::format("the report (1,{}) is for APID {} and the count {}, which no command of this run has had",
                         subtype, report.apid(), report.count()),
             packet);
    return;
  }
  Followed& each = followed_.at(found->second);
  // A command that could not be routed has not been accepted.
  constexpr std::uint8_t routing_failure = 10;
  const Stage stage = subtype == routing_failure ? Stage::accepted : static_cast<Stage>((subtype + 1) / 2);
  StageParticulars particulars{.packet = packet};
  if (stage == Stage::progress) particulars.step = report.step;
  if (subtype % 2 == 1) {
    hear_success(each, stage, std::move(particulars));
    return;
  }
  particulars.code = report.code;
  particulars.details = report.details;
  const auto& pus = unit.get<model::Unit>().speech.pus;
  if (pus && pus->failure_names.contains(report.code)) particulars.code_name = pus->failure_names.at(report.code);
  hear_failure(each, stage, std::move(particulars));
}

void Tracker::hear_success(Followed& each, Stage stage, StageParticulars particulars) {
  const auto place = static_cast<std::size_t>(stage);
  const auto& step = particulars.step;
  const bool is_repeat = step ? std::ranges::count(each.steps, *step) > 0 : each.reached[place];
  const bool is_overtaken = ((each.reached | each.failed) >> (place + 1)).any() ||
                            (step && !each.steps.empty() && *step < std::ranges::max(each.steps));
  if (is_overtaken) particulars.remark = "out_of_order";
  if (each.outcome == "timed_out") particulars.remark = "late";
  if (is_repeat) particulars.remark = "repeated";
  log_stage(each, stage, "reached", particulars);
  if (is_repeat) return;

  if (step && each.steps.size() < remembered_steps) each.steps.push_back(*step);
  each.reached[place] = true;
  each.owed[place] = false;
  if (is_overtaken || each.outcome == "timed_out" || each.outcome == "failed") return;
  const Stages passed = each.awaited & Stages((1U << (place + 1)) - 1);
  // Progress leaves the deadline as it is, or a unit could put it off for ever.
  if (passed.none() && stage != Stage::completed) return;
  each.awaited &= ~passed;
  each.owed |= passed & ~each.reached;
  each.owed_until = scribe_->cycle() + each.command->timeouts.accepted;
  each.since = particulars.packet;
  each.since_cycle = 0;
  go_on(each);
}

void Tracker::hear_failure(Followed& each, Stage stage, StageParticulars particulars) {
  const auto place = static_cast<std::size_t>(stage);
  const std::string reason = fmt::format("at the stage {}: {}", name_of(stage), particulars.text());
  if (each.outcome == "timed_out") particulars.remark = "late";
  if (each.failed[place]) particulars.remark = "repeated";
  each.failed[place] = true;
  const Seq seq = log_stage(each, stage, "failed", particulars);
  if (each.outcome.empty() || each.outcome == "done") end(each, "failed", reason, seq);
}

}  // namespace modebench::bench
