#pragma once

#include <span>
#include <string_view>

#include "server/engine/inputs.hpp"

namespace modebench::engine {

struct Transition {
  ModeId last;
  ModeId previous;
  ModeId next;
  model::Status status;
};

/// What was detected. The texts live only as long as the call.
struct Finding {
  const model::Component* component;  ///< null for the bench as a whole
  std::string_view error;
  std::string_view detail;
  Seq cause;
};

/// A command for a unit.
struct Telecommand {
  const model::Component* unit;
  std::uint32_t index;
  std::span<const Value> arguments;
  const model::Component* sender;  ///< null if it was asked for from outside
  Seq cause;
  model::Send::Purpose purpose = model::Send::Purpose::ordinary;
};

/// What a terminal does with bytes, which the engine leaves to its link.
struct TerminalAct {
  enum class Kind : std::uint8_t {
    verify,   ///< puts a service 1 report into the pool
    serve,    ///< executes a standard service, and puts any answer into the pool
    forget,   ///< the telecommand has left the pool
    lose,     ///< the pool had no room for a report
    release,  ///< the oldest `number` reports leave the pool
  };

  Kind kind;
  std::uint32_t ticket = 0;
  std::uint32_t process = 0;
  std::uint8_t subtype = 0;
  std::uint64_t number = 0;  ///< a step, or for `serve` the set of disabled events
  std::uint64_t code = 0;
};

/// Where a cycle's records and outputs go. A call that returns a Seq gives that of the record it made.
class Journal {
 public:
  virtual ~Journal() = default;

  virtual Seq transition(const model::Component& manager, const Transition& transition, Seq cause) = 0;
  /// An error that the model provides for.
  virtual Seq error(const Finding& finding) = 0;
  /// A broken invariant, or a model error if `invariant` is null. Either fails the run.
  virtual void violation(const model::Invariant* invariant, const Finding& finding) = 0;
  /// What became of a request; `refusal` is empty if it was carried out.
  virtual void outcome(const Request& request, std::string_view refusal) = 0;
  virtual void received(model::SignalId signal, Value value, const Reading& reading) = 0;

  virtual void command(const Telecommand& command) = 0;
  /// In place of `command`, for one that is not armed or not allowed now.
  virtual void refused(const Telecommand& /*command*/, std::string_view /*reason*/) {}
  virtual void act(const model::Component& /*terminal*/, const TerminalAct& /*act*/) {}
  /// An emulated unit's telemetry; a field that it does not supply has no value. Gives the reason if it cannot be put
  /// into a packet.
  virtual std::string report(const model::Component& unit, std::span<const Value> fields) = 0;
};

}  // namespace modebench::engine
