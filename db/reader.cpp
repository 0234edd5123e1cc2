#include "db/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "db/schema.hpp"
#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::db {
namespace {

constexpr const char* select_runs =
    "SELECT run, bench, started_at, ended_at, clock, cycle_ns, cycles, seed, outcome, who, last_seq FROM runs";

// Each gives the leading columns of `select_events`.
constexpr const char* select_packets =
    "SELECT seq, cycle, 'packet' AS kind, cause_seq, link AS component, direction, bytes, protocol FROM stored_packets";
constexpr const char* select_cycles =
    "SELECT seq, cycle, 'samples' AS kind, NULL, NULL AS component FROM stored_cycles";

std::string existing(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored)) return path;
  throw Error(Failure::not_found, "NO_LOG", fmt::format("cannot read the log {}: there is no such file", path));
}

RunRow read_run(const Statement& row) {
  return {row.integer(0), row.text(1),
          row.text(2),    row.text(3),
          row.text(4),    row.integer(5),
          row.integer(6), static_cast<std::uint64_t>(parse_integer(row.text(7)).value_or(0)),
          row.text(8),    row.text(9),
          row.integer(10)};
}

/// Undoes what SQLite's types forced on a value.
Datum restore(const StoredSignal& signal, Datum value) {
  if (const auto* const whole = std::get_if<std::int64_t>(&value); whole != nullptr && signal.type == "bool")
    return *whole != 0;
  const auto* const text = std::get_if<std::string>(&value);
  if (text == nullptr || text->empty() || signal.type == "string" || signal.type == "bytes") return value;
  if (signal.type == "real") return parse_real(*text).value_or(0);
  if (const auto large = parse_integer(*text)) return static_cast<std::uint64_t>(*large);
  return value;
}

std::size_t weight(const Record& record) {
  constexpr std::size_t overhead = 32;
  std::size_t bytes = overhead;
  for (const auto member : EventOf<std::string>::texts) bytes += (record.event.*member).size();
  for (const Sample& sample : record.samples) {
    const auto* const text = std::get_if<std::string>(&sample.value);
    bytes += overhead + sample.signal.size() + (text != nullptr ? text->size() : 0);
  }
  return bytes;
}

/// Keeps the first `count` records, and ends the page there.
void cut(Page& page, std::size_t count) {
  if (page.records.size() <= count) return;
  page.scanned = page.records[count].seq - 1;
  page.records.resize(count);
}

}  // namespace

Record read_record(const Statement& row) {
  const auto kind = static_cast<Kind>(std::ranges::find(kind_names, row.text(2)) - kind_names.begin());
  Record record{row.integer(0), row.integer(1), {kind, row.integer(3)}};
  // SQLite gives NULL for a column that the query does not have.
  int column = 4;
  for (const auto member : EventOf<std::string>::texts) record.event.*member = row.text(column++);
  return record;
}

Reader::Reader(const std::string& path) : connection_(existing(path), Connection::Access::read) {
  check_format(connection_);
}

std::vector<RunRow> Reader::runs(RunId after, std::int64_t limit, const std::string& bench) const {
  Statement select(connection_, fmt::format("{} WHERE run > ? AND ? IN ('', bench) ORDER BY run LIMIT ?", select_runs));
  select.with(after, bench, limit);
  std::vector<RunRow> rows;
  while (select.step()) rows.push_back(read_run(select));
  return rows;
}

RunRow Reader::run(RunId run, const std::string& bench) const {
  Statement select(connection_, fmt::format("{} WHERE run {} ? AND ? IN ('', bench) ORDER BY run DESC", select_runs,
                                            run == 0 ? ">" : "="));
  if (select.with(run, bench).step()) return read_run(select);
  throw Error(Failure::not_found, "UNKNOWN_RUN",
              fmt::format("{} has no run{}{}", connection_.path(), run == 0 ? "" : fmt::format(" {}", run),
                          bench.empty() ? "" : " of " + bench));
}

std::vector<StoredSignal> Reader::signals(RunId run, const std::vector<std::string>& names) const {
  std::vector<StoredSignal> all;
  std::vector<std::string> known;
  Statement select(connection_, "SELECT id, signal, type FROM stored_signals WHERE run = ? ORDER BY id");
  for (select.with(run); select.step();) {
    all.push_back({select.integer(0), select.text(1), select.text(2)});
    known.push_back(all.back().name);
  }
  std::vector<StoredSignal> chosen;
  for (const std::size_t index : select_names(names, known, fmt::format("signal of run {}", run)))
    chosen.push_back(all[index]);
  return chosen;
}

std::vector<Sample> Reader::samples(RunId run, const StoredSignal& signal, std::int64_t first_cycle,
                                    std::int64_t last_cycle) const {
  Statement select(connection_, R"sql(
    SELECT cycle, value, packet_seq FROM stored_block_samples
    WHERE run = ?1 AND id = ?2 AND cycle BETWEEN ?3 AND ?4 AND last_cycle BETWEEN ?3 AND
      coalesce((SELECT min(last_cycle) FROM stored_blocks WHERE run = ?1 AND id = ?2 AND last_cycle >= ?4), ?4)
    UNION ALL
    SELECT cycle, value, packet_seq FROM stored_tail WHERE run = ?1 AND id = ?2 AND cycle BETWEEN ?3 AND ?4)sql");
  std::vector<Sample> found;
  for (select.with(run, signal.id, first_cycle, last_cycle); select.step();) {
    found.push_back({signal.name, select.integer(0), restore(signal, select.datum(1)), select.integer(2)});
  }
  return found;
}

std::vector<std::string> Reader::components(RunId run) const {
  Statement select(connection_, R"sql(
    SELECT substr(signal, 1, instr(signal || '.', '.') - 1) FROM stored_signals WHERE run = ?1
    UNION SELECT unit FROM units WHERE run = ?1 UNION SELECT link FROM units WHERE run = ?1
    UNION SELECT component FROM stored_events WHERE run = ?1 AND component IS NOT NULL)sql");
  std::vector<std::string> names;
  for (select.with(run); select.step();) names.push_back(select.text(0));
  return names;
}

void Reader::add_samples(RunId run, const Filter& filter, std::vector<Record>& records) const {
  std::map<std::int64_t, Record*> by_cycle;
  for (Record& record : records) {
    if (record.event.kind == Kind::samples) by_cycle[record.cycle] = &record;
  }
  if (by_cycle.empty()) return;
  for (const StoredSignal& signal : filter.signals) {
    for (Sample& sample : samples(run, signal, by_cycle.begin()->first, by_cycle.rbegin()->first)) {
      if (const auto found = by_cycle.find(sample.cycle); found != by_cycle.end())
        found->second->samples.push_back(std::move(sample));
    }
  }
  std::erase_if(records, [](const Record& each) { return each.event.kind == Kind::samples && each.samples.empty(); });
}

Page Reader::page(RunId run, Seq after, const Filter& filter, std::size_t limit) const {
  const Transaction snapshot(connection_);
  Page page{this->run(run)};
  page.scanned = std::max(after, page.run.last_seq);
  const std::string kinds = json_array(filter.kinds, name_of);
  const std::string components = json_array(filter.components);

  const auto collect = [&](const char* source, std::size_t most) {
    Statement select(connection_,
                     fmt::format("{} WHERE run = ?1 AND seq > ?2 AND seq <= ?3 AND cycle BETWEEN ?4 AND ?5 "
                                 "AND kind IN (SELECT value FROM json_each(?6)) AND (?7 = '[]' OR kind = 'samples' "
                                 "OR component IN (SELECT value FROM json_each(?7))) ORDER BY seq",
                                 source));
    select.with(page.run.run, after, page.scanned, filter.first_cycle, filter.last_cycle, kinds, components);
    for (std::size_t count = 0; select.step(); ++count) {
      if (count == most) {
        page.scanned = select.integer(0) - 1;
        break;
      }
      page.records.push_back(read_record(select));
    }
  };
  const auto wants = [&](Kind kind) { return std::ranges::find(filter.kinds, kind) != filter.kinds.end(); };
  constexpr std::size_t most_samples = 200'000;
  if (wants(Kind::samples) && !filter.signals.empty())
    collect(select_cycles, std::min(limit, most_samples / filter.signals.size() + 1));
  if (wants(Kind::packet)) collect(select_packets, limit);
  collect(select_events, limit);

  std::erase_if(page.records, [&](const Record& each) { return each.seq > page.scanned; });
  std::ranges::sort(page.records, {}, &Record::seq);
  add_samples(page.run.run, filter, page.records);
  std::size_t count = 0;
  for (std::size_t bytes = 0; count < std::min(limit, page.records.size()) && bytes < limits::page_bytes; ++count) {
    bytes += weight(page.records[count]);
  }
  cut(page, count);
  return page;
}

std::vector<Record> Reader::chain(RunId run, Seq seq, std::size_t limit) const {
  std::vector<Record> records;
  for (Seq next = seq; records.empty() || (next != no_seq && records.size() < limit);
       next = records.back().event.cause) {
    const std::size_t before = records.size();
    for (const char* source : {select_events, select_packets, select_cycles}) {
      Statement select(connection_, fmt::format("{} WHERE run = ? AND seq = ?", source));
      if (select.with(run, next).step()) records.push_back(read_record(select));
    }
    if (records.size() == before)
      throw Error(Failure::not_found, "UNKNOWN_RECORD", fmt::format("run {} has no record {}", run, next));
  }
  if (records.front().event.kind == Kind::samples) add_samples(run, {.signals = signals(run, {"*"})}, records);
  return records;
}

std::vector<Record> Reader::course(RunId run, Seq seq) const {
  Statement select(
      connection_,
      fmt::format("{0} INDEXED BY stored_outcomes WHERE kind = 'outcome' AND run = ?1 AND cause_seq = ?2 UNION ALL "
                  "{0} INDEXED BY stored_stages WHERE kind = 'stage' AND run = ?1 AND cause_seq = ?2 ORDER BY seq",
                  select_events));
  std::vector<Record> records;
  for (select.with(run, seq); select.step();) records.push_back(read_record(select));
  return records;
}

}  // namespace modebench::db
