#pragma once

#include "server/verify/check/counterexample.hpp"
#include "server/verify/step/observer.hpp"

namespace modebench::verify {

/// A script on the whole bench as a run would play it, with nothing abstracted but the bytes on the links.
class Rehearsal {
 public:
  /// Both must outlive it.
  Rehearsal(const Plan& plan, const Script& script, std::uint64_t seed);

  /// False once a property is broken.
  bool step();

  [[nodiscard]] std::int64_t cycle() const { return cycle_; }
  [[nodiscard]] const Violation& violation() const { return notes_.violated; }
  [[nodiscard]] const model::Store& values() const { return state_.values; }

 private:
  void take_cue(const Cue& cue);

  const Plan* plan_;
  std::span<const Cue> cues_;
  std::vector<model::Memory> memories_;
  engine::Engine engine_;
  engine::SeededChoices choices_;
  Observer observer_;
  Notes notes_;
  engine::State state_;
  engine::Inputs inputs_;
  std::int64_t cycle_ = 0;
};

}  // namespace modebench::verify
