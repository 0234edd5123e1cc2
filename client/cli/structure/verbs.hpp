#pragma once

#include <string>
#include <vector>

#include "client/cli/options.hpp"
#include "server/verify/plan/scopes.hpp"

/// The verbs that work on the structure of a bench's machines.
namespace modebench::cli {

struct DecomposeOptions {
  std::string machine;
  std::vector<std::string> parts;
};

struct RefinesOptions {
  std::vector<std::string> glue;
  std::vector<std::string> hidden;
  bool matches_events = false;
  verify::ScopeChanges scope;
  std::optional<Duration> time_limit = std::chrono::minutes(10);
  std::int64_t memory_megabytes = 2048;
};

/// A bench as Promela, or else what `export_log` does.
Exit export_file(const Options& options, const verify::ScopeChanges& changes);
Exit refines(const Options& options, const RefinesOptions& own);
Exit decompose(const Options& options, const DecomposeOptions& own);

}  // namespace modebench::cli
