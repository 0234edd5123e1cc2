#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "server/bench/setup.hpp"
#include "server/bench/wire/control.hpp"
#include "support/seq.hpp"

namespace modebench::bench {

/// Its token tells this run from any other that an emulator has seen, so it does not follow from the seed.
Control fresh_greeting(const Setup& setup);

/// What the bench knows of the emulator at the other end of a link, and what it owes it. It does no I/O.
class EmulatorPeer {
 public:
  enum class News : std::uint8_t { none, confirmed, confirmed_with_other_source, mismatch };

  struct Violation {
    const model::Invariant* invariant = nullptr;  ///< null if the emulator has not named one of this model's
    Seq packet = no_seq;
  };

  EmulatorPeer(const Setup& setup, std::size_t link, const Control& greeting);

  void connection_changed();
  void follow_faults(const model::Store& values, std::int64_t cycle);
  /// The names of the faults that began a while before that cycle, and that no answer has shown as active.
  std::vector<std::string> take_unconfirmed(std::int64_t until);
  [[nodiscard]] bool is_due(std::int64_t cycle) const { return cycle >= next_reminder_; }
  [[nodiscard]] const Control& wanted() const { return wanted_; }
  /// True, once, when so many have gone unanswered that nothing seems to be listening.
  bool reminded(std::int64_t cycle);
  News hear(const Control& answer, Seq packet);
  /// Gives the first one aboard, once.
  std::optional<Violation> take_violation() { return std::exchange(violation_, std::nullopt); }

  /// Until then, what it sends belongs to no run.
  [[nodiscard]] bool is_confirmed() const { return confirmed_; }

 private:
  const model::Model* model_;
  std::vector<model::FaultId> faults_;
  Control wanted_;
  std::map<model::FaultId, std::int64_t> unconfirmed_;  ///< with the cycle by which an answer is due
  std::uint32_t heard_source_ = 0;
  std::optional<Violation> violation_;
  bool has_violated_ = false;
  bool confirmed_ = false;
  bool reported_mismatch_ = false;
  std::int64_t unanswered_ = 0;
  std::int64_t next_reminder_ = 0;
};

}  // namespace modebench::bench
