// Operations: their contracts, and how an event that calls them stays atomic.

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "server/engine/effects.hpp"
#include "server/engine/transaction.hpp"
#include "support/text.hpp"

namespace modebench::engine {
namespace {

using model::Call;
using model::Component;
using model::Operation;

/// Each call's assignments are stored at once, since the next must see them, and noted so that they can be undone.
/// Its commands wait until the whole event has succeeded. A frame is a position among the locals.
class Caller {
 public:
  Caller(Step& step, Seq cause) : step_(&step), calls_(&step.workspace.calls), cause_(cause) {
    calls_->overwritten.clear();
    calls_->unsent.clear();
  }

  bool run(const Component& owner, const model::Effects& effects) {
    const std::size_t parameters = effects.calls.front().result;
    calls_->locals.resize(parameters + effects.calls.size());
    std::ranges::copy(std::span(step_->workspace.parameters).first(parameters), calls_->locals.begin());
    if (!call_all(owner, effects, 0)) return undo();
    Transaction transaction(*step_, owner, cause_);
    if (!transaction.prepare(effects.assignments, effects.sends)) return undo();
    transaction.store();
    for (const auto& [sender, send, first, cause] : calls_->unsent) {
      auto& outgoing = step_->workspace.outgoing;
      outgoing.clear();
      while (outgoing.size() < send->arguments.size()) outgoing.push_back(calls_->kept[first + outgoing.size()].get());
      send_outgoing(*step_, *sender, *send, cause);
    }
    transaction.send(effects.sends);
    return true;
  }

 private:
  struct Invocation {
    const Component& caller;
    const Call& call;
    const Component& owner;
    const Operation& operation;
    std::size_t frame;
  };

  /// Leaves the evaluator in `frame`.
  bool call_all(const Component& caller, const model::Effects& effects, std::size_t frame) {
    for (const Call& call : effects.calls) {
      const Component& owner = step_->component(call.component);
      const Operation& operation = owner.get<model::Machine>().operations[call.operation];
      const Invocation invocation{caller, call, owner, operation, calls_->locals.size()};
      calls_->locals.resize(invocation.frame + operation.result_local() + 1 + operation.olds.size());
      enter(frame);
      if (!pass_arguments(invocation) || !perform(invocation)) return false;
      calls_->locals[frame + call.result] = calls_->locals[invocation.frame + operation.result_local()];
      calls_->locals.resize(invocation.frame);
    }
    enter(frame);
    return true;
  }

  bool pass_arguments(const Invocation& invocation) {
    Transaction transaction(*step_, invocation.caller, cause_);
    std::size_t index = 0;
    for (const model::Parameter& parameter : invocation.operation.parameters) {
      const model::Expression& argument = invocation.call.arguments[index];
      if (!transaction.compute(argument, parameter.type, parameter.name)) return false;
      calls_->locals[invocation.frame + index++] = keep(transaction.last_value());
      cause_ = step_->causes.best(cause_, step_->causes.of(argument));
    }
    return true;
  }

  bool perform(const Invocation& invocation) {
    const Operation& operation = invocation.operation;
    const std::size_t result = invocation.frame + operation.result_local();
    enter(invocation.frame);
    if (!keeps(invocation, operation.pre)) return false;
    for (std::size_t index = 0; index < operation.olds.size(); ++index)
      calls_->locals[result + 1 + index] = keep(step_->evaluator.run(operation.olds[index].root));
    if (!call_all(invocation.owner, operation.effects, invocation.frame)) return false;

    Transaction transaction(*step_, invocation.owner, cause_);
    if (!transaction.prepare(operation.effects.assignments, operation.effects.sends)) return false;
    hold_back(invocation, transaction);
    if (operation.returned.present()) {
      static const std::string name = "the result";
      if (!transaction.compute(operation.returned, operation.result_type, name)) return false;
      calls_->locals[result] = keep(transaction.last_value());
      cause_ = step_->causes.best(cause_, step_->causes.of(operation.returned));
    }
    transaction.store();
    return keeps(invocation, operation.post);
  }

  /// Notes what the transaction is about to overwrite, and what it would send.
  void hold_back(const Invocation& invocation, const Transaction& transaction) {
    const model::Effects& effects = invocation.operation.effects;
    const model::Store& values = step_->values;
    std::size_t next = 0;
    for (const Workspace::Write& write : step_->workspace.writes) {
      const bool is_text = effects.assignments[next++].type.is_text();
      calls_->overwritten.push_back(
          {write.slot, is_text ? keep(values.text(write.slot)) : values[write.slot], step_->causes[write.slot]});
    }
    for (const model::Send& send : effects.sends) {
      calls_->unsent.push_back({&invocation.owner, &send, kept_, cause_});
      for (std::size_t count = 0; count < send.arguments.size(); ++count) keep(transaction.value(next++));
    }
  }

  /// Like an invariant, a condition without a value is broken.
  bool keeps(const Invocation& invocation, const model::Expression& condition) {
    if (step_->holds(condition, invocation.owner)) return true;
    if (step_->evaluator.trap() || !step_->is_news(&invocation.call)) return false;
    // The caller answers for a precondition, and the operation for a postcondition.
    const bool is_pre = &condition == &invocation.operation.pre;
    const std::string detail = describe(invocation, condition, is_pre);
    step_->journal.violation(nullptr, {is_pre ? &invocation.caller : &invocation.owner,
                                       is_pre ? "PRECONDITION_BROKEN" : "POSTCONDITION_BROKEN", detail,
                                       step_->causes.best(cause_, step_->causes.of(condition))});
    return false;
  }

  std::string describe(const Invocation& invocation, const model::Expression& condition, bool is_pre) {
    constexpr std::size_t most_olds = 8;
    const Operation& operation = invocation.operation;
    const auto locals = std::span(calls_->locals).subspan(invocation.frame);
    std::vector<std::string> arguments;
    arguments.reserve(operation.parameters.size());
    for (const model::Parameter& parameter : operation.parameters)
      arguments.push_back(parameter.name + " = " + format_value(parameter.type, locals[arguments.size()]));
    std::string call = fmt::format("{}.{}({})", invocation.owner.name, operation.name, join(arguments));
    if (!is_pre && operation.returned.present())
      call += " with result = " + format_value(operation.result_type, locals[operation.result_local()]);

    const std::string failed = step_->explain(condition);
    std::vector<std::string> olds;
    for (std::size_t index = 0; !is_pre && index < operation.olds.size() && olds.size() < most_olds; ++index) {
      const model::Expression& old = operation.olds[index];
      if (failed.find(old.text) == std::string::npos) continue;
      olds.push_back(old.text + " = " + format_value(old.type, locals[operation.result_local() + 1 + index]));
    }
    return fmt::format("{}, called by {} at {}: {}", call, invocation.caller.name, invocation.call.where.text(),
                       words({failed, join(olds)}, ", where "));
  }

  bool undo() {
    for (const auto& [slot, value, cause] : std::views::reverse(calls_->overwritten)) {
      step_->values.set(slot, value);
      step_->causes[slot] = cause;
    }
    return false;
  }

  void enter(std::size_t frame) { step_->evaluator.bind(std::span(calls_->locals).subspan(frame)); }

  /// A copy that lasts as long as the event.
  Value keep(Value value) {
    if (calls_->kept.size() == kept_) calls_->kept.emplace_back();
    model::OwnedValue& copy = calls_->kept[kept_++];
    copy.assign(value);
    return copy.get();
  }

  Step* step_;
  Workspace::Calls* calls_;
  Seq cause_;
  std::size_t kept_ = 0;
};

}  // namespace

bool apply_with_calls(Step& step, const Component& owner, const model::Effects& effects, Seq cause) {
  return Caller(step, cause).run(owner, effects);
}

}  // namespace modebench::engine
