#include "server/engine/effects.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/engine/dispatch.hpp"
#include "server/engine/supervision.hpp"
#include "server/engine/transaction.hpp"

namespace modebench::engine {

bool Transaction::prepare(std::span<const model::Assignment> assignments, std::span<const model::Send> sends) {
  const auto is_prepared = [this](const auto& each) { return prepare(each); };
  return std::ranges::all_of(assignments, is_prepared) && std::ranges::all_of(sends, is_prepared);
}

bool Transaction::prepare(const model::Assignment& assignment) {
  model::SlotId slot = assignment.slot;
  if (assignment.index.present()) {
    const Value index = step_->evaluate(assignment.index, owner_);
    if (step_->evaluator.trap()) return false;
    if (!index.known()) return fail(assignment.index, "NO_VALUE", "the index has no value");
    if (index.as_wide() < 0 || index.as_wide() >= assignment.size) {
      return fail(assignment.index, "BAD_INDEX",
                  model::Trap{model::Trap::Kind::bad_index, index, assignment.size}.describe());
    }
    slot += static_cast<model::SlotId>(index.as_integer());
  }
  if (!compute(assignment.value, assignment.type, assignment.variable)) return false;
  for (std::size_t earlier = 0; earlier < workspace_->writes.size(); ++earlier) {
    if (workspace_->writes[earlier].slot == slot && value(earlier) != last_value()) {
      return fail(assignment.value, "CONFLICT", assignment.variable + " is given two values at once");
    }
  }
  workspace_->writes.push_back({slot, step_->causes.best(cause_, step_->causes.of(assignment.value))});
  return true;
}

bool Transaction::prepare(const model::Send& send) {
  const auto& parameters = step_->component(send.unit).get<model::Unit>().commands[send.command].arguments;
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    if (!compute(send.arguments[index], parameters[index].type, parameters[index].name)) return false;
    if (!last_value().known()) return fail(send.arguments[index], "NO_VALUE", parameters[index].name + " has no value");
  }
  return true;
}

bool Transaction::compute(const model::Expression& expression, const model::Type& type, const std::string& name) {
  const Value result = step_->evaluate(expression, owner_);
  if (step_->evaluator.trap()) return false;
  if (!type.holds(result)) {
    return fail(expression, "OUT_OF_RANGE",
                type.is_text()
                    ? fmt::format("{} would be longer than {} bytes", name, format_integer(type.high))
                    : fmt::format("{} would be {}, outside {}", name, format_integer(result.as_wide()), type.name()));
  }
  if (workspace_->computed.size() == count_) workspace_->computed.emplace_back();
  workspace_->computed[count_++].assign(result);
  return true;
}

bool Transaction::fail(const model::Expression& expression, const char* error, const std::string& cause) {
  step_->model_error(owner_, expression, error, cause, cause_);
  return false;
}

void Transaction::store() {
  std::size_t next = 0;
  for (const auto& [slot, reason] : workspace_->writes) {
    step_->values.set(slot, value(next++));
    step_->causes[slot] = reason;
  }
}

void Transaction::send(std::span<const model::Send> sends) {
  std::size_t next = workspace_->writes.size();
  for (const model::Send& each : sends) {
    workspace_->outgoing.clear();
    while (workspace_->outgoing.size() < each.arguments.size()) workspace_->outgoing.push_back(value(next++));
    send_outgoing(*step_, *owner_, each, cause_);
  }
}

void send_outgoing(Step& step, const model::Component& sender, const model::Send& send, Seq cause) {
  const model::Component& named = step.component(send.unit);
  const model::Component& unit = &named == &sender ? named : in_use(step.model, step.values, named);
  dispatch(step, {&unit, send.command, step.workspace.outgoing, &sender, cause, send.purpose});
}

bool apply(Step& step, const model::Component& owner, std::span<const model::Assignment> assignments,
           std::span<const model::Send> sends, Seq cause) {
  Transaction transaction(step, owner, cause);
  if (!transaction.prepare(assignments, sends)) return false;
  transaction.store();
  transaction.send(sends);
  return true;
}

bool send_safing_sequence(Step& step, Seq cause, ComponentId only) {
  bool whole = true;
  // One at a time, so that a model error in one does not hold back the rest.
  for (const model::Send& send : step.model.safing) {
    const model::Component& unit = step.component(send.unit);
    if ((only != no_id && only != unit.id) || apply(step, unit, {}, {&send, 1}, cause)) continue;
    step.journal.error({&unit, "NOT_SAFED", "an argument of its safing command could not be computed", cause});
    whole = false;
  }
  return whole;
}

}  // namespace modebench::engine
