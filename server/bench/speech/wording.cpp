#include "server/bench/speech/wording.hpp"

#include <cmath>
#include <limits>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

using model::Type;

// SCPI has no words for these.
constexpr double scpi_infinity = 9.9e37;
constexpr double scpi_not_a_number = 9.91e37;

std::string_view unsigned_text(std::string_view text) { return text.substr(text.starts_with('+') ? 1 : 0); }

std::string_view unquoted(std::string_view text) {
  return text.size() > 1 && text.front() == '"' && text.back() == '"' ? text.substr(1, text.size() - 2) : text;
}

std::optional<Value> worded_real(std::string_view text) {
  const auto number = parse_real(unsigned_text(text));
  if (!number) return std::nullopt;
  if (*number == scpi_not_a_number) return Value::real(std::nan(""));
  return Value::real(std::abs(*number) == scpi_infinity ? *number * std::numeric_limits<double>::infinity() : *number);
}

/// Instruments often give a whole number as +5.000E+00.
std::optional<Value> worded_integer(std::string_view text) {
  if (const auto whole = parse_integer(unsigned_text(text))) return Value::wide(*whole);
  const auto number = parse_real(unsigned_text(text));
  if (!number || !(std::abs(*number) <= 0x1p53) || *number != std::trunc(*number)) return std::nullopt;
  return Value::integer(static_cast<std::int64_t>(*number));
}

std::optional<Value> worded_choice(const Type& type, std::string_view text) {
  const std::string word = lower_case(unquoted(text));
  if (type.is(Type::Kind::boolean)) {
    if (word == "on" || word == "true") return Value::boolean(true);
    if (word == "off" || word == "false") return Value::boolean(false);
  }
  for (std::int64_t index = 0; type.enumeration && index <= type.high; ++index) {
    if (lower_case(type.literal(index)) == word) return Value::integer(index);
  }
  const auto position = worded_integer(text);
  return position && type.holds(*position) ? position : std::nullopt;
}

}  // namespace

void append_worded(std::string& out, const Type& type, Value value) {
  // An unchecked argument may be a number in place of a name.
  switch (value.is_real() ? Type::Kind::real : type.kind) {
    case Type::Kind::real: {
      const double number = value.as_real();
      const double stand_in = std::isnan(number) ? scpi_not_a_number : std::copysign(scpi_infinity, number);
      out += format_real(std::isfinite(number) ? number : stand_in);
      break;
    }
    case Type::Kind::enumeration: out += type.literal(value.as_integer()); break;
    case Type::Kind::string: out += value.as_text(); break;
    case Type::Kind::bytes: out += to_hex(value.as_text()); break;
    default: out += format_integer(value.as_wide());
  }
}

std::optional<model::OwnedValue> parse_worded(const Type& type, std::string_view text) {
  text = trim(text);
  const auto bytes = type.is(Type::Kind::bytes) ? from_hex(text) : std::nullopt;
  std::optional<Value> value;
  switch (type.kind) {
    case Type::Kind::real: value = worded_real(text); break;
    case Type::Kind::boolean:
    case Type::Kind::enumeration: value = worded_choice(type, text); break;
    case Type::Kind::string: value = Value::text(text); break;
    case Type::Kind::bytes:
      if (bytes) value = Value::text(*bytes);
      break;
    default: value = worded_integer(text);
  }
  return value ? std::optional(model::OwnedValue(*value)) : std::nullopt;
}

void write_worded_command(std::string& out, const model::UnitCommand& command, std::span<const Value> arguments) {
  out.clear();
  for (const auto& [words, argument] : command.text) {
    out += words;
    if (argument != model::no_id) append_worded(out, command.arguments[argument].type, arguments[argument]);
  }
}

bool read_worded_command(const model::UnitCommand& command, std::string_view line,
                         std::vector<model::OwnedValue>& arguments) {
  arguments.assign(command.arguments.size(), {});
  for (std::size_t index = 0; index < command.text.size(); ++index) {
    const auto& [words, argument] = command.text[index];
    if (!line.starts_with(words)) return false;
    line.remove_prefix(words.size());
    if (argument == model::no_id) break;
    const model::TextPiece& next = command.text[index + 1];
    const std::size_t end =
        std::min(line.size(), next.argument == model::no_id ? line.rfind(next.words) : line.find(next.words));
    const Type& type = command.arguments[argument].type;
    const auto value = parse_worded(type, line.substr(0, end));
    if (!value || !type.holds(value->get())) return false;
    arguments[argument] = *value;
    line.remove_prefix(end);
  }
  return line.empty();
}

}  // namespace modebench::bench
