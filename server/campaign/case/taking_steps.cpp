// What each kind of step does.

#include <fmt/core.h>

#include <algorithm>

#include "server/campaign/case/case_run.hpp"
#include "server/campaign/waits/history.hpp"
#include "support/text.hpp"

namespace modebench::campaign {
namespace {

bool is_alike(const std::string& left, const std::string& right) { return lower_case(left) == lower_case(right); }

}  // namespace

Start CaseRun::present() const { return start_.cycle == run_->cycles() ? start_ : Start{.cycle = run_->cycles()}; }

void CaseRun::start_from(Start start, std::size_t first) {
  start_ = std::move(start);
  ahead_.clear();
  for (std::size_t index = first; index < steps().size() && !steps()[index].is_action(); ++index) {
    const auto* const wait = std::get_if<Wait>(&steps()[index].body);
    if (wait != nullptr && wait->since_action)
      ahead_.try_emplace(index, *vocabulary_, wait->expectation, start_, standings_of(*run_));
  }
}

bool CaseRun::take(const Step& step, bench::Clock::time_point now) {
  if (step.trigger && !progress_.triggered) {
    if (!await_trigger(step, *step.trigger)) return false;
    if (!progress_.triggered) return true;
  }
  try {
    if (const auto* action = std::get_if<Action>(&step.body)) return act(step, *action);
    if (const auto* file = std::get_if<Play>(&step.body)) return play(*file);
  } catch (const Error& error) {
    if (error.failure() == Failure::broken) throw;
    grievances_.add(Verdict::error, fmt::format("{}: {}: {}", step.place(), step.name, error.what()));
    start_from(present(), index_ + 1);
    return true;
  }
  if (const auto* awaited = std::get_if<Wait>(&step.body)) return wait(step, *awaited);
  if (const auto* later = std::get_if<Verify>(&step.body))
    return verify(step, later->check, overseer_.seq_of(*later->label));
  if (const auto* prompt = std::get_if<Ask>(&step.body)) return ask(step, *prompt, now);
  run_->note(caller_, "note", {{"text", std::get<Note>(step.body).text}});
  return true;
}

bool CaseRun::await_trigger(const Step& step, const Expectation& trigger) {
  if (!progress_.watch) {
    Watch& watch = progress_.watch.emplace(*vocabulary_, trigger, present(), standings_of(*run_));
    watch.issue();
    // Right after an action, the state does not show it yet.
    if (present().seq == no_seq) watch.look_at_start();
  }
  const std::optional<Finding> finding = progress_.watch->finding();
  if (!finding) return false;
  progress_.watch.reset();
  progress_.triggered = finding->met;
  judge(step, *finding, false);
  if (!finding->met) start_from(present(), index_ + 1);
  return true;
}

bool CaseRun::act(const Step& step, const Action& action) {
  std::optional<Seq>& seq = progress_.action;
  if (!seq) {
    const Seq cancelled = action.cancels ? overseer_.seq_of(*action.cancels) : no_seq;
    if (action.cancels && cancelled == no_seq) throw Error(Failure::not_found, "NO_SUCH_COMMAND", "it was not sent");
    seq = action.cancels ? run_->cancel(caller_, cancelled) : action.perform(*run_, caller_);
    const db::Event event{.kind = action.action.empty() ? db::Kind::fault : db::Kind::command,
                          .component = action.fault_target,
                          .status = "received",
                          .action = action.action};
    Start start = *seq == no_seq ? present() : start_after(vocabulary_->model(), *seq, run_->cycles(), event);
    start.may_begin_later = start.may_begin_later || action.is_tagged;
    start_from(std::move(start), index_ + 1);
    if (*seq != no_seq) overseer_.follow(*seq, step);
  }
  return !action.check.asks_anything() || verify(step, action.check, *seq);
}

bool CaseRun::verify(const Step& step, const CommandCheck& check, Seq action) {
  if (action == no_seq) {
    judge(step, {.detail = "the command was not sent"}, true);
    return true;
  }
  const Course& course = overseer_.course_of(action);
  const bool is_decided = check.is_decided(run_->tracker(), action, course);
  overseer_.leave_to_step(is_decided || check.ends_early() ? no_seq : action);
  if (is_decided) judge(step, check.judge(course, *run_), true);
  return is_decided;
}

bool CaseRun::play(const Play& play) {
  if (!progress_.feed) {
    progress_.feed = play.feed;
    progress_.first_cycle = run_->cycles();
    // Its first row is the action that the waits start from.
    start_from({Start::Kind::command, run_->cycles(), run_->last_seq() + 1, "the file's start"}, index_ + 1);
  }
  const std::int64_t played = run_->cycles() - progress_.first_cycle;
  progress_.feed->give(played + 1, [&](const bench::Arguments& row) { run_->set_inputs(caller_, row); });
  return played >= play.feed.last_cycle();
}

bool CaseRun::wait(const Step& step, const Wait& wait) {
  if (wait.expectation.cycles == 0) return true;
  std::optional<Watch>& watch = progress_.watch;
  if (!watch) {
    auto begun = ahead_.extract(index_);
    watch
        .emplace(begun ? std::move(begun.mapped())
                       : Watch(*vocabulary_, wait.expectation, present(), standings_of(*run_)))
        .issue();
  }
  if (wait.expectation.cycles == Expectation::until_closed) {
    windows_.emplace_back(&step, std::move(*watch));
    return true;
  }
  const std::optional<Finding>& finding = watch->finding();
  if (finding) judge(step, *finding, wait.expectation.kind != Expectation::Kind::delay);
  return finding.has_value();
}

bool CaseRun::ask(const Step& step, const Ask& ask, bench::Clock::time_point now) {
  if (!progress_.action) {
    progress_.action = run_->note(caller_, "ask", {{"text", ask.text}});
    prompt_ = &ask;
    ++prompts_;
    if (ask.patience) prompt_deadline_ = now + *ask.patience;
  }
  if (prompt_ != nullptr && !unattended_ && now < prompt_deadline_) return false;
  prompt_ = nullptr;
  prompt_deadline_ = bench::Clock::time_point::max();
  const Seq seq = run_->last_seq();
  if (!progress_.answer) {
    // After an abort that is no news.
    grievances_.add(unattended_ ? Verdict::aborted : Verdict::error,
                    fmt::format("{}: nobody has answered '{}'", step.place(), ask.text), *progress_.action);
  } else if (!ask.required.empty()) {
    const bool met = is_alike(*progress_.answer, ask.required);
    judge(step,
          {.met = met,
           .detail = met ? *progress_.answer : fmt::format("expected: {}\nfound: {}", ask.required, *progress_.answer),
           .cause = seq},
          true);
  }
  start_from({Start::Kind::fault, run_->cycles(), seq, "the answer"}, index_ + 1);
  return true;
}

void CaseRun::answer(const bench::Caller& caller, const std::optional<std::string>& text) {
  if (text) {
    const std::vector<std::string>& answers = prompt_->answers;
    const std::string given(trim(*text));
    if (!answers.empty() && std::ranges::none_of(answers, [&](const auto& each) { return is_alike(each, given); }))
      throw Error(Failure::invalid, "BAD_VALUE", fmt::format("the answer is one of: {}", join(answers)));
    progress_.answer = given;
  }
  run_->note(caller, "answer", {{"text", text ? Datum(*text) : Datum()}});
  prompt_ = nullptr;
}

}  // namespace modebench::campaign
