#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "db/records.hpp"
#include "db/sqlite.hpp"

namespace modebench::db {

struct RunRow {
  RunId run = 0;
  std::string bench;
  std::string started_at;
  std::string ended_at;
  std::string clock;
  std::int64_t cycle_ns = 0;
  std::int64_t cycles = 0;
  std::uint64_t seed = 0;
  std::string outcome;
  std::string who;
  Seq last_seq = no_seq;
};

struct StoredSignal {
  std::int64_t id = 0;
  std::string name;
  std::string type;
};

struct Sample {
  std::string signal;
  std::int64_t cycle = 0;
  Datum value;
  Seq packet = no_seq;
};

/// A packet has its link as `component`, its direction as `name`, its bytes as `detail` and its protocol as `status`.
struct Record {
  Seq seq = no_seq;
  std::int64_t cycle = 0;
  EventOf<std::string> event;
  std::vector<Sample> samples;
};

inline constexpr const char* select_events =
    "SELECT seq, cycle, kind, cause_seq, component, name, detail, status, who, action, request_id, last_mode, "
    "previous_target, next_target FROM stored_events";
/// Takes a row of `select_events`.
Record read_record(const Statement& row);

struct Filter {
  std::vector<Kind> kinds;
  std::vector<std::string> components;  ///< empty for all; it does not narrow the samples
  std::vector<StoredSignal> signals;
  std::int64_t first_cycle = 0;
  std::int64_t last_cycle = INT64_MAX;
};

struct Page {
  RunRow run;
  std::vector<Record> records;
  Seq scanned = no_seq;  ///< every match up to here has been given; the next page starts after it
};

/// Reads a log, also while it is being written. It never changes the file. One thread at a time may use it.
class Reader {
 public:
  explicit Reader(const std::string& path);

  [[nodiscard]] std::vector<RunRow> runs(RunId after, std::int64_t limit, const std::string& bench = "") const;
  /// Run 0 is the latest, of that bench if one is named. Throws Error if there is none.
  [[nodiscard]] RunRow run(RunId run, const std::string& bench = "") const;

  /// A name that ends in `*` stands for all that start that way. Throws Error for one that matches nothing.
  [[nodiscard]] std::vector<StoredSignal> signals(RunId run, const std::vector<std::string>& names) const;
  /// In the order in which they were taken.
  [[nodiscard]] std::vector<Sample> samples(RunId run, const StoredSignal& signal, std::int64_t first_cycle,
                                            std::int64_t last_cycle) const;
  /// The names that a filter's `components` can match.
  [[nodiscard]] std::vector<std::string> components(RunId run) const;

  [[nodiscard]] Page page(RunId run, Seq after, const Filter& filter, std::size_t limit) const;
  /// The record, its cause, that one's cause, and so on. Throws Error if there is no such record.
  [[nodiscard]] std::vector<Record> chain(RunId run, Seq seq, std::size_t limit) const;
  /// All the outcomes and stages of a command or a fault, in order.
  [[nodiscard]] std::vector<Record> course(RunId run, Seq seq) const;

  [[nodiscard]] const Connection& connection() const { return connection_; }

 private:
  void add_samples(RunId run, const Filter& filter, std::vector<Record>& records) const;

  Connection connection_;
};

}  // namespace modebench::db
