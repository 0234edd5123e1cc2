#include "adapters/dictionary/codec/coding.hpp"

#include <bit>
#include <cmath>

#include "adapters/dictionary/codec/bits.hpp"

namespace modebench::adapters::dictionary {
namespace {

using Form = Layout::Form;

std::int64_t sign_extended(std::uint64_t bits, std::size_t count) {
  return static_cast<std::int64_t>(bits << (64 - count)) >> (64 - count);
}

std::uint64_t in_bit_order(const Layout& layout, std::uint64_t bits, std::size_t count) {
  if (layout.bit_order == Layout::BitOrder::usual) return bits;
  if (layout.bit_order == Layout::BitOrder::all_reversed) return reversed(bits, count);
  return __builtin_bswap64(reversed(bits, 64));
}

double from_half(std::uint64_t bits) {
  const auto exponent = static_cast<int>((bits >> 10U) & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  double size = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
  if (exponent == 31) size = fraction == 0 ? std::numeric_limits<double>::infinity() : std::nan("");
  return (bits & 0x8000U) != 0 ? -size : size;
}

std::optional<std::uint64_t> to_half(double number) {
  const std::uint64_t sign = std::signbit(number) ? 0x8000U : 0U;
  if (!std::isfinite(number)) return sign | (std::isnan(number) ? 0x7E00U : 0x7C00U);
  const double size = std::abs(number);
  if (size >= 65520) return std::nullopt;
  const int exponent = size < 0x1p-14 ? -14 : std::ilogb(size);
  // A fraction that rounds up carries into the exponent.
  const auto fraction = static_cast<std::uint64_t>(std::nearbyint(std::ldexp(size, 10 - exponent)));
  return sign | ((static_cast<std::uint64_t>(exponent + 14) << 10U) + fraction);
}

std::optional<std::uint64_t> to_ieee(double number, std::size_t count) {
  if (count == 64) return std::bit_cast<std::uint64_t>(number);
  if (count == 16) return to_half(number);
  // From here on a number rounds to infinity.
  if (std::isfinite(number) && std::abs(number) >= 0x1.ffffffp127) return std::nullopt;
  return std::bit_cast<std::uint32_t>(static_cast<float>(number));
}

/// 24 bits of fraction, 8 of exponent, and in the long form 16 more of fraction.
double from_1750a(std::uint64_t bits, std::size_t count) {
  const std::size_t more = count - 32;
  const std::uint64_t fraction = ((bits >> (more + 8)) << more) | (bits & low_bits(more));
  const auto exponent = static_cast<int>(sign_extended(bits >> more, 8));
  return std::ldexp(static_cast<double>(sign_extended(fraction, count - 8)), exponent - static_cast<int>(count - 9));
}

std::optional<std::uint64_t> to_1750a(double number, std::size_t count) {
  if (!std::isfinite(number)) return std::nullopt;
  const auto places = static_cast<int>(count - 9);
  int exponent = 0;
  std::frexp(number, &exponent);
  exponent = std::max(exponent, -128);
  std::int64_t fraction = std::llround(std::ldexp(number, places - exponent));
  if (fraction == 0) return 0;
  // A normal fraction is in [0.5, 1) or [-1, -0.5).
  if (fraction == std::int64_t{1} << places) {
    fraction /= 2;
    ++exponent;
  } else if (fraction == -(std::int64_t{1} << (places - 1)) && exponent > -128) {
    fraction *= 2;
    --exponent;
  }
  if (exponent > 127) return std::nullopt;
  const std::size_t more = count - 32;
  const std::uint64_t bits = static_cast<std::uint64_t>(fraction) & low_bits(count - 8);
  return ((bits >> more) << (more + 8)) | ((static_cast<std::uint64_t>(exponent) & 255U) << more) |
         (bits & low_bits(more));
}

std::size_t digit_bits(const Layout& layout) { return layout.form == Form::bcd ? 8 : 4; }

Value from_digits(const Layout& layout, std::uint64_t bits) {
  const std::size_t width = digit_bits(layout);
  std::int64_t number = 0;
  std::int64_t weight = 1;
  // Packed decimal may end in a sign, which no digit can be taken for.
  if (layout.form == Form::packed_bcd && layout.bits > 4 && (bits & 15U) > 9) {
    if ((bits & 15U) == 0xB || (bits & 15U) == 0xD) weight = -1;
    bits >>= 4U;
  }
  for (; bits != 0; bits >>= width, weight *= 10) {
    const auto digit = static_cast<std::int64_t>(bits & low_bits(width));
    if (digit > 9) return {};
    number += digit * weight;
  }
  return Value::integer(number);
}

std::uint64_t to_digits(const Layout& layout, Wide number) {
  std::uint64_t bits = number < 0 ? 0xD : 0;
  std::size_t shift = number < 0 ? 4 : 0;
  for (Wide rest = number < 0 ? -number : number; rest != 0; rest /= 10, shift += digit_bits(layout)) {
    bits |= static_cast<std::uint64_t>(rest % 10) << shift;
  }
  return bits;
}

constexpr std::uint64_t day_milliseconds = 86'400'000;
constexpr std::uint64_t second_microseconds = 1'000'000;

std::uint64_t from_segments(const Layout& layout, std::uint64_t bits) {
  if (layout.form == Form::timeval) return (bits >> 32U) * second_microseconds + (bits & low_bits(32));
  const std::size_t fine = layout.bits - 48;
  const std::uint64_t milliseconds = (bits >> (32 + fine)) * day_milliseconds + ((bits >> fine) & low_bits(32));
  return fine == 0 ? milliseconds : milliseconds * 1000 + (bits & low_bits(fine));
}

std::uint64_t to_segments(const Layout& layout, std::uint64_t count) {
  if (layout.form == Form::timeval) return ((count / second_microseconds) << 32U) | (count % second_microseconds);
  const std::size_t fine = layout.bits - 48;
  const std::uint64_t milliseconds = fine == 0 ? count : count / 1000;
  const std::uint64_t coarse = ((milliseconds / day_milliseconds) << 32U) | (milliseconds % day_milliseconds);
  return fine == 0 ? coarse : (coarse << fine) | (count % 1000);
}

}  // namespace

std::uint64_t from_wire_order(const Layout& layout, std::uint64_t bits, std::size_t count) {
  bits = in_bit_order(layout, bits, count);
  if (layout.significance.empty()) return bits;
  std::uint64_t result = 0;
  for (const std::uint8_t place : layout.significance) {
    count -= 8;
    result |= ((bits >> count) & 255U) << (8U * place);
  }
  return result;
}

std::uint64_t to_wire_order(const Layout& layout, std::uint64_t bits, std::size_t count) {
  std::uint64_t result = layout.significance.empty() ? bits : 0;
  for (const std::uint8_t place : layout.significance) result = (result << 8U) | ((bits >> (8U * place)) & 255U);
  return in_bit_order(layout, result, count);
}

Value decode_number(const Layout& layout, std::uint64_t bits) {
  const std::size_t count = layout.bits;
  bits = from_wire_order(layout, bits, count);
  const bool negative = (bits >> (count - 1)) != 0;
  switch (layout.form) {
    case Form::twos_complement: return Value::integer(sign_extended(bits, count));
    case Form::sign_magnitude: return Value::wide(negative ? -Wide{bits & low_bits(count - 1)} : Wide{bits});
    case Form::ones_complement: return Value::wide(negative ? -Wide{~bits & low_bits(count)} : Wide{bits});
    case Form::bcd:
    case Form::packed_bcd: return from_digits(layout, bits);
    case Form::day_segmented:
    case Form::timeval: return Value::wide(from_segments(layout, bits));
    case Form::mil_1750a: return Value::real(from_1750a(bits, count));
    case Form::ieee:
      if (count == 16) return Value::real(from_half(bits));
      return Value::real(count == 64 ? std::bit_cast<double>(bits)
                                     : std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
    default: return Value::wide(bits);
  }
}

std::optional<std::uint64_t> encode_number(const Layout& layout, Value raw) {
  if (!raw.known() || raw.kind() == Value::Kind::text) return std::nullopt;
  const std::size_t count = layout.bits;
  if (layout.is_real()) {
    const auto bits = layout.form == Form::ieee ? to_ieee(raw.as_real(), count) : to_1750a(raw.as_real(), count);
    return bits ? std::optional(to_wire_order(layout, *bits, count)) : std::nullopt;
  }
  const auto number = exact_integer(raw);
  const auto [low, high] = raw_limits(layout);
  if (!number || *number < low || *number > high) return std::nullopt;
  auto bits = static_cast<std::uint64_t>(*number);
  if (layout.form == Form::bcd || layout.form == Form::packed_bcd) bits = to_digits(layout, *number);
  if (layout.form == Form::day_segmented || layout.form == Form::timeval) bits = to_segments(layout, bits);
  if (layout.form == Form::sign_magnitude && *number < 0) bits = -bits | (std::uint64_t{1} << (count - 1));
  if (layout.form == Form::ones_complement && *number < 0) --bits;
  return to_wire_order(layout, bits & low_bits(count), count);
}

std::pair<Wide, Wide> raw_limits(const Layout& layout) {
  if (layout.form == Form::timeval) return {0, (Wide{second_microseconds} << 32U) - 1};
  if (layout.form == Form::day_segmented)
    return {0, (Wide{day_milliseconds} << 16U) * (layout.bits == 48 ? 1 : 1000) - 1};
  const Wide half = Wide{1} << (layout.bits - 1);
  if (layout.form == Form::twos_complement) return {-half, half - 1};
  if (layout.form == Form::sign_magnitude || layout.form == Form::ones_complement) return {1 - half, half - 1};
  if (layout.form != Form::bcd && layout.form != Form::packed_bcd) return {0, 2 * half - 1};
  const auto highest = [&](std::size_t bits) {
    Wide limit = std::min<Wide>(Wide{1} << (bits % digit_bits(layout)), 10);
    for (std::size_t digit = 0; digit < bits / digit_bits(layout); ++digit) limit *= 10;
    return limit - 1;
  };
  return {layout.form == Form::packed_bcd && layout.bits > 4 ? -highest(layout.bits - 4) : 0, highest(layout.bits)};
}

std::optional<std::size_t> padding_of(const Variable& deduced, const Variable& model) {
  if (deduced.layout.bits == 0) return model.padding;
  if (deduced.layout.bits < model.layout.bits) return std::nullopt;
  return deduced.layout.bits - model.layout.bits;
}

std::optional<Wide> exact_integer(Value value) {
  if (!value.known() || value.kind() == Value::Kind::text) return std::nullopt;
  if (!value.is_real()) return value.as_wide();
  const double number = value.as_real();
  if (number >= -0x1p63 && number < 0x1p64 && number == std::trunc(number)) return static_cast<Wide>(number);
  return std::nullopt;
}

std::partial_ordering compare(Value left, Value right) {
  if (left.kind() == Value::Kind::integer && right.kind() == Value::Kind::integer) {
    return left.as_integer() <=> right.as_integer();
  }
  const bool text = left.kind() == Value::Kind::text;
  if (!left.known() || !right.known() || text != (right.kind() == Value::Kind::text))
    return std::partial_ordering::unordered;
  if (text) return left.as_text() <=> right.as_text();
  // Rounding keeps the order, but may make unequal numbers equal.
  const auto rounded = left.as_real() <=> right.as_real();
  if (!std::is_eq(rounded) || (left.is_real() && right.is_real())) return rounded;
  const auto whole = [](Value value) { return value.is_real() ? static_cast<Wide>(value.as_real()) : value.as_wide(); };
  return whole(left) <=> whole(right);
}

bool contains(const Range& range, Value value) {
  if (!std::is_eq(compare(value, value))) return false;
  const auto below = [](Value low, Value high, bool open) {
    return !low.known() || !high.known() || (open ? std::is_lt(compare(low, high)) : std::is_lteq(compare(low, high)));
  };
  return below(range.low, value, range.low_open) && below(value, range.high, range.high_open);
}

std::uint64_t check_value(const Layout& layout, std::string_view before) {
  const Check check = layout.check.value_or(Check{});
  const std::size_t width = layout.bits;
  std::uint64_t result = check.initial;
  for (const char each : before.substr(std::min(check.first_byte, before.size()))) {
    const std::uint64_t byte = static_cast<std::uint8_t>(each);
    if (check.kind != Check::Kind::crc) {
      result = check.kind == Check::Kind::sum ? result + byte : result ^ byte;
      continue;
    }
    for (std::size_t bit = 0; bit < 8; ++bit) {
      const std::uint64_t next = byte >> (check.reflect_data ? bit : 7 - bit);
      result = (result << 1U) ^ ((((result >> (width - 1)) ^ next) & 1U) != 0 ? check.polynomial : 0);
    }
  }
  return ((check.reflect_remainder ? reversed(result, width) : result) ^ check.final_xor) & low_bits(width);
}

}  // namespace modebench::adapters::dictionary
