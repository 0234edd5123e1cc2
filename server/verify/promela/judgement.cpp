#include "server/verify/promela/judgement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

namespace modebench::verify::promela {
namespace {

using model::Property;

class Judge {
 public:
  explicit Judge(Draft& draft) : draft_(&draft) {}

  /// The start comes first, and declares what is kept from one judgement to the next.
  Script write(const model::CheckScope& scope, bool is_start) {
    is_start_ = is_start;
    const model::Model& bench = draft_->model;
    for (const model::Invariant& invariant : bench.invariants) require(invariant.condition, invariant.name);
    for (const auto& [owner, definition] : bench.unread_definitions) {
      if (!is_start_) evaluate(definition);
    }
    note(bench.checking->at_rest, "at_rest");
    for (const std::uint32_t id : scope.properties) {
      const Property& property = bench.checking->properties[id];
      if (property.kind == Property::Kind::always) {
        require(property.condition, property.name);
      } else if (property.kind == Property::Kind::response) {
        watch(property);
      } else {
        note(property.condition, property.name);
      }
    }
    return std::exchange(script_, {});
  }

 private:
  /// It can meet a model error only `when`. An absent one has no value.
  Form evaluate(const model::Expression& expression, const Phrase& when = truth(true)) {
    if (!expression.present()) return {};
    Form form = (is_start_ ? draft_->at_start : draft_->translator).translate(expression);
    Form asked;
    asked.inherit(form, when);
    script_.forbid_hazards(asked, expression.where);
    return form;
  }

  void require(const model::Expression& condition, const std::string& name) {
    const Form form = evaluate(condition);
    script_.forbid(is_start_ ? form.no : negation(form.yes), name, condition.where);
  }

  /// A check keeps in each state whether a goal is met there, which the state does not tell once `old` has moved on.
  void note(const model::Expression& goal, const std::string& name) {
    if (!goal.present()) return;
    const Phrase is_met = evaluate(goal).yes;
    keep(goal, "met." + name, model::Type::boolean(), is_met);
  }

  void keep(const model::Expression& subject, const std::string& dotted, const model::Type& type, const Phrase& value) {
    if (is_start_) {
      kept_[&subject] =
          draft_->variables.add(dotted, {.type = type, .first = {Value::integer(value.constant.value_or(0))}}).name;
    } else {
      script_.add(kept_.at(&subject) + " = " + value.text);
    }
  }

  /// The counter has the cycles for which the oldest trigger will have waited at the next judgement, or 0 for none.
  void watch(const Property& property) {
    if (property.cycles >= greatest - 1)
      throw Untranslatable(property.name + " has more cycles than Promela can count");
    const Phrase waited = is_start_ ? number(0) : Phrase{kept_.at(&property.condition)};
    const Phrase is_due = either(infix(waited, ">", number(0)), evaluate(property.condition).yes);
    const Phrase is_unanswered = both(is_due, negation(evaluate(property.response, is_due).yes));
    const Phrase waits = both(is_unanswered, negation(evaluate(property.unless, is_unanswered).yes));
    script_.forbid(both(infix(waited, ">=", number(property.cycles)), waits), property.name, property.response.where);
    keep(property.condition, "waiting." + property.name, model::Type::range(0, property.cycles + 1),
         conditional(waits, infix(waited, "+", number(1)), number(0)));
  }

  Draft* draft_;
  bool is_start_ = true;
  std::map<const model::Expression*, std::string> kept_;
  Script script_;
};

}  // namespace

std::vector<model::Memory> memories_in(const model::Model& model, const model::CheckScope& scope) {
  const model::Checking& checking = *model.checking;
  std::vector<const model::Expression*> conditions{&checking.at_rest};
  for (const std::uint32_t id : scope.properties) {
    const Property& property = checking.properties[id];
    conditions.insert(conditions.end(), {&property.condition, &property.response, &property.unless});
  }
  std::vector<model::Memory> memories = model.memories;
  std::ranges::copy_if(checking.memories, std::back_inserter(memories), [&](const model::Memory& memory) {
    return std::ranges::any_of(conditions,
                               [&](const auto* each) { return std::ranges::binary_search(each->reads, memory.slot); });
  });
  return memories;
}

Judgements write_judgements(Draft& draft, const model::CheckScope& scope) {
  Judge judge(draft);
  return {judge.write(scope, true), judge.write(scope, false)};
}

std::vector<std::string> left_out_of(const model::Model& model, const model::CheckScope& scope) {
  std::vector<std::string> lines;
  for (const std::uint32_t id : scope.properties) {
    const Property& property = model.checking->properties[id];
    if (property.kind == Property::Kind::reachable)
      lines.push_back(fmt::format("the property {}, which is 'reachable'", property.name));
  }
  if (scope.timing == model::Timing::timed || scope.timing == model::Timing::untimed)
    lines.emplace_back("the abstraction of time: every cycle is counted, as with --time exact");
  if (scope.forbids_deadlock) lines.emplace_back("the ban on deadlocks");
  if (scope.forbids_dead_events) lines.emplace_back("the ban on dead events");
  return lines;
}

}  // namespace modebench::verify::promela
