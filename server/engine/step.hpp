#pragma once

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "server/engine/causes.hpp"
#include "server/engine/engine.hpp"

namespace modebench::engine {

/// What the engine keeps between cycles only to explain them or to save allocations. None of it affects the state.
struct Workspace {
  explicit Workspace(const model::Model& model);

  Witness* witness = nullptr;
  Abstraction* abstraction = nullptr;
  bool explores = false;
  std::span<const model::Memory> remembered;

  Causes causes;
  std::int64_t cycle = 0;
  std::unordered_map<const void*, std::int64_t> last_found;
  std::vector<bool> judged;                ///< for each invariant
  std::vector<model::SignalId> signal_at;  ///< for each slot

  /// One that waits for its invariant's next judgement.
  struct Breach {
    const char* error;
    std::string detail;
    Seq cause;
    std::optional<model::Store> readings;  ///< of the moment, if that was between two readings
  };
  std::vector<std::optional<Breach>> breaches;  ///< for each invariant

  /// What last came for a sensor.
  struct Arrival {
    std::int64_t cycle = -1;
    Seq origin = no_seq;
    bool out_of_range = false;
    std::size_t position = 0;  ///< of its first value among the readings that came together
  };
  std::vector<Arrival> arrivals;  ///< for each sensor

  struct Write {
    model::SlotId slot;
    Seq cause;
  };
  std::vector<Write> writes;
  std::vector<model::OwnedValue> computed;
  std::vector<Value> parameters;
  std::vector<Value> outgoing;
  std::vector<std::pair<model::SlotId, Value>> memories;
  std::vector<std::vector<std::pair<const model::Event*, std::uint64_t>>> enabled;  ///< for each component
  std::vector<double> votes;

  /// Of the calls of one event.
  struct Calls {
    struct Overwritten {
      model::SlotId slot;
      Value value;
      Seq cause;
    };
    struct Unsent {
      const model::Component* sender;
      const model::Send* send;
      std::size_t first_argument;  ///< among `kept`
      Seq cause;
    };
    std::vector<Value> locals;           ///< of the event, and then of each operation under way
    std::deque<model::OwnedValue> kept;  ///< a deque, so that texts stay where they are
    std::vector<Overwritten> overwritten;
    std::vector<Unsent> unsent;
  };
  Calls calls;
};

/// One cycle under way: what every kind of component works with.
class Step {
 public:
  Step(const model::Model& bench, State& state, Workspace& kept, model::Choices& source, Journal& sink)
      : model(bench),
        values(state.values),
        faults(state.faults),
        workspace(kept),
        causes(kept.causes),
        choices(source),
        journal(sink),
        evaluator(bench.code, state.values, &source, kept.abstraction) {}

  [[nodiscard]] const model::Component& component(ComponentId id) const { return model.components[id]; }
  [[nodiscard]] ModeId mode(model::SlotId slot) const { return static_cast<ModeId>(values[slot].as_integer()); }
  [[nodiscard]] std::uint64_t members(model::SlotId slot) const {
    return static_cast<std::uint64_t>(values[slot].as_integer());
  }
  void set_members(model::SlotId slot, std::uint64_t set) {
    values[slot] = Value::integer(static_cast<std::int64_t>(set));
  }
  template <typename Number>
  void set(model::SlotId slot, Number number, Seq cause) {
    values[slot] = Value::integer(static_cast<std::int64_t>(number));
    causes[slot] = cause;
  }

  /// No value if the expression traps, which is reported as a model error of `owner`.
  Value evaluate(const model::Expression& expression, const model::Component* owner) {
    const Value value = evaluator.run(expression.root);
    if (evaluator.trap()) model_error(owner, expression, evaluator.trap().name(), evaluator.trap().describe());
    return value;
  }
  /// An absent condition holds.
  bool holds(const model::Expression& condition, const model::Component& owner) {
    return !condition.present() || evaluate(condition, &owner).is_true();
  }

  void model_error(const model::Component* owner, const model::Expression& expression, const char* error,
                   const std::string& cause, Seq origin = no_seq);
  /// False if the same thing was found in this cycle or the last, so that a lasting condition is logged once.
  bool is_news(const void* subject);

  /// Which part of a condition is not true, with the values that it reads.
  std::string explain(const model::Expression& condition);
  [[nodiscard]] std::string with_values(const std::string& text, const model::Expression& expression) const;

  const model::Model& model;
  model::Store& values;
  std::vector<Fault>& faults;
  Workspace& workspace;
  Causes& causes;
  model::Choices& choices;
  Journal& journal;
  model::Evaluator evaluator;
};

}  // namespace modebench::engine
