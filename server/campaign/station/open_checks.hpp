#pragma once

#include <list>
#include <memory>

#include "server/campaign/commands/command_check.hpp"
#include "server/campaign/station/open_waits.hpp"

namespace modebench::campaign {

struct CheckOrder {
  Seq command = no_seq;
  CommandCheck check;
  bool only_observes = false;
  std::string name;
};

struct CheckResult : WaitResult {
  Course course;
};

/// The commands of the current run whose end scripts wait for. It belongs to the run's thread.
///
/// As with a wait, the caller's thread reads from the log what came before.
class OpenChecks {
 public:
  struct Check {
    CheckOrder order;
    bench::Caller caller;
    bool drives = false;
    std::vector<db::Record> backlog;
    bool has_caught_up = false;
    std::string reason_to_give_up;
    CheckResult result;

    [[nodiscard]] bool is_over() const { return result.run != 0; }
  };

  /// Throws Error if there are too many.
  void open(std::shared_ptr<Check> check);
  /// `past` is all that was logged when the check was opened.
  static void hand_over(Check& check, Course past);
  /// It leaves no verdict.
  void drop(const std::shared_ptr<Check>& check) { checks_.remove(check); }
  void observe(const db::Batch& batch);
  /// Gives their results to those that are decided, and logs their verdicts. Gives whether it has logged one.
  bool settle(bench::Run& run);
  void close(bench::Run& run, const std::string& reason);

  [[nodiscard]] bool drives() const;
  void stop_driving();

 private:
  std::list<std::shared_ptr<Check>> checks_;
};

}  // namespace modebench::campaign
