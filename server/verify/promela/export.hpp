#pragma once

#include <string>
#include <vector>

#include "server/model/checking.hpp"
#include "server/model/model.hpp"

namespace modebench::verify {

struct PromelaExport {
  std::string text;
  std::vector<std::string> left_out;  ///< what a check decides and SPIN is not asked, each in a sentence
};

/// Throws LoadError with each component that is no machine.
void require_exportable_kinds(const model::Model& model);

/// A bench of machines as one process, in which a cycle is one atomic step. It has the states of an exact check within
/// the scope, and an assertion fails where that check finds a violation. Throws LoadError with all that has no exact
/// translation.
PromelaExport export_promela(const model::Model& model, const model::CheckScope& scope);

}  // namespace modebench::verify
