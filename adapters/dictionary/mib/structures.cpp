// Variable packets: groups, choices and deduced parameters.

#include <fmt/core.h>

#include <algorithm>

#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/mib/telemetry.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/numbers.hpp"

namespace modebench::adapters::mib {
namespace {

using Reach = dictionary::Operand::Reach;

/// Adds a step, and as its body what `fill` adds.
template <typename Fill>
void enclose(Steps& steps, Step step, const Fill& fill) {
  const std::size_t at = add(steps, step);
  fill();
  steps[at].body = static_cast<std::uint32_t>(steps.size() - at - 1);
}

}  // namespace

Step Telemetry::refusing(const std::string& reason) {
  return {.action = Step::Action::refuse, .index = add(program_.texts, reason)};
}

void Telemetry::add_structure(Steps& steps, std::string_view structure, Setting setting) {
  const std::size_t first = steps.size();
  setting.structures.push_back(structure);
  try {
    add_elements(steps, tables_["vpd"].sorted(structure, "POS"), setting);
  } catch (const Refusal& refusal) {
    tables_.warn(fmt::format("{}; packets of the structure {} are not decoded", refusal.what(), structure));
    steps.resize(first);
    steps.push_back(refusing(refusal.what()));
  }
}

void Telemetry::add_elements(Steps& steps, std::span<const Row* const> rows, Setting& setting) {
  constexpr std::size_t most_elements = 2'000'000;
  while (!rows.empty()) {
    const Row& row = *rows.front();
    if (++elements_ > most_elements)
      throw Error(Failure::invalid, "BAD_FILE", row.message("the MIB is too large once its choices are followed"));
    const auto group = group_of(rows, setting.depth);
    rows = rows.subspan(1 + group.size());
    if (const std::int64_t offset = row.integer("OFFSET", -INT32_MAX, INT32_MAX, 0); offset != 0)
      steps.push_back({.action = Step::Action::skip, .index = fixed_amount(program_, offset)});

    // With a fixed count the row only opens the group, and is not in the packet.
    const std::int64_t count = row.integer("FIXREP", -1, limits::packet_bytes * 8, 0);
    if (count != 0 && group.empty()) row.refuse("FIXREP", "has no group to repeat");
    const std::uint32_t variable = count == 0 ? add_element(steps, row, setting) : none;
    const bool is_choice = row.letter("CHOICE", "YN", 'N') == 'Y';
    if (count == 0 && (is_choice || !group.empty()) &&
        (!is_plain_number(*rows_[variable]) || program_.variables[variable].layout.is_real()))
      row.refuse("NAME", "is no integer, so it cannot count or choose");
    if (is_choice && !group.empty()) row.refuse("CHOICE", "cannot go with a group");
    if (is_choice) add_choice(steps, row, variable, setting);
    if (group.empty()) continue;

    Step repeat{.action = count == -1 ? Step::Action::to_end : Step::Action::repeat};
    repeat.index = count == 0 ? add(program_.amounts, {.operand = {variable, true, Reach::packet}})
                              : fixed_amount(program_, count);
    ++setting.depth;
    enclose(steps, repeat, [&] { add_elements(steps, group, setting); });
    --setting.depth;
  }
}

std::uint32_t Telemetry::add_element(Steps& steps, const Row& row, Setting& setting) {
  const std::uint32_t index = parameter(row, "NAME");
  const Row& definition = *rows_[index];
  const auto has = [&](const Step& step, std::uint32_t variable) {
    return step.action == Step::Action::field && step.index == variable;
  };
  if (type_code(definition) == TypeCode::deduced) {
    const std::uint32_t identifier = definition.has("RELATED") ? parameter(definition, "RELATED") : setting.identifier;
    if (std::ranges::none_of(steps, [&](const Step& step) { return has(step, identifier); }))
      row.refuse("NAME", "is deduced, but no parameter before it is its PCF_RELATED or has VPD_PIDREF");
    std::uint32_t& deduced_by = program_.variables[index].deduced_by;
    if (deduced_by != none && deduced_by != identifier)
      row.refuse("NAME", "is deduced from another parameter elsewhere");
    deduced_by = identifier;
  } else if (const std::size_t padding = padding_before(definition, program_.variables[index].layout); padding > 0) {
    tables_.warn(definition.message("WIDTH", "is more than its type has; the value is taken from the last bits"));
    steps.push_back(
        {.action = Step::Action::skip, .index = fixed_amount(program_, static_cast<std::int64_t>(padding))});
  }
  if (row.letter("PIDREF", "YN", 'N') == 'Y') setting.identifier = index;

  // One that comes more than once is a list, so that no value hides another.
  std::ptrdiff_t times = 0;
  for (const std::string_view structure : setting.structures)
    times += std::ranges::count(tables_["vpd"].all(structure), row.text("NAME"),
                                [](const Row* each) { return each->text("NAME"); });
  steps.push_back({.listed = setting.depth > 0 || times > 1, .index = index});
  return index;
}

/// The tables do not say which structures may be chosen. Those that no packet starts with are there for that, and
/// only where there are none are the others tried.
void Telemetry::add_choice(Steps& steps, const Row& row, std::uint32_t chooser, const Setting& setting) {
  constexpr std::size_t most_choices = 4;
  std::map<std::int64_t, std::string_view> spare;
  std::map<std::int64_t, std::string_view> others;
  for (const auto& [name, rows] : tables_["vpd"].by_key) {
    const auto number = static_cast<std::int64_t>(parse_integer(name).value_or(-1));
    const auto is_open = [&, &first = rows.front()](std::string_view each) {
      return tables_["vpd"].all(each).front() == first;
    };
    if (number < 0 || number > dictionary::raw_limits(program_.variables[chooser].layout).second ||
        std::ranges::any_of(setting.structures, is_open) || setting.structures.size() > most_choices)
      continue;
    (own_structures_.contains(number) ? others : spare).emplace(number, name);
  }
  dictionary::Condition is_none_of_them;
  for (const auto& [number, name] : spare.empty() ? others : spare) {
    enclose(steps, {.action = Step::Action::when, .index = equality(chooser, number, Reach::packet)},
            [&, &chosen = name] { add_structure(steps, chosen, setting); });
    is_none_of_them.parts.push_back(equality(chooser, number, Reach::packet));
    program_.conditions.back().test = dictionary::Condition::Test::unequal;
  }
  enclose(steps, {.action = Step::Action::when, .index = add(program_.conditions, std::move(is_none_of_them))},
          [&] { steps.push_back(refusing(row.message("NAME", "has a value that is no structure to choose here"))); });
}

}  // namespace modebench::adapters::mib
