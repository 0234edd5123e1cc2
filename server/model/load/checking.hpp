#pragma once

#include "server/model/load/loader.hpp"

namespace modebench::model {

/// The scope and the properties that only the checker uses.
void load_checking(Loader& loader, const yaml::Node* node);

}  // namespace modebench::model
