// A scope in words.

#include <fmt/core.h>

#include <map>

#include "server/verify/plan/plan.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

/// The names for each limit, or `none`.
std::string by_limit(const std::map<std::int64_t, std::vector<std::string>>& names, const char* noun) {
  std::vector<std::string> groups;
  for (const auto& [limit, group] : names) {
    const std::string often =
        limit == model::any_number_of ? "freely" : fmt::format("at most {} {}(s) each", limit, noun);
    groups.push_back(fmt::format("{} ({})", join(group), often));
  }
  return groups.empty() ? "none" : join(groups, "; ");
}

std::string describe_faults(const Plan& plan) {
  const model::CheckScope& scope = plan.scope;
  if (scope.faults.empty()) return "faults: none";
  std::string among = fmt::format("the {} declared", scope.faults.size());
  if (scope.faults.size() < plan.model->faults.size()) {
    constexpr std::size_t most_named = 8;
    std::vector<std::string> names;
    names.reserve(scope.faults.size());
    for (const model::FaultId id : scope.faults) names.push_back(name_of_fault(*plan.model, id));
    among = names.size() <= most_named ? join(names)
                                       : fmt::format("{} of the {} declared", names.size(), plan.model->faults.size());
  }
  return fmt::format(
      "faults: {} among {}, which {}",
      scope.most_faults == model::any_number_of ? "any number" : fmt::format("at most {}", scope.most_faults), among,
      scope.faults_pass ? "may pass" : "stay");
}

std::string describe_inputs(const Plan& plan) {
  std::map<std::int64_t, std::vector<std::string>> names;
  for (const model::InputScope& input : plan.scope.inputs) {
    const model::Sensor& sensor = plan.model->sensors[input.sensor];
    std::vector<std::string> values;
    values.reserve(input.values.size());
    for (const model::OwnedValue& value : input.values) values.push_back(format_value(sensor.type, value.get()));
    names[input.changes].push_back(sensor.name + (values.empty() ? "" : " in [" + join(values) + "]"));
  }
  return "inputs: " + by_limit(names, "change");
}

}  // namespace

std::vector<std::string> describe_scope(const Plan& plan) {
  const model::Model& model = *plan.model;
  std::vector<std::string> lines;
  if (!model.faults.empty()) lines.push_back(describe_faults(plan));
  if (std::ranges::count(model.sensors, model::Sensor::Source::input, &model::Sensor::source) > 0)
    lines.push_back(describe_inputs(plan));

  using Kind = model::Allowance::Kind;
  for (const auto& [kind, title] :
       {std::pair(Kind::command, "commands: "), {Kind::mode, "mode requests: "}, {Kind::reset, "resets: "}}) {
    std::map<std::int64_t, std::vector<std::string>> names;
    for (const model::Allowance& each : plan.scope.allowances) {
      if (each.kind == kind) names[each.uses].push_back(each.name);
    }
    const auto takes_it = [&, wanted = kind](const model::Component& each) {
      if (wanted != Kind::command) return wanted == Kind::mode ? each.modes() != nullptr : !each.errors.names.empty();
      const auto* machine = each.as<model::Machine>();
      const auto* unit = each.as<model::Unit>();
      return (machine != nullptr && !machine->commands.empty()) || (unit != nullptr && !unit->commands.empty());
    };
    if (std::ranges::any_of(model.components, takes_it)) lines.push_back(title + by_limit(names, "use"));
  }
  if (!plan.actions.empty()) lines.push_back(fmt::format("at most {} of these in a cycle", plan.scope.per_cycle));
  return lines;
}

}  // namespace modebench::verify
