#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "server/model/signal.hpp"

namespace modebench::model {

/// As a limit, no limit.
inline constexpr std::int64_t any_number_of = INT64_MAX;

enum class Timing : std::uint8_t { automatic, exact, timed, untimed };
enum class Reals : std::uint8_t { automatic, exact, free };

/// Something that the operator may ask of a component, and how often.
struct Allowance {
  enum class Kind : std::uint8_t { command, mode, reset, arming };

  Kind kind = Kind::command;
  std::string name;
  ComponentId component = no_id;
  std::uint32_t command = 0;
  std::int64_t uses = any_number_of;
};

struct InputScope {
  SensorId sensor = no_id;
  std::int64_t changes = any_number_of;
  std::vector<OwnedValue> values;  ///< empty for all of its type
};

/// What a check tries, and what it holds against the bench.
struct CheckScope {
  std::string name;  ///< empty unless the file names its scopes
  Timing timing = Timing::automatic;
  std::int64_t counted = 1;  ///< cycles; timers up to this long are counted even when untimed
  bool counts_retries = true;
  bool counts_timeouts = true;  ///< of silent units, even when timed
  Reals reals = Reals::automatic;

  std::int64_t most_faults = 2;  ///< that begin, in all
  std::vector<FaultId> faults;
  bool faults_pass = true;
  std::vector<ComponentId> trusted;  ///< FMS whose status, where it is a free choice, is always OK
  std::vector<Allowance> allowances;
  std::int64_t per_cycle = 1;  ///< of the allowances
  std::vector<InputScope> inputs;

  bool forbids_deadlock = false;
  bool forbids_dead_events = false;
  bool forbids_unreachable_modes = false;
  std::vector<std::uint32_t> properties;
};

struct Property {
  enum class Kind : std::uint8_t { always, response, reachable };

  std::string name;
  Kind kind = Kind::always;
  Expression condition;  ///< of a response, its trigger

  Expression response;
  Expression unless;
  std::int64_t cycles = 0;
  SlotId waiting = no_id;  ///< cycles since the oldest trigger that has had no response
};

/// An expression of the bench, and the name of the emulation in which it is written, if any.
struct Use {
  NodeId root = no_id;
  std::string emulation;
};

/// What only the checker needs. A run spends nothing on it.
struct Checking {
  std::vector<CheckScope> scopes;  ///< at least one
  std::vector<Property> properties;
  Expression at_rest;
  std::vector<Memory> memories;  ///< those of the properties

  std::vector<Use> uses;   ///< all but the properties'
  NodeId bench_nodes = 0;  ///< the code from here on is the properties'
};

}  // namespace modebench::model
