#pragma once

#include <memory>
#include <vector>

#include "server/engine/journal.hpp"
#include "server/model/language/evaluate.hpp"
#include "support/random.hpp"

namespace modebench::engine {

struct Workspace;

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
  /// After the last cycle: sends the safing sequence. False if a command of it could not be made.
  bool finish(State& state, model::Choices& choices, Journal& journal);

  /// Whether the invariant has been put to the test at all.
  [[nodiscard]] bool has_judged(model::InvariantId id) const;
  [[nodiscard]] bool is_present(ComponentId id) const { return present_[id]; }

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
