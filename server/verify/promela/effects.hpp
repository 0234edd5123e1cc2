#pragma once

#include "server/verify/promela/draft.hpp"

namespace modebench::verify::promela {

/// What an event or a command does, with its parameters bound. A model error is an assertion, which ends the search, so
/// nothing has to be undone.
Script write_effects(Draft& draft, const model::Effects& effects);

}  // namespace modebench::verify::promela
