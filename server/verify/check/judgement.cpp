#include "server/verify/check/judgement.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/verify/check/retelling.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

using model::Property;

constexpr const char* model_errors = "model_errors";

/// A bench of sensors alone has nothing that could get stuck.
bool can_deadlock(const model::Model& model) {
  return std::ranges::any_of(model.components, [](const model::Component& each) {
    const auto* machine = each.as<model::Machine>();
    return each.as<model::Manager>() != nullptr ||
           (machine != nullptr && !(machine->events.empty() && machine->commands.empty()));
  });
}

bool is_faithful(const Plan& plan) { return plan.wider.empty() && plan.narrower.empty(); }

std::string describe_state(const model::Model& model, const Counterexample& found) {
  constexpr std::size_t most = 12;
  std::vector<std::string> values;
  values.reserve(found.last_state.size());
  for (const auto& [id, value] : found.last_state)
    values.push_back(model.signals[id].name + " = " + format_value(model.signals[id].type, value));
  if (values.size() > most) {
    values.resize(most);
    values.emplace_back("...");
  }
  return values.empty() ? "" : " (" + join(values) + ")";
}

class Judge {
 public:
  Judge(Search& search, const model::CheckScope& scope)
      : search_(&search), plan_(&search.plan()), model_(plan_->model), scope_(&scope) {}

  Finding judge() {
    finding_ = {.scope = scope_->name,
                .states = search_->states(),
                .depth = search_->cycle(),
                .timing = plan_->scope.timing,
                .reals = plan_->scope.reals,
                .tried = describe_scope(*plan_),
                .abstractions = plan_->abstractions};
    list_properties();
    if (const auto& breach = search_->breach()) {
      const bool is_named = std::ranges::count(finding_.properties, breach->property, &Named::first) > 0;
      decide(is_named ? breach->property : model_errors, Verdict::violated);
      finding_.counterexample = retell(*search_, *breach);
    } else if (!search_->complaint().empty()) {
      finding_.reasons.push_back(search_->complaint());
    } else {
      judge_whole();
    }
    const Verdict worst = std::ranges::max(finding_.properties, {}, &Named::second).second;
    finding_.result = worst == Verdict::holds ? Result::ok : Result::incomplete;
    if (worst == Verdict::violated) finding_.result = Result::violation;
    return std::move(finding_);
  }

 private:
  using Named = std::pair<std::string, Verdict>;

  void list_properties() {
    const auto add = [&](const std::string& name) { finding_.properties.emplace_back(name, Verdict::undecided); };
    for (const model::Invariant& invariant : model_->invariants) add(invariant.name);
    add(model_errors);
    for (const std::uint32_t id : scope_->properties) add(model_->checking->properties[id].name);
    if (scope_->forbids_deadlock) add("deadlock");
    if (scope_->forbids_dead_events) add("dead_events");
    if (scope_->forbids_unreachable_modes) add("unreachable_modes");
  }

  void decide(const std::string& name, Verdict verdict) {
    for (Named& each : finding_.properties) {
      if (each.first == name) each.second = verdict;
    }
  }

  void leave_undecided(const std::string& name) {
    decide(name, Verdict::undecided);
    finding_.reasons.push_back(fmt::format("{} cannot be decided while {}", name, plan_->wider));
  }

  void judge_whole() {
    if (!plan_->narrower.empty()) finding_.reasons.push_back(plan_->narrower);
    if (search_->has_guessed())
      finding_.reasons.emplace_back(
          "a free real was rounded, or met an infinity, and only one result of that was tried");
    if (!finding_.reasons.empty()) return;
    for (Named& each : finding_.properties) each.second = Verdict::holds;
    for (const std::uint32_t id : scope_->properties) {
      if (std::ranges::count(plan_->scope.properties, id) == 0) leave_undecided(model_->checking->properties[id].name);
    }
    judge_deadlock();
    judge_recovery();
    const Coverage coverage = search_->coverage();
    judge_coverage("dead_events", scope_->forbids_dead_events, Warning::Kind::dead_event, dead_events(coverage));
    judge_coverage("unreachable_modes", scope_->forbids_unreachable_modes, Warning::Kind::unreachable_mode,
                   unreachable_modes(coverage));
    for (const std::uint32_t id : plan_->scope.properties) {
      const Property& property = model_->checking->properties[id];
      if (property.kind == Property::Kind::response && !coverage.triggered[id])
        finding_.warnings.push_back({Warning::Kind::never_triggered, property.name});
    }
  }

  void violate(Counterexample found) {
    decide(found.violation.property, Verdict::violated);
    if (!finding_.counterexample || found.cycles < finding_.counterexample->cycles)
      finding_.counterexample = std::move(found);
  }

  void judge_deadlock() {
    if (scope_->forbids_deadlock && !plan_->wider.empty()) leave_undecided("deadlock");
    const auto state = search_->first_without(not_deadlocked);
    if (!state) return;
    Counterexample found = retell(*search_, *state);
    found.kind = Counterexample::Kind::deadlock;
    found.violation = {"deadlock", fmt::format("after cycle {} nothing can ever happen again{}", found.cycles,
                                               describe_state(*model_, found))};
    if (scope_->forbids_deadlock) {
      violate(std::move(found));
    } else {
      finding_.warnings.push_back({Warning::Kind::deadlock, found.violation.detail});
    }
  }

  void judge_recovery() {
    Word goal = not_deadlocked;
    for (const std::uint32_t id : plan_->scope.properties) {
      const Property& property = model_->checking->properties[id];
      if (property.kind != Property::Kind::reachable) continue;
      goal *= 2;
      const auto state = search_->first_without(goal);
      if (!state) continue;
      Counterexample found = retell(*search_, *state);
      found.kind = Counterexample::Kind::dead_end;
      found.violation = {property.name, fmt::format("after cycle {} nothing leads to '{}'{}", found.cycles,
                                                    property.condition.text, describe_state(*model_, found))};
      violate(std::move(found));
    }
  }

  /// What a wider plan never does, the bench never does. What it does, the bench may not.
  void judge_coverage(const std::string& name, bool is_forbidden, Warning::Kind kind,
                      const std::vector<std::string>& missed) {
    if (!is_forbidden) {
      for (const std::string& each : missed) finding_.warnings.push_back({kind, each});
    } else if (!missed.empty()) {
      decide(name, Verdict::violated);
      finding_.reasons.push_back(fmt::format("{} are forbidden: {}", name, join(missed)));
    } else if (!plan_->wider.empty()) {
      leave_undecided(name);
    }
  }

  [[nodiscard]] std::vector<std::string> dead_events(const Coverage& coverage) const {
    std::vector<std::string> dead;
    for (const model::Component& each : model_->components) {
      const auto* machine = each.as<model::Machine>();
      if (machine == nullptr || is_spare(each)) continue;
      for (std::size_t index = 0; index < machine->events.size(); ++index) {
        if (!coverage.events[each.id][index]) dead.push_back(each.name + "." + machine->events[index].name);
      }
      for (const Action& action : plan_->actions) {
        const engine::Request& request = action.request;
        if (request.component == each.id && !coverage.events[each.id][machine->events.size() + request.index])
          dead.push_back(each.name + "." + machine->commands[request.index].name);
      }
    }
    return dead;
  }

  [[nodiscard]] std::vector<std::string> unreachable_modes(const Coverage& coverage) const {
    std::vector<std::string> unreachable;
    for (const model::Component& each : model_->components) {
      if (each.modes() == nullptr || is_spare(each)) continue;
      for (model::ModeId mode = 0; mode < each.modes()->literals.size(); ++mode) {
        if (!model::contains(coverage.modes[each.id], mode))
          unreachable.push_back(each.name + "." + each.modes()->literals[mode]);
      }
    }
    return unreachable;
  }

  /// It has the text of its primary, for which that answers.
  [[nodiscard]] bool is_spare(const model::Component& component) const {
    const auto* unit = (component.is_emulation() ? model_->components[component.aboard] : component).as<model::Unit>();
    return unit != nullptr && unit->spare_of != no_id;
  }

  Search* search_;
  const Plan* plan_;
  const model::Model* model_;
  const model::CheckScope* scope_;
  Finding finding_;
};

}  // namespace

Word goals_of(const Plan& plan) {
  const auto count = std::ranges::count_if(plan.scope.properties, [&](std::uint32_t id) {
    return plan.model->checking->properties[id].kind == Property::Kind::reachable;
  });
  const auto all = static_cast<Word>((std::uint64_t{2} << count) - 1);
  return is_faithful(plan) && can_deadlock(*plan.model) ? all : all & ~not_deadlocked;
}

Finding judge(Search& search, const model::CheckScope& scope) { return Judge(search, scope).judge(); }

}  // namespace modebench::verify
