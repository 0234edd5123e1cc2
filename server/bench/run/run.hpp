#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "db/recorder.hpp"
#include "server/bench/commanding/recogniser.hpp"
#include "server/bench/commanding/timetable.hpp"
#include "server/bench/run/fault_schedule.hpp"
#include "server/bench/run/pacer.hpp"
#include "server/bench/run/transcript.hpp"

namespace modebench::bench {

struct RunOptions {
  bool virtual_time = false;
  std::uint64_t seed = 0;
  Caller caller;
  std::vector<db::RunInfo::File> files;        ///< besides the bench and wiring files
  std::vector<db::RunInfo::Setting> settings;  ///< besides the constants
  /// Makes it a replay, which opens no link and waits for no clock. It must outlive the run.
  const TapePlayer* past = nullptr;
};

/// Throws Error if the bench cannot run that way.
void check_options(const Setup& setup, const RunOptions& options);

/// The reason of such an outcome.
inline constexpr const char* cancelled_by_caller = "a caller has cancelled it";

struct Summary {
  db::RunId run = 0;
  std::string outcome;
  std::string problem;  ///< why it has become `error`
  std::int64_t cycles = 0;
  std::int64_t transitions = 0;
  std::int64_t errors = 0;
  std::int64_t faults = 0;
  std::int64_t packets = 0;
  std::int64_t overruns = 0;
  std::int64_t violations = 0;
  std::vector<std::string> violation_details;  ///< the first few
  std::vector<std::string> skipped;            ///< invariants that were never put to the test
  std::vector<std::string> unheard;            ///< units that gave no value of their telemetry, but for spares
  std::vector<ManagerTally> managers;
  std::vector<LinkState> links;
};

/// A bench between two cycles.
struct Snapshot {
  model::Store values;
  std::vector<bool> observable;  ///< for each signal
  std::vector<ScheduledFault> faults;
  std::vector<LinkState> links;
};

/// One run of a bench: the engine, its links and its log. It belongs to one thread, which decides when a cycle is due.
///
/// An action is logged at once and takes effect in the next cycle, where its outcome is logged too. One that is
/// malformed throws Error, and changes nothing.
class Run {
 public:
  /// The setup and the log must outlive it.
  Run(const Setup& setup, const RunOptions& options, db::Log& log);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  /// Safes the bench, if `finish` has not.
  ~Run();

  Seq request_mode(const Caller& caller, const std::string& component, const std::string& mode);
  Seq send(const Caller& caller, const std::string& component, const std::string& command, const Arguments& arguments,
           const CommandOptions& options = {});
  /// Takes all of them, or none. Gives their seqs.
  std::vector<Seq> send(const Caller& caller, std::vector<CommandOrder> orders);
  /// Throws Error unless so many more actions can wait for their cycle.
  void check_room(std::size_t actions = 1) const;
  Seq arm(const Caller& caller, const std::string& component, const std::string& command);
  Seq disarm(const Caller& caller, const std::string& component, const std::string& command);
  /// Cancels that time-tagged command, or all.
  Seq cancel(const Caller& caller, Seq command = no_seq);
  Seq reset(const Caller& caller, const std::string& component);
  Seq set_inputs(const Caller& caller, const Arguments& values);
  Seq inject(const Caller& caller, const FaultOrder& order);
  Seq clear(const Caller& caller, const ClearOrder& order);
  /// Logs an action that is done at once, such as a pause.
  Seq note(const Caller& caller, const char* action, const Arguments& arguments = {});
  /// Logs the verdict of a campaign or a script. One that is `failed` or `error` fails the run.
  Seq judge(const Caller& caller, std::string_view name, std::string_view outcome, std::string_view detail, Seq cause);
  /// Clears every fault and arming, and cancels each action and command that has not left the bench yet.
  Seq withdraw(const Caller& caller);
  /// Sends the safing sequence and closes the links ahead of `finish`, so that a verdict can still say how that went.
  /// No cycle may follow. Gives what went wrong, or an empty text.
  std::string wind_up(const Caller& caller);
  /// A reading from a file.
  void feed(model::SensorId sensor, const model::OwnedValue& value) { inputs_.readings.push_back({sensor, value}); }

  /// After a pause: real time goes on from now.
  void resume();
  /// When the next cycle is due; the distant past in virtual time.
  [[nodiscard]] Clock::time_point deadline() const { return virtual_time_ ? Clock::time_point{} : pacer_.deadline(); }
  /// `look` sees the cycle's records before they go to the log, and must not act on the run.
  void cycle(const std::function<void(const db::Batch&)>& look = nullptr);
  /// Sends the safing sequence, and closes the links and the log. A violation or a failed verdict turns the outcome
  /// into `failed`.
  Summary finish(const std::string& outcome);

  [[nodiscard]] db::RunId id() const { return recorder_.run(); }
  [[nodiscard]] std::int64_t cycles() const { return scribe_.cycle(); }
  [[nodiscard]] Seq last_seq() const { return scribe_.last_seq(); }
  [[nodiscard]] std::int64_t overruns() const { return pacer_.overruns(); }
  [[nodiscard]] std::int64_t violations() const { return transcript_.violations(); }
  /// The verdicts of campaigns and scripts that fail the run.
  [[nodiscard]] std::int64_t failures() const { return failures_; }
  /// The last mode request, command, input, fault, clearing or reset from outside.
  [[nodiscard]] Seq last_action() const { return last_action_; }
  [[nodiscard]] bool is_virtual() const { return virtual_time_; }
  [[nodiscard]] const Tracker& tracker() const { return tracker_; }
  [[nodiscard]] const Scribe& scribe() const { return scribe_; }
  [[nodiscard]] std::vector<LinkState> links() const { return harness_.links(); }
  /// Times that a cycle was so late that bench time slipped.
  [[nodiscard]] std::int64_t slips() const { return pacer_.slips(); }
  [[nodiscard]] const Setup& setup() const { return *setup_; }
  [[nodiscard]] const model::Store& values() const { return state_.values; }
  [[nodiscard]] const std::vector<ScheduledFault>& faults() const { return faults_.faults(); }
  /// Every playback that does not loop is at the end of its file.
  [[nodiscard]] bool has_played_all() const { return harness_.has_played_all(); }
  [[nodiscard]] Snapshot snapshot() const;

  /// Returns once that record is on the disk. Any thread may call it.
  void await(Seq seq) { recorder_.await(seq); }

 private:
  struct Deferred {
    Seq seq;
    const char* action;
  };

  Seq receipt(const Caller& caller, const char* action, std::string_view component, std::string_view name,
              const Arguments& arguments, const char* status = "received", std::string_view options = "");
  Seq enqueue(const Caller& caller, const char* action, engine::Request request, const Arguments& arguments);
  Seq take_order(const Caller& caller, CommandOrder order);
  void conclude_cancelled(const char* reason);
  /// Cancels the time-tagged commands, and ends every arming.
  void abandon_plans(const char* reason);
  void conclude_deferred(const char* outcome);
  void cancel_waiting(const char* reason);
  void check_timing();
  void report_overrun(Duration late, bool slipped);
  /// Tapes a value of the next action that its JSON cannot hold exactly.
  void keep_exact(const std::string& name, const model::Type& type, Value value);
  /// Acts once. False if a command of the sequence failed.
  bool safe();
  Seq submit();

  const Setup* setup_;
  bool virtual_time_;
  const TapePlayer* past_;
  engine::Engine engine_;
  engine::SeededChoices choices_;
  engine::State state_;
  engine::Inputs inputs_;
  std::vector<std::unique_ptr<adapters::Link>>
      links_;  ///< until the harness takes them; one that is wrong leaves no run
  db::Recorder recorder_;
  Scribe scribe_;
  Tracker tracker_;
  Harness harness_;
  Transcript transcript_;
  FaultSchedule faults_;
  Timetable timetable_;
  Recogniser recogniser_;
  std::vector<Deferred> deferred_;  ///< actions that cannot be refused, and are done in the next cycle
  Pacer pacer_;
  Seq last_action_ = no_seq;
  std::int64_t failures_ = 0;
  std::optional<bool> safed_;  ///< once the safing sequence has begun, whether all of it has left
};

}  // namespace modebench::bench
