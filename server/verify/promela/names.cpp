#include "server/verify/promela/names.hpp"

#include <fmt/core.h>

#include "server/model/language/syntax.hpp"

namespace modebench::verify::promela {

std::string Names::add(const std::string& dotted) {
  // SPIN copies names into buffers of a fixed size.
  constexpr std::size_t longest = 100;
  std::string stem = dotted.starts_with('_') ? "x" : "";
  for (const char letter : dotted.substr(0, longest)) {
    const bool fits = model::is_identifier(std::string{'x', letter});
    stem += letter == '.' ? "__" : std::string(1, fits ? letter : '_');
  }
  std::string name = stem;
  for (int copy = 2; !taken_.insert(name).second; ++copy) name = fmt::format("{}_{}", stem, copy);
  return name;
}

void Names::declare(const model::Type& type, const std::string& user) {
  if (!type.enumeration || literals_.contains(type.enumeration.get())) return;
  std::vector<std::string>& spelt = literals_[type.enumeration.get()];
  const std::string prefix = (model::is_identifier(type.name()) ? type.name() : user) + ".";
  for (const std::string& literal : type.enumeration->literals) {
    spelt.push_back(add(prefix + literal));
    definitions_ += fmt::format("#define {} {}\n", spelt.back(), spelt.size() - 1);
  }
  definitions_ += "\n";
}

Phrase Names::constant(std::int64_t value, const model::Type* type) {
  if (type != nullptr && type->is(model::Type::Kind::boolean)) return truth(value != 0);
  if (type == nullptr || !type->enumeration) return number(value);
  declare(*type, "literal");
  return {literals_.at(type->enumeration.get()).at(value), Phrase::Level::atom, value};
}

}  // namespace modebench::verify::promela
