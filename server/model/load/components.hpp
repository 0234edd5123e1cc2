#pragma once

#include "server/model/load/loader.hpp"

namespace modebench::model {

/// The entries of a `components` map. `prefix` starts their full names.
void load_components(Loader& loader, const yaml::Node* node, const std::string& prefix);

/// One of any kind, or an instance of a module. The text of `key` is its full name. False, and reported, if its names
/// could not be declared.
bool load_component(Loader& loader, const yaml::Node& key, const yaml::Node& node);

const std::vector<std::string>& component_kinds();

}  // namespace modebench::model
