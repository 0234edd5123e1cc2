// Which value the writer gives each field: what is given, what sizes and restrictions demand, or what is usual.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "adapters/dictionary/codec/bits.hpp"
#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/codec/conversion.hpp"
#include "adapters/dictionary/codec/writer.hpp"

namespace modebench::adapters::dictionary {

void Writer::forget_given() {
  for (const std::uint32_t variable : touched_) given_[variable].clear();
  touched_.clear();
  solved_.clear();
  parts_.clear();
  restrictions_.clear();
  keys_.clear();
  readings_.clear();
}

void Writer::give(std::uint32_t variable, std::size_t element, Choice choice) {
  std::vector<Choice>& elements = given_[variable];
  if (elements.empty()) touched_.push_back(variable);
  if (elements.size() <= element) elements.resize(element + 1);
  elements[element] = choice;
}

Writer::Choice Writer::given(std::uint32_t variable, std::size_t element) const {
  return element < given_[variable].size() ? given_[variable][element] : Choice{};
}

Writer::Choice Writer::choice_of(const Variable& argument, Value value) const {
  const bool has_labels =
      argument.shape.kind == ValueShape::Kind::enumeration || argument.shape.kind == ValueShape::Kind::boolean;
  return {value, unchecked_ && has_labels && value.is_real()};
}

std::string Writer::command(std::string& out, std::uint32_t index, std::span<const Value> arguments, bool unchecked) {
  out.clear();
  if (index >= program_->commands.size()) return "there is no such command";
  const CommandPlan& plan = program_->commands[index];
  if (!plan.refusal.empty()) return plan.refusal;
  if (arguments.size() != plan.arguments.size()) return fmt::format("expected {} arguments", plan.arguments.size());
  forget_given();
  unchecked_ = unchecked;
  for (const Assignment& assignment : plan.assignments) give(assignment.variable, 0, {assignment.value.get()});
  for (std::size_t argument = 0; argument < arguments.size(); ++argument) {
    const Variable& variable = program_->variables[plan.arguments[argument]];
    const Value value = arguments[argument].known() ? arguments[argument] : variable.initial.get();
    if (value.known() && variable.depth == 0) give(plan.arguments[argument], 0, choice_of(variable, value));
  }
  if (plan.has_groups && !give_lists(plan, arguments)) return problem_;
  has_crc_ = plan.has_crc;
  parts_.emplace_back(plan.steps);
  restrictions_ = plan.restrictions;
  return write(out, plan.least_bits);
}

std::string Writer::packet(std::string& out, std::uint32_t index, std::span<const Encoder::Given> values) {
  out.clear();
  if (index >= program_->packets.size()) return "there is no such packet";
  forget_given();
  for (const auto& [field, element, value] : values) {
    if (field >= program_->shape.fields.size() || element >= most_work) return "there is no such field";
    if (value.known()) give(field, element, {value});
  }
  std::size_t least_bits = 0;
  for (const std::uint32_t each : program_->packets[index].containers) {
    const Container& container = program_->containers[each];
    if (!container.refusal.empty()) return container.refusal;
    parts_.emplace_back(container.steps);
    if (container.restriction != none) restrictions_.push_back(container.restriction);
    least_bits = std::max(least_bits, container.least_bits);
    keys_.insert(keys_.end(), container.keys.begin(), container.keys.end());
  }
  for (const Key& key : keys_) least_bits = std::max(least_bits, key.at + key.bits);
  has_crc_ = program_->shape.packets[index].has_crc;
  // A calibrator's context may come later in the packet than the value that it decides.
  for (const std::uint32_t field : program_->shape.packets[index].fields) {
    const Variable& variable = program_->variables[field];
    if (!variable.remembered || !variable.calibrators.empty() || variable.layout.is_text()) continue;
    const Value chosen = given(field, 0).value.known() ? given(field, 0).value : variable.initial.get();
    const Value raw = chosen.known() ? to_raw(variable, chosen, readings_) : Value::integer(0);
    readings_.remember({field, 0, raw, to_engineering(variable, raw, readings_)});
  }
  return write(out, least_bits);
}

/// Where a restriction has alternatives, the given values may meet one. Only if they do not is the first imposed.
std::string Writer::write(std::string& out, std::size_t least_bits) {
  for (const std::span<const Step> part : parts_) fill_in_sizes(part, false);
  for (const bool with_alternatives : {false, true}) {
    demands_.clear();
    for (const std::uint32_t restriction : restrictions_) gather_demands(restriction, with_alternatives);
    if (!write_once(least_bits)) return problem_;
    if (std::ranges::any_of(restrictions_, [this](std::uint32_t each) { return readings_.test(each) == Truth::no; }))
      continue;
    for (const DecodedValue& value : readings_.all()) {
      if (program_->variables[value.field].remembered) readings_.remember(value);
    }
    for (const Key& key : keys_) put_bits(bytes_, key.at, key.bits, key.value);
    write_checks(bytes_);
    out = bytes_;
    return {};
  }
  return "the restrictions of the container cannot be met";
}

void Writer::gather_demands(std::uint32_t condition, bool with_alternatives) {
  const Condition& demand = program_->conditions[condition];
  if (demand.test == Condition::Test::all) {
    for (const std::uint32_t part : demand.parts) gather_demands(part, with_alternatives);
  } else if (demand.test == Condition::Test::any) {
    if (with_alternatives && !demand.parts.empty()) gather_demands(demand.parts.front(), true);
  } else {
    demands_.push_back(&demand);
  }
}

void Writer::fill_in_sizes(std::span<const Step> steps, bool in_repeat) {
  for (; !steps.empty(); steps = steps.subspan(1 + steps.front().body)) {
    const Step& step = steps.front();
    const auto body = steps.subspan(1, step.body);
    if (step.action == Step::Action::field) fill_in_size(step);
    if (step.action == Step::Action::repeat && !in_repeat) fill_in_count(step, body);
    fill_in_sizes(body, in_repeat || step.action == Step::Action::repeat || step.action == Step::Action::to_end);
  }
}

std::size_t Writer::rounds_given(std::span<const Step> body) const {
  std::size_t count = 0;
  // The elements of an inner repeat say nothing of the rounds of this one.
  for (std::size_t at = 0; at < body.size(); at += body[at].action == Step::Action::repeat ? body[at].body + 1 : 1) {
    if (body[at].action == Step::Action::field) count = std::max(count, given_[body[at].index].size());
  }
  return count;
}

void Writer::fill_in_count(const Step& step, std::span<const Step> body) {
  const Amount& amount = program_->amounts[step.index];
  if (amount.operand.variable == none) return;
  const std::size_t count = rounds_given(body);
  if (count > 0 || given_[amount.operand.variable].empty()) solve(step.index, 0, count);
}

void Writer::fill_in_size(const Step& step) {
  const Variable& variable = program_->variables[step.index];
  const Layout& layout = variable.layout;
  if (layout.size == none || program_->amounts[layout.size].operand.variable == none) return;
  const std::uint32_t sizing = program_->amounts[layout.size].operand.variable;
  for (std::size_t element = 0; element < std::max<std::size_t>(given_[step.index].size(), 1); ++element) {
    Value value = given(step.index, element).value;
    if (!value.known() && given(sizing, element).value.known()) continue;
    value = to_raw(variable, value.known() ? value : variable.initial.get(), readings_);
    if (value.known()) value = encode_characters(layout.characters, value.as_text(), readings_.storage());
    const std::size_t bytes = (value.known() ? value.as_text().size() : 0) + layout.terminator.size();
    solve(layout.size, element, layout.tag_bits + 8 * bytes);
  }
}

/// Gives the amount's operand the least value that makes room for `wanted`, and for all else that it sizes.
void Writer::solve(std::uint32_t amount, std::size_t element, std::size_t wanted) {
  const Amount& size = program_->amounts[amount];
  const std::uint32_t sizing = size.operand.variable;
  const Variable& variable = program_->variables[sizing];
  const Value before = given(sizing, element).value;
  const bool again = std::ranges::count(solved_, sizing) > 0;
  // What the sender or the dictionary has chosen for a command stands.
  if (variable.is_argument && before.known() && !again) return;
  const double number = std::ceil((static_cast<double>(wanted) - size.intercept) / size.slope - 1e-9);
  const auto whole = exact_integer(Value::real(std::max(number, size.slope > 0 && size.intercept >= 0 ? 0 : number)));
  if (!whole || (again && element == 0 && std::is_gt(compare(before, Value::wide(*whole))))) return;
  if (!again) solved_.push_back(sizing);
  give(sizing, element, {Value::wide(*whole), size.operand.raw});
}

Value Writer::choose_raw(std::uint32_t variable, std::uint32_t element) {
  const Variable& chosen = program_->variables[variable];
  if (chosen.layout.check) return Value::integer(0);
  Choice choice = given(variable, element);
  if (!choice.value.known()) choice = {chosen.initial.get()};
  const Value zero = chosen.layout.is_text() ? Value::text("") : Value::integer(0);
  Value raw = choice.raw ? choice.value : to_raw(chosen, choice.value, readings_);
  if (!choice.value.known() && !chosen.is_argument) raw = zero;
  raw = meet_demands(variable, raw);

  if (!raw.known() && !choice.value.known()) {
    fail(chosen.name + ": a value is needed");
  } else if (!raw.known()) {
    fail(fmt::format("{}: {} cannot be encoded", chosen.name, describe(chosen, choice.value)));
  } else if (chosen.is_argument && !unchecked_ && choice.value.known() && !is_valid(chosen, raw, choice.value)) {
    fail(fmt::format("{}: {} is outside its valid range", chosen.name, describe(chosen, choice.value)));
    return {};
  }
  return raw;
}

/// Keeps `raw` if the restrictions allow it. Otherwise tries the values that they name, and their neighbours.
Value Writer::meet_demands(std::uint32_t variable, Value raw) {
  const Variable& chosen = program_->variables[variable];
  const auto other_side = [this](const Condition& demand) {
    return demand.right.variable == none ? demand.constant.get() : readings_.get(demand.right);
  };
  const auto allowed = [&](Value candidate) {
    return std::ranges::all_of(demands_, [&](const Condition* demand) {
      if (demand->left.variable != variable) return true;
      if (!candidate.known() || (!chosen.layout.is_text() && !encode_number(chosen.layout, candidate))) return false;
      const Value left = demand->left.raw ? candidate : to_engineering(chosen, candidate, readings_);
      return passes(demand->test, compare(left, other_side(*demand)));
    });
  };
  if (allowed(raw)) return raw;
  for (const Condition* demand : demands_) {
    if (demand->left.variable != variable) continue;
    const Value named = demand->left.raw ? other_side(*demand) : to_raw(chosen, other_side(*demand), readings_);
    if (allowed(named)) return named;
    const auto whole = exact_integer(named);
    if (!whole) continue;
    for (const Wide neighbour : {*whole + 1, *whole - 1}) {
      if (neighbour >= lowest_integer && neighbour <= highest_integer && allowed(Value::wide(neighbour)))
        return Value::wide(neighbour);
    }
  }
  return raw;
}

}  // namespace modebench::adapters::dictionary
