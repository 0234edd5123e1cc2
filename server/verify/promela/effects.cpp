#include "server/verify/promela/effects.hpp"

#include <algorithm>

namespace modebench::verify::promela {
namespace {

class EffectWriter {
 public:
  explicit EffectWriter(Draft& draft) : draft_(&draft) {}

  /// Gives what `operation` returns, if there is one. The translator is left with the results of the calls.
  Form write(const model::Effects& effects, const model::Operation* operation = nullptr) {
    if (!effects.sends.empty() || !effects.requests.empty() || !effects.resets.empty())
      throw Untranslatable("'send', 'request' and 'reset' reach beyond the machines");
    for (const model::Call& call : effects.calls) write_call(call);
    std::vector<Write> writes;
    for (const model::Assignment& assignment : effects.assignments) prepare(assignment, writes);
    Form result;
    if (operation != nullptr && operation->returned.present())
      result = draft_->keep(fitting(operation->returned, operation->result_type), script);
    for (const Write& each : writes) script.add(draft_->variables.store(*each.variable, each.index.value, each.value));
    return result;
  }

  Script script;

 private:
  struct Write {
    const Variable* variable;
    Form index;
    Form value;
  };

  /// With the bounds that it has once the assertion has passed.
  Form within(Form form, std::int64_t low, std::int64_t high, const char* error, const model::Location& where) {
    script.forbid(both(form.known, outside(form, low, high)), error, where);
    if (form.value.constant) return form;
    form.low = std::clamp(form.low, low, high);
    form.high = std::clamp(form.high, low, high);
    return form;
  }

  Form fitting(const model::Expression& expression, const model::Type& type) {
    const auto narrow = [](Wide bound) {
      return static_cast<std::int64_t>(std::clamp<Wide>(bound, -greatest, greatest));
    };
    if (type.is(model::Type::Kind::real) || type.is_text())
      throw Untranslatable("Promela has no type like " + type.name());
    Form form = draft_->evaluate(expression, script, &type);
    form.type = type;
    return within(form, narrow(type.low), narrow(type.high), "OUT_OF_RANGE", expression.where);
  }

  /// The assignments are parallel, so one that reads what an earlier one stores is computed beforehand.
  Form before(const std::vector<Write>& writes, const model::Expression& expression, const Form& form) {
    const auto is_written = [&](model::SlotId slot) {
      return std::ranges::count(writes, draft_->variables.find(slot), &Write::variable) > 0;
    };
    return std::ranges::any_of(expression.reads, is_written) ? draft_->keep(form, script) : form;
  }

  void prepare(const model::Assignment& assignment, std::vector<Write>& writes) {
    const Variable* const variable = draft_->variables.find(assignment.slot);
    if (variable == nullptr) return;  // it has been refused
    Form index = Form::of(number(assignment.slot - variable->slot), truth(true), 0, 0);
    if (assignment.index.present()) {
      index = draft_->evaluate(assignment.index, script);
      script.forbid(negation(index.known), "NO_VALUE", assignment.index.where);
      index = within(index, 0, assignment.size - 1, "BAD_INDEX", assignment.index.where);
      if (index.known.is_false() || index.low < 0 || index.high >= assignment.size) return;
      index = before(writes, assignment.index, Form::of(index.value, truth(true), index.low, index.high));
    }
    const Form value = before(writes, assignment.value, fitting(assignment.value, assignment.type));
    for (const Write& earlier : writes) {
      if (earlier.variable != variable) continue;
      script.forbid(
          both(infix(earlier.index.value, "==", index.value), infix(earlier.value.stored(), "!=", value.stored())),
          "CONFLICT", assignment.value.where);
    }
    writes.push_back({variable, index, value});
  }

  void write_call(const model::Call& call) {
    const model::Component& owner = draft_->model.components[call.component];
    const model::Operation& operation = owner.get<model::Machine>().operations[call.operation];
    script.remark("calls " + owner.name + "." + operation.name);
    std::vector<Form> frame;
    frame.reserve(operation.parameters.size());
    for (const model::Parameter& parameter : operation.parameters)
      frame.push_back(draft_->keep(fitting(call.arguments[frame.size()], parameter.type), script));
    std::vector<Form> callers = draft_->translator.bind(std::move(frame));

    require(operation.pre, "PRECONDITION_BROKEN");
    for (std::size_t index = 0; index < operation.olds.size(); ++index) {
      const Form old = draft_->translator.translate(operation.olds[index]).unless_it_traps();
      draft_->translator.set_local(operation.result_local() + 1 + index, draft_->keep(old, script));
    }
    const Form result = write(operation.effects, &operation);
    draft_->translator.set_local(operation.result_local(), result);
    require(operation.post, "POSTCONDITION_BROKEN");

    draft_->translator.bind(std::move(callers));
    draft_->translator.set_local(call.result, result);
  }

  void require(const model::Expression& condition, const char* error) {
    script.forbid(negation(draft_->evaluate(condition, script).yes), error, condition.where);
  }

  Draft* draft_;
};

}  // namespace

Script write_effects(Draft& draft, const model::Effects& effects) {
  EffectWriter writer(draft);
  writer.write(effects);
  return std::move(writer.script);
}

}  // namespace modebench::verify::promela
