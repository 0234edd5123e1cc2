#pragma once

#include <map>
#include <vector>

#include "db/reader.hpp"
#include "server/bench/run/run.hpp"

namespace modebench::bench {

/// A logged action that could not be taken again.
struct Refusal {
  db::Record action;
  std::string reason;
};

/// Plays the callers of a logged run: it takes each of their actions again, between the same two cycles.
class Understudy {
 public:
  /// The verdicts of campaigns and scripts say nothing of another model, so they are repeated only `with_verdicts`.
  /// The connection and the tape must outlive it.
  Understudy(const db::Connection& log, db::RunId run, const TapePlayer& tape, bool with_verdicts);

  /// Takes those that followed the run's last cycle.
  void act(Run& run);
  [[nodiscard]] const std::vector<Refusal>& refusals() const { return refusals_; }

 private:
  void repeat(const db::Record& record, Run& run);
  [[nodiscard]] Arguments arguments_of(const db::Record& record) const;
  [[nodiscard]] ClearOrder clear_order(const std::string& target, const Arguments& arguments) const;

  db::Statement rows_;
  bool has_row_;
  const TapePlayer* tape_;
  std::map<Seq, Seq> faults_;  ///< from the logged seq to the new one, which another model shifts
  std::map<Seq, Seq> sent_;    ///< likewise, of commands
  std::vector<Refusal> refusals_;
};

}  // namespace modebench::bench
