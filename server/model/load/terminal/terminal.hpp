#pragma once

#include "server/model/load/loader.hpp"

namespace modebench::model {

void load_terminal(Loader& loader, const yaml::Node& key, const yaml::Node& node);

}  // namespace modebench::model
