#pragma once

#include <optional>

#include "server/engine/step.hpp"

namespace modebench::engine {

/// What the unit's emulation would send for the field now; no value if it leaves the field out.
/// None, and reported as a model error, if the field cannot carry it.
std::optional<Value> emulated_value(Step& step, const model::Component& device, const model::TelemetryField& field);

/// Sends an emulated unit's telemetry, if that is due.
void report(Step& step, const model::Component& device);

}  // namespace modebench::engine
