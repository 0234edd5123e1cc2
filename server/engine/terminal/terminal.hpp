#pragma once

#include "server/engine/step.hpp"

/// A PUS terminal: its pool of telecommands, and what becomes of each.
namespace modebench::engine {

/// Puts a telecommand into the pool, or rejects it if that is full.
void receive_telecommand(Step& step, const model::Component& device, const Request& request);
/// After all that runs aboard has taken its step.
void step_terminal(Step& step, const model::Component& device);

}  // namespace modebench::engine
