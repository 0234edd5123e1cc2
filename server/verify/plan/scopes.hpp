#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "server/model/checking.hpp"
#include "server/model/model.hpp"

namespace modebench::verify {

/// What the command line changes in the file's scopes.
struct ScopeChanges {
  std::string name;  ///< of the one scope that is wanted; empty for all
  std::optional<model::Timing> timing;
  std::optional<model::Reals> reals;
  std::optional<std::int64_t> faults;
  /// For a command, or a component's mode requests and resets; for all that the scope has if the name is empty.
  std::vector<std::pair<std::string, std::int64_t>> uses;
};

/// At least one. Throws Error for a name that the bench or a scope lacks.
std::vector<model::CheckScope> chosen_scopes(const model::Model& model, const ScopeChanges& changes);

}  // namespace modebench::verify
