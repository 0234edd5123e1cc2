#include "adapters/dictionary/mib/types.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "adapters/dictionary/codec/bits.hpp"
#include "adapters/dictionary/shapes.hpp"
#include "support/limits.hpp"

namespace modebench::adapters::mib {
namespace {

using Form = Layout::Form;

/// The layout, and for a time the seconds in one count.
struct Format {
  Form form = Form::absent;
  std::uint32_t bits = 0;
  double tick = 0;
};

Format integer_format(Form form, std::uint32_t code) {
  constexpr std::array<std::uint32_t, 4> wide{24, 32, 48, 64};
  if (code <= 12) return {form, code + 4};
  return code <= 16 ? Format{form, wide[code - 13]} : Format{};
}

/// The codes 3 to 18 have one to four bytes of seconds, each with none to three of their fraction.
Format time_format(bool is_absolute, std::uint32_t code) {
  if (is_absolute && code == 1) return {Form::day_segmented, 48, 1e-3};
  if (is_absolute && code == 2) return {Form::day_segmented, 64, 1e-6};
  if (is_absolute && code == 30) return {Form::timeval, 64, 1e-6};
  if (code < 3 || code > 18) return {};
  const std::uint32_t fine = (code - 3) % 4 * 8;
  return {is_absolute ? Form::unsigned_integer : Form::twos_complement, (code + 1) / 4 * 8 + fine,
          std::ldexp(1, -static_cast<int>(fine))};
}

Format format_of(std::int64_t type, std::uint32_t code) {
  constexpr std::array<Format, 4> reals{
      {{Form::ieee, 32}, {Form::ieee, 64}, {Form::mil_1750a, 32}, {Form::mil_1750a, 48}}};
  switch (type) {
    case 1: return code == 0 ? Format{Form::unsigned_integer, 1} : Format{};
    case 2:
    case 6: return code >= 1 && code <= 64 ? Format{Form::unsigned_integer, code} : Format{};
    case 3: return integer_format(Form::unsigned_integer, code);
    case 4: return integer_format(Form::twos_complement, code);
    case 5: return code >= 1 && code <= 4 ? reals[code - 1] : Format{};
    case 7: return {Form::binary, code * 8};
    case 8: return {Form::string, code * 8};
    case 9:
    case 10: return time_format(type == 9, code);
    case 11: return {Form::ieee, 0};
    default: return {};
  }
}

bool is_little_endian(const Row& row) {
  // Version 7.0 has CPC_ENDIAN where later ones have a second description.
  if (row.table().name == "cpc" && row.text("DESCR2") == "L") return true;
  return row.letter("ENDIAN", "BL", 'B') == 'L';
}

}  // namespace

TypeCode type_code(const Row& row) { return static_cast<TypeCode>(row.integer("PTC", 0, 99)); }

bool is_plain_number(const Row& row) { return type_code(row) < TypeCode::octets; }

Variable typed_variable(Program& program, const Row& row) {
  const auto type = static_cast<std::int64_t>(type_code(row));
  const auto code = static_cast<std::uint32_t>(row.integer("PFC", 0, limits::packet_bytes));
  const Format format = format_of(type, code);
  if (format.form == Form::absent)
    throw Refusal(row.message(fmt::format("the type PTC {}, PFC {} cannot be read", type, code)));
  Variable variable{.name = std::string(row.cells().front()),
                    .unit = std::string(row.text("UNIT")),
                    .layout = {.form = format.form, .bits = format.bits}};
  Layout& layout = variable.layout;
  if (layout.is_text() && code == 0) layout.bits = dictionary::most_bits;
  if (layout.is_text() && code > 0) layout.size = fixed_amount(program, layout.bits);
  if (is_little_endian(row)) {
    if (layout.is_text() || layout.bits % 8 != 0 || !is_plain_number(row))
      throw Refusal(row.message("only a number of whole bytes can be read as little-endian"));
    for (std::uint32_t byte = 0; byte < layout.bits / 8; ++byte)
      layout.significance.push_back(static_cast<std::uint8_t>(byte));
  }
  variable.shape = dictionary::raw_shape(layout);
  if (format.tick == 0) return variable;
  variable.shape = {.kind = ValueShape::Kind::real};
  variable.calibrators.push_back({.terms = {{format.tick, 1}}});
  variable.unit = "s";
  return variable;
}

char radix_of(const Row& row, std::string_view format) {
  return row.letter(format, "AIURTD", 'U') == 'U' ? row.letter("RADIX", "DHO", 'D') : 'D';
}

Calibrator read_curve(Tables& tables, const Row& row, const Table& points, std::string_view raw,
                      std::string_view value) {
  const char radix = radix_of(row, "RAWFMT");
  std::map<double, double> values;
  for (const Row* point : points.all(row.text("NUMBR"))) {
    const double number = point->number(value).as_real();
    if (values.emplace(point->number(raw, radix).as_real(), number).first->second != number)
      point->refuse(raw, "has another value in an earlier row");
  }
  if (values.size() < 2) row.refuse("NUMBR", fmt::format("needs at least two points in {}.dat", points.name));
  tables.check_count(row, "NCURVE", points);
  Calibrator curve{.kind = Calibrator::Kind::spline};
  for (const auto& [from, to] : values) curve.points.push_back({from, to});
  return curve;
}

Labels::Labels(Variable& variable) : labels_(&variable.shape.labels) {
  for (std::uint32_t at = 0; at < labels_->size(); ++at) positions_.emplace((*labels_)[at], at);
}

std::uint32_t Labels::position_of(std::string_view text) {
  const auto [found, is_new] = positions_.emplace(text, none);
  if (is_new) found->second = add(*labels_, found->first);
  return found->second;
}

std::uint32_t fixed_amount(Program& program, std::int64_t number) {
  return add(program.amounts, {.intercept = static_cast<double>(number)});
}

Step constant_step(Program& program, Step::Action action, std::string bytes, std::size_t bits) {
  bytes.insert(0, dictionary::whole_bytes(bits) - std::min(bytes.size(), dictionary::whole_bytes(bits)), '\0');
  return {.action = action, .index = add(program.texts, std::move(bytes)), .extra = static_cast<std::uint32_t>(bits)};
}

Step constant_step(Program& program, Step::Action action, std::uint64_t number, std::size_t bits) {
  std::string bytes(sizeof number, '\0');
  dictionary::put_bits(bytes, 0, 64, number);
  return constant_step(program, action, std::move(bytes), bits);
}

std::span<const Row* const> group_of(std::span<const Row* const> rows, std::size_t depth) {
  constexpr std::size_t most_depth = 16;
  const auto size = static_cast<std::size_t>(rows.front()->integer("GRPSIZE", 0, INT32_MAX, 0));
  if (size >= rows.size()) rows.front()->refuse("GRPSIZE", "is more than the rows that follow it in its group or list");
  if (size > 0 && depth >= most_depth) rows.front()->refuse("GRPSIZE", "opens a group that is nested too deeply");
  return rows.subspan(1, size);
}

}  // namespace modebench::adapters::mib
