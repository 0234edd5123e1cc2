#include "server/verify/refinement/shared_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/verify/finite/declared_signals.hpp"
#include "support/limits.hpp"

namespace modebench::verify {

using model::Enumeration;
using model::Type;

SharedNames::SharedNames(const View& concrete, const View& abstract, model::Diagnostics& diagnostics)
    : diagnostics_(&diagnostics), compiler_(model_, symbols_, diagnostics) {
  model_.cycle = concrete.model().cycle;
  merge_enumerations({&concrete, &abstract});
  declare_signals(abstract, true);
  declare_signals(concrete, false);
  declare_constants(concrete);
  declare_constants(abstract);
}

void SharedNames::merge_enumerations(const std::array<const View*, 2>& views) {
  struct Group {
    Enumeration merged;
    std::vector<const Enumeration*> members;
  };
  std::vector<Group> groups;
  for (const View* view : views) {
    for (const auto& enumeration : view->model().enumerations) {
      Group group{*enumeration, {enumeration.get()}};
      const auto is_apart = [&](const Group& other) {
        return std::ranges::none_of(enumeration->literals,
                                    [&](const auto& each) { return other.merged.find(each).has_value(); });
      };
      const auto sharing = std::ranges::stable_partition(groups, is_apart);
      for (const Group& other : sharing) {
        group.merged.name = other.merged.name;
        group.members.insert(group.members.end(), other.members.begin(), other.members.end());
        for (const std::string& literal : other.merged.literals) {
          if (!group.merged.find(literal)) group.merged.literals.push_back(literal);
        }
      }
      groups.erase(sharing.begin(), sharing.end());
      groups.push_back(std::move(group));
    }
  }
  for (const Group& group : groups) {
    const Type type = symbols_.enumeration(group.merged.name, group.merged.literals);
    for (const Enumeration* member : group.members) {
      merged_[member] = type;
      if (!model::is_identifier(member->name)) continue;
      for (const std::string& literal : member->literals) {
        const model::NodeId node = compiler_.emitter().constant(Value::integer(group.merged.find(literal).value_or(0)));
        symbols_.add(member->name + "." + literal, {.type = type, .node = node, .constant = true});
      }
    }
  }
}

void SharedNames::declare_signals(const View& view, bool needs_prefix) {
  const model::Model& bench = view.model();
  std::multimap<std::string, model::Symbol> by_short_name;
  const auto add = [&](const std::string& name, const model::Symbol& symbol) {
    symbols_.add(view.role() + "." + name, symbol);
    if (!needs_prefix) symbols_.add(name, symbol);
  };
  for (const DeclaredSignal& declared : declared_signals(bench)) {
    const model::Signal& first = bench.signals[declared.signal];
    if (!view.shows(first)) continue;
    const auto merged = merged_.find(first.type.enumeration.get());
    Tap tap{.view = &view, .type = merged == merged_.end() ? first.type : merged->second};
    for (Wide index = 0; merged != merged_.end() && index <= first.type.high; ++index)
      tap.literals.push_back(
          tap.type.enumeration->find(first.type.literal(static_cast<std::size_t>(index))).value_or(0));
    const auto slot = static_cast<model::SlotId>(model_.initial.size());
    for (std::uint32_t index = 0; index < std::max(declared.size, 1U); ++index) {
      tap.signal = &bench.signals[declared.signal + index];
      tap.slot = tap.type.is_text()
                     ? model_.initial.add_text(std::min(static_cast<std::size_t>(tap.type.high), limits::packet_bytes))
                     : model_.initial.add({});
      taps_.push_back(tap);
    }
    const model::Symbol symbol{
        .type = tap.type, .node = compiler_.emitter().load(slot, tap.type), .slot = slot, .size = declared.size};
    add(declared.name, symbol);
    const std::string own = view.short_name(first);
    by_short_name.emplace(own.substr(0, declared.size == 0 ? own.size() : own.rfind('[')), symbol);
  }
  for (const auto& [name, symbol] : by_short_name) {
    if (by_short_name.count(name) == 1) add(name, symbol);
  }
}

void SharedNames::declare_constants(const View& view) {
  const model::Model& bench = view.model();
  const auto source = [&](const std::string& text) {
    return model::Source{text, [&bench](std::size_t) { return model::Location{bench.file.path}; }};
  };
  for (const auto& [name, text] : bench.constants) {
    model::Definition& definition =
        symbols_.add({.name = name, .source = source(text), .scope = {.owner = view.role(), .constant = true}});
    definition.syntax = compiler_.parse(definition.source);
    if (bench.overrides.contains(name)) definition.replacement = source(bench.overrides.at(name));
    for (const std::string& spelling : {view.role() + "." + name, name})
      symbols_.add(spelling, {.definition = &definition, .constant = true});
  }
}

model::Expression SharedNames::compile(const model::Source& source) {
  const Type boolean = Type::boolean();
  const auto first = static_cast<model::NodeId>(model_.code.size());
  model::Expression expression = compiler_.compile(source, {}, &boolean);
  if (!model_.memories.empty()) {
    diagnostics_->error(source.locate(0),
                        "the glue relates two states, so old(), held() and age() need a definition in the bench");
    model_.memories.clear();
  }
  if (expression.present()) check_literals(expression, first);
  return expression;
}

/// Merging the types would let a signal be compared with a literal that only the other side has.
void SharedNames::check_literals(const model::Expression& expression, model::NodeId first) {
  for (const model::Node& node : std::span(model_.code).subspan(first)) {
    if (node.op != model::Op::equal) continue;
    const bool is_swapped = model_.code[node.a].op == model::Op::constant;
    const model::Node& read = model_.code[is_swapped ? node.b : node.a];
    const model::Node& literal = model_.code[is_swapped ? node.a : node.b];
    const bool reads = read.op == model::Op::load || read.op == model::Op::element;
    if (!reads || literal.op != model::Op::constant || !literal.value.known()) continue;
    const auto tap = std::ranges::find(taps_, read.slot, &Tap::slot);
    if (tap == taps_.end() || tap->literals.empty() ||
        std::ranges::count(tap->literals, literal.value.as_integer()) > 0)
      continue;
    diagnostics_->error(expression.where,
                        fmt::format("'{}' is not a value of {}.{}", format_value(tap->type, literal.value),
                                    tap->view->role(), tap->signal->name));
  }
}

std::vector<const SharedNames::Tap*> SharedNames::taps_behind(model::NodeId root) {
  const std::vector<model::SlotId> reads = compiler_.emitter().reads(root);
  std::vector<const Tap*> found;
  for (const Tap& tap : taps_) {
    if (std::ranges::binary_search(reads, tap.slot)) found.push_back(&tap);
  }
  return found;
}

void SharedNames::feed(const Tap& tap, const model::Store& state) {
  Value value = model::Evaluator(tap.view->model().code, state).run(tap.signal->value);
  if (value.known() && !tap.literals.empty()) value = Value::integer(tap.literals.at(value.as_integer()));
  if (value.kind() == Value::Kind::text && value.as_text().size() > limits::packet_bytes) value = {};
  model_.initial.set(tap.slot, value);
}

}  // namespace modebench::verify
