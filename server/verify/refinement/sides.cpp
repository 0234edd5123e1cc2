#include "server/verify/refinement/sides.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/verify/finite/domains.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

/// All commands, faults and inputs. An input with many values has those that the file lists for it, if it does.
model::CheckScope boundless_scope(const model::Model& bench, std::int64_t per_cycle) {
  constexpr std::size_t few = 256;
  model::CheckScope scope{.most_faults = model::any_number_of};
  scope.per_cycle = per_cycle;
  for (model::FaultId id = 0; id < bench.faults.size(); ++id) scope.faults.push_back(id);
  for (const model::Component& each : bench.components) {
    const auto* const machine = each.as<model::Machine>();
    for (std::uint32_t id = 0; machine != nullptr && id < machine->commands.size(); ++id)
      scope.allowances.push_back({.component = each.id, .command = id});
  }
  for (model::SensorId id = 0; id < bench.sensors.size(); ++id) {
    if (bench.sensors[id].source != model::Sensor::Source::input) continue;
    model::InputScope& input = scope.inputs.emplace_back(model::InputScope{id});
    if (values_of(bench.sensors[id].type, few)) continue;
    for (const model::CheckScope& stated : bench.checking->scopes) {
      const auto listed = std::ranges::find(stated.inputs, id, &model::InputScope::sensor);
      if (listed != stated.inputs.end()) std::ranges::copy(listed->values, std::back_inserter(input.values));
    }
  }
  return scope;
}

}  // namespace

Sides::Sides(const Claim& claim, const model::CheckScope& limits)
    : scope(&limits),
      concrete("concrete", claim.concrete, diagnostics),
      abstract("abstract", claim.abstract, diagnostics) {
  diagnostics.throw_if_any();
  glue = std::make_unique<Glue>(concrete, abstract, claim, diagnostics);
  events = std::make_unique<EventMap>(concrete, abstract, claim, diagnostics);
  concrete_steps = std::make_unique<SideStepper>(concrete, limits, *glue, diagnostics);
  abstract_steps =
      std::make_unique<SideStepper>(abstract, boundless_scope(abstract.model(), limits.per_cycle), *glue, diagnostics);
  if (diagnostics.count() == 0 && !glue->ties_state() && !events->ties_anything())
    diagnostics.error(claim.where, "no abstract variable or event is tied to a concrete one, so anything would pass");
  diagnostics.throw_if_any();
}

std::vector<std::string> Sides::describe_limits() const {
  const model::Model& bench = concrete.model();
  std::vector<std::string> lines;
  const auto is_ours = [&](const model::Fault& fault) { return concrete.present()[fault.target]; };
  const auto declared = std::ranges::count_if(bench.faults, is_ours);
  const auto tried = std::ranges::count_if(scope->faults, [&](model::FaultId id) { return is_ours(bench.faults[id]); });
  if (declared > 0) {
    const bool is_free = scope->most_faults == model::any_number_of;
    lines.push_back(fmt::format("{} fault(s) among {} of the {} declared{}",
                                is_free ? "any number of" : fmt::format("at most {}", scope->most_faults), tried,
                                declared, scope->faults_pass ? "" : ", which stay"));
  }
  for (model::SensorId id = 0; id < bench.sensors.size(); ++id) {
    const model::Sensor& sensor = bench.sensors[id];
    if (sensor.source != model::Sensor::Source::input) continue;
    const auto input = std::ranges::find(scope->inputs, id, &model::InputScope::sensor);
    const std::int64_t changes = input == scope->inputs.end() ? 0 : input->changes;
    if (changes != model::any_number_of)
      lines.push_back(fmt::format("at most {} change(s) of {}", changes, sensor.name));
    if (changes != 0 && !input->values.empty())
      lines.push_back(fmt::format("{} listed value(s) of {}", input->values.size(), sensor.name));
  }
  for (const View::Action& action : concrete.actions()) {
    if (std::ranges::count(action.machine->get<model::Machine>().commands, action.event,
                           [](const auto& each) { return &each; }) == 0)
      continue;
    const auto allowance = std::ranges::find(scope->allowances, action.name(), &model::Allowance::name);
    const std::int64_t uses = allowance == scope->allowances.end() ? 0 : allowance->uses;
    if (uses != model::any_number_of) lines.push_back(fmt::format("at most {} use(s) of {}", uses, action.name()));
  }
  if (scope->name.empty()) return lines;
  return {scope->name + ": " + (lines.empty() ? "no limits" : join(lines, "; "))};
}

}  // namespace modebench::verify
