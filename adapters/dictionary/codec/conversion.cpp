#include "adapters/dictionary/codec/conversion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <iterator>

#include "adapters/dictionary/codec/calibration.hpp"
#include "adapters/dictionary/codec/coding.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::adapters::dictionary {
namespace {

using Meaning = ValueShape::Kind;

bool holds_text(Value value) { return value.kind() == Value::Kind::text; }

Value print_number(Value number, std::string& storage) {
  if (number.is_real()) {
    fmt::format_to(std::back_inserter(storage), "{}", number.as_real());
  } else {
    fmt::format_to(std::back_inserter(storage), "{}", number.as_wide());
  }
  return Value::text(storage);
}

Value label_position(const Variable& variable, std::string_view text) {
  const auto& labels = variable.shape.labels;
  const auto found = std::ranges::find(labels, text);
  return found == labels.end() ? Value{} : Value::integer(found - labels.begin());
}

Value state_of(const Variable& variable, Value number) {
  const auto whole = exact_integer(number);
  if (!whole) return {};
  for (const State& state : variable.states) {
    if (*whole >= state.low && *whole <= state.high) return Value::integer(state.label);
  }
  return {};
}

/// The position of the calibrator whose context holds; one past the last if none does. While that is unknown, any
/// answer would be a guess.
std::optional<std::size_t> calibrator_in_force(const Variable& variable, const Readings& readings) {
  for (std::size_t at = 0; at < variable.calibrators.size(); ++at) {
    const Truth applies = readings.test(variable.calibrators[at].context);
    if (applies != Truth::no) return applies == Truth::yes ? std::optional(at) : std::nullopt;
  }
  return variable.needs_calibrator ? std::nullopt : std::optional(variable.calibrators.size());
}

Value calibrated(const Variable& variable, Value number, const Readings& readings) {
  const auto at = calibrator_in_force(variable, readings);
  if (at == variable.calibrators.size()) return number;
  const auto result = at ? calibrate(variable.calibrators[*at], number.as_real(), readings) : std::nullopt;
  return result ? Value::real(*result) : Value{};
}

Value nearest_raw(const Layout& layout, Value number) {
  if (layout.is_text()) return number;
  if (layout.is_real()) return Value::real(number.as_real());
  const auto whole = exact_integer(number.is_real() ? Value::real(std::round(number.as_real())) : number);
  return whole ? Value::wide(*whole) : Value{};
}

/// A context may name the raw value itself, so each calibrator is tried until one gives a raw value that selects it.
Value uncalibrated(const Variable& variable, Value number, Readings& readings) {
  for (std::size_t at = 0; at <= variable.calibrators.size(); ++at) {
    Value raw = nearest_raw(variable.layout, number);
    if (at < variable.calibrators.size()) {
      const auto found = uncalibrate(variable.calibrators[at], variable.layout, number.as_real(), readings);
      raw = found ? nearest_raw(variable.layout, Value::real(*found)) : Value{};
    }
    readings.suppose(variable, raw);
    const bool selected = raw.known() && calibrator_in_force(variable, readings) == at;
    readings.suppose(variable, {});
    if (selected) return raw;
  }
  return {};
}

std::optional<double> time_origin(const Variable& variable, const Readings& readings) {
  if (variable.since.variable == none) return variable.offset;
  const Value since = readings.get(variable.since);
  return since.known() && !holds_text(since) ? std::optional(since.as_real() + variable.offset) : std::nullopt;
}

Value parse_truth(const Variable& variable, std::string_view text) {
  const std::string word = lower_case(text);
  const auto& labels = variable.shape.labels;
  for (std::size_t truth = 0; truth < labels.size(); ++truth) {
    if (word == lower_case(labels[truth])) return Value::boolean(truth == 1);
  }
  if (word == "true" || word == "1") return Value::boolean(true);
  return word == "false" || word == "0" ? Value::boolean(false) : Value{};
}

/// The number that stands for an engineering value, before any calibrator.
Value number_for(const Variable& variable, Value value, const Readings& readings) {
  if (variable.shape.kind == Meaning::string) return holds_text(value) ? parse_number(value.as_text()) : Value{};
  if (holds_text(value)) return {};
  if (variable.shape.kind == Meaning::enumeration) {
    const auto found =
        std::ranges::find_if(variable.states, [&](const State& state) { return value == Value::integer(state.label); });
    return found == variable.states.end() ? Value{} : Value::wide(found->low);
  }
  if (variable.shape.kind == Meaning::boolean)
    return value.is_false() || value == Value::boolean(true) ? value : Value{};
  if (variable.shape.kind == Meaning::integer) {
    const auto whole = exact_integer(value);
    return whole ? Value::wide(*whole) : Value{};
  }
  if (!variable.is_time) return value;
  const auto origin = time_origin(variable, readings);
  return origin ? Value::real((value.as_real() - *origin) / variable.scale) : Value{};
}

}  // namespace

Value to_engineering(const Variable& variable, Value raw, Readings& readings) {
  const Meaning meaning = variable.shape.kind;
  Value number = raw;
  if (holds_text(raw)) {
    if (meaning == Meaning::string || meaning == Meaning::bytes) return raw;
    if (const Value label = label_position(variable, trim(raw.as_text())); label.known()) return label;
    number = parse_number(raw.as_text());
  }
  if (number.known()) number = calibrated(variable, number, readings);
  if (!number.known()) return {};
  switch (meaning) {
    case Meaning::integer: {
      const auto whole = exact_integer(number);
      return whole ? Value::wide(*whole) : Value{};
    }
    case Meaning::enumeration: return state_of(variable, number);
    case Meaning::boolean: return std::isnan(number.as_real()) ? Value{} : Value::boolean(number.as_real() != 0);
    case Meaning::string: return print_number(number, readings.storage());
    default: break;
  }
  if (!variable.is_time) return Value::real(number.as_real());
  const auto origin = time_origin(variable, readings);
  return origin ? Value::real(number.as_real() * variable.scale + *origin) : Value{};
}

Value to_raw(const Variable& variable, Value value, Readings& readings) {
  const Layout& layout = variable.layout;
  const Meaning meaning = variable.shape.kind;
  if (!value.known()) return {};
  if (layout.is_text() && (meaning == Meaning::string || meaning == Meaning::bytes))
    return holds_text(value) ? value : Value{};
  Value number = number_for(variable, value, readings);
  if (!number.known()) return {};
  if (layout.is_text() && meaning == Meaning::boolean)
    return Value::text(variable.shape.labels[value.is_true() ? 1 : 0]);
  if (layout.form == Layout::Form::absent) return number;
  number = uncalibrated(variable, number, readings);
  return layout.is_text() && number.known() ? print_number(number, readings.storage()) : number;
}

bool lacks_context(const Variable& variable, const Readings& readings) {
  const auto at = calibrator_in_force(variable, readings);
  if (!at || !time_origin(variable, readings)) return true;
  const auto is_missing = [&](const Calibrator::Operation& each) {
    return each.kind == Calibrator::Operation::Kind::operand && !readings.get(each.operand).known();
  };
  return *at < variable.calibrators.size() && std::ranges::any_of(variable.calibrators[*at].formula, is_missing);
}

Value parse_number(std::string_view text) {
  text = trim(text);
  if (const auto whole = parse_integer(text)) return Value::wide(*whole);
  const bool binary = text.starts_with("0b") || text.starts_with("0B");
  if (binary || text.starts_with("0o") || text.starts_with("0O")) {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(text.begin() + 2, text.end(), number, binary ? 2 : 8);
    return error == std::errc{} && end == text.end() ? Value::wide(number) : Value{};
  }
  const auto real = parse_real(text);
  return real ? Value::real(*real) : Value{};
}

Value parse_value(const Variable& variable, std::string_view text, std::string& storage) {
  if (const Value label = label_position(variable, text); label.known()) return label;
  if (variable.shape.kind == Meaning::string) return Value::text(storage = std::string(text));
  text = trim(text);
  if (variable.aliases) {
    if (const auto found = variable.aliases->find(text); found != variable.aliases->end())
      return Value::wide(found->second);
  }
  const Value number = parse_number(text);
  switch (variable.shape.kind) {
    case Meaning::boolean: return parse_truth(variable, text);
    case Meaning::enumeration: return number.known() ? state_of(variable, number) : label_position(variable, text);
    case Meaning::integer: {
      // Beyond 2^53 a real no longer says which integer was written.
      const auto whole =
          number.is_real() && std::abs(number.as_real()) >= 0x1p53 ? std::nullopt : exact_integer(number);
      return whole ? Value::wide(*whole) : Value{};
    }
    case Meaning::bytes: {
      const auto bytes = from_hex(text.substr(text.starts_with("0x") || text.starts_with("0X") ? 2 : 0));
      return bytes ? Value::text(storage = *bytes) : Value{};
    }
    default: break;
  }
  if (number.known()) return Value::real(number.as_real());
  const auto time = variable.is_time ? parse_timestamp(text) : std::nullopt;
  return time ? Value::real(std::chrono::duration<double>(*time).count()) : Value{};
}

Value parse_given(const Variable& variable, std::string_view text, std::string& storage) {
  const ValueShape& shape = variable.shape;
  // Where the labels are numbers, such as gains, another number is a slip and not a raw value.
  const auto is_number = [](std::string_view label) { return parse_number(label).known(); };
  if (shape.kind == Meaning::enumeration && is_number(text) && std::ranges::count(shape.labels, text) == 0 &&
      std::ranges::any_of(shape.labels, is_number))
    return {};
  return parse_value(variable, text, storage);
}

bool is_valid(const Variable& variable, Value raw, Value value) {
  const auto holds = [&](const Range& range) { return contains(range, variable.valid_is_raw ? raw : value); };
  return variable.valid.empty() || std::ranges::any_of(variable.valid, holds);
}

std::string describe(const Variable& variable, Value value) {
  if (!value.known()) return "no value";
  if (value.is_real()) return format_real(value.as_real());
  if (!holds_text(value)) return format_integer(value.as_wide());
  constexpr std::size_t most = 40;
  const std::string_view start = value.as_text().substr(0, most);
  return "'" + (variable.shape.kind == Meaning::bytes ? to_hex(start) : printable(start)) +
         (value.as_text().size() > most ? "...'" : "'");
}

}  // namespace modebench::adapters::dictionary
