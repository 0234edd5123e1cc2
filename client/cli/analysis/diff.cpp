#include <fmt/core.h>

#include "client/cli/analysis/listing.hpp"
#include "client/cli/analysis/verbs.hpp"
#include "server/bench/analysis/run_diff.hpp"
#include "server/bench/run/orders.hpp"

namespace modebench::cli {
namespace {

using bench::Contrast;
using bench::RunDiff;
using bench::SignalGap;

constexpr Sides diff_sides{"A", "B"};

[[noreturn]] void misuse_diff(const std::string& cause) { throw Error(Failure::invalid, "USAGE", cause); }

/// 0 is the latest.
std::pair<db::RunId, db::RunId> chosen_runs(const db::Reader& first, bool has_one_log,
                                            const std::vector<std::string>& given) {
  const auto number = [](const std::string& word) {
    const auto run = parse_integer(word);
    if (!run || *run < 1 || *run > INT64_MAX) misuse_diff(fmt::format("--runs: '{}' is not a run's number", word));
    return static_cast<db::RunId>(*run);
  };
  if (given.size() == 2) return {number(given[0]), number(given[1])};
  if (!given.empty()) misuse_diff("--runs takes two runs, such as 3,7");
  if (!has_one_log) return {0, 0};
  const db::RunId last = first.run(0).run;
  const db::RunId before = first.connection().integer(fmt::format("SELECT max(run) FROM runs WHERE run < {}", last));
  if (before == 0) misuse_diff(first.connection().path() + " has only one run; name a second log");
  return {before, last};
}

bench::DiffOptions diff_options(const Options& options, const AnalysisOptions& own) {
  using enum db::Kind;
  bench::DiffOptions chosen{.leeway = {own.tolerance.value_or(Duration{}), own.margin},
                            .kinds = {transition, error, command, outcome, stage, fault, verdict},
                            .signals = options.signals.empty() ? std::vector<std::string>{"*"} : options.signals};
  std::vector<std::string> parts{"setup", "signals"};
  for (const db::Kind kind : chosen.kinds) parts.emplace_back(db::name_of(kind));
  for (const std::string& part : own.ignored) {
    model::index_of(part, parts, "part that --ignore takes");
    if (part == "signals" && !options.signals.empty()) misuse_diff("give --signals or --ignore signals, not both");
    if (part == "signals") chosen.signals.clear();
    if (part == "setup") chosen.compares_setup = false;
    std::erase_if(chosen.kinds, [&](db::Kind kind) { return db::name_of(kind) == part; });
  }
  return chosen;
}

std::string shown(const std::string& text) { return text.empty() ? "-" : text; }

/// Of a record if there is one, since signals mostly follow from those. Empty if nothing differs over time.
std::string first_divergence(const RunDiff& found) {
  const SignalGap* const gap = found.signals.empty() ? nullptr : &found.signals.front();
  if (!found.records.empty() && (gap == nullptr || found.records.front().deed().time_ns <= gap->time_ns)) {
    const bench::Divergence& first = found.records.front();
    return fmt::format("at {}: {}", format_time(first.deed().time_ns), describe_divergence(first, diff_sides));
  }
  if (gap == nullptr) return "";
  return printable(fmt::format("at {}: {} is {} in A and {} in B", format_time(gap->time_ns), gap->signal,
                               shown(to_text(gap->left)), shown(to_text(gap->right))));
}

/// If the records differ in nothing but their times, by how much at most; otherwise zero.
Duration largest_shift(const RunDiff& found) {
  Duration largest{};
  for (const auto& [left, right] : found.records) {
    if (!left || !right || left->time_ns == right->time_ns) return {};
    largest = std::max(largest, Duration(std::abs(left->time_ns - right->time_ns)));
  }
  return largest;
}

void print_diff(const RunDiff& found, std::size_t limit) {
  const auto contrast_row = [](const Contrast& each) -> std::vector<std::string> {
    return {each.what, shown(each.left), shown(each.right)};
  };
  const auto gap_row = [](const SignalGap& each) -> std::vector<std::string> {
    return {each.signal, format_time(each.time_ns), shown(to_text(each.left)), shown(to_text(each.right))};
  };
  if (const std::string first = first_divergence(found); !first.empty()) fmt::print("they part {}\n", first);
  print_items({"SET-UP", "A", "B"}, found.setup, contrast_row, limit);
  print_items({"ENDING", "A", "B"}, found.ending, contrast_row);
  print_divergences(found.records, diff_sides, limit);
  if (const Duration shift = largest_shift(found); shift.count() > 0)
    fmt::print("both have all these records, up to {} apart; see --tolerance\n", format_duration(shift));
  print_items({"SIGNAL", "FROM", "A", "B"}, found.signals, gap_row, limit);
  if (!found.differs()) fmt::print("no difference\n");
}

void print_diff_json(const RunDiff& found, db::RunId left, db::RunId right, std::size_t limit) {
  const auto contrast_json = [](const Contrast& each) {
    return bench::to_json({{"what", each.what}, {"a", each.left}, {"b", each.right}});
  };
  const auto gap_json = [](const SignalGap& each) {
    return bench::to_json({{"signal", each.signal}, {"time_ns", each.time_ns}, {"a", each.left}, {"b", each.right}});
  };
  const std::string first = first_divergence(found);
  fmt::print(R"({{"differs": {}, "a": {}, "b": {}, "first": {}, "setup": {}, "ending": {}, "record_count": {}, )"
             R"("records": {}, "signal_count": {}, "signals": {}}})"
             "\n",
             found.differs(), left, right, first.empty() ? "null" : json_string(first),
             json_items(found.setup, contrast_json), json_items(found.ending, contrast_json), found.records.size(),
             divergences_json(found.records, diff_sides, limit), found.signals.size(),
             json_items(found.signals, gap_json, limit));
}

}  // namespace

Exit diff(const Options& options, const AnalysisOptions& own) {
  if (options.words.size() > 2) misuse_diff("diff takes one log or two; pick the runs with --runs A,B");
  const bench::DiffOptions chosen = diff_options(options, own);
  const db::Reader left_log(options.words.front());
  const db::Reader right_log(options.words.back());
  const db::Transaction left_snapshot(left_log.connection());
  const db::Transaction right_snapshot(right_log.connection());
  const auto [left_run, right_run] = chosen_runs(left_log, options.words.size() == 1, own.runs);
  const bench::StoredRun left(left_log, left_run);
  const bench::StoredRun right(right_log, right_run);
  const RunDiff found = bench::diff_runs({&left_log, &left}, {&right_log, &right}, chosen);
  if (options.json) {
    print_diff_json(found, left.row.run, right.row.run, own.limit);
  } else {
    fmt::print("A is run {} of {}, and B run {} of {}\n", left.row.run, printable(options.words.front()), right.row.run,
               printable(options.words.back()));
    print_diff(found, own.limit);
  }
  return found.differs() ? Exit::verdict_failed : Exit::good;
}

}  // namespace modebench::cli
