#pragma once

#include <string>
#include <utility>
#include <vector>

#include "server/bench/wire/harness.hpp"

namespace modebench::bench {

struct ManagerTally {
  std::string name;
  std::int64_t rollbacks = 0;  ///< moves down after an error, cascades included
  std::int64_t cascades = 0;   ///< those that began during another
  std::int64_t goals_reached = 0;
  std::int64_t halts = 0;
  bool descending = false;
};

/// Turns what the engine reports into records and packets, and keeps the score.
class Transcript final : public engine::Journal {
 public:
  Transcript(const model::Model& model, const engine::State& state, Scribe& scribe, Tracker& tracker, Harness& harness);

  Seq transition(const model::Component& manager, const engine::Transition& transition, Seq cause) override;
  Seq error(const engine::Finding& finding) override;
  void violation(const model::Invariant* invariant, const engine::Finding& finding) override;
  void outcome(const engine::Request& request, std::string_view refusal) override;
  void received(model::SignalId signal, Value value, const engine::Reading& reading) override;
  void command(const engine::Telecommand& command) override;
  void refused(const engine::Telecommand& command, std::string_view reason) override;
  void act(const model::Component& unit, const engine::TerminalAct& act) override { harness_->act(unit, act); }
  std::string report(const model::Component& unit, std::span<const Value> fields) override {
    return harness_->report(unit, fields);
  }

  void conclude(const engine::Request& request, std::string_view outcome, std::string_view reason);
  /// Whether a root manager has halted since the last call.
  bool take_halt() { return std::exchange(has_halted_, false); }
  /// Gives a verdict to each invariant that has none: passed, or skipped if it was never put to the test.
  void close(const engine::Engine& engine);

  [[nodiscard]] std::vector<ManagerTally> tallies() const;
  [[nodiscard]] std::vector<std::string> unheard() const;
  [[nodiscard]] std::int64_t violations() const { return violations_; }
  /// The invariants that were never put to the test, once it is closed.
  [[nodiscard]] const std::vector<std::string>& skipped() const { return skipped_; }
  /// The first few.
  [[nodiscard]] const std::vector<std::string>& violation_details() const { return details_; }

 private:
  /// Logs a command that the model sends.
  Seq record(const engine::Telecommand& command, std::string_view status);

  const model::Model* model_;
  const engine::State* state_;
  Scribe* scribe_;
  Tracker* tracker_;
  Harness* harness_;
  bool has_halted_ = false;
  std::vector<ManagerTally> tallies_;  ///< for each component
  std::vector<bool> broken_;           ///< for each invariant
  std::vector<bool> has_value_;        ///< for each sensor, whether one has ever come
  std::int64_t violations_ = 0;
  std::vector<std::string> details_;
  std::vector<std::string> skipped_;
  std::string json_;
};

/// The name under which a request is logged: its command, `mode` or `reset`.
std::string_view name_of(const model::Model& model, const engine::Request& request);

}  // namespace modebench::bench
