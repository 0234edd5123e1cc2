#include "server/verify/step/observer.hpp"

#include <fmt/core.h>

namespace modebench::verify {
namespace {

template <typename ValueOf>
void await_response(const model::Model& model, const model::Property& property, bool is_asked, Value& waiting,
                    const ValueOf& value_of, Notes& notes) {
  if (is_asked && !waiting.known()) waiting = Value::integer(0);
  if (!waiting.known()) return;
  if (value_of(property.response, property.name).is_true() || value_of(property.unless, property.name).is_true()) {
    waiting = {};
  } else if (waiting.as_integer() >= property.cycles) {
    notes.violate(property.name, fmt::format("'{}' has not come within {} of '{}'", property.response.text,
                                             format_duration(model.cycle * property.cycles), property.condition.text));
  }
}

}  // namespace

void Observer::judge(model::Store& values, model::Evaluator evaluator, Notes& notes, bool is_start) {
  using Kind = model::Property::Kind;
  const model::Checking& checking = *plan_->model->checking;
  const auto value_of = [&](const model::Expression& condition, const std::string& name) {
    if (!condition.present()) return Value{};
    const Value value = evaluator.run(condition.root);
    if (evaluator.trap())
      notes.violate(name,
                    fmt::format("{}: {} in '{}'", condition.where.text(), evaluator.trap().describe(), condition.text));
    return value;
  };

  std::uint32_t goal = not_deadlocked;
  std::uint32_t goals = value_of(checking.at_rest, "at_rest").is_true() ? goal : 0;
  for (const std::uint32_t id : plan_->scope.properties) {
    const model::Property& property = checking.properties[id];
    const Value holds = value_of(property.condition, property.name);
    if (property.kind == Kind::reachable) {
      goal *= 2;
      goals |= holds.is_true() ? goal : 0;
    } else if (property.kind == Kind::always) {
      if (holds.is_true() || (is_start && !holds.known())) continue;
      notes.violate(property.name,
                    fmt::format("'{}' {}", property.condition.text, holds.known() ? "is false" : "has no value"));
    } else {
      if (holds.is_true()) triggered_[id] = true;
      await_response(*plan_->model, property, holds.is_true(), values[property.waiting], value_of, notes);
    }
  }
  if (plan_->goals != no_id) values[plan_->goals] = Value::integer(goals);
}

void Observer::pass_time(model::Store& values) const {
  for (const std::uint32_t id : plan_->scope.properties) {
    const SlotId waiting = plan_->model->checking->properties[id].waiting;
    if (waiting != no_id && values[waiting].known()) values[waiting] = Value::integer(values[waiting].as_integer() + 1);
  }
}

}  // namespace modebench::verify
