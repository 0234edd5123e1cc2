#pragma once

#include <set>
#include <string>
#include <vector>

#include "server/bench/commanding/tracker.hpp"
#include "server/bench/speech/driver.hpp"
#include "server/bench/wire/link_state.hpp"

namespace modebench::bench {

/// The records and counters of one link. It also remembers the link's latest trouble, as a cause for what follows.
class LinkLog {
 public:
  LinkLog(const Setup& setup, std::size_t link, Scribe& scribe, Tracker& tracker);

  Seq packet(bool sent, std::string_view protocol, std::string_view header, std::string_view bytes, Seq cause);
  Seq error(std::string_view error, std::string_view detail, Seq cause = no_seq);
  void unit_error(const Wiring::Unit& unit, std::string_view error, std::string_view detail, Seq cause);
  /// Once a command has failed, nothing that a driver still concludes about it counts.
  void outcome(const Errand& errand, std::string_view outcome, std::string_view detail, bool from_driver = false);
  [[nodiscard]] bool has_failed(Seq command) const { return failed_.contains(command); }
  void connected();
  void hit(Seq fault, std::string_view name, std::string_view detail);

  /// A flood of garbage gives one error in each cycle, which `end_turn` logs.
  void reject(std::string_view problem, Seq cause, std::optional<adapters::Frame> garbage = std::nullopt);
  void end_turn();

  /// `unit` is none if it bears on all.
  void blame(model::ComponentId unit, Seq trouble);
  /// None once the trouble is too long ago to explain a missed deadline.
  [[nodiscard]] Seq trouble_of(model::ComponentId unit) const;

  [[nodiscard]] std::int64_t cycle() const { return scribe_->cycle(); }

  LinkState state;
  Seq last_failed_safing = no_seq;

 private:
  struct Trouble {
    model::ComponentId unit;
    std::int64_t memory;  ///< in cycles
    Seq seq = no_seq;
    std::int64_t until = 0;
  };

  const model::Model* model_;
  Scribe* scribe_;
  Tracker* tracker_;
  std::vector<Trouble> troubles_;
  std::set<Seq> failed_;         ///< the latest commands that have
  std::int64_t rejections_ = 0;  ///< in this turn
  std::string first_rejection_;
  Seq first_cause_ = no_seq;
};

}  // namespace modebench::bench
