// `modebench check`.

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "client/cli/checking/counterexample_file.hpp"
#include "client/cli/checking/findings.hpp"
#include "client/cli/checking/verbs.hpp"
#include "client/cli/setups.hpp"
#include "server/verify/plan/scopes.hpp"

namespace modebench::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t megabyte = 1'000'000;

template <typename Choice>
std::optional<Choice> choice_named(const std::string& word, std::span<const std::string_view> names) {
  if (word.empty()) return std::nullopt;
  return static_cast<Choice>(std::ranges::find(names, word) - names.begin());
}

verify::ScopeChanges changes_of(const CheckOptions& own) {
  verify::ScopeChanges changes{own.scope, choice_named<model::Timing>(own.timing, timing_names),
                               choice_named<model::Reals>(own.reals, reals_names), own.faults};
  for (const std::string& word : own.uses) {
    const std::size_t sign = word.find('=');
    const auto uses = parse_integer(word.substr(sign + 1));
    if (!uses || *uses < 0 || *uses > CheckOptions::most_uses || sign == 0)
      misuse(fmt::format("--uses: '{}' is not N or NAME=N, with N from 0 to {}", word, CheckOptions::most_uses));
    changes.uses.emplace_back(sign == std::string::npos ? "" : word.substr(0, sign), *uses);
  }
  return changes;
}

verify::Budget budget_of(const CheckOptions& own, const std::string& title) {
  constexpr std::chrono::minutes usual_time{10};
  constexpr std::chrono::hours longest_time{24 * 365};
  const Clock::time_point start = Clock::now();
  const auto show = [title, start, next = std::chrono::seconds(2)](const verify::Progress& progress) mutable {
    const auto spent = std::chrono::floor<std::chrono::seconds>(Clock::now() - start);
    if (spent < next) return;
    next = spent + std::clamp(spent / 4, std::chrono::seconds(2), std::chrono::seconds(60));
    fmt::print(stderr, "{}: {} states up to cycle {}, {} MB, {} s\n", title, progress.states, progress.cycle,
               progress.memory / megabyte, spent.count());
  };
  return {.threads = static_cast<unsigned>(own.threads.value_or(std::max(1U, std::thread::hardware_concurrency()))),
          .deadline = start + std::min<Duration>(own.time_limit.value_or(usual_time), longest_time),
          .memory = own.megabytes ? static_cast<std::size_t>(*own.megabytes) * megabyte : verify::usual_memory_limit(),
          .progress = show};
}

}  // namespace

Exit check(const Options& options, const CheckOptions& own) {
  const bench::Setup setup = load_setups(options, false).front();
  const model::Model& model = *setup.model;
  const std::vector<model::CheckScope> scopes = verify::chosen_scopes(model, changes_of(own));
  if (!own.campaign.empty()) check_counterexample_path(own.campaign);

  std::vector<verify::Finding> findings;
  std::string written;
  for (const model::CheckScope& scope : scopes) {
    verify::Finding& finding =
        findings.emplace_back(verify::check(model, scope, budget_of(own, title_of(model, scope.name))));
    if (finding.counterexample) try_counterexample(setup, *finding.counterexample);
    const bool writes = finding.counterexample && !own.campaign.empty() && written.empty();
    if (writes) write_counterexample(written = own.campaign, model, *finding.counterexample);
    if (options.json) continue;
    fmt::print("{}{}", findings.size() > 1 ? "\n" : "", finding_text(model, finding, writes ? written : ""));
    (void)std::fflush(stdout);
  }
  if (options.json) fmt::print("{}\n", findings_json(model, findings, written));
  if (!options.json && findings.size() > 1) fmt::print("\n{}", findings_text(findings));
  const verify::Result worst = std::ranges::max(findings, {}, &verify::Finding::result).result;
  if (worst == verify::Result::ok) return Exit::good;
  return worst == verify::Result::violation ? Exit::verdict_failed : Exit::incomplete;
}

}  // namespace modebench::cli
