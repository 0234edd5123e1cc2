#pragma once

#include "server/engine/step.hpp"

/// The one way by which a command leaves for a unit, and so the one place where its guards are judged.
namespace modebench::engine {

/// Hands the command to its link, which uses up the armings that it needed, or else reports its refusal.
void dispatch(Step& step, const Telecommand& command, std::span<const Gate> further = {});

/// Whether it is an arming or a disarming that is served before any component steps, so that it holds for what managers
/// and machines send in its cycle. One that follows a caller's use of the same arming has to wait for its unit's turn.
bool is_served_first(std::span<const Request> requests, const Request& request);

/// Serves a command, an arming or a disarming from outside.
void command_unit(Step& step, const model::Component& device, const Request& request);

}  // namespace modebench::engine
