#pragma once

#include <memory>
#include <span>
#include <string>

#include "server/bench/setup.hpp"
#include "server/bench/speech/tampering.hpp"
#include "server/engine/inputs.hpp"

/// The bench's side of each protocol. A driver does no I/O: bytes and the cycle go in, and bytes and values come out.
namespace modebench::bench {

class Tracker;

/// Why something is sent to a unit.
struct Errand {
  const Wiring::Unit* unit = nullptr;
  std::uint32_t command = model::no_id;  ///< none for a poll
  Seq seq = no_seq;                      ///< the command's record
  bool safing = false;                   ///< it goes ahead of what waits
  bool in_sequence = false;  ///< of the safing sequence, which protects equipment and so meets no injected fault
  Tampering tampering;
};

/// What a driver needs of its link and its run.
class DriverHost {
 public:
  virtual ~DriverHost() = default;

  [[nodiscard]] virtual std::int64_t cycle() const = 0;
  /// Gives why it could not be sent, or an empty string.
  virtual std::string transmit(const Errand& errand, std::string_view message) = 0;
  /// Logs what became of a command after the cycle in which it was given.
  virtual void conclude(const Errand& errand, std::string_view outcome, std::string_view detail) = 0;
  /// Logs an error. Without a cause, it takes the link's present trouble for one.
  virtual void complain(const Wiring::Unit& unit, std::string_view error, std::string_view detail, Seq cause) = 0;
  virtual Tracker& tracker() = 0;
  virtual void count_lost(std::int64_t packets) = 0;
};

struct Dispatch {
  std::string failure;
  bool awaits_reply = false;  ///< the driver will conclude it
};

/// A message that has come from a unit, without its framing or its SpaceWire path.
struct Incoming {
  std::string_view bytes;
  Seq seq = no_seq;
  bool ended_by_eep = false;
};

class Driver {
 public:
  virtual ~Driver() = default;

  virtual Dispatch command(const Errand& errand, std::span<const Value> arguments) = 0;
  /// Gives what is wrong with it, or an empty text.
  virtual std::string_view take(const Incoming& message, engine::Inputs& inputs) = 0;
  /// Once in each cycle, after all that has come: timeouts and polls.
  virtual void tick(engine::Inputs& /*inputs*/) {}
  /// The unit has started afresh.
  virtual void forget() {}
  /// Cancels the commands that wait for their turn.
  virtual void withdraw() {}
  /// The run is over, and no reply will come.
  virtual void close() {}
};

/// For packets and for raw frames.
std::unique_ptr<Driver> make_packet_driver(const Setup& setup, const Wiring::Unit& unit, DriverHost& host);
std::unique_ptr<Driver> make_text_driver(const Setup& setup, const Wiring::Unit& unit, DriverHost& host);
/// One serves all the RMAP units of a link, since they share its transaction ids.
std::unique_ptr<Driver> make_rmap_driver(const Setup& setup, const std::vector<const Wiring::Unit*>& units,
                                         DriverHost& host);

}  // namespace modebench::bench
