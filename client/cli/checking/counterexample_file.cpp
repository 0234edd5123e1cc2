#include "client/cli/checking/counterexample_file.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "client/cli/process.hpp"
#include "server/campaign/station/station.hpp"
#include "server/verify/check/campaign_text.hpp"
#include "support/descriptor.hpp"

namespace modebench::cli {
namespace {

/// A longer one has only been rehearsed, since its log would be large.
constexpr std::int64_t longest_trial = 100'000;

db::CaseRow run_only_case(bench::Setup setup, const std::string& text) {
  setup.wiring = bench::load_wiring(*setup.model);
  db::Log log;
  campaign::Station station(std::move(setup), log);
  station.submit({campaign::load_campaign({"campaign", text}, station.vocabulary(), nullptr), {"check"}, true});
  db::CaseRow row;
  for (std::uint64_t commits = 0; row.outcome.empty() || !db::is_final(row.outcome);) {
    log.await_commit(commits, std::chrono::seconds(1));
    commits = log.commits();
    log.read([&](const db::Connection& connection) {
      db::Statement cases(connection, "SELECT outcome, coalesce(detail, '') FROM cases");
      if (cases.step()) row = {.outcome = cases.text(0), .detail = cases.text(1)};
    });
  }
  return row;
}

}  // namespace

void try_counterexample(bench::Setup setup, verify::Counterexample& found) {
  if (!found.unreproduced.empty() || found.script.cycles > longest_trial) return;
  const std::string text = verify::campaign_text(*setup.model, found, setup.model->file.path);
  const std::string& property = found.violation.property;
  try {
    const db::CaseRow row = run_only_case(std::move(setup), text);
    // A model error is named after its component, which the verdict gives apart.
    const bool is_named = row.detail.find(property.substr(property.rfind('.') + 1)) != std::string::npos;
    if (row.outcome == "failed" && (is_named || found.cycles == 0)) return;
    found.unreproduced = row.outcome == "passed"
                             ? "its campaign passes, since a link is not the mailbox for which it was taken"
                             : "its campaign ends for another reason: " + row.detail.substr(0, row.detail.find('\n'));
  } catch (const std::exception& error) {
    found.unreproduced = fmt::format("its campaign cannot be run as it is: {}", error.what());
  }
}

void check_counterexample_path(const std::string& path) {
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::absolute(path, ignored).parent_path();
  if (!std::filesystem::is_directory(folder, ignored))
    misuse(fmt::format("--campaign: there is no folder {}", folder.string()));
  if (!std::filesystem::exists(path, ignored) || std::filesystem::file_size(path, ignored) == 0) return;
  std::string start(verify::campaign_heading.size(), '\0');
  if (std::filesystem::is_regular_file(path, ignored)) std::ifstream(path).read(start.data(), std::ssize(start));
  if (start != verify::campaign_heading)
    misuse(fmt::format("--campaign: {} is there already, and is not a counterexample; it was left as it is", path));
}

void write_counterexample(const std::string& path, const model::Model& model, const verify::Counterexample& found) {
  const std::filesystem::path bench =
      std::filesystem::proximate(model.file.path, std::filesystem::absolute(path).parent_path());
  std::ofstream file(path, std::ios::binary);
  file << verify::campaign_text(model, found, bench.string());
  file.close();
  if (!file) throw Error(Failure::broken, "BAD_OUTPUT", fmt::format("cannot write {}: {}", path, system_message()));
}

}  // namespace modebench::cli
