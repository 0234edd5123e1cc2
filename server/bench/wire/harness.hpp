#pragma once

#include <memory>
#include <vector>

#include "server/bench/emulation/emulated_units.hpp"
#include "server/bench/wire/line.hpp"

namespace modebench::bench {

/// The links that leave the bench's memory, by their place in the wiring; null for the others. With a `past` they are
/// only played from its tape. Throws Error.
std::vector<std::unique_ptr<adapters::Link>> open_links(const Wiring& wiring, const TapePlayer* past = nullptr);

/// All the links of a run, and behind those in memory the units that are emulated here.
class Harness {
 public:
  Harness(const Setup& setup, std::vector<std::unique_ptr<adapters::Link>> links, Scribe& scribe, Tracker& tracker,
          engine::Inputs& inputs, std::uint64_t seed, const TapePlayer* past = nullptr);

  /// Takes in what has arrived: telemetry, and commands for the units that are emulated here. The journal is
  /// told of the violations of those that are emulated elsewhere.
  void receive(engine::Journal& journal);
  /// `seq` is the command's record. True if it has gone, and no outcome is to follow.
  bool send(const engine::Telecommand& command, Seq seq);
  std::string report(const model::Component& unit, std::span<const Value> fields);
  void act(const model::Component& unit, const engine::TerminalAct& act);
  /// Tells emulators in other processes of their faults, and logs the links' signals.
  void end_cycle(const model::Store& values);
  /// Drops the commands that a fault holds back, or that wait for their turn.
  void withdraw();
  /// After the last cycle: drops what faults hold back, and waits a little for the links that the safing sequence
  /// needs.
  void prepare_safing();
  void close();
  [[nodiscard]] bool has_played_all() const;
  [[nodiscard]] bool has_failed_safing_after(Seq seq) const;

  void begin_fault(Seq seq, const LinkFault& fault);
  [[nodiscard]] Interference& faults(std::size_t link) { return lines_[link]->faults(); }
  [[nodiscard]] std::vector<LinkState> links() const;

 private:
  void log_drop(std::size_t link, std::string_view problem);

  const Setup* setup_;
  Scribe* scribe_;
  Tracker* tracker_;
  engine::Inputs* inputs_;
  bool is_replay_;
  Random seeds_;
  std::vector<const Wiring::Unit*> wired_;  ///< for each component
  std::vector<std::unique_ptr<Line>> lines_;
  std::vector<const adapters::Link*> untaped_;          ///< the lines' links, for looks that leave no trace in the log
  std::vector<std::unique_ptr<EmulatedUnits>> inside_;  ///< for each link; null unless it is in memory
  std::vector<LinkSignal> signals_;
};

}  // namespace modebench::bench
