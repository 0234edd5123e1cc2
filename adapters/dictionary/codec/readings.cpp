#include "adapters/dictionary/codec/readings.hpp"

#include <algorithm>
#include <cmath>

#include "adapters/dictionary/codec/coding.hpp"

namespace modebench::adapters::dictionary {

bool passes(Condition::Test test, std::partial_ordering order) {
  switch (test) {
    case Condition::Test::equal: return std::is_eq(order);
    case Condition::Test::less: return std::is_lt(order);
    case Condition::Test::at_most: return std::is_lteq(order);
    case Condition::Test::greater: return std::is_gt(order);
    case Condition::Test::at_least: return std::is_gteq(order);
    default: return !std::is_eq(order);
  }
}

Readings::Readings(const Program& program)
    : program_(&program), places_(program.variables.size()), memory_(program.variables.size()) {}

void Readings::truncate(std::size_t count) {
  if (count == count_) return;
  count_ = count;
  for (const DecodedValue& value : all()) point_at(value);
}

void Readings::add(std::uint32_t variable, std::uint32_t element, Value raw, Value value) {
  make_room(1);
  values_[count_] = {variable, element, raw, value};
  point_at(values_[count_++]);
}

std::uint32_t Readings::next_element(std::uint32_t variable) const {
  const DecodedValue* last = find(variable);
  return last == nullptr ? 0 : last->element + 1;
}

std::string& Readings::storage() {
  if (texts_used_ == texts_.size()) texts_.emplace_back();
  std::string& text = texts_[texts_used_++];
  text.clear();
  return text;
}

void Readings::remember(const DecodedValue& value) {
  memory_[value.field].raw.set(value.raw);
  memory_[value.field].value.set(value.value);
}

Value Readings::get(const Operand& operand) const {
  if (operand.variable == supposed_) return operand.raw ? supposed_raw_ : Value{};
  if (const DecodedValue* found = find(operand.variable)) return operand.raw ? found->raw : found->value;
  if (operand.reach == Operand::Reach::packet) return {};
  const Memory& memory = memory_[operand.variable];
  if (memory.raw.get().known()) return (operand.raw ? memory.raw : memory.value).get();
  const Variable& variable = program_->variables[operand.variable];
  if ((operand.reach == Operand::Reach::received && variable.carried) || !variable.own_initial) return {};
  return (operand.raw ? variable.initial_raw : variable.initial).get();
}

Truth Readings::test_comparison(const Condition& condition) const {
  const Value left = get(condition.left);
  const Value right = condition.right.variable == none ? condition.constant.get() : get(condition.right);
  if (left.known() && right.known()) return passes(condition.test, compare(left, right)) ? Truth::yes : Truth::no;

  const Operand& missing = left.known() ? condition.right : condition.left;
  const Variable& variable = program_->variables[missing.variable];
  if (get({missing.variable, true, missing.reach}).known()) {
    // A state without a label is none of those that have one.
    if (variable.shape.kind != ValueShape::Kind::enumeration) return Truth::unknown;
    return condition.test == Condition::Test::unequal ? Truth::yes : Truth::no;
  }
  const bool may_have_one = find(missing.variable) != nullptr || missing.reach == Operand::Reach::received ||
                            (variable.carried && missing.reach != Operand::Reach::packet);
  return may_have_one ? Truth::unknown : Truth::no;
}

Truth Readings::test(std::uint32_t condition) const {
  if (condition == none) return Truth::yes;
  const Condition& tested = program_->conditions[condition];
  if (tested.test != Condition::Test::all && tested.test != Condition::Test::any) return test_comparison(tested);
  const Truth decisive = tested.test == Condition::Test::all ? Truth::no : Truth::yes;
  Truth result = tested.test == Condition::Test::all ? Truth::yes : Truth::no;
  for (const std::uint32_t part : tested.parts) {
    const Truth truth = test(part);
    if (truth == decisive) return truth;
    if (truth == Truth::unknown) result = truth;
  }
  return result;
}

const Variable* Readings::model_of(const Variable& deduced) const {
  const auto identifier = exact_integer(get({deduced.deduced_by, true, Operand::Reach::packet}));
  const auto found = identifier ? program_->identified.find(*identifier) : program_->identified.end();
  return found == program_->identified.end() ? nullptr : &program_->variables[found->second];
}

std::optional<std::int64_t> Readings::amount(std::uint32_t index) const {
  const Amount& wanted = program_->amounts[index];
  double number = 0;
  if (!wanted.lookups.empty()) {
    const auto found =
        std::ranges::find_if(wanted.lookups, [&](const auto& each) { return test(each.first) != Truth::no; });
    if (found == wanted.lookups.end() || test(found->first) != Truth::yes) return std::nullopt;
    number = static_cast<double>(found->second);
  } else if (wanted.operand.variable != none) {
    const Value value = get(wanted.operand);
    if (!value.known() || value.kind() == Value::Kind::text) return std::nullopt;
    number = value.as_real();
  }
  number = number * wanted.slope + wanted.intercept;
  // A slope such as 0.1 is not exact.
  if (std::abs(number) < 0x1p53 && std::abs(number - std::round(number)) < 1e-6) return std::llround(number);
  return std::nullopt;
}

}  // namespace modebench::adapters::dictionary
