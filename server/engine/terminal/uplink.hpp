#pragma once

#include <string>

#include "server/engine/step.hpp"

namespace modebench::engine {

/// Serves a command that an emulated unit has heard. A terminal puts it into its pool; any other unit executes it at
/// once, and with PUS verifies it. Gives the reason if it is refused.
std::string hear_telecommand(Step& step, const model::Component& emulation, const Request& request);

}  // namespace modebench::engine
