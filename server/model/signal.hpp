#pragma once

#include <cstdint>
#include <string>

#include "server/model/language/code.hpp"

namespace modebench::model {

using ComponentId = std::uint32_t;
using SignalId = std::uint32_t;
using SensorId = std::uint32_t;
using FaultId = std::uint32_t;
using InvariantId = std::uint32_t;

/// A named value that is logged.
struct Signal {
  std::string name;
  Type type;
  NodeId value = no_id;
  ComponentId owner = no_id;  ///< none for an input
  std::string unit;
  bool raw = false;      ///< a sensor's true reading, which has a value only while a fault hides it
  bool defined = false;  ///< a definition, which may share its `value` with a variable that it merely repeats
};

/// A point at which a value enters the bench, and at which a sensor fault can change it.
struct Sensor {
  enum class Source : std::uint8_t { input, telemetry, computed };

  std::string name;
  Source source = Source::input;
  Type type;
  SlotId slot = no_id;
  SignalId signal = no_id;
  SlotId raw_slot = no_id;  ///< none for text, which takes no faults
  SignalId raw_signal = no_id;
  SlotId age = no_id;  ///< none unless something asks for it
};

/// What `old`, `held` and `age` remember. All are brought up to date together as a cycle begins.
struct Memory {
  enum class Kind : std::uint8_t {
    old,           ///< the value of `source`; the next slot has its trap, which counts only if the value is used
    held,          ///< cycles for which `source` has been true, up to `limit`
    since_valid,   ///< time since `source` had a value
    since_arrival  ///< time since a sensor's last value arrived
  };

  Kind kind;
  SlotId slot;
  NodeId source = no_id;
  std::int64_t limit = 0;
};

struct Invariant {
  std::string name;
  ComponentId owner = no_id;  ///< none for the bench as a whole
  Expression condition;
  bool of_manager = false;  ///< judged by its manager right after its step, not at the cycle's end
};

/// A fault that a machine or an emulated unit declares. Its behaviour reads it as `faults.NAME`.
struct Fault {
  std::string name;
  ComponentId target = no_id;  ///< what an operator names: the machine, or the emulated unit
  SlotId active = no_id;
};

}  // namespace modebench::model
