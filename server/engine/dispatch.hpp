#pragma once

#include "server/engine/step.hpp"

/// The one way by which a command leaves for a unit, and so the one place where its guards are judged.
namespace modebench::engine {

/// Hands the command to its link, which uses up the armings that it needed, or else reports its refusal.
void dispatch(Step& step, const Telecommand& command, std::span<const Gate> further = {});

/// Serves a command, an arming or a disarming from outside.
void command_unit(Step& step, const model::Component& device, const Request& request);

}  // namespace modebench::engine
