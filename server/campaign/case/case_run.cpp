// The course of a case, and its verdict.

#include "server/campaign/case/case_run.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace modebench::campaign {

CaseRun::CaseRun(const Vocabulary& vocabulary, const Case& plan, bench::Run& run, bench::Caller caller, Gate& gate)
    : vocabulary_(&vocabulary),
      plan_(&plan),
      run_(&run),
      caller_(std::move(caller)),
      gate_(&gate),
      overseer_(run, plan.allows_link_breaks, grievances_) {
  begin_part(Part::setup);
}

const std::vector<Step>& CaseRun::steps() const {
  if (part_ == Part::setup) return plan_->setup;
  return part_ == Part::steps ? plan_->steps : plan_->teardown;
}

std::string CaseRun::position() const {
  return index_ < steps().size() ? steps()[index_].place() + ": " + steps()[index_].name : "";
}

void CaseRun::observe(const db::Batch& batch) {
  overseer_.observe(batch);
  for (auto& [index, watch] : ahead_) watch.observe(batch);
  for (auto& [step, watch] : windows_) watch.observe(batch);
  if (progress_.watch) progress_.watch->observe(batch);
}

void CaseRun::advance(bench::Clock::time_point now) {
  while (!is_done()) {
    judge_windows();
    if (part_ != Part::teardown && grievances_.verdict != Verdict::passed) begin_part(Part::teardown);
    if (index_ == steps().size()) {
      if (!end_part()) return;
      continue;
    }
    // A teardown begins in a cycle without the faults.
    if (withdrawn_in_ == run_->cycles()) return;
    if (!has_begun_ && !gate_->is_open()) {
      // Real time goes on during a pause, so a wait that was held up would leave a gap.
      if (run_->is_virtual() || steps()[index_].is_action()) {
        was_held_up_ = !run_->is_virtual();
        return;
      }
    }
    has_begun_ = true;
    if (!take(steps()[index_], now)) return;
    progress_ = {};
    has_begun_ = false;
    ++index_;
    gate_->lets_one_through = false;
  }
}

/// False while it has to wait.
bool CaseRun::end_part() {
  if (overseer_.awaits_outcomes(part_ == Part::setup) || withdrawn_in_ == run_->cycles()) return false;
  if (part_ != Part::setup) {
    for (auto& [step, watch] : windows_) watch.close("");
    judge_windows();
  }
  if (part_ == Part::steps && grievances_.verdict == Verdict::passed) {
    if (checks_ == 0) grievances_.add(Verdict::failed, "the case has checked nothing; give its steps an expectation");
    overseer_.demand_evidence();
  }
  begin_part(static_cast<Part>(static_cast<int>(part_) + 1));
  return true;
}

void CaseRun::begin_part(Part part) {
  if (part == Part::teardown) {
    if (grievances_.verdict != Verdict::passed || !run_->faults().empty()) {
      start_ = {Start::Kind::fault, run_->cycles(), run_->withdraw(caller_), "the clearing"};
      withdrawn_in_ = run_->cycles();
    }
    overseer_.forget();
    windows_.clear();
    prompt_ = nullptr;
    prompt_deadline_ = bench::Clock::time_point::max();
  }
  part_ = part;
  index_ = part == Part::done ? steps().size() : 0;
  progress_ = {};
  has_begun_ = false;
  start_from(present(), index_);
}

void CaseRun::judge_windows() {
  std::erase_if(windows_, [&](const std::pair<const Step*, Watch>& window) {
    const auto& finding = window.second.finding();
    if (finding) judge(*window.first, *finding, true);
    return finding.has_value();
  });
}

void CaseRun::judge(const Step& step, const Finding& finding, bool is_check) {
  if (finding.met) {
    if (!is_check) return;
    run_->judge(caller_, step.name, "passed", finding.detail, finding.cause);
    checks_ += part_ == Part::steps ? 1 : 0;
    return;
  }
  auto [verdict, detail] = overseer_.blame(finding.detail);
  if (finding.trapped) verdict = Verdict::error;
  const Seq seq = run_->judge(caller_, step.name, name_of(verdict), detail, finding.cause);
  const char* const part = std::array{", in the set-up", "", ", in the teardown"}.at(static_cast<std::size_t>(part_));
  grievances_.add(verdict, fmt::format("{}{}: {}\n{}", step.place(), part, step.name, detail), seq);
}

void CaseRun::abort(const std::string& reason, bool unattended) {
  if (grievances_.verdict != Verdict::aborted) grievances_.add(Verdict::aborted, words({reason, position()}, ", at "));
  unattended_ = unattended_ || unattended;
}

db::CaseRow CaseRun::conclude(const std::string& cut_short) {
  if (!is_done()) grievances_.add(Verdict::aborted, cut_short + "; the teardown has not run to its end");
  if (const std::string problem = run_->wind_up(caller_); !problem.empty()) grievances_.add(Verdict::error, problem);
  if (grievances_.verdict == Verdict::passed && run_->violations() > 0)
    grievances_.add(Verdict::failed, "the safing sequence has met a model error");
  db::CaseRow row{.run = run_->id(), .outcome = name_of(grievances_.verdict), .detail = grievances_.detail};
  if (grievances_.verdict == Verdict::passed) row.detail = fmt::format("{} check(s)", checks_);
  if (was_held_up_) row.detail += "\na pause has delayed one of its actions, while the units went on";
  row.verdict = run_->judge(caller_, plan_->name, row.outcome, row.detail, grievances_.cause);
  return row;
}

}  // namespace modebench::campaign
