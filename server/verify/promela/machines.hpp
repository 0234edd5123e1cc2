#pragma once

#include <functional>

#include "server/verify/promela/draft.hpp"

namespace modebench::verify::promela {

/// SPIN's parser gives up at 10,000 options in one choice, and the verifier's compiler takes minutes well before.
inline constexpr std::size_t most_options = 8000;

/// Binds each combination of the parameters' values in turn. `visit` gets a label such as `door.move(to = OPEN)`.
void for_each_binding(Draft& draft, const model::Component& machine, const model::Event& event,
                      const std::function<void(const std::string&)>& visit);

/// A machine's own step: at most one of its events.
void write_events(Draft& draft, const model::Component& machine, Script& cycle);

/// Counts `count` more options. Reports it and gives false if the model then has too many.
bool has_room(Draft& draft, Wide count, const model::Location& where, const std::string& what);

}  // namespace modebench::verify::promela
