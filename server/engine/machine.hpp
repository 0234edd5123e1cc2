#pragma once

#include <string>

#include "server/engine/step.hpp"

namespace modebench::engine {

/// Fires a command. Gives the reason if it is refused.
std::string command_machine(Step& step, const model::Component& machine, const Request& request);

/// Fires at most one event.
void step_machine(Step& step, const model::Component& machine);

}  // namespace modebench::engine
