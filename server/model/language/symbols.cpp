#include "server/model/language/symbols.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace modebench::model {

bool Symbols::add(const std::string& name, Symbol symbol) {
  symbol.name = name;
  return symbols_.emplace(name, std::move(symbol)).second;
}

Instance& Symbols::add_instance(const std::string& name) {
  return instances_.emplace(name, Instance{.name = name, .key = "#" + std::to_string(instances_.size())})->second;
}

Type Symbols::enumeration(const std::string& name, std::vector<std::string> literals) {
  for (const auto& each : enumerations_) {
    if (name.empty() && each->literals == literals) return Type::of(each);
  }
  std::string label = name.empty() ? "[" + join(literals) + "]" : name;
  return Type::of(
      enumerations_.emplace_back(std::make_shared<Enumeration>(Enumeration{std::move(label), std::move(literals)})));
}

const Symbol* Symbols::exact(const std::string& name) const {
  const auto found = symbols_.find(name);
  return found == symbols_.end() ? nullptr : &found->second;
}

const Symbol* Symbols::find(const std::string& name, const Scope& scope) const {
  for (const std::string& full : meanings(name, scope)) {
    if (const Symbol* const symbol = exact(full)) return symbol;
  }
  return exact(name);
}

std::optional<Type> Symbols::type_with(const std::vector<std::string>& literals) const {
  for (const auto& enumeration : enumerations_) {
    const auto has = [&](const std::string& literal) { return enumeration->find(literal).has_value(); };
    if (std::ranges::all_of(literals, has)) return Type::of(enumeration);
  }
  return std::nullopt;
}

std::vector<std::string> Symbols::visible(const Scope& scope) const {
  std::vector<std::string> names;
  names.reserve(scope.locals.size());
  for (const auto& [name, term] : scope.locals) names.push_back(name);
  for (const auto& [full, symbol] : symbols_) {
    const std::string name = spelling(full, scope).value_or(full);
    if (!name.starts_with('#') && obstacle(name, symbol, scope).empty()) names.push_back(name);
  }
  for (const auto& each : enumerations_) names.insert(names.end(), each->literals.begin(), each->literals.end());
  return names;
}

}  // namespace modebench::model
