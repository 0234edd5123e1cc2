#include "server/verify/promela/form.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/numbers.hpp"

namespace modebench::verify::promela {
namespace {

using model::Op;
using model::Trap;

Form compare(Op op, const Form& left, const Form& right, const Phrase& known) {
  const char* const holds = op == Op::less ? "<" : "<=";
  const char* const fails = op == Op::less ? ">=" : ">";
  Form result = Form::condition(both(known, infix(left.value, op == Op::equal ? "==" : holds, right.value)),
                                both(known, infix(left.value, op == Op::equal ? "!=" : fails, right.value)), true);
  result.known = known;
  return result;
}

Form extreme(Op op, const Form& left, const Form& right, const Phrase& known) {
  const auto pick = [op](std::int64_t one, std::int64_t other) {
    return op == Op::minimum ? std::min(one, other) : std::max(one, other);
  };
  const Phrase value = left.value.constant && right.value.constant
                           ? number(pick(left.low, right.low))
                           : macro(op == Op::minimum ? "MIN" : "MAX", left.value, right.value);
  return Form::of(value, known, pick(left.low, right.low), pick(left.high, right.high));
}

Phrase floored(Op op, const Form& left, const Form& right) {
  const bool divides = op == Op::floor_divide;
  if (left.low >= 0 && right.low >= 0) return infix(left.value, divides ? "/" : "%", right.value);
  if (!left.value.constant || !right.value.constant)
    return macro(divides ? "FLOOR_DIV" : "FLOOR_MOD", left.value, right.value);
  const std::int64_t remainder = (left.low % right.low + right.low) % right.low;
  return number(divides ? (left.low - remainder) / right.low : remainder);
}

Form divide(Op op, const Form& left, const Form& right, const Phrase& known) {
  if (right.value.is_false()) return Form::of(number(0), truth(true), 0, 0);
  const Phrase value = floored(op, left, right);
  if (op == Op::modulo)
    return Form::of(value, known, std::min<Wide>(right.low + 1, 0), std::max<Wide>(right.high - 1, 0));
  const std::int64_t size = std::max(left.high, -left.low);
  if (right.low <= 0) return Form::of(value, known, left.low >= 0 && right.low == 0 ? 0 : -size, size);
  return Form::of(value, known, left.low >= 0 ? 0 : left.low / right.low - 1, std::max<Wide>(left.high / right.low, 0));
}

Form calculate(Op op, const Form& left, const Form& right, const Phrase& known) {
  switch (op) {
    case Op::equal:
    case Op::less:
    case Op::less_equal: return compare(op, left, right, known);
    case Op::add:
      return Form::of(infix(left.value, "+", right.value), known, left.low + right.low, left.high + right.high);
    case Op::subtract:
      return Form::of(infix(left.value, "-", right.value), known, left.low - right.high, left.high - right.low);
    case Op::multiply: {
      const auto [low, high] =
          std::minmax({left.low * right.low, left.low * right.high, left.high * right.low, left.high * right.high});
      return Form::of(infix(left.value, "*", right.value), known, low, high);
    }
    case Op::minimum:
    case Op::maximum: return extreme(op, left, right, known);
    case Op::floor_divide:
    case Op::modulo: return divide(op, left, right, known);
    case Op::divide: throw Untranslatable("'/' gives a real, which Promela lacks; '//' gives an integer");
    default: throw Untranslatable("Promela has no reals");
  }
}

}  // namespace

Phrase no_value() { return {"NO_VALUE"}; }

Form Form::of(const Phrase& value, const Phrase& known, Wide low, Wide high) {
  if (known.is_false()) return {};
  if (value.constant) low = high = *value.constant;
  if (low < -greatest || high > greatest) {
    throw Untranslatable(
        fmt::format("a value here can be {}, beyond Promela's 32 bits", format_integer(high > greatest ? high : low)));
  }
  return {.value = value,
          .known = known,
          .yes = both(known, value),
          .no = both(known, negation(value)),
          .low = static_cast<std::int64_t>(low),
          .high = static_cast<std::int64_t>(high)};
}

Form Form::condition(const Phrase& yes, const Phrase& no, bool always_known) {
  return {.value = yes,
          .known = always_known ? truth(true) : either(yes, no),
          .yes = yes,
          .no = no,
          .low = yes.constant.value_or(0),
          .high = yes.constant.value_or(1),
          .type = model::Type::boolean()};
}

Phrase Form::traps() const {
  Phrase any = truth(false);
  for (const Hazard& hazard : hazards) any = either(any, hazard.when);
  return any;
}

Form Form::unless_it_traps() const {
  Form result = *this;
  result.hazards.clear();
  const Phrase is_safe = negation(traps());
  for (Phrase* const phrase : {&result.known, &result.yes, &result.no}) *phrase = both(is_safe, *phrase);
  return result;
}

Phrase Form::stored(std::int64_t bias) const {
  return conditional(known, bias == 0 ? value : infix(value, "+", number(bias)), no_value());
}

void Form::risk(const Phrase& when, Trap::Kind kind) {
  const auto repeats = [&](const Hazard& each) { return each.when.text == when.text; };
  if (!when.is_false() && std::ranges::none_of(hazards, repeats)) hazards.push_back({when, kind});
}

void Form::inherit(const Form& operand, const Phrase& when) {
  for (const Hazard& hazard : operand.hazards) risk(both(when, hazard.when), hazard.kind);
}

Phrase outside(const Form& value, std::int64_t low, std::int64_t high) {
  return either(value.low < low ? infix(value.value, "<", number(low)) : truth(false),
                value.high > high ? infix(value.value, ">", number(high)) : truth(false));
}

Form apply_unary(Op op, const Form& operand) {
  Form result;
  if (op == Op::logical_not) {
    result = Form::condition(operand.no, operand.yes, true);
    result.known = operand.known;
  } else if (op == Op::valid || op == Op::finite) {
    result = Form::condition(operand.known, negation(operand.known), true);
  } else if (op == Op::negate || op == Op::absolute) {
    result = Form::of(infix(number(0), "-", operand.value), operand.known, -operand.high, -operand.low);
    if (op == Op::absolute) {
      result = extreme(Op::maximum, operand, result, operand.known);
      result.low = std::max<std::int64_t>(result.low, 0);
    }
  } else if (op == Op::floor || op == Op::round) {
    return operand;
  } else {
    throw Untranslatable("Promela has no reals");
  }
  result.inherit(operand);
  return result;
}

Form apply_binary(Op op, const Form& left, const Form& right) {
  const Phrase known = both(left.known, right.known);
  Form result = calculate(op, left, right, known);
  result.inherit(left);
  result.inherit(right);
  if ((op == Op::floor_divide || op == Op::modulo) && right.low <= 0 && right.high >= 0) {
    result.risk(both(known, infix(right.value, "==", number(0))), Trap::Kind::division_by_zero);
    if (right.value.is_false() && !known.is_true()) result = {.hazards = result.hazards};
  }
  return result;
}

Form apply_logic(Op op, const Form& left, const Form& right) {
  const bool total = left.is_total() && right.is_total();
  const bool is_and = op == Op::logical_and;
  Form result = is_and ? Form::condition(both(left.yes, right.yes), either(left.no, right.no), total)
                       : Form::condition(either(left.yes, right.yes), both(left.no, right.no), total);
  result.inherit(left);
  if (right.hazards.empty()) return result;
  const Phrase& decides = is_and ? left.no : left.yes;
  const Phrase& other = is_and ? left.yes : left.no;
  result.inherit(right, left.is_total() ? other : negation(decides));
  return result;
}

Form apply_select(const Form& condition, const Form& yes, const Form& no) {
  const auto chosen = [&](const Phrase& first, const Phrase& second) {
    return both(condition.known, conditional(condition.yes, first, second));
  };
  Form result = Form::of(conditional(condition.yes, yes.value, no.value), chosen(yes.known, no.known),
                         std::min(yes.low, no.low), std::max(yes.high, no.high));
  result.type = yes.type.valid() ? yes.type : no.type;
  result.inherit(condition);
  result.inherit(yes, condition.yes);
  result.inherit(no, condition.no);
  return result;
}

}  // namespace modebench::verify::promela
