#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "server/bench/emulation/emulated_units.hpp"
#include "server/engine/engine.hpp"

namespace modebench::bench {

/// The emulated units on one link, for a bench in another process. It runs the same engine on the emulations alone.
class Emulator final : engine::Journal {
 public:
  /// Is told what a person should know of: new runs, faults, bad packets, errors and violations.
  using Listener = std::function<void(const std::string&)>;

  Emulator(const Setup& setup, std::size_t index, std::unique_ptr<adapters::Link> link, std::uint64_t seed,
           Listener listener);

  void cycle();
  [[nodiscard]] std::int64_t violations() const { return violations_; }

 private:
  void hear(const Control& control);
  void answer();
  void restart();
  void apply_faults(const std::vector<bool>& wanted);

  void violation(const model::Invariant* invariant, const engine::Finding& finding) override;
  std::string report(const model::Component& unit, std::span<const Value> fields) override {
    return units_.report(unit.id, fields);
  }
  void act(const model::Component& unit, const engine::TerminalAct& act) override { units_.act(unit.id, act); }
  Seq error(const engine::Finding& finding) override;
  // An emulator keeps no log, and an emulation commands no units.
  Seq transition(const model::Component& /*manager*/, const engine::Transition& /*transition*/,
                 Seq /*cause*/) override {
    return no_seq;
  }
  void outcome(const engine::Request& /*request*/, std::string_view /*refusal*/) override {}
  void received(model::SignalId /*signal*/, Value /*value*/, const engine::Reading& /*reading*/) override {}
  void command(const engine::Telecommand& /*command*/) override {}

  const model::Model* model_;
  std::uint64_t seed_;
  Fingerprint fingerprint_;
  Listener listener_;
  EmulatedUnits units_;
  engine::Engine engine_;
  engine::SeededChoices choices_;
  engine::State state_;
  engine::Inputs inputs_;
  Control heard_;
  std::deque<std::vector<bool>> changes_;  ///< one is applied a cycle, so that a short fault is not lost
  std::uint16_t first_violation_ = 0;      ///< of this run, as in Control
  Seq last_fault_ = no_seq;
  std::int64_t violations_ = 0;
  std::int64_t rejected_ = 0;  ///< in this cycle
};

}  // namespace modebench::bench
