#pragma once

#include <vector>

#include "server/engine/engine.hpp"
#include "server/verify/plan/plan.hpp"
#include "server/verify/step/shared.hpp"

namespace modebench::verify {

/// A real of which only bounds are known is a name in the guise of a finite number that no bench will compute.
bool is_open(Value value);
/// The open real that comes from outside at this position of a step's mail.
Value open_in_mail(std::uint32_t position);

/// Answers for open reals, open timers and loose FMS in one step. Each answer is a pick, and binds the later ones.
class Openness final : public engine::Abstraction {
 public:
  /// All must outlive it.
  Openness(const Plan& plan, const Part& part, model::Store& values, model::Choices& choices, Shared& shared)
      : plan_(&plan), part_(&part), values_(&values), choices_(&choices), shared_(&shared) {}

  /// As a step begins, with the state unpacked.
  void open();
  /// Before the state is packed: leaves of each real only the cuts between which it lies, and of each open
  /// count only whether it is spent.
  void close();
  /// Any finite number.
  Value fresh() { return fresh({}); }

  std::optional<Value> compute(model::Op op, Value left, Value right) override;
  bool expires(const model::Node& held) override;
  bool is_spent(SlotId count) override;
  std::optional<Verdict> judge(const model::Component& fms) override;

 private:
  /// Both ends are included: a double that is below another is at most its neighbour.
  struct Bounds {
    double low = std::numeric_limits<double>::lowest();
    double high = std::numeric_limits<double>::max();
  };
  struct Answer {
    model::Op op;
    Value left;
    Value right;
    Value result;
  };

  Value fresh(Bounds bounds);
  Bounds& bounds(Value open);
  [[nodiscard]] std::uint32_t region(double number) const;
  Value answer(model::Op op, Value left, Value right);
  Value compare(model::Op op, Value left, Value right);
  bool lies_within(Value open, Bounds wanted);
  Value guess(Value result);

  const Plan* plan_;
  const Part* part_;
  model::Store* values_;
  model::Choices* choices_;
  Shared* shared_;
  std::vector<std::pair<Value, Bounds>> bounds_;
  std::vector<Answer> answers_;
  std::vector<SlotId> running_;  ///< the timers that were asked, and have not expired
  std::uint32_t names_ = 0;
};

}  // namespace modebench::verify
