#pragma once

#include <span>

#include "server/engine/step.hpp"

namespace modebench::engine {

/// Makes the assignments and sends the commands, all or none. False after a model error.
bool apply(Step& step, const model::Component& owner, std::span<const model::Assignment> assignments,
           std::span<const model::Send> sends, Seq cause);

/// As above, after its calls, which are undone too by a model error or a broken contract (calls.cpp).
/// An event's parameters are the workspace's.
bool apply_with_calls(Step& step, const model::Component& owner, const model::Effects& effects, Seq cause);

/// All but its resets and requests.
inline bool apply(Step& step, const model::Component& owner, const model::Effects& effects, Seq cause) {
  return effects.calls.empty() ? apply(step, owner, effects.assignments, effects.sends, cause)
                               : apply_with_calls(step, owner, effects, cause);
}

/// With `only`, just that unit's part of it. False if a command could not be made.
bool send_safing_sequence(Step& step, Seq cause, ComponentId only = no_id);

}  // namespace modebench::engine
