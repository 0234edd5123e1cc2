#include "server/campaign/commands/command_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace modebench::campaign {
namespace {

using bench::StageParticulars;

[[noreturn]] void reject_check(const std::string& cause) { throw Error(Failure::invalid, "BAD_VALUE", cause); }

std::vector<std::string> without_sent(std::vector<std::string> stages) {
  if (!stages.empty() && stages.front() == "sent") stages.erase(stages.begin());
  return stages;
}

std::vector<std::string> reached_by(const Course& course) {
  std::vector<std::string> names;
  for (const db::Record& each : course.stages) {
    if (each.event.action == "reached" && StageParticulars::parse(each.event.particulars()).remark != "repeated")
      names.push_back(each.event.status);
  }
  return names;
}

/// A report that comes after its command has timed out does not count.
bool reaches_in_time(const Course& course, const std::string& stage) {
  return std::ranges::any_of(course.stages, [&](const db::Record& each) {
    return each.event.status == stage && each.event.action == "reached" &&
           (!is_bad(course.outcome) || each.seq < course.outcome_seq);
  });
}

/// The stage that gave the course its outcome, if that is a failure or a timeout.
const db::Record* last_stage_of(const Course& course) {
  const auto found = std::ranges::find_if(course.stages, [&](const db::Record& each) {
    return each.event.action == course.outcome && each.seq < course.outcome_seq;
  });
  return found == course.stages.end() ? nullptr : &*found;
}

bool has_code(const db::Record& stage, const std::string& code) {
  const StageParticulars particulars = StageParticulars::parse(stage.event.particulars());
  const auto number = parse_integer(code);
  return number ? particulars.code && Wide{*particulars.code} == *number : particulars.code_name == code;
}

void validate_code(const model::Component& target, const std::string& code) {
  const auto* const unit = target.as<model::Unit>();
  if (unit == nullptr || !unit->speech.pus) reject_check("only a unit with 'pus' reports a failure's code");
  if (parse_integer(code)) return;
  std::vector<std::string> names;
  for (const auto& [number, name] : unit->speech.pus->failure_names) names.push_back(name);
  model::index_of(code, names, "failure code of " + target.name);
}

}  // namespace

std::string CommandCheck::wanted() const {
  if (!outcome.empty()) return outcome;
  if (!code.empty()) return "failed";
  return reply ? "done" : "";
}

void CommandCheck::validate(const model::Component& target) const {
  const std::vector<std::string> names(bench::stage_names.begin(), bench::stage_names.end());
  if (!outcome.empty())
    model::index_of(outcome, {"done", "issued", "refused", "failed", "timed_out", "cancelled"}, "outcome");
  if (!stage.empty()) model::index_of(stage, names, "stage");
  for (const std::string& each : stages.value_or(std::vector<std::string>{})) model::index_of(each, names, "stage");
  if ((!stage.empty() || stages) && target.as<model::Unit>() == nullptr)
    reject_check("only the commands of a unit have stages");
  if (code.empty()) return;
  if (wanted() != "failed") reject_check("only a command that has failed has a code");
  validate_code(target, code);
}

bool CommandCheck::is_decided(const bench::Tracker& tracker, Seq command, const Course& course) const {
  if (course.outcome.empty()) return false;
  return !tracker.is_open(command) || (ends_early() && reaches_in_time(course, stage));
}

Finding CommandCheck::judge(const Course& course, const bench::Run& run) const {
  const db::Record* const last = last_stage_of(course);
  const std::vector<std::string> reached = reached_by(course);
  bool met = ends_early() || (wanted().empty() ? !is_bad(course.outcome) : course.outcome == wanted());
  if (!stage.empty()) {
    const bool ends_there = wanted() == "failed" || wanted() == "timed_out";
    met = met && (ends_there ? last != nullptr && last->event.status == stage : reaches_in_time(course, stage));
  }
  // A test of what the unit rejects must not pass on a command that never got there.
  const bool was_unsent = last != nullptr && last->event.status == "sent";
  if (stage.empty() && was_unsent) met = false;
  if (!code.empty()) met = met && last != nullptr && has_code(*last, code);
  if (stages) met = met && without_sent(reached) == without_sent(*stages);
  if (reply) met = met && fits_starred(course.reason, *reply);

  const std::string found =
      fmt::format("at {} (cycle {}), {}{}", format_time(run.cycles() * run.setup().model->cycle.count()), run.cycles(),
                  words({course.outcome, was_unsent ? "at the stage sent" : "", course.reason}, ": "),
                  reached.empty() ? "" : "; stages: " + join(reached));
  return {.met = met,
          .cycle = run.cycles(),
          .detail = met ? found : fmt::format("expected: {}\nfound: {}", text(), found),
          .cause = course.outcome_seq};
}

std::string CommandCheck::text() const {
  if (ends_early()) return "it reaches the stage " + stage;
  return words({words({wanted().empty() ? "done or issued" : wanted(), reply.value_or("")}, ": "),
                stage.empty() ? "" : "stage " + stage, code.empty() ? "" : "code " + code,
                stages ? fmt::format("stages [{}]", join(*stages)) : ""},
               ", ");
}

}  // namespace modebench::campaign
