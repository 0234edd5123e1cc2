#pragma once

#include "server/engine/step.hpp"
#include "server/model/terminal.hpp"

namespace modebench::engine {

/// The service 1 reports of success. Each failure has the next subtype.
enum class Verification : std::uint8_t { acceptance = 1, start = 3, progress = 5, completion = 7 };

inline bool is_asked_for(Verification stage, std::uint64_t flags) {
  return model::contains(flags, static_cast<std::uint32_t>(stage) / 2);
}

/// A failure if it has a code.
inline TerminalAct verification(std::uint32_t ticket, Verification stage, std::optional<std::uint64_t> code = {}) {
  return {.kind = TerminalAct::Kind::verify,
          .ticket = ticket,
          .subtype = static_cast<std::uint8_t>(static_cast<int>(stage) + (code ? 1 : 0)),
          .code = code.value_or(0)};
}

/// The code that a PUS unit gives a flaw.
inline std::uint64_t code_of(const model::Unit& unit, model::Flaw flaw) {
  return unit.speech.pus ? code_of(*unit.speech.pus, flaw) : 0;
}

/// A terminal's pool of reports. The engine counts them, and the link keeps their bytes.
class Downlink {
 public:
  Downlink(Step& step, const model::Component& device);

  /// Does what puts one report into the pool, unless that is full and the report is lost.
  void offer(const TerminalAct& act);
  /// One that the bench file declares, with its values as they stand.
  void send(std::uint32_t report);
  /// Sends the periodic reports and the events that are due, and lets the oldest leave.
  void end_cycle();

 private:
  bool take_room(std::uint32_t process, const TerminalAct* failure = nullptr);
  bool is_due(const model::Terminal::Report& report);

  Step* step_;
  const model::Component* device_;
  const model::Component* emulation_;
  const model::Unit* unit_;
  const model::Terminal* terminal_;
};

}  // namespace modebench::engine
