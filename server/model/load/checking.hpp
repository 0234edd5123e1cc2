#pragma once

#include "server/model/checking.hpp"
#include "server/model/load/loader.hpp"

namespace modebench::model {

/// The scopes and the properties that only the checker uses. Without a `node`, there is the usual scope.
void load_checking(Loader& loader, const yaml::Node* node);

/// What is tried where the file does not say.
CheckScope usual_scope(const Model& model);
/// Replaces the parts of `scope` for which there is a key.
void read_scope(Loader& loader, CheckScope& scope, const yaml::Fields& fields);

}  // namespace modebench::model
