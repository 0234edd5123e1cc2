#include "server/bench/replay/replayer.hpp"

#include <fmt/core.h>

#include "server/bench/input_feed.hpp"

namespace modebench::bench {
namespace {

constexpr const char* replay_setting = "--replay";

/// An error may have struck in the middle of a cycle. It must then strike again, and the run go on to its end.
void run_cycle(Run& run, const db::RunRow& logged) {
  try {
    run.cycle();
  } catch (const std::exception&) {
    if (logged.outcome != "error" || run.cycles() != logged.cycles) throw;
  }
}

/// What the run was told as it ended. Whether it has failed is for it to find out again.
std::string ending_of(const StoredRun& stored) {
  return stored.is_unfinished() || stored.row.outcome == "failed" ? "stopped" : stored.row.outcome;
}

}  // namespace

const Setup& Replayer::setup_of(const StoredRun& stored) {
  if (!loaded_ || !loaded_->from.loads_like(stored))
    loaded_ = {stored, options_.other_bench ? stored.load_instead(*options_.other_bench) : stored.load()};
  return loaded_->setup;
}

RunOptions Replayer::options_of(const StoredRun& stored) const {
  RunOptions options{.virtual_time = stored.row.clock == "virtual", .seed = stored.row.seed, .caller = {options_.who}};
  for (const StoredRun::File& file : stored.files) {
    if (!file.is_of_setup()) options.files.push_back({file.role, file.content.path, file.content.text});
  }
  for (const db::RunInfo::Setting& setting : stored.settings) {
    if (setting.option != "--set" && setting.option != replay_setting) options.settings.push_back(setting);
  }
  // So that nobody takes the new run for one on the equipment.
  options.settings.push_back({replay_setting, fmt::format("run {} of {}", stored.row.run, log_->connection().path())});
  return options;
}

Replayer::Execution Replayer::execute(const StoredRun& stored, db::Log& out) {
  const Setup& setup = setup_of(stored);
  const bool is_exact = !options_.other_bench;
  std::optional<InputFeed> feed;
  if (const TextFile* const input = stored.file("input"))
    feed.emplace(*setup.model, *input, stored.setting("--time-column"));
  TapePlayer tape(log_->connection(), stored.row.run);
  Understudy callers(log_->connection(), stored.row.run, tape, is_exact);
  RunOptions options = options_of(stored);
  options.past = &tape;

  Run run(setup, options, out);
  while (true) {
    if (feed) feed->feed(run);
    callers.act(run);
    const bool has_strayed = is_exact && (run.last_seq() > stored.row.last_seq || !callers.refusals().empty());
    if (has_strayed || run.cycles() >= stored.row.cycles) break;
    tape.next_cycle();
    run_cycle(run, stored.row);
  }
  const Seq before_finish = run.last_seq();
  run.finish(ending_of(stored));
  return {run.id(), before_finish, callers.refusals()};
}

ReplayResult Replayer::replay(db::RunId run) {
  const db::Connection& source = log_->connection();
  const db::Transaction snapshot(source);
  const StoredRun stored(*log_, run);
  ReplayResult result{stored.row, stored.version};
  // A run's row reaches the disk before its first records.
  const auto lacks = [&](const char* table) {
    return source.integer(fmt::format("SELECT 1 FROM {} WHERE run = {}", table, stored.row.run)) == 0;
  };
  if (stored.is_unfinished() && stored.row.last_seq == no_seq && lacks("stored_tape")) return result;

  std::optional<db::Log> scratch;
  db::Log& out = options_.out != nullptr ? *options_.out : scratch.emplace();
  const Execution done = execute(stored, out);
  result.refusals = done.refusals;
  if (!scratch) result.kept_as = done.run;
  out.read([&](const db::Connection& again) {
    if (!options_.other_bench) {
      const bool may_go_on = stored.is_unfinished() || stored.row.outcome == "error";
      result.mismatch = first_mismatch({&source, stored.row.run}, {&again, done.run}, may_go_on);
      return;
    }
    using enum db::Kind;
    DeedFilter filter{.kinds = {transition, error, command, outcome, stage, verdict, packet}, .only_violations = true};
    std::vector<Deed> logged = read_deeds(source, stored.row.run, filter);
    if (stored.is_unfinished()) filter.last_seq = done.before_finish;
    result.divergences = compare_deeds(std::move(logged), read_deeds(again, done.run, filter), {});
  });
  return result;
}

}  // namespace modebench::bench
