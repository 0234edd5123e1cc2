#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/model/checking.hpp"
#include "server/model/model.hpp"

namespace modebench::verify {

/// All the values of a type; nothing if it has more than `most`, or they cannot be listed.
std::optional<std::vector<Value>> values_of(const model::Type& type, std::size_t most);

/// Those that the scope lists, or else as above, and no value too for an input that starts without one.
std::optional<std::vector<Value>> values_of(const model::Model& model, const model::InputScope& input,
                                            std::size_t most);

/// As in `door.move(to = OPEN)`.
std::string call_text(const std::string& name, const model::Event& event, std::span<const Value> parameters);

/// The nearest place to an event that the model remembers.
model::Location place_of(const model::Component& machine, const model::Event& event);

}  // namespace modebench::verify
