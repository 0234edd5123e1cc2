#include "server/verify/promela/variables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/verify/finite/declared_signals.hpp"
#include "support/text.hpp"

namespace modebench::verify::promela {
namespace {

using model::Type;

/// Empty if Promela can hold it.
std::string obstacle(const Type& type) {
  if (type.is(Type::Kind::real) || type.is_text()) return fmt::format("Promela has no type like {}", type.name());
  if (type.low >= -greatest && type.high <= greatest) return "";
  return fmt::format("{} is beyond Promela's 32 bits; give it a range such as 0..99", type.name());
}

const char* promela_type(const Variable& variable) {
  const Wide low = variable.type.low + variable.bias;
  const Wide high = variable.type.high + variable.bias;
  if (variable.may_be_none) return "int";
  if (variable.type.is(Type::Kind::boolean)) return "bool";
  if (low >= 0 && high <= UINT8_MAX) return "byte";
  return low >= INT16_MIN && high <= INT16_MAX ? "short" : "int";
}

bool is_uniform(const Variable& variable) {
  return std::ranges::count(variable.first, variable.first.front()) == std::ssize(variable.first);
}

}  // namespace

Phrase Variable::at(const Phrase& index) const {
  return {size == 0 ? name : fmt::format("{}[{}]", name, index.text), Phrase::Level::atom, std::nullopt, index.weight};
}

Form Variable::read(const Phrase& index) const {
  const Phrase stored = at(index);
  Form form = Form::of(infix(stored, "-", number(bias)), may_be_none ? infix(stored, "!=", no_value()) : truth(true),
                       type.low, type.high);
  if (may_be_none && type.is(Type::Kind::boolean)) {
    form.yes = infix(stored, "==", truth(true));
    form.no = infix(stored, "==", truth(false));
  }
  form.type = type;
  return form;
}

Variables::Variables(const model::Model& model, Names& names, std::set<model::SlotId>& nullable,
                     model::Diagnostics& diagnostics)
    : names_(&names), nullable_(&nullable) {
  scratch(0);
  for (const DeclaredSignal& stored : declared_signals(model)) {
    const model::Signal& signal = model.signals[stored.signal];
    const bool is_input = signal.owner == model::no_id;
    if (stored.slot == model::no_id) continue;
    if (!is_input && model.components[signal.owner].as<model::Machine>() == nullptr) continue;
    Variable variable{.type = signal.type, .slot = stored.slot, .size = stored.size};
    for (std::uint32_t index = 0; index < std::max(stored.size, 1U); ++index)
      variable.first.push_back(model.initial[stored.slot + index]);
    std::string problem = obstacle(signal.type);
    const auto is_negative = [](Value value) { return value.known() && value.as_wide() < 0; };
    if (problem.empty() && !is_uniform(variable) && std::ranges::any_of(variable.first, is_negative)) {
      variable.bias = static_cast<std::int64_t>(-signal.type.low);
      variable.remark = fmt::format("holds each value plus {}", variable.bias);
      problem = obstacle(Type::range(0, signal.type.high - signal.type.low));
    }
    if (problem.empty()) {
      add(is_input ? "input." + stored.name : stored.name, std::move(variable));
    } else {
      diagnostics.error(is_input ? model::Location{model.file.path} : model.components[signal.owner].where,
                        fmt::format("cannot export '{}': {}", stored.name, problem));
    }
  }
}

Variable& Variables::add(const std::string& dotted, Variable variable) {
  variable.name = names_->add(dotted);
  variable.may_be_none =
      variable.may_be_none || nullable_->contains(variable.slot) || !std::ranges::all_of(variable.first, &Value::known);
  names_->declare(variable.type, dotted);
  Variable& added = variables_.emplace_back(std::move(variable));
  if (added.slot != model::no_id) by_slot_[added.slot] = &added;
  return added;
}

Variable& Variables::add_counter(const std::string& dotted, std::int64_t most) {
  return add(dotted, {.type = Type::range(0, most), .first = {Value::integer(0)}});
}

const Variable* Variables::find(model::SlotId slot) const {
  const auto after = by_slot_.upper_bound(slot);
  if (after == by_slot_.begin()) return nullptr;
  const Variable* const variable = std::prev(after)->second;
  return slot < variable->slot + std::max(variable->size, 1U) ? variable : nullptr;
}

std::string Variables::store(const Variable& variable, const Phrase& index, const Form& value) {
  if (!value.is_total() && !variable.may_be_none) nullable_->insert(variable.slot);
  return fmt::format("{} = {}", variable.at(index).text, value.stored(variable.bias).text);
}

Phrase Variables::scratch(std::size_t index) {
  while (scratch_.size() <= index) scratch_.push_back(names_->add(fmt::format("scratch.{}", scratch_.size())));
  return {scratch_[index]};
}

std::string Variables::declarations() const {
  std::string text;
  for (const Variable& variable : variables_) {
    const bool uniform = is_uniform(variable);
    std::vector<std::string> values;
    for (const Value value : std::span(variable.first).first(uniform ? 1 : variable.size)) {
      values.push_back(value.known() ? names_->constant(value.as_integer() + variable.bias, &variable.type).text
                                     : no_value().text);
    }
    text += fmt::format("{} {} = {};", promela_type(variable), variable.at(number(variable.size)).text,
                        uniform ? values.front() : "{" + join(values) + "}");
    text += variable.remark.empty() ? "\n" : " " + comment(variable.remark) + "\n";
  }
  return text + fmt::format("hidden int {}; {}\n", join(scratch_), comment("no part of the state"));
}

std::vector<std::string> Variables::reads() const {
  std::vector<std::string> statements;
  statements.reserve(variables_.size());
  for (const Variable& variable : variables_)
    statements.push_back(scratch_.front() + " = " + variable.at(number(0)).text);
  return statements;
}

std::size_t Variables::bytes() const {
  std::size_t total = 0;
  for (const Variable& variable : variables_) total += variable.first.size() * sizeof(std::int32_t);
  return total;
}

}  // namespace modebench::verify::promela
