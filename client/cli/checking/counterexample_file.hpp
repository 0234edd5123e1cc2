#pragma once

#include "server/bench/setup.hpp"
#include "server/verify/check/counterexample.hpp"

/// A counterexample as a campaign.
namespace modebench::cli {

/// Runs it as `modebench test` would, bytes and all, and labels it if it does not fail for its own reason.
void try_counterexample(bench::Setup setup, verify::Counterexample& found);

/// Throws Error if there is a file that is not an earlier counterexample.
void check_counterexample_path(const std::string& path);
void write_counterexample(const std::string& path, const model::Model& model, const verify::Counterexample& found);

}  // namespace modebench::cli
