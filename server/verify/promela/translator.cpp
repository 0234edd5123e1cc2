#include "server/verify/promela/translator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace modebench::verify::promela {
namespace {

using model::Node;
using model::Op;
using model::Trap;
using model::Type;

/// For what reads a variable that has been refused already.
class Reported : public std::exception {};

bool is_real_constant(const Node& node) {
  return node.op == Op::constant && node.value.is_real() && std::abs(node.value.as_real()) < greatest;
}

}  // namespace

Translator::Translator(const model::Model& model, const Variables& variables, Names& names,
                       model::Diagnostics& diagnostics, bool at_start)
    : model_(&model), variables_(&variables), names_(&names), diagnostics_(&diagnostics), at_start_(at_start) {
  for (const model::Signal& signal : model.signals) {
    const Op op = model.code[signal.value].op;
    if (signal.defined && op != Op::load && op != Op::constant) definitions_.emplace(signal.value, &signal);
  }
}

std::vector<Form> Translator::bind(std::vector<Form> locals) { return std::exchange(locals_, std::move(locals)); }

void Translator::set_local(std::size_t index, Form form) {
  if (locals_.size() <= index) locals_.resize(index + 1);
  locals_[index] = std::move(form);
}

Form Translator::translate(const model::Expression& expression, const Type* wanted) {
  if (!expression.present()) return constant(Value::boolean(true), nullptr);
  return translate(expression.root, expression.where, "'" + expression.text + "'", wanted);
}

Form Translator::translate(model::NodeId root, const model::Location& where, const std::string& what,
                           const Type* wanted) {
  try {
    return form(root, wanted);
  } catch (const Untranslatable& error) {
    diagnostics_->error(where, fmt::format("cannot export {}: {}", what, error.what()));
  } catch (const Reported&) {
    if (diagnostics_->count() == 0) diagnostics_->error(where, fmt::format("cannot export what {} reads", what));
  }
  return Form::of(number(0), truth(true), 0, 0);
}

Form Translator::constant(Value value, const Type* type) {
  if (value.is_real()) throw Untranslatable("Promela has no reals");
  if (value.kind() == Value::Kind::text) throw Untranslatable("Promela has no strings");
  if (!value.known()) return {};
  Form result = Form::of({}, truth(true), value.as_wide(), value.as_wide());
  result = Form::of(names_->constant(result.low, type), truth(true), 0, 0);
  if (type != nullptr) result.type = *type;
  return result;
}

Form Translator::form(model::NodeId id, const Type* wanted) {
  const auto definition = definitions_.find(id);
  if (definition == definitions_.end()) return build(model_->code[id], wanted);
  if (const auto known = named_.find(id); known != named_.end()) return known->second;
  Form result = build(model_->code[id], &definition->second->type);
  name(*definition->second, result);
  return named_[id] = result;
}

void Translator::name(const model::Signal& definition, Form& form) {
  const auto define = [&](const char* suffix, Phrase& phrase) {
    if (phrase.constant) return;
    const std::string name = names_->add(definition.name + suffix);
    macros_ += fmt::format("#define {} {}\n", name, phrase.within(Phrase::Level::atom));
    phrase = {name, Phrase::Level::atom, std::nullopt, phrase.weight};
  };
  if (!definition.type.is(Type::Kind::boolean)) {
    define("", form.value);
    define(".has_value", form.known);
    return;
  }
  define("", form.yes);
  form.value = form.yes;
  if (form.is_total()) {
    form.no = negation(form.yes);
  } else {
    define(".is_false", form.no);
    form.known = either(form.yes, form.no);
  }
}

Form Translator::build(const Node& node, const Type* wanted) {
  switch (node.op) {
    case Op::constant: return constant(node.value, wanted);
    case Op::argument: return locals_.at(node.slot);
    case Op::load:
    case Op::load_text: return load(node.slot);
    case Op::element: return element(node);
    case Op::recall: return recall(node);
    case Op::held: return held(node);
    case Op::select: return select(node, wanted);
    case Op::equal:
    case Op::less:
    case Op::less_equal: return compare(node);
    default: break;
  }
  Form left = form(node.a);
  if (node.b == model::no_id) return apply_unary(node.op, left);
  if (node.op != Op::logical_and && node.op != Op::logical_or) return apply_binary(node.op, left, form(node.b));
  if ((node.op == Op::logical_and ? left.no : left.yes).is_true()) return left;
  return apply_logic(node.op, left, form(node.b));
}

Form Translator::load(model::SlotId slot) {
  const Variable* const variable = variables_->find(slot);
  if (variable != nullptr)
    return at_start_ ? constant(model_->initial[slot], &variable->type) : variable->read(number(slot - variable->slot));
  // A raw reading has a value only under a sensor fault, and those are not tried.
  if (std::ranges::count(model_->sensors, slot, &model::Sensor::raw_slot) > 0) return {};
  if (std::ranges::count(model_->memories, slot, &model::Memory::slot) == 0) throw Reported();
  throw Untranslatable("age() grows without bound; held() does not");
}

Form Translator::element(const Node& node) {
  const Variable* const array = variables_->find(node.slot);
  if (array == nullptr) throw Reported();
  const Form index = form(node.a);
  const Phrase is_bad = outside(index, 0, array->size - 1);
  Form result;
  if (index.value.constant) {
    if (is_bad.is_false()) result = load(node.slot + static_cast<model::SlotId>(index.low));
  } else {
    result = array->read(index.value);
  }
  for (Phrase* const phrase : {&result.known, &result.yes, &result.no}) *phrase = both(index.known, *phrase);
  result.inherit(index);
  result.risk(both(index.known, is_bad), Trap::Kind::bad_index);
  return result;
}

Form Translator::recall(const Node& node) {
  if (variables_->find(node.slot) == nullptr) throw Reported();
  Form result = load(node.slot);
  if (variables_->find(node.slot + 1) == nullptr) return result;
  const Phrase trap = load(node.slot + 1).value;
  for (const Trap::Kind kind : {Trap::Kind::division_by_zero, Trap::Kind::bad_index})
    result.risk(infix(trap, "==", number(static_cast<int>(kind))), kind);
  return result;
}

Form Translator::held(const Node& node) {
  if (variables_->find(node.slot) == nullptr) throw Reported();
  const Form now = form(node.a);
  const Phrase counter = load(node.slot).value;
  const Phrase limit = number(node.value.as_integer());
  Form result = Form::condition(both(now.yes, infix(counter, ">=", limit)),
                                either(now.no, both(now.known, infix(counter, "<", limit))), true);
  result.known = now.known;
  result.inherit(now);
  return result;
}

Form Translator::select(const Node& node, const Type* wanted) {
  const Form condition = form(node.a);
  if (condition.yes.is_true() || condition.no.is_true()) {
    const Form chosen = form(condition.yes.is_true() ? node.b : node.c, wanted);
    return apply_select(condition, chosen, chosen);
  }
  const Form yes = form(node.b, wanted);
  return apply_select(condition, yes, form(node.c, wanted == nullptr ? &yes.type : wanted));
}

Form Translator::compare(const Node& node) {
  const Node& first = model_->code[node.a];
  const Node& second = model_->code[node.b];
  if (node.op != Op::equal && is_real_constant(first) != is_real_constant(second)) {
    // As in `votes > N / 2`: beside an integer, the next whole number gives the same answer.
    const bool is_first = is_real_constant(first);
    const double real = (is_first ? first : second).value.as_real();
    const double whole = is_first == (node.op == Op::less) ? std::floor(real) : std::ceil(real);
    const Form bound = constant(Value::integer(static_cast<std::int64_t>(whole)), nullptr);
    return is_first ? apply_binary(node.op, bound, form(node.b)) : apply_binary(node.op, form(node.a), bound);
  }
  if (first.op == Op::constant) {
    const Form right = form(node.b);
    return apply_binary(node.op, form(node.a, node.op == Op::equal ? &right.type : nullptr), right);
  }
  const Form left = form(node.a);
  return apply_binary(node.op, left, form(node.b, node.op == Op::equal ? &left.type : nullptr));
}

}  // namespace modebench::verify::promela
