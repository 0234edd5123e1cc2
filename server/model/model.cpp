#include "server/model/model.hpp"

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace modebench::model {

const char* Component::kind_name() const {
  constexpr std::array names{"machine", "manager", "fms", "unit"};
  const auto* machine = as<Machine>();
  return machine != nullptr && machine->emulates != no_id ? "emulation" : names[body.index()];
}

const Enumeration* Component::modes() const {
  if (const auto* manager = as<Manager>()) return manager->mode_type.enumeration.get();
  const auto* unit = as<Unit>();
  return unit == nullptr ? nullptr : unit->mode_type.enumeration.get();
}

const Component& Model::component(std::string_view wanted) const {
  return components[index_of(wanted, names_of(components), "component of " + name)];
}

std::uint32_t index_of(std::string_view wanted, const std::vector<std::string>& names, std::string_view what) {
  const auto found = std::ranges::find(names, wanted);
  if (found != names.end()) return static_cast<std::uint32_t>(found - names.begin());
  throw unknown_name(wanted, names, what);
}

}  // namespace modebench::model
