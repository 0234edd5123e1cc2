#pragma once

#include <vector>

#include "server/verify/step/stepper.hpp"

namespace modebench::verify {

/// One way in which a part, or all emulations together, can go on.
struct Move {
  Word next = 0;
  Word violated = 0;  ///< the number of the property's name; with one there is no `next`
  Word slack = 0;     ///< further cycles that go just as this one
  std::uint16_t begun = 0;
  bool is_active = false;  ///< an event has fired, or a manager has moved
};

/// The steps of one part that differ, and that make a difference.
///
/// A step in which a fault begins or ends to no effect is left out, since the fault can do so in the next as well.
class Sifter {
 public:
  Sifter(const Plan& plan, std::uint32_t part, Shared& shared)
      : stepper(plan, part, shared), plan_(&plan), shared_(&shared) {}

  /// The `next` of each is for `state`. Both last until the next call.
  const std::vector<Move>& sift(Words from, std::string_view mail, Word elsewhere);
  [[nodiscard]] Words state(Word next) const { return Words(states_).subspan(next * stepper.width(), stepper.width()); }

  Stepper stepper;

 private:
  void take(Words from, const Successor& successor);
  Word& entry_for(Words wanted);
  bool has_twin(Word next);

  const Plan* plan_;
  Shared* shared_;
  std::vector<Move> found_;
  std::vector<Move> kept_;
  std::vector<Word> states_;
  std::vector<Word> index_;  ///< by hash, a position in `found_` + 1
  std::vector<model::FaultId> toggled_;
  std::vector<std::size_t> toggled_ends_;  ///< for each that was found
  std::vector<Word> twin_;
};

}  // namespace modebench::verify
