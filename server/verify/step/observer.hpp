#pragma once

#include <vector>

#include "server/verify/plan/plan.hpp"
#include "server/verify/step/notes.hpp"

namespace modebench::verify {

/// In a set of goals, the one that keeps a state from being a deadlock. The reachable properties follow in their order.
inline constexpr std::uint32_t not_deadlocked = 1;

/// Judges a scope's properties at the end of each cycle.
class Observer {
 public:
  /// The plan must outlive it.
  explicit Observer(const Plan& plan) : plan_(&plan), triggered_(plan.model->checking->properties.size()) {}

  [[nodiscard]] bool is_idle() const { return plan_->scope.properties.empty() && plan_->goals == no_id; }
  /// In cycle 0, as for an invariant, a condition need not have a value.
  void judge(model::Store& values, model::Evaluator evaluator, Notes& notes, bool is_start);
  /// A cycle has gone by for those that wait for a response.
  void pass_time(model::Store& values) const;

  /// For each property, whether a response has ever been asked for.
  [[nodiscard]] const std::vector<bool>& triggered() const { return triggered_; }

 private:
  const Plan* plan_;
  std::vector<bool> triggered_;
};

}  // namespace modebench::verify
