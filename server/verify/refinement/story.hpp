#pragma once

#include "server/verify/refinement/refinement.hpp"
#include "server/verify/refinement/sides.hpp"

namespace modebench::verify {

Refinement::Step tell_step(const View& view, const model::Store& before, const model::Store& after,
                           const Happening& happening);

/// Why the abstract side, in the state `from`, can neither stand still nor take a cycle to follow the concrete step.
/// `from` is one of `fitting` such states. The glue has the concrete side's new state.
std::vector<std::string> tell_failure(Sides& sides, const Happening& concrete, std::string_view from,
                                      std::size_t fitting);

}  // namespace modebench::verify
