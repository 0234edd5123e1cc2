#pragma once

#include "server/model/load/loader.hpp"

namespace modebench::model {

void load_operations(Loader& loader, Component& machine, const yaml::Node* node);

/// Compiles a `call`, in an event with that many `parameters`. The named results become locals of `scope`.
void add_calls(Loader& loader, const yaml::Node* node, Scope& scope, std::size_t parameters, std::vector<Call>& calls);

/// Once all is compiled: refuses recursion, and hands the resets and requests of operations up to their callers.
void follow_calls(Loader& loader);

}  // namespace modebench::model
