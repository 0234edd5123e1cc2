#pragma once

#include "server/verify/check/check.hpp"
#include "server/verify/search/search.hpp"

namespace modebench::verify {

/// The goals that a search of this plan has to follow.
Word goals_of(const Plan& plan);

/// What a search that has run means for all that `scope` asks, some of which its plan may have had to leave out.
Finding judge(Search& search, const model::CheckScope& scope);

}  // namespace modebench::verify
