#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "server/bench/setup.hpp"
#include "server/engine/journal.hpp"

namespace modebench::bench {

/// An emulated unit's side of its protocol: bytes become requests to its machine, and its reports become bytes.
///
/// A unit that is polled answers at the end of a cycle, from what its machine reported in that cycle. If the machine
/// reported nothing, the unit is silent.
class Responder {
 public:
  /// What the link has no room for is lost, as it would be from a real unit.
  using Send = std::function<void(std::string_view)>;

  virtual ~Responder() = default;

  /// Gives what is wrong with the message, or an empty text.
  virtual std::string_view take(std::string_view message, bool ended_by_eep, engine::Inputs& inputs) = 0;
  /// For a whole message that it has not taken: a PUS unit reports the failure.
  virtual void reject(std::string_view /*message*/, engine::Inputs& /*inputs*/) {}
  /// Only for a request to which it has given a ticket, or for a terminal.
  virtual void act(const engine::TerminalAct& /*act*/, Duration /*now*/) {}
  /// Gives why the values cannot be sent, or an empty string.
  virtual std::string report(std::span<const Value> fields, Duration now) = 0;
  virtual void end_cycle() {}
};

std::unique_ptr<Responder> make_packet_responder(const Setup& setup, const Wiring::Unit& unit, Responder::Send send);
std::unique_ptr<Responder> make_terminal_responder(const Setup& setup, const Wiring::Unit& unit, Responder::Send send);
std::unique_ptr<Responder> make_text_responder(const Setup& setup, const Wiring::Unit& unit, Responder::Send send);
std::unique_ptr<Responder> make_rmap_responder(const Setup& setup, const Wiring::Unit& unit, Responder::Send send);

}  // namespace modebench::bench
