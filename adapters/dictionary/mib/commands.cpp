// The elements of a command: fixed areas, parameters and groups.

#include "adapters/dictionary/mib/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "adapters/dictionary/argument_shape.hpp"
#include "adapters/dictionary/codec/bits.hpp"
#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/distinct_names.hpp"
#include "adapters/dictionary/shapes.hpp"
#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::adapters::mib {
namespace {

bool is_byte(const Variable& variable) {
  return variable.shape.kind == ValueShape::Kind::integer && variable.layout.form == Layout::Form::unsigned_integer &&
         variable.layout.bits == 8 && !variable.aliases;
}

/// A parameter that comes again in one command gets a number.
std::vector<ArgumentShape> argument_shapes(Program& program, const std::vector<std::uint32_t>& arguments) {
  std::vector<std::string> names(arguments.size());
  std::ranges::transform(arguments, names.begin(), [&](std::uint32_t each) { return program.variables[each].name; });
  names = dictionary::distinct_names(names, std::vector<std::string>(names.size()));
  std::vector<ArgumentShape> shapes;
  for (const std::uint32_t each : arguments) {
    program.variables[each].name = names[shapes.size()];
    shapes.push_back(dictionary::argument_shape(program.variables[each]));
  }
  return shapes;
}

}  // namespace

void Commands::compile() {
  for (const Row& row : tables_["ccf"].rows) {
    if (!row.has("CNAME") || tables_["ccf"].all(row.text("CNAME")).front() != &row) continue;
    CommandShape shape{.name = std::string(row.text("CNAME"))};
    try {
      if (tables_["ccf"].follow(row, "CNAME").letter("CRITICAL", "YN", 'N') == 'Y') {
        shape.significance = "critical";
        shape.warning = row.text(row.has("DESCR2") ? "DESCR2" : "DESCR");
      }
      read_command(row);
      shape.arguments = argument_shapes(program_, plan_.arguments);
    } catch (const Refusal& refusal) {
      plan_ = {.refusal = refusal.what()};
      tables_.warn(fmt::format("{}; {} cannot be sent", refusal.what(), printable(shape.name)));
    }
    program_.commands.push_back(std::move(plan_));
    program_.shape.commands.push_back(std::move(shape));
  }
  if (const std::vector<Row>& checks = tables_["cve"].rows; !checks.empty())
    tables_.warn(checks.front().message("commands are not verified by the values in this table"));
  const auto& plans = program_.commands;
  program_.shape.commands_have_crc =
      std::ranges::any_of(plans, &dictionary::CommandPlan::has_crc) &&
      std::ranges::all_of(plans, [](const auto& plan) { return plan.has_crc == plan.space_packet; });
}

void Commands::read_command(const Row& row) {
  plan_ = {};
  identifier_ = none;
  at_ = 0;
  const Rows elements = tables_["cdf"].sorted(row.text("CNAME"), "BIT");
  // Some tools count the fixed areas, and some do not.
  const auto parameters = std::ranges::count_if(elements, [](const Row* each) { return each->has("PNAME"); });
  const std::int64_t stated = row.integer("NPARS", 0, INT32_MAX, parameters);
  if (stated > std::ssize(elements))
    row.refuse("NPARS", fmt::format("is more than its {} rows in cdf.dat", elements.size()));
  if (stated != parameters) tables_.check_count(row, "NPARS", tables_["cdf"]);
  if (row.has("DEFSET")) tables_.warn(row.message("DEFSET", "is a set of default values, which has no effect"));
  for (const Row* check : tables_["ptv"].all(row.text("CNAME")))
    tables_.warn(check->message("PARNAM", fmt::format("is not checked before {} is sent", row.text("CNAME"))));

  add_header(row);
  add_elements(elements, 0);
  if (plan_.steps.empty()) row.refuse("CNAME", "has nothing to send");
  close_open_ends();
  const auto bits = dictionary::fixed_bits(program_, plan_.steps);
  if (bits && *bits % 8 != 0) tables_.warn(row.message("CNAME", "does not fill its last byte, so zeros are added"));
}

void Commands::add_elements(std::span<const Row* const> rows, std::uint32_t depth) {
  while (!rows.empty()) {
    const Row& row = *rows.front();
    const auto group = group_of(rows, depth);
    rows = rows.subspan(1 + group.size());
    const Value fixed = row.letter("ELTYPE", "AFE") == 'A' ? add_area(row) : add_parameter(row, depth);
    if (group.empty()) continue;

    const std::uint32_t counter = fixed.known() ? none : plan_.arguments.back();
    const auto count = dictionary::exact_integer(fixed).value_or(-1);
    if (counter == none
            ? count < 0 || count > limits::packet_bytes * 8
            : !is_plain_number(tables_["cpc"].follow(row, "PNAME")) || program_.variables[counter].layout.is_real())
      row.refuse("GRPSIZE", "needs an element that is a count");
    const std::uint32_t amount =
        counter == none ? fixed_amount(program_, static_cast<std::int64_t>(count))
                        : add(program_.amounts, {.operand = {counter, true, dictionary::Operand::Reach::packet}});
    const std::size_t repeat = add(plan_.steps, {.action = Step::Action::repeat, .index = amount});
    const std::size_t arguments = plan_.arguments.size();
    const std::uint32_t outer_identifier = identifier_;
    add_elements(group, depth + 1);
    identifier_ = outer_identifier;
    plan_.steps[repeat].body = static_cast<std::uint32_t>(plan_.steps.size() - repeat - 1);
    plan_.has_groups = true;
    if (plan_.arguments.size() == arguments) continue;
    // The lengths of the lists give the count.
    if (counter != none) std::erase(plan_.arguments, counter);
    Variable& last = program_.variables[plan_.arguments.back()];
    if (depth == 0 && group.size() == 1) last.is_octets = is_byte(last);
  }
}

/// SCOS-2000 only sorts by CDF_BIT and takes the length from the type, so a disagreement is a slip that it hides.
void Commands::check_place(const Row& row, std::optional<std::size_t> bits) {
  const auto stated = static_cast<std::size_t>(row.integer("BIT", 0, INT32_MAX));
  if (at_ && stated != *at_)
    tables_.warn(
        row.message("BIT", fmt::format("is not {}, where the element before it ends and this one is put", *at_)));
  if (bits && row.has("ELLEN") && std::cmp_not_equal(row.integer("ELLEN", 0, INT32_MAX), *bits))
    tables_.warn(row.message("ELLEN", fmt::format("is not the {} bits of its type, which are sent", *bits)));
  at_ = bits && (!at_ || stated == *at_) ? std::optional(stated + *bits) : std::nullopt;
}

Value Commands::add_area(const Row& row) {
  const auto bits = static_cast<std::size_t>(row.integer("ELLEN", 1, dictionary::most_bits));
  std::string digits = lower_case(row.name("VALUE"));
  std::erase(digits, ' ');
  if (digits.starts_with("0x")) digits.erase(0, 2);
  const auto bytes = from_hex((digits.size() % 2 == 0 ? "" : "0") + digits);
  if (!bytes || bytes->empty()) row.refuse("VALUE", "is no hexadecimal number");
  for (std::size_t bit = 0; bit + bits < bytes->size() * 8; ++bit) {
    if (dictionary::get_bits(*bytes, bit, 1) != 0) row.refuse("VALUE", fmt::format("does not fit its {} bits", bits));
  }
  check_place(row, bits);
  plan_.steps.push_back(constant_step(program_, Step::Action::fixed, *bytes, bits));
  return Value::wide(parse_integer("0x" + digits).value_or(-1));
}

Value Commands::add_parameter(const Row& element, std::uint32_t depth) {
  const Row& definition = tables_["cpc"].follow(element, "PNAME");
  Variable variable = argument_of(definition);
  const Layout& layout = variable.layout;
  const bool is_deduced = type_code(definition) == TypeCode::deduced;
  const bool varies = layout.is_text() ? layout.size == none : layout.bits == 0;
  check_place(element, varies ? std::nullopt : std::optional<std::size_t>(layout.bits));
  if (is_deduced && identifier_ == none)
    element.refuse("PNAME", "is deduced, but no parameter before it has CPC_CATEG P");
  if (is_deduced) variable.deduced_by = identifier_;

  const bool is_identifier = variable.aliases != nullptr;
  if (element.letter("ELTYPE", "FE") == 'F') {
    std::string storage;
    const Value raw = stated_raw(variable, element, definition, storage);
    if (!raw.known()) element.refuse("VALUE", "is empty though the parameter is fixed");
    if (is_deduced) element.refuse("PNAME", "is deduced, and such a parameter cannot be fixed");
    if (!is_identifier || element.integer("GRPSIZE", 0, INT32_MAX, 0) > 0) return add_fixed(element, variable, raw);
    // A deduced parameter must be able to read it.
    variable.initial.set(raw);
    identifier_ = add(program_.variables, std::move(variable));
    plan_.assignments.push_back({identifier_, dictionary::Constant(raw)});
    plan_.steps.push_back({.index = identifier_});
    return raw;
  }
  add_ranges(variable, definition);
  set_usual(variable, element, definition);
  variable.depth = depth;
  plan_.arguments.push_back(add(program_.variables, std::move(variable)));
  plan_.steps.push_back({.listed = depth > 0, .index = plan_.arguments.back()});
  if (is_identifier) identifier_ = plan_.arguments.back();
  return {};
}

Value Commands::add_fixed(const Row& row, const Variable& variable, Value raw) {
  const Layout& layout = variable.layout;
  if (!layout.is_text()) {
    const auto bits = dictionary::encode_number(layout, raw);
    if (!bits) row.refuse("PNAME", fmt::format("has a value that does not fit its {} bits", layout.bits));
    plan_.steps.push_back(constant_step(program_, Step::Action::fixed, *bits, layout.bits));
    return raw;
  }
  std::string bytes(raw.as_text());
  const std::size_t size = layout.size == none ? bytes.size() : layout.bits / 8;
  if (bytes.size() > size || (layout.form == Layout::Form::binary && bytes.size() < size))
    row.refuse("PNAME", fmt::format("has a value that is not {} bytes long", size));
  bytes.resize(size);
  plan_.steps.push_back(constant_step(program_, Step::Action::fixed, std::move(bytes), size * 8));
  return Value::integer(-1);
}

/// A text of varying length is sent without a length, so whoever reads it takes all that the later elements leave.
void Commands::close_open_ends() {
  for (std::size_t at = 0; at < plan_.steps.size(); ++at) {
    if (plan_.steps[at].action != Step::Action::field) continue;
    Layout& layout = program_.variables[plan_.steps[at].index].layout;
    if (!layout.is_text() || layout.size != none || layout.is_packet) continue;
    const auto after = dictionary::fixed_bits(program_, std::span(plan_.steps).subspan(at + 1));
    layout.leaves = static_cast<std::uint32_t>(after.value_or(0));
    plan_.is_open_ended = true;
  }
}

}  // namespace modebench::adapters::mib
