#pragma once

#include <list>

#include "db/campaigns.hpp"
#include "server/campaign/case/overseer.hpp"

namespace modebench::campaign {

/// An operator's hold on a campaign.
struct Gate {
  bool paused = false;
  bool lets_one_through = false;

  [[nodiscard]] bool is_open() const { return !paused || lets_one_through; }
};

/// One case on a run of its own: set-up, steps and teardown. It looks at each cycle and acts between two, so a step
/// falls in the same cycle in virtual time and in real time. It belongs to the run's thread.
///
/// The first thing that goes wrong ends the steps. What they left under way is then withdrawn, and each step of the
/// teardown is taken, whatever becomes of the one before.
class CaseRun {
 public:
  /// All must outlive it.
  CaseRun(const Vocabulary& vocabulary, const Case& plan, bench::Run& run, bench::Caller caller, Gate& gate);
  CaseRun(const CaseRun&) = delete;
  CaseRun& operator=(const CaseRun&) = delete;

  void observe(const db::Batch& batch);
  /// Goes on until a step needs time, an answer or the gate.
  void advance(bench::Clock::time_point now);
  /// With `unattended`, no prompt of the teardown waits for an answer.
  void abort(const std::string& reason, bool unattended);

  /// Null unless it waits for an answer.
  [[nodiscard]] const Ask* prompt() const { return prompt_; }
  /// Counts the prompts so far.
  [[nodiscard]] std::int64_t prompts() const { return prompts_; }
  /// When the prompt gives up.
  [[nodiscard]] bench::Clock::time_point prompt_deadline() const { return prompt_deadline_; }
  /// None if nobody can give one. Throws Error if it is not among the prompt's.
  void answer(const bench::Caller& caller, const std::optional<std::string>& text);

  [[nodiscard]] bool is_done() const { return part_ == Part::done; }
  /// The step that is under way or next, with its place.
  [[nodiscard]] std::string position() const;

  /// Safes the bench, and logs the verdict. If it is not done, `cut_short` says why.
  db::CaseRow conclude(const std::string& cut_short = "");

 private:
  enum class Part : std::uint8_t { setup, steps, teardown, done };

  // case_run.cpp
  [[nodiscard]] const std::vector<Step>& steps() const;
  bool end_part();
  void begin_part(Part part);
  void judge_windows();
  void judge(const Step& step, const Finding& finding, bool is_check);

  // taking_steps.cpp; those that give a bool give whether the step has ended
  bool take(const Step& step, bench::Clock::time_point now);
  bool await_trigger(const Step& step, const Expectation& trigger);
  bool act(const Step& step, const Action& action);
  bool verify(const Step& step, const CommandCheck& check, Seq action);
  bool play(const Play& play);
  bool wait(const Step& step, const Wait& wait);
  bool ask(const Step& step, const Ask& ask, bench::Clock::time_point now);
  /// Starts the watches of the steps from `first` up to the next action.
  void start_from(Start start, std::size_t first);
  [[nodiscard]] Start present() const;

  /// What the step under way has come to.
  struct Progress {
    bool triggered = false;
    std::optional<Watch> watch;
    std::optional<Seq> action;
    std::optional<bench::InputFeed> feed;
    std::int64_t first_cycle = 0;
    std::optional<std::string> answer;
  };

  const Vocabulary* vocabulary_;
  const Case* plan_;
  bench::Run* run_;
  bench::Caller caller_;
  Gate* gate_;
  Grievances grievances_;
  Overseer overseer_;

  Part part_ = Part::setup;
  std::size_t index_ = 0;
  bool has_begun_ = false;
  Progress progress_;
  Start start_;
  std::map<std::size_t, Watch> ahead_;                ///< by step, those that began at `start_`
  std::list<std::pair<const Step*, Watch>> windows_;  ///< those that last to the end
  std::int64_t checks_ = 0;
  std::int64_t withdrawn_in_ = -1;

  const Ask* prompt_ = nullptr;
  std::int64_t prompts_ = 0;
  bench::Clock::time_point prompt_deadline_ = bench::Clock::time_point::max();
  bool unattended_ = false;
  bool was_held_up_ = false;
};

}  // namespace modebench::campaign
