#include "server/verify/plan/scopes.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace modebench::verify {
namespace {

void limit_uses(model::CheckScope& scope, const std::string& name, std::int64_t uses) {
  const std::vector<std::string> names = model::names_of(scope.allowances);
  if (!name.empty() && std::ranges::count(names, name) == 0)
    throw unknown_name(name, names, scope.name.empty() ? "command of the scope" : "command of the scope " + scope.name);
  for (model::Allowance& each : scope.allowances) {
    if ((name.empty() || each.name == name) && each.kind != model::Allowance::Kind::arming) each.uses = uses;
  }
}

}  // namespace

std::vector<model::CheckScope> chosen_scopes(const model::Model& model, const ScopeChanges& changes) {
  std::vector<model::CheckScope> scopes = model.checking->scopes;
  if (!changes.name.empty()) {
    std::vector<std::string> names = model::names_of(scopes);
    std::erase(names, "");
    scopes = {model.checking->scopes[model::index_of(changes.name, names, "scope")]};
  }
  for (model::CheckScope& scope : scopes) {
    scope.timing = changes.timing.value_or(scope.timing);
    scope.reals = changes.reals.value_or(scope.reals);
    scope.most_faults = changes.faults.value_or(scope.most_faults);
    for (const auto& [name, uses] : changes.uses) limit_uses(scope, name, uses);
    std::erase_if(scope.allowances, [](const model::Allowance& each) { return each.uses == 0; });
  }
  return scopes;
}

}  // namespace modebench::verify
