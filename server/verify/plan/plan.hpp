#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/engine/inputs.hpp"
#include "server/model/checking.hpp"

namespace modebench::verify {

using model::ComponentId;
using model::no_id;
using model::SlotId;

/// How a slot lies in a packed state.
struct Field {
  enum class Kind : std::uint8_t {
    ranged,  ///< no value, or one of `count` integers from `low`
    set,     ///< as `ranged`, once its highest bit has been moved to the lowest place
    text,    ///< its number among all the texts that were met
    wide     ///< any number
  };

  SlotId slot = no_id;
  Kind kind = Kind::wide;
  std::int64_t low = 0;
  std::uint32_t count = 0;
};

/// A slot that moves by `step` in each cycle, and whose value makes no difference until it is at one of its limits.
struct Timer {
  SlotId slot = no_id;
  std::int64_t step = 1;
  std::vector<std::int64_t> limits;  ///< rising, unless there is a `selector`
  SlotId selector = no_id;           ///< holds the position of the one limit that is in force
  std::int64_t length = 0;           ///< the most cycles that it runs
  bool is_age = false;               ///< it would grow for ever, and is stopped at its last limit
  bool is_held = false;
  bool is_open = false;      ///< it is not counted, and may expire in any step
  std::int64_t counted = 0;  ///< an open one is counted so far, and expires no sooner
  ComponentId silence_of = no_id;
};

/// The values that are tried for an input, a field or an argument.
struct Domain {
  std::vector<model::OwnedValue> values;
  bool has_open = false;  ///< and a real number of which nothing is known
};

/// The slot that counts how often something was done. There is none if there is no limit.
struct Quota {
  SlotId used = no_id;
  std::int64_t limit = 0;
};

/// An input, or telemetry that no emulation supplies.
struct Source {
  model::SensorId sensor = no_id;
  ComponentId unit = no_id;
  Domain domain;
  Quota quota;
};

struct Action {
  engine::Request request;  ///< without its arguments
  std::vector<Domain> arguments;
  Quota quota;
};

/// An FMS that is known by its status alone.
struct LooseFms {
  /// One of its other signals that something reads. It may take any value.
  struct Signal {
    SlotId slot = no_id;
    model::Type type;
    bool may_be_none = false;
  };

  bool is_trusted = false;       ///< it is always OK
  bool shows_suspicion = false;  ///< it can be SUSPECTED, and that makes a difference
  double low = 0;                ///< of a good output
  double high = 0;
  std::vector<Signal> signals;
};

/// The controller, or one emulation. Within a cycle no part sees another, so each takes its step by itself.
struct Part {
  ComponentId unit = no_id;  ///< none for the controller
  std::vector<bool> present;
  std::vector<Field> fields;
  std::vector<SlotId> reals;  ///< those of the fields that are kept only as the cuts between which they lie
  std::vector<Timer> timers;
  std::vector<model::Memory> memories;
  std::vector<model::FaultId> faults;
  std::vector<std::pair<model::InvariantId, SlotId>> doubts;
  SlotId faults_begun = no_id;  ///< none if it has no faults, or they have no limit
};

/// How a bench is explored within a scope: what its state is, what is tried in a step, and what is abstracted.
struct Plan {
  const model::Model* model = nullptr;
  model::CheckScope scope;  ///< nothing in it is `automatic`, and it has only the properties that can be decided
  model::Store initial;     ///< the model's, and the checker's own slots after it
  std::vector<model::Memory> memories;  ///< those of the properties
  std::vector<Part> parts;              ///< the controller first
  std::vector<std::uint32_t> part_of;   ///< for each component

  SlotId goals = no_id;  ///< the set of `at_rest` and the reachable properties that hold; none if there are none

  std::vector<Action> actions;
  std::vector<Source> sources;
  std::vector<ComponentId> unemulated;             ///< units that may speak or be silent in any cycle
  std::vector<bool> is_read;                       ///< for each of the model's slots
  std::vector<double> cuts;                        ///< rising; empty unless the reals are free
  std::vector<std::optional<LooseFms>> by_status;  ///< for each component
  std::vector<bool> repeats_always;  ///< for each component: a unit that is taken to report in every cycle

  std::vector<std::string> abstractions;  ///< each in a sentence
  std::string wider;                      ///< why it has behaviours that the bench may lack; empty if it has none
  std::string narrower;                   ///< why it lacks behaviours that the scope has; empty if it lacks none
  bool has_open_timers = false;           ///< all that are long enough
  bool has_open_timeouts = false;         ///< of silent units
  std::vector<std::pair<SlotId, std::int64_t>>
      open_counts;                ///< retries and setbacks, each with the most that is allowed
  bool has_long_timers = false;   ///< ticking through them may take too many states
  bool might_free_reals = false;  ///< they are exact, but computed ones may take too many values

  [[nodiscard]] bool is_timed() const { return scope.timing == model::Timing::timed; }
  /// What makes no difference is left out, so the states are fewer than the bench's own.
  [[nodiscard]] bool is_lean() const { return scope.timing != model::Timing::exact; }
  [[nodiscard]] bool has_free_reals() const { return scope.reals == model::Reals::free; }
  /// Its steps have picks that no run makes.
  [[nodiscard]] bool is_abstract() const {
    return has_free_reals() || has_open_timers || has_open_timeouts || !open_counts.empty();
  }
  [[nodiscard]] std::uint32_t part(ComponentId component) const { return component == no_id ? 0 : part_of[component]; }
};

/// Automatic timing is taken as exact. With `keeps_periods`, each unit reports when it really would. The model must
/// outlive the plan. Throws Error.
Plan make_plan(const model::Model& model, const model::CheckScope& scope, bool keeps_periods = false);

/// What is tried, each in a sentence.
std::vector<std::string> describe_scope(const Plan& plan);

/// Whether it has a slot of its own.
inline bool is_stored(const model::Model& model, const model::Signal& signal) {
  const model::Op op = model.code[signal.value].op;
  return !signal.defined && (op == model::Op::load || op == model::Op::load_text);
}
inline Value stored_value(const model::Model& model, const model::Signal& signal, const model::Store& values) {
  const SlotId slot = model.code[signal.value].slot;
  return signal.type.is_text() ? values.text(slot) : values[slot];
}

/// TARGET.FAULT
std::string name_of_fault(const model::Model& model, model::FaultId id);

}  // namespace modebench::verify
