// What the values of a command's parameter mean: curves, labels, ranges and defaults.

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/codec/conversion.hpp"
#include "adapters/dictionary/mib/commands.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::adapters::mib {
namespace {

/// An argument's calibration looks at nothing else, so it needs no packet.
template <typename Convert>
Value converted(const Variable& variable, Value value, const Convert& convert) {
  const Program alone{.variables = {variable}};
  dictionary::Readings readings(alone);
  return convert(alone.variables.front(), value, readings);
}

/// Seconds, or [DDD.]HH.MM.SS[.fraction] for a relative time. A date would need the mission's epoch.
Value seconds_in(const Row& row, std::string_view column, bool is_relative) {
  const std::string_view text = row.text(column);
  std::vector<std::string> parts = split(text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0), '.');
  if (parts.size() <= 2) return row.number(column);
  if (!is_relative) row.refuse(column, "is a date, and the tables do not give the epoch");
  if (parts.front().size() != 3) parts.insert(parts.begin(), "0");
  if (parts.size() == 4) parts.emplace_back("0");
  const auto is_digits = [](const std::string& part) {
    return !part.empty() && part.find_first_not_of("0123456789") == std::string::npos;
  };
  if (parts.size() != 5 || !std::ranges::all_of(parts, is_digits)) row.refuse(column, "is no relative time");
  const auto part = [&](std::size_t at) { return parse_real(parts[at]).value_or(0); };
  const double seconds =
      ((part(0) * 24 + part(1)) * 60 + part(2)) * 60 + parse_real(parts[3] + "." + parts[4]).value_or(0);
  return Value::real(text.starts_with('-') ? -seconds : seconds);
}

bool is_time(const Row& row) {
  return type_code(row) == TypeCode::absolute_time || type_code(row) == TypeCode::relative_time;
}

Value raw_of_label(const Variable& variable, const Row& row, std::string_view column) {
  const auto is_named = [&](const dictionary::State& state) {
    return variable.shape.labels[state.label] == row.text(column);
  };
  const auto found = std::ranges::find_if(variable.states, is_named);
  if (found == variable.states.end())
    row.refuse(column,
               fmt::format("is no label of {}{}", variable.name, suggestion(row.text(column), variable.shape.labels)));
  return Value::wide(found->low);
}

/// So that a sender is offered only those that are allowed.
void keep_valid_labels(Variable& variable) {
  const auto labels = std::exchange(variable.shape.labels, {});
  std::erase_if(variable.states, [&](const dictionary::State& state) {
    return !dictionary::is_valid(variable, Value::wide(state.low), {});
  });
  for (dictionary::State& state : variable.states) state.label = add(variable.shape.labels, labels[state.label]);
}

}  // namespace

Variable Commands::argument_of(const Row& row) {
  Variable variable = typed_variable(program_, row);
  variable.is_argument = true;
  if (type_code(row) == TypeCode::deduced)
    variable.layout.bits = static_cast<std::uint32_t>(row.integer("PFC", 0, 4096));
  const char category = row.letter("CATEG", "CTAPN", 'N');
  if (category == 'N') return variable;
  variable.layout.is_packet = category == 'A';
  if (category == 'A' ? variable.layout.form != Layout::Form::binary : !is_plain_number(row))
    row.refuse("CATEG", "does not go with its type");
  if (category == 'T') add_aliases(variable, row);
  if (category == 'P') {
    if (!identifiers_) {
      std::map<std::string, Wide, std::less<>> identifiers;
      for (const Row& each : tables_["pcf"].rows) {
        if (const auto identifier = parse_integer(each.text("PID")))
          identifiers.emplace(each.text("NAME"), *identifier);
      }
      identifiers_ = std::make_shared<const decltype(identifiers)>(std::move(identifiers));
    }
    variable.aliases = identifiers_;
  }
  if (category != 'C') return variable;
  // Unlike those of telemetry, these points have the engineering value first.
  const Row& curve = tables_["cca"].follow(row, "CCAREF");
  const auto& points =
      variable.calibrators.emplace_back(read_curve(tables_, curve, tables_["ccs"], "YVALS", "XVALS")).points;
  const auto never = [&](auto order) {
    return std::ranges::adjacent_find(points, order, &Calibrator::Point::value) == points.end();
  };
  if (!never(std::less_equal()) && !never(std::greater_equal()))
    tables_.warn(curve.message("NUMBR", "gives some values more than one raw value; the lowest is sent"));
  variable.shape = {.kind = ValueShape::Kind::real};
  return variable;
}

void Commands::add_aliases(Variable& variable, const Row& row) {
  const Row& set = tables_["paf"].follow(row, "PAFREF");
  tables_.check_count(set, "NALIAS", tables_["pas"]);
  variable.shape = {.kind = ValueShape::Kind::enumeration};
  Labels labels(variable);
  for (const Row* alias : tables_["pas"].all(set.text("NUMBR"))) {
    const auto raw = dictionary::exact_integer(alias->number("ALVAL"));
    if (!raw) alias->refuse("ALVAL", "is no integer");
    std::uint32_t label = labels.position_of(alias->name("ALTXT"));
    if (label < variable.states.size() && variable.states[label].low == *raw) continue;
    if (label < variable.states.size()) {
      const std::string other = fmt::format("{}_{}", alias->text("ALTXT"), *raw);
      tables_.warn(alias->message("ALTXT", fmt::format("stands for another value too, so this one is '{}'", other)));
      label = labels.position_of(other);
    }
    if (label == variable.states.size()) variable.states.push_back({*raw, *raw, label});
  }
  if (variable.states.empty()) set.refuse("NUMBR", "has no rows in pas.dat");
}

void Commands::add_ranges(Variable& variable, const Row& row) {
  if (!row.has("PRFREF")) return;
  const Row& set = tables_["prf"].follow(row, "PRFREF");
  if (variable.layout.is_text() || variable.deduced_by != none) {
    tables_.warn(row.message("PRFREF", "has no effect on its type"));
    return;
  }
  tables_.check_count(set, "NRANGE", tables_["prv"]);
  const bool has_labels = variable.shape.kind == ValueShape::Kind::enumeration;
  const bool is_raw = set.letter("INTER", "RE", 'R') == 'R';
  const auto end = [&](const Row& range, std::string_view column) {
    if (is_time(row)) return seconds_in(range, column, type_code(row) == TypeCode::relative_time);
    return has_labels && !is_raw ? raw_of_label(variable, range, column)
                                 : range.number(column, radix_of(set, "DSPFMT"));
  };
  for (const Row* range : tables_["prv"].all(set.text("NUMBR"))) {
    const Value low = end(*range, "MINVAL");
    const Value high = range->has("MAXVAL") ? end(*range, "MAXVAL") : low;
    if (std::is_gt(dictionary::compare(low, high))) range->refuse("MAXVAL", "is below PRV_MINVAL");
    variable.valid.push_back({low, high});
  }
  if (variable.valid.empty()) set.refuse("NUMBR", "has no rows in prv.dat");
  variable.valid_is_raw = has_labels || (is_raw && !is_time(row) && !variable.calibrators.empty());
  if (has_labels) keep_valid_labels(variable);
  if (has_labels && variable.states.empty()) row.refuse("PRFREF", "allows none of its labels");
}

Value Commands::stated_raw(const Variable& variable, const Row& element, const Row& row, std::string& storage) {
  const char stated_as = element.letter("INTER", "REDT", 'R');
  if (stated_as == 'T') tables_.warn(element.message("TMID", "has no effect: the default is CDF_VALUE"));
  const Row& source = stated_as == 'D' ? row : element;
  const std::string_view column = stated_as == 'D' ? "DEFVAL" : "VALUE";
  if (!source.has(column)) return {};
  const Layout& layout = variable.layout;
  if (layout.is_packet && tables_["ccf"].find(source.text(column)) != nullptr)
    source.refuse(column, "is the name of a command, and only its bytes can be given");
  if (layout.is_text() || (variable.aliases && variable.aliases->contains(source.text(column)))) {
    const Value value = dictionary::parse_value(variable, source.text(column), storage);
    if (!value.known()) source.refuse(column, "is not hexadecimal bytes");
    return value;
  }
  const bool is_raw = (stated_as == 'D' ? row.letter("INTER", "RE", 'R') : stated_as) != 'E';
  const bool has_labels = variable.shape.kind == ValueShape::Kind::enumeration;
  if (has_labels && !is_raw) return raw_of_label(variable, source, column);
  if (!is_time(row) && (is_raw || variable.calibrators.empty()))
    return source.number(column, layout.form == Layout::Form::unsigned_integer ? row.letter("RADIX", "DHO", 'D') : 'D');
  const Value value =
      is_time(row) ? seconds_in(source, column, type_code(row) == TypeCode::relative_time) : source.number(column);
  const Value raw = converted(variable, value, dictionary::to_raw);
  if (!raw.known()) source.refuse(column, fmt::format("has no raw value in {}", variable.name));
  return raw;
}

void Commands::set_usual(Variable& variable, const Row& element, const Row& row) {
  try {
    std::string storage;
    const Value raw = stated_raw(variable, element, row, storage);
    if (!raw.known()) return;
    const Value value = converted(variable, raw, dictionary::to_engineering);
    const bool fits =
        variable.layout.is_text() || variable.deduced_by != none || dictionary::encode_number(variable.layout, raw);
    if (!fits || !value.known() || !dictionary::is_valid(variable, raw, value))
      element.refuse("PNAME", "has a default that it does not allow");
    variable.initial.set(value);
  } catch (const Refusal& refusal) {
    tables_.warn(fmt::format("{}; {} must be given to {}", refusal.what(), variable.name, element.text("CNAME")));
  }
}

}  // namespace modebench::adapters::mib
