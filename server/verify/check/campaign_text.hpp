#pragma once

#include <string>

#include "server/model/model.hpp"
#include "server/verify/check/counterexample.hpp"

namespace modebench::verify {

inline constexpr std::string_view campaign_heading = "# A counterexample from `modebench check`.";

/// A campaign of one case, which fails on a bench that has the flaw. `bench` is the path as the campaign is to give it.
std::string campaign_text(const model::Model& model, const Counterexample& found, const std::string& bench);

}  // namespace modebench::verify
