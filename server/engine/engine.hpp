#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "server/engine/journal.hpp"
#include "server/model/language/evaluate.hpp"
#include "support/random.hpp"

namespace modebench::engine {

struct Workspace;

/// Hears of what the journal does not record.
class Witness {
 public:
  virtual ~Witness() = default;
  /// The component is about to serve its requests and take its step.
  virtual void turn(const model::Component& /*component*/) {}
  /// One of a machine's events or commands is about to take effect.
  virtual void fired(const model::Component& machine, const model::Event& event, std::span<const Value> parameters) = 0;
};

/// What an explorer leaves open in a step.
class Abstraction : public model::OpenValues {
 public:
  struct Verdict {
    model::FmsStatus status;
    Value output;
  };
  /// In place of an FMS's tests, vote and counter; nothing if it is to run as usual.
  virtual std::optional<Verdict> judge(const model::Component& fms) = 0;
  /// Whether the retries or the setbacks in that slot, which may not have been counted, are spent by this failure.
  virtual bool is_spent(model::SlotId count) = 0;
};

/// The one implementation of a model's semantics. It touches no socket, file, thread or clock.
///
/// The next state depends only on the state, the inputs and the choices. What the engine remembers besides serves only
/// to name causes and to log a lasting violation once. One thread at a time may use an engine.
class Engine {
 public:
  /// Only the components marked in `present` take steps: an emulation may run in another process than its controller.
  /// Its own components are wherever it is.
  Engine(const model::Model& model, std::vector<bool> present);
  explicit Engine(const model::Model& model) : Engine(model, std::vector(model.components.size(), true)) {}
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine();

  /// The state of cycle 0. Logs each manager's first triple, and the invariants that are false already.
  State start(model::Choices& choices, Journal& journal);
  void step(State& state, const Inputs& inputs, model::Choices& choices, Journal& journal);
  /// The three parts of `step`: timers and memories move on, the components act, and the cycle is judged.
  void pass_time(State& state, model::Choices& choices, Journal& journal);
  void act(State& state, const Inputs& inputs, model::Choices& choices, Journal& journal);
  void judge_cycle(State& state, model::Choices& choices, Journal& journal);
  /// After the last cycle: sends the safing sequence. False if a command of it could not be made.
  bool finish(State& state, model::Choices& choices, Journal& journal);

  /// Whether the invariant has been put to the test at all.
  [[nodiscard]] bool has_judged(model::InvariantId id) const;
  [[nodiscard]] bool is_present(ComponentId id) const { return present_[id]; }

  /// It must outlive the engine's steps; null for none.
  void show(Witness* witness);
  /// For an explorer, whose steps do not follow each other: each reports all that it finds. Only `memories` are kept up
  /// to date. They and the abstraction, which may be null, must outlive the engine.
  void explore(std::span<const model::Memory> memories, Abstraction* abstraction);
  /// Whether a mode's invariant was broken while an error was on its way, and waits for its judgement. It steers no
  /// step, but an explorer has to keep it with the state.
  [[nodiscard]] bool doubts(model::InvariantId id) const;
  void doubt(model::InvariantId id, bool is_doubted);

 private:
  const model::Model* model_;
  std::vector<bool> present_;
  std::vector<const model::Component*> order_;
  std::vector<model::InvariantId> invariants_;
  std::unique_ptr<Workspace> workspace_;
};

class SeededChoices final : public model::Choices {
 public:
  explicit SeededChoices(std::uint64_t seed) : random_(seed) {}
  std::uint64_t pick(std::uint64_t count) override { return random_.below(count); }
  double fraction() override { return random_.fraction(); }

 private:
  Random random_;
};

}  // namespace modebench::engine
