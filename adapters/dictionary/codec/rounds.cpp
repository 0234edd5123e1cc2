// From the lists that are given for a command's repeats to a value for each element and each counter.

#include <fmt/core.h>

#include <algorithm>

#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/codec/conversion.hpp"
#include "adapters/dictionary/codec/writer.hpp"
#include "support/text.hpp"

namespace modebench::adapters::dictionary {
namespace {

ListItem list_of_octets(std::string_view bytes) {
  ListItem list;
  for (const char byte : bytes) list.items.push_back({std::to_string(static_cast<std::uint8_t>(byte))});
  return list;
}

}  // namespace

bool Writer::give_lists(const CommandPlan& plan, std::span<const Value> arguments) {
  std::deque<ListItem> lists;
  Round round;
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const Variable& variable = program_->variables[plan.arguments[at]];
    if (variable.depth == 0) continue;
    const bool is_text = arguments[at].kind() == Value::Kind::text;
    const std::string_view text = is_text ? arguments[at].as_text() : "";
    if (text.empty() && variable.initial.get().known() && is_text == arguments[at].known()) continue;
    if (!arguments[at].known()) return fail(variable.name + ": a value is needed");
    auto list = variable.is_octets || text.empty() ? list_of_octets(text) : parse_list(text, variable.depth);
    if (!is_text || !list) {
      return fail(fmt::format("{}: expected a list such as {}1,2{}, and not {}", variable.name,
                              std::string(variable.depth, '['), std::string(variable.depth, ']'),
                              describe({}, arguments[at])));
    }
    round[plan.arguments[at]] = &lists.emplace_back(std::move(*list));
  }
  item_texts_.clear();
  work_ = 0;
  return give_round(plan.steps, round);
}

bool Writer::give_round(std::span<const Step> steps, const Round& round) {
  work_ += steps.size() + 1;
  if (work_ > most_work) return fail("the packet would have too many entries");
  for (; !steps.empty(); steps = steps.subspan(1 + steps.front().body)) {
    const Step& step = steps.front();
    if (step.action == Step::Action::repeat && !give_repeat(step, steps.subspan(1, step.body), round)) return false;
    if (step.action != Step::Action::field || !step.listed) continue;
    const auto item = round.find(step.index);
    if (!give_item(step.index, item == round.end() ? nullptr : item->second)) return false;
  }
  return true;
}

bool Writer::give_item(std::uint32_t variable, const ListItem* item) {
  const Variable& target = program_->variables[variable];
  Value value = item == nullptr ? Value{} : parse_given(target, item->text, item_texts_.emplace_back());
  if (item != nullptr && !value.known() && unchecked_ && target.shape.kind == ValueShape::Kind::enumeration) {
    if (const Value raw = parse_number(item->text); raw.known()) value = Value::real(raw.as_real());
  }
  if (item != nullptr && !value.known()) {
    return fail(fmt::format("{}: '{}' is no value for it{}", target.name, printable(item->text),
                            suggestion(item->text, target.shape.labels)));
  }
  give(variable, given_[variable].size(), choice_of(target, value));
  return true;
}

bool Writer::give_repeat(const Step& step, std::span<const Step> body, const Round& round) {
  Round lists;
  for (const Step& inner : body) {
    if (inner.action == Step::Action::field && round.contains(inner.index)) lists.insert(*round.find(inner.index));
  }
  const auto count = count_rounds(program_->amounts[step.index], lists);
  for (std::size_t at = 0; count && at < *count; ++at) {
    Round items = lists;
    for (auto& [variable, item] : items) item = &item->items[at];
    if (!give_round(body, items)) return false;
  }
  return count.has_value();
}

/// The lists say how many there are, and the counter is given that value. Without any, the counter says it.
std::optional<std::size_t> Writer::count_rounds(const Amount& amount, const Round& lists) {
  const auto refuse = [this](std::string problem) {
    fail(std::move(problem));
    return std::nullopt;
  };
  const std::uint32_t index = amount.operand.variable;
  // A counter in a repeat has just been given its element.
  const std::size_t element = amount.fixed() ? 0 : std::max<std::size_t>(given_[index].size(), 1) - 1;
  if (lists.empty() && amount.fixed()) return static_cast<std::size_t>(amount.intercept);
  if (lists.empty()) {
    const Variable& counter = program_->variables[index];
    const Choice choice = given(index, element).value.known() ? given(index, element) : Choice{counter.initial.get()};
    const auto count = exact_integer(choice.raw ? choice.value : to_raw(counter, choice.value, readings_));
    if (!count || *count < 0) return refuse(counter.name + ": a count is needed, or the values of its group");
    give(index, element, choice);
    return static_cast<std::size_t>(*count);
  }

  const std::string& name = program_->variables[lists.begin()->first].name;
  const std::size_t count = lists.begin()->second->items.size();
  for (const auto& [variable, list] : lists) {
    if (list->items.size() == count) continue;
    return refuse(fmt::format("{} and {} repeat together, but their lists have lengths {} and {}", name,
                              program_->variables[variable].name, count, list->items.size()));
  }
  if (amount.fixed()) {
    if (static_cast<double>(count) == amount.intercept) return count;
    return refuse(fmt::format("{}: its list must have length {}, and not {}", name, amount.intercept, count));
  }
  const Variable& counter = program_->variables[index];
  const Value raw = Value::wide(count);
  const Value value = to_engineering(counter, raw, readings_);
  if (!encode_number(counter.layout, raw) || (!unchecked_ && (!value.known() || !is_valid(counter, raw, value))))
    return refuse(fmt::format("{}: its counter {} does not allow a list of length {}", name, counter.name, count));
  give(index, element, unchecked_ ? Choice{raw, true} : Choice{value});
  return count;
}

}  // namespace modebench::adapters::dictionary
