#pragma once

#include "server/model/load/loader.hpp"

namespace modebench::model {

/// Adds the machine UNIT.emulation, which hears the unit's commands and supplies its telemetry. It is empty as yet.
Component& add_emulation(Loader& loader, Component& device, const yaml::Node& node);

/// Adds the components that run aboard the unit of an emulation, as UNIT.emulation.NAME. Gives the scope in which
/// expressions and Loader::component know them by their short names.
Scope load_aboard(Loader& loader, const Component& emulation, const yaml::Node* components);

/// Both of the above, and all else under a unit's `emulation`. `dictionary` may be null.
void load_emulation(Loader& loader, Component& device, const yaml::Node& node, const DictionaryShape* dictionary);

}  // namespace modebench::model
