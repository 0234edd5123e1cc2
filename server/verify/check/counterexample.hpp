#pragma once

#include <deque>
#include <string>
#include <vector>

#include "server/verify/step/chooser.hpp"
#include "server/verify/step/notes.hpp"

namespace modebench::verify {

/// What changed in one cycle, in words.
struct Scene {
  struct Change {
    std::string signal;
    std::string from;
    std::string to;
  };

  std::int64_t cycle = 0;
  std::vector<std::string> stimuli;
  std::vector<std::string> events;
  std::vector<Change> changes;
};

/// What takes effect in one cycle.
struct Cue {
  std::int64_t cycle = 0;
  std::vector<model::FaultId> ended;
  std::vector<model::FaultId> begun;
  std::vector<engine::Reading> readings;
  std::vector<engine::Request> requests;
};

/// What an operator does to bring a counterexample about.
struct Script {
  std::vector<Cue> cues;
  std::int64_t cycles = 0;
  std::uint64_t seed = 0;
  std::vector<Chooser::Pick> picks;  ///< the first of those that a run's seed would have to make
  bool is_open = false;              ///< it needs a real that is not known, or telemetry that nothing supplies
};

struct Counterexample {
  enum class Kind : std::uint8_t {
    step,      ///< its last step breaks the property
    deadlock,  ///< no event can ever fire after it
    dead_end   ///< the property's condition can never hold after it
  };

  Kind kind = Kind::step;
  Violation violation;
  std::int64_t cycles = 0;
  /// The cycles in which something changed. A long story has its start and its end, and `omitted` between them.
  std::vector<Scene> start;
  std::int64_t omitted = 0;
  std::deque<Scene> end;
  /// Of the controller at the end: the variables that take few values, and the modes.
  std::vector<std::pair<model::SignalId, Value>> last_state;

  Script script;             ///< may be longer than `cycles`, if those rest on an abstraction
  std::string unreproduced;  ///< why no run of the script shows it; empty if one does
};

}  // namespace modebench::verify
