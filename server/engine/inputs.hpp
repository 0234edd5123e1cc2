#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "server/model/model.hpp"
#include "support/seq.hpp"

namespace modebench::engine {

using model::ComponentId;
using model::ModeId;
using model::no_id;

/// A value that has arrived for an input or a telemetry field.
struct Reading {
  model::SensorId sensor = no_id;
  model::OwnedValue value;
  Seq origin = no_seq;         ///< the packet or the action that brought it
  std::int64_t asked_ago = 0;  ///< cycles since the poll that it answers left; it may be as old as that
};

/// A guarded command that the bytes of another amount to.
struct Gate {
  ComponentId unit = no_id;
  std::uint32_t command = 0;
  std::vector<model::OwnedValue> arguments;  ///< without values if they could not be read
};

/// What the bytes of a telecommand tell a terminal, besides its command and arguments.
struct Uplink {
  std::uint32_t ticket = 0;       ///< by which the link knows those bytes; 0 if there are none
  std::uint32_t process = no_id;  ///< none for the command's own
  std::uint8_t acknowledge = 0;
  std::optional<std::uint8_t> flaw;      ///< a model::Flaw
  std::optional<std::uint64_t> members;  ///< the reports that it lists, in place of the one that is its argument
};

/// Something asked of a component from outside.
struct Request {
  enum class Kind : std::uint8_t { command, mode, reset, arm, disarm };

  Kind kind = Kind::command;
  ComponentId component = no_id;  ///< none resets the whole bench
  std::uint32_t index = 0;        ///< of the command or mode
  std::vector<model::OwnedValue> arguments;
  Seq seq = no_seq;
  std::vector<Gate> gates;  ///< to be passed besides the command's own; raw bytes have only these
  Uplink uplink;
};

enum class Distortion : std::uint8_t { stuck, offset, drift, spike, noise, dropout };

/// A fault that a component declares, or a distortion of a sensor.
struct Fault {
  Seq seq = no_seq;
  model::FaultId declared = no_id;

  model::SensorId sensor = no_id;
  Distortion distortion = Distortion::stuck;
  Value value;              ///< the stuck reading, or the size of the change
  std::int64_t period = 0;  ///< cycles between spikes; 0 for a single one
  std::int64_t age = 0;     ///< cycles since it began
};

/// What has become of a unit's link.
struct LinkNews {
  ComponentId unit = no_id;
  bool up = true;
  Seq cause = no_seq;  ///< the error or fault that would explain a silence, if there is one
};

/// All that has arrived since the last cycle, each list in arrival order.
struct Inputs {
  std::vector<Reading> readings;
  std::vector<ComponentId> heard;  ///< the units from which a packet came
  std::vector<LinkNews> links;
  std::vector<Request> requests;
  std::vector<Seq> ended_faults;
  std::vector<Fault> begun_faults;

  void clear() {
    readings.clear();
    heard.clear();
    links.clear();
    requests.clear();
    ended_faults.clear();
    begun_faults.clear();
  }
};

/// All that one cycle hands to the next. A copy is a snapshot, and there is no cycle counter in it.
struct State {
  model::Store values;
  std::vector<Fault> faults;
};

}  // namespace modebench::engine
