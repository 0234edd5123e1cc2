// Telemetry parameters, and the conditions that name them.

#include <fmt/core.h>

#include <algorithm>

#include "adapters/dictionary/mib/telemetry.hpp"

namespace modebench::adapters::mib {
namespace {

char nature_of(const Row& row) { return row.letter("NATUR", "RDPHSC", 'R'); }

}  // namespace

std::uint32_t Telemetry::parameter(const Row& from, std::string_view column) {
  return variable_of(tables_["pcf"].follow(from, column));
}

/// Only its type is read here, so that parameters may name each other. `complete` does the rest.
std::uint32_t Telemetry::variable_of(const Row& row) {
  if (const auto found = variables_.find(&row); found != variables_.end()) return found->second;
  if (nature_of(row) != 'R' && nature_of(row) != 'C')
    row.refuse("NAME", "is a synthetic parameter, and those are not computed");
  Variable variable = typed_variable(program_, row);
  if (nature_of(row) == 'C' && is_plain_number(row)) {
    variable.initial_raw.set(row.number("PARVAL"));
    variable.own_initial = true;
  }
  if (variable.layout.is_text() && variable.layout.size == none) {
    variable.layout.tag_bits = 8;
    tables_.warn(row.message("PFC", "leaves the length open; a byte before the value is taken to give it"));
  }
  if (type_code(row) == TypeCode::deduced)
    variable.layout.bits = static_cast<std::uint32_t>(row.integer("WIDTH", 0, dictionary::most_bits, 0));
  rows_.push_back(&row);
  return variables_[&row] = add(program_.variables, std::move(variable));
}

/// What cannot be read must not pass for something else: a value is then missing, or its alarm.
void Telemetry::complete(std::uint32_t index, const Row& row) {
  const auto attempt = [&](std::string_view consequence, const auto& part) {
    // The part may add variables, which moves them all.
    Variable variable = program_.variables[index];
    try {
      part(variable);
      variable.remembered = program_.variables[index].remembered;
      program_.variables[index] = std::move(variable);
      return true;
    } catch (const Refusal& refusal) {
      tables_.warn(fmt::format("{}; {} {}", refusal.what(), variable.name, consequence));
      return false;
    }
  };
  if (!attempt("has only its raw value", [&](Variable& variable) { add_calibrations(variable, row); }))
    program_.variables[index].needs_calibrator = true;
  if (row.has("VALID"))
    attempt("is taken to be always valid", [&](Variable& variable) { add_validity(variable, row); });
  if (!tables_["ocf"].all(row.text("NAME")).empty())
    attempt("has no limits", [&](Variable& variable) { add_limits(variable); });
}

void Telemetry::add_validity(Variable& variable, const Row& row) {
  variable.validity = condition_of(row, "VALID");
  variable.needs_validity = true;
}

std::uint32_t Telemetry::equality(std::uint32_t variable, std::int64_t raw, dictionary::Operand::Reach reach) {
  return add(program_.conditions, {.test = dictionary::Condition::Test::equal,
                                   .left = {variable, true, reach},
                                   .constant = dictionary::Constant(Value::integer(raw))});
}

std::uint32_t Telemetry::condition_of(const Row& row, std::string_view column, std::size_t depth) {
  constexpr std::size_t longest_chain = 32;
  if (depth == longest_chain) row.refuse(column, "depends on its own validity, or on too long a chain of others");
  const std::uint32_t variable = parameter(row, column);
  const Row& named = *rows_[variable];
  if (!is_plain_number(named)) row.refuse(column, "is no number");
  program_.variables[variable].remembered = true;
  const std::uint32_t has_value =
      equality(variable, row.integer("VALPAR", INT64_MIN, INT64_MAX, 1), dictionary::Operand::Reach::received);
  if (!named.has("VALID")) return has_value;
  const std::uint32_t is_valid = condition_of(named, "VALID", depth + 1);
  return add(program_.conditions, {.parts = {has_value, is_valid}});
}

std::size_t Telemetry::padding_before(const Row& row, const Layout& layout) {
  const auto width = static_cast<std::size_t>(row.integer("WIDTH", 0, dictionary::most_bits, 0));
  if (width == 0 || layout.tag_bits > 0) return 0;
  if (width >= layout.bits) return width - layout.bits;
  tables_.warn(row.message("WIDTH", fmt::format("is less than the {} bits of its type, which are used", layout.bits)));
  return 0;
}

/// Their limits are not checked either, and nothing else would say so.
void Telemetry::warn_of_synthetic() {
  const auto is_synthetic = [](const Row& row) { return row.text("NATUR").find_first_of("DPHSdphs") == 0; };
  const std::vector<Row>& rows = tables_["pcf"].rows;
  const auto first = std::ranges::find_if(rows, is_synthetic);
  if (first == rows.end()) return;
  tables_.warn(
      first->message("NAME", fmt::format("is synthetic; such parameters ({} in all) are not computed or checked",
                                         std::ranges::count_if(rows, is_synthetic))));
}

/// All that a deduced parameter may be like.
void Telemetry::list_identified() {
  std::set<Wide> ambiguous;
  for (const Row& row : tables_["pcf"].rows) {
    try {
      if (!row.has("PID") || type_code(row) == TypeCode::deduced) continue;
      const Wide identifier = row.integer("PID", 0, UINT32_MAX);
      const std::uint32_t index = parameter(row, "NAME");
      Variable& variable = program_.variables[index];
      if (variable.layout.tag_bits > 0) continue;
      variable.padding = static_cast<std::uint32_t>(padding_before(row, variable.layout));
      if (program_.identified.emplace(identifier, index).first->second == index) continue;
      ambiguous.insert(identifier);
      row.refuse("PID", "is that of an earlier parameter too");
    } catch (const Refusal& refusal) {
      tables_.warn(fmt::format("{}; no value can be deduced from it", refusal.what()));
    }
  }
  for (const Wide identifier : ambiguous) program_.identified.erase(identifier);
}

}  // namespace modebench::adapters::mib
