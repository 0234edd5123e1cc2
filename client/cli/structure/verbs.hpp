#pragma once

#include <string>
#include <vector>

#include "client/cli/options.hpp"

/// The verbs that work on the structure of a bench's machines.
namespace modebench::cli {

struct DecomposeOptions {
  std::string machine;
  std::vector<std::string> parts;
};

Exit decompose(const Options& options, const DecomposeOptions& own);

}  // namespace modebench::cli
