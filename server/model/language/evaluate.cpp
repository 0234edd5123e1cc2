#include "server/model/language/evaluate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <compare>

#include "support/numbers.hpp"

namespace modebench::model {
namespace {

/// Exact even where the integer has no double of its own.
std::partial_ordering compare_mixed(Wide integer, double real) {
  if (!(std::abs(real) < 0x1p65)) return 0.0 <=> real;
  const double floor = std::floor(real);
  const auto whole = static_cast<Wide>(floor);
  if (integer != whole) return integer < whole ? std::partial_ordering::less : std::partial_ordering::greater;
  return floor <=> real;
}

std::partial_ordering compare(Value left, Value right) {
  if (left.kind() == Value::Kind::text) return left.as_text() <=> right.as_text();
  if (left.is_real() && right.is_real()) return left.as_real() <=> right.as_real();
  if (right.is_real()) return compare_mixed(left.as_wide(), right.as_real());
  if (left.is_real()) return 0 <=> compare_mixed(right.as_wide(), left.as_real());
  return left.as_wide() <=> right.as_wide();
}

/// With NaN there is no answer: were it false, `not (x > limit)` would pass on a broken reading.
Value comparison(Op op, Value left, Value right) {
  const std::partial_ordering order = compare(left, right);
  if (order == std::partial_ordering::unordered) return {};
  if (op == Op::equal) return Value::boolean(std::is_eq(order));
  return Value::boolean(op == Op::less ? std::is_lt(order) : std::is_lteq(order));
}

double floored_remainder(double left, double right) {
  const double remainder = std::fmod(left, right);
  if (remainder == 0) return std::copysign(0.0, right);
  return (remainder < 0) != (right < 0) ? remainder + right : remainder;
}

}  // namespace

const char* Trap::name() const {
  if (kind == Kind::division_by_zero) return "DIVISION_BY_ZERO";
  return kind == Kind::bad_index ? "BAD_INDEX" : "OUT_OF_RANGE";
}

std::string Trap::describe() const {
  if (kind == Kind::division_by_zero) return "division by zero";
  if (kind == Kind::overflow) return "the result is not a 64-bit integer";
  if (!index.known()) return "an index was outside its array in the last cycle";
  return fmt::format("index {} is outside 0..{}", format_integer(index.as_wide()), size - 1);
}

/// The operations of which most guards consist. The others are kept apart, so that these need no large frame.
Value Evaluator::compute(const Node& node) {
  switch (node.op) {
    case Op::element: return element(node);
    case Op::argument: return arguments_[node.slot];
    case Op::equal: {
      const Value left = operand(node.a);
      const Value right = operand(node.b);
      if (left.kind() == Value::Kind::integer && right.kind() == Value::Kind::integer)
        return Value::boolean(left.as_integer() == right.as_integer());
      return left.known() && right.known() ? binary(node.op, left, right) : Value{};
    }
    case Op::logical_not: {
      const Value value = operand(node.a);
      return value.known() ? Value::boolean(!value.is_true()) : Value{};
    }
    case Op::logical_and:
    case Op::logical_or: {
      const bool decisive = node.op == Op::logical_or;
      const Value left = operand(node.a);
      if (left.known() && left.is_true() == decisive) return left;
      const Value right = operand(node.b);
      return left.known() || right.is_true() == decisive ? right : Value{};
    }
    default: return compute_rest(node);
  }
}

[[gnu::noinline]] Value Evaluator::compute_rest(const Node& node) {
  switch (node.op) {
    case Op::load_text: return store_->text(node.slot);
    case Op::recall: {
      const auto trap = static_cast<Trap::Kind>((*store_)[node.slot + 1].as_integer());
      return trap == Trap::Kind::none ? (*store_)[node.slot] : fail({trap});
    }
    case Op::held: {
      const Value now = operand(node.a);
      if (!now.is_true()) return now;
      return Value::boolean((*store_)[node.slot].as_integer() >= node.value.as_integer() ||
                            (open_ != nullptr && open_->expires(node)));
    }
    case Op::select: {
      const Value condition = operand(node.a);
      if (!condition.known()) return {};
      return operand(condition.is_true() ? node.b : node.c);
    }
    case Op::valid: return Value::boolean(operand(node.a).known());
    case Op::finite: {
      const Value value = operand(node.a);
      return Value::boolean(value.known() && std::isfinite(value.as_real()));
    }
    default: break;
  }
  const Value left = operand(node.a);
  if (node.b == no_id) return left.known() ? unary(node.op, left) : Value{};
  const Value right = operand(node.b);
  return left.known() && right.known() ? binary(node.op, left, right) : Value{};
}

Value Evaluator::element(const Node& node) {
  const Value index = operand(node.a);
  if (!index.known()) return {};
  const std::int64_t size = node.value.as_integer();
  if (index.as_wide() < 0 || index.as_wide() >= size) return fail({Trap::Kind::bad_index, index, size});
  return (*store_)[node.slot + static_cast<SlotId>(index.as_integer())];
}

Value Evaluator::unary(Op op, Value value) {
  if (open_ != nullptr && value.is_real()) {
    if (const auto result = open_->compute(op, value, {})) return *result;
  }
  switch (op) {
    case Op::negate: return value.is_real() ? Value::real(-value.as_real()) : whole(-value.as_wide());
    case Op::absolute:
      return value.is_real() ? Value::real(std::abs(value.as_real()))
                             : whole(std::max(value.as_wide(), -value.as_wide()));
    case Op::square_root: return Value::real(std::sqrt(value.as_real()));
    case Op::to_real: return Value::real(value.as_real());
    case Op::length: return Value::wide(value.as_text().size());
    default: break;
  }
  if (!value.is_real()) return value;
  const double rounded = op == Op::floor ? std::floor(value.as_real()) : std::nearbyint(value.as_real());
  return std::abs(rounded) < 0x1p65 ? whole(static_cast<Wide>(rounded)) : fail({Trap::Kind::overflow});
}

Value Evaluator::binary(Op op, Value left, Value right) {
  if (open_ != nullptr && (left.is_real() || right.is_real() || op == Op::random)) {
    const bool divides = op == Op::divide || op == Op::floor_divide || op == Op::modulo;
    if (divides && binary(Op::equal, right, Value::integer(0)).is_true()) return fail({Trap::Kind::division_by_zero});
    if (const auto result = open_->compute(op, left, right)) return *result;
  }
  if (op == Op::equal || op == Op::less || op == Op::less_equal) return comparison(op, left, right);
  if (left.is_real() || right.is_real() || op == Op::divide || op == Op::random) {
    return real_arithmetic(op, left.as_real(), right.as_real());
  }
  return integer_arithmetic(op, left.as_wide(), right.as_wide());
}

Value Evaluator::integer_arithmetic(Op op, Wide left, Wide right) {
  switch (op) {
    case Op::add: return whole(left + right);
    case Op::subtract: return whole(left - right);
    case Op::minimum: return whole(std::min(left, right));
    case Op::maximum: return whole(std::max(left, right));
    case Op::multiply: {
      Wide product = 0;
      return __builtin_mul_overflow(left, right, &product) ? fail({Trap::Kind::overflow}) : whole(product);
    }
    default: break;
  }
  if (right == 0) return fail({Trap::Kind::division_by_zero});
  const bool round_down = left % right != 0 && (left < 0) != (right < 0);
  const Wide quotient = left / right - (round_down ? 1 : 0);
  return whole(op == Op::floor_divide ? quotient : left - quotient * right);
}

Value Evaluator::real_arithmetic(Op op, double left, double right) {
  switch (op) {
    case Op::add: return Value::real(left + right);
    case Op::subtract: return Value::real(left - right);
    case Op::multiply: return Value::real(left * right);
    // A NaN on either side must come through, or clamping would make it look in range.
    case Op::minimum: return Value::real(std::isnan(right) ? right : std::min(left, right));
    case Op::maximum: return Value::real(std::isnan(right) ? right : std::max(left, right));
    case Op::random: return Value::real(left + (right - left) * choices_->fraction());
    default: break;
  }
  if (right == 0) return fail({Trap::Kind::division_by_zero});
  if (op == Op::divide) return Value::real(left / right);
  const double remainder = floored_remainder(left, right);
  return Value::real(op == Op::modulo ? remainder : std::nearbyint((left - remainder) / right));
}

Value Evaluator::whole(Wide number) {
  return number < lowest_integer || number > highest_integer ? fail({Trap::Kind::overflow}) : Value::wide(number);
}

Value Evaluator::fail(Trap trap) {
  if (!trap_) trap_ = trap;
  return {};
}

}  // namespace modebench::model
