#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "server/model/checking.hpp"
#include "server/verify/refinement/glue.hpp"

namespace modebench::verify {

struct Firing {
  View::Action action;
  std::vector<Value> parameters;

  [[nodiscard]] std::string text() const;
};

/// What happened in one cycle.
struct Happening {
  std::vector<Firing> firings;
  std::string violation;  ///< the first broken invariant or model error
};

/// Runs the engine through every cycle that one side can take from a state. Nothing is abstracted.
class SideStepper {
 public:
  /// Gives false to stop.
  using Visit = std::function<bool(const model::Store&, const Happening&)>;

  /// Reports the inputs and commands whose values cannot all be tried.
  SideStepper(const View& view, const model::CheckScope& scope, const Glue& glue, model::Diagnostics& diagnostics);
  ~SideStepper();

  /// Visits cycle 0.
  void start(const Visit& visit);
  /// The order is always the same. `visit` must not step this side.
  void each_cycle(std::string_view from, const Visit& visit);

  [[nodiscard]] std::string pack(const model::Store& state) const;
  [[nodiscard]] model::Store unpack(std::string_view key) const;

 private:
  class Driver;

  model::Store first_;
  std::vector<model::SlotId> slots_;  ///< those that can change
  std::unique_ptr<Driver> driver_;
};

}  // namespace modebench::verify
