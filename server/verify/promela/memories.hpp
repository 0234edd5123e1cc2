#pragma once

#include <span>

#include "server/verify/promela/draft.hpp"

namespace modebench::verify::promela {

/// Declares what `old` and `held` remember, and gives the statements that bring it up to date once a cycle has been
/// judged. It starts as it is after cycle 0.
Script write_memories(Draft& draft, std::span<const model::Memory> memories);

}  // namespace modebench::verify::promela
