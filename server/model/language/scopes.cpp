// What a name means where it stands, and who may use it.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/language/symbols.hpp"

namespace modebench::model {
namespace {

/// A spare goes with its unit.
bool is_under_any(std::string name, const std::vector<std::string>& outers) {
  const auto is_under = [&](const std::string& outer) { return is_within(name, outer); };
  if (std::ranges::any_of(outers, is_under)) return true;
  constexpr std::string_view suffix = "_spare";
  const std::size_t spare = (name + ".").find("_spare.");
  if (spare == std::string::npos) return false;
  name.erase(spare, suffix.size());
  return std::ranges::any_of(outers, is_under);
}

}  // namespace

bool is_within(std::string_view name, std::string_view outer) {
  return name.starts_with(outer) && (name.size() == outer.size() || name[outer.size()] == '.');
}

std::vector<std::string> Symbols::meanings(const std::string& name, const Scope& scope) {
  if (name.starts_with('.')) return {name.substr(1)};
  const Instance* const instance = scope.instance;
  std::vector<std::string> names;
  if (!scope.owner.empty()) names.push_back(scope.owner + "." + name);
  // A spare is made from its unit's text, and must not be judged by that unit's signals.
  const std::string primary = scope.is_spare ? scope.owner.substr(0, scope.owner.rfind('_')) : "";
  if (scope.is_spare && is_within(name, primary)) names.push_back(scope.owner + name.substr(primary.size()));
  // A module that is used aboard does not know where it is.
  if (!scope.emulation.empty() && (instance == nullptr || instance->emulation != scope.emulation))
    names.push_back(scope.emulation + "." + name);
  if (instance == nullptr) {
    names.push_back(name);
    return names;
  }
  const std::string first = name.substr(0, name.find('.'));
  const std::string rest = name.substr(first.size());
  if (const auto found = instance->connections.find(first); found != instance->connections.end()) {
    std::ranges::move(meanings(found->second.name + rest, found->second.site), std::back_inserter(names));
  } else if (first == "self") {
    const std::string spare = instance->name + "_spare";
    names.push_back((is_within(scope.owner, spare) ? spare : instance->name) + rest);
  } else {
    names.insert(names.end(), {instance->key + "." + name, instance->name + "." + name});
  }
  return names;
}

std::optional<std::string> Symbols::spelling(const std::string& full, const Scope& scope) {
  // A spelling is an end of the full name, perhaps after a parameter.
  for (std::size_t end = full.size();; --end) {
    if (end != 0 && end != full.size() && full[end] != '.') continue;
    std::vector<std::string> tries{full.substr(end == 0 || end == full.size() ? 0 : end + 1)};
    if (scope.instance != nullptr) {
      for (const auto& [name, connection] : scope.instance->connections) tries.push_back(name + full.substr(end));
    }
    for (const std::string& name : tries) {
      if ((end == 0 || name != full) && std::ranges::count(meanings(name, scope), full) > 0) return name;
    }
    if (end == 0) return std::nullopt;
  }
}

const Instance* Symbols::hider(const Symbol& symbol, const Scope& scope) const {
  const std::string& full = symbol.name;
  for (std::size_t dot = full.find('.'); dot != std::string::npos; dot = full.find('.', dot + 1)) {
    const std::string outer = full.substr(0, dot);
    const auto [first, end] = instances_.equal_range(outer);
    if (first == end || is_within(scope.owner, outer)) continue;
    if (scope.instance != nullptr && is_within(scope.instance->name, outer)) continue;
    const std::string rest = full.substr(dot + 1);
    bool can_hide = symbol.owner == outer && (symbol.assignable || symbol.definition != nullptr);
    bool is_shown = false;
    for (auto each = first; each != end; ++each) {
      can_hide = can_hide || is_under_any(rest, each->second.members);
      is_shown = is_shown || is_under_any(rest, each->second.external);
    }
    if (can_hide && !is_shown) return &first->second;
  }
  return nullptr;
}

std::string Symbols::obstacle(const std::string& name, const Symbol& symbol, const Scope& scope) const {
  if (symbol.constant) return "";
  if (scope.constant) return "is not a constant";
  if (scope.sees_all) return "";
  if (symbol.emulation != scope.emulation) {
    return scope.emulation.empty() ? "belongs to an emulation; a unit is known only through its telemetry"
                                   : "is outside this emulation, which hears only its unit's commands";
  }
  if (scope.instance != nullptr && std::ranges::count(meanings(name, scope), symbol.name) == 0)
    return fmt::format("is outside the module {}; pass it as a parameter", scope.instance->module);
  const Instance* const instance = hider(symbol, scope);
  return instance == nullptr ? ""
                             : fmt::format("is hidden: the module {} does not list it as 'external'", instance->module);
}

}  // namespace modebench::model
