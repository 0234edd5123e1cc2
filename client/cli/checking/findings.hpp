#pragma once

#include <array>
#include <string>
#include <string_view>

#include "server/verify/check/check.hpp"

/// What a check has found, for people and for scripts. `campaign` is the file that was written, if one was.
namespace modebench::cli {

// In the order of their enumerations.
inline constexpr std::array<std::string_view, 4> timing_names{"auto", "exact", "timed", "untimed"};
inline constexpr std::array<std::string_view, 3> reals_names{"auto", "exact", "free"};

std::string title_of(const model::Model& model, const std::string& scope);
std::string finding_text(const model::Model& model, const verify::Finding& finding, const std::string& campaign);
/// A line on all the scopes together.
std::string findings_text(const std::vector<verify::Finding>& findings);
std::string findings_json(const model::Model& model, const std::vector<verify::Finding>& findings,
                          const std::string& campaign);

}  // namespace modebench::cli
