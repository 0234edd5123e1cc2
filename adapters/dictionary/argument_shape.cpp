#include "adapters/dictionary/argument_shape.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "adapters/dictionary/codec/coding.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::adapters::dictionary {
namespace {

Datum datum_of(const Variable& variable, Value value) {
  if (!value.known()) return {};
  switch (variable.shape.kind) {
    case ValueShape::Kind::boolean: return value.is_true();
    case ValueShape::Kind::enumeration: return variable.shape.labels[value.as_integer()];
    case ValueShape::Kind::string: return std::string(value.as_text());
    case ValueShape::Kind::bytes: return to_hex(value.as_text());
    case ValueShape::Kind::real: return value.as_real();
    default:
      return value.kind() == Value::Kind::large ? Datum(static_cast<std::uint64_t>(value.as_wide()))
                                                : Datum(value.as_integer());
  }
}

/// The integer nearest an end of a range that is inside it. `inwards` is 1 for the low end, and -1 for the high.
Wide innermost(Value end, bool open, int inwards) {
  if (!end.known()) return inwards > 0 ? lowest_integer : highest_integer;
  if (const auto whole = exact_integer(end)) return *whole + (open ? inwards : 0);
  const double number = std::clamp(end.as_real(), -0x1p65, 0x1p65);
  return static_cast<Wide>(inwards > 0 ? std::ceil(number) : std::floor(number));
}

}  // namespace

ArgumentShape argument_shape(const Variable& variable) {
  if (variable.depth > 0) {
    // An empty list stands for the usual value in each round.
    const auto kind = variable.is_octets ? ValueShape::Kind::bytes : ValueShape::Kind::string;
    return {variable.name,
            {.kind = kind, .high = limits::packet_bytes},
            variable.initial.get().known() ? Datum(std::string()) : Datum(),
            variable.unit};
  }
  ArgumentShape argument{variable.name, variable.shape, datum_of(variable, variable.initial.get()), variable.unit};
  ValueShape& shape = argument.value;
  if (shape.kind == ValueShape::Kind::boolean) shape.labels.clear();
  if (shape.kind != ValueShape::Kind::integer || variable.valid.empty()) return argument;
  Wide low = highest_integer;
  Wide high = lowest_integer;
  for (const Range& range : variable.valid) {
    low = std::min(low, innermost(range.low, range.low_open, 1));
    high = std::max(high, innermost(range.high, range.high_open, -1));
  }
  if (std::max(low, shape.low) <= std::min(high, shape.high))
    std::tie(shape.low, shape.high) = std::pair(std::max(low, shape.low), std::min(high, shape.high));
  return argument;
}

}  // namespace modebench::adapters::dictionary
