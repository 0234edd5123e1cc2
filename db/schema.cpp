#include "db/schema.hpp"

#include <fmt/core.h>

#include <array>

namespace modebench::db {
namespace {

// The names that start with stored_ are internal. Users read the other tables and the views.
constexpr const char* tables_1 = R"sql(
CREATE TABLE runs (
  run INTEGER PRIMARY KEY AUTOINCREMENT, bench TEXT NOT NULL, started_at TEXT NOT NULL, ended_at TEXT,
  clock TEXT NOT NULL, cycle_ns INTEGER NOT NULL, cycles INTEGER NOT NULL DEFAULT 0, seed NOT NULL,
  outcome TEXT NOT NULL DEFAULT 'running', who TEXT, version TEXT NOT NULL, last_seq INTEGER NOT NULL DEFAULT 0);
CREATE TABLE files (run INTEGER NOT NULL, role TEXT NOT NULL, path TEXT NOT NULL, text TEXT NOT NULL);
CREATE TABLE settings (run INTEGER NOT NULL, option TEXT NOT NULL, value TEXT NOT NULL);
CREATE TABLE units (
  run INTEGER NOT NULL, unit TEXT NOT NULL, placement TEXT NOT NULL, link TEXT NOT NULL, serial_number TEXT,
  software_version TEXT);
CREATE TABLE campaigns (
  campaign INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, bench TEXT NOT NULL, description TEXT,
  path TEXT NOT NULL, who TEXT, submitted_at TEXT NOT NULL, started_at TEXT, ended_at TEXT,
  outcome TEXT NOT NULL DEFAULT 'queued');
CREATE TABLE cases (
  campaign INTEGER NOT NULL, number INTEGER NOT NULL, name TEXT NOT NULL, description TEXT, parameters TEXT,
  signals TEXT NOT NULL, run INTEGER, outcome TEXT NOT NULL DEFAULT 'queued', detail TEXT, verdict_seq INTEGER,
  PRIMARY KEY (campaign, number));

CREATE TABLE stored_signals (
  run INTEGER NOT NULL, signal TEXT NOT NULL, id INTEGER NOT NULL, type TEXT NOT NULL, unit TEXT,
  PRIMARY KEY (run, signal)) WITHOUT ROWID;
CREATE INDEX stored_signals_by_name ON stored_signals (signal);

CREATE TABLE stored_events (
  run INTEGER NOT NULL, seq INTEGER NOT NULL, cycle INTEGER NOT NULL, kind TEXT NOT NULL, cause_seq INTEGER,
  component TEXT, name TEXT, detail TEXT, status TEXT, who TEXT, action TEXT, request_id TEXT,
  last_mode TEXT, previous_target TEXT, next_target TEXT,
  PRIMARY KEY (run, seq)) WITHOUT ROWID;
CREATE INDEX stored_outcomes ON stored_events (run, cause_seq) WHERE kind = 'outcome';

CREATE TABLE stored_packets (
  run INTEGER NOT NULL, seq INTEGER NOT NULL, cycle INTEGER NOT NULL, link TEXT NOT NULL, direction TEXT NOT NULL,
  bytes BLOB NOT NULL, cause_seq INTEGER, protocol TEXT NOT NULL, spacewire_header BLOB,
  PRIMARY KEY (run, seq)) WITHOUT ROWID;

-- The samples of one cycle share one seq.
CREATE TABLE stored_cycles (
  run INTEGER NOT NULL, seq INTEGER NOT NULL, cycle INTEGER NOT NULL, PRIMARY KEY (run, seq)) WITHOUT ROWID;

-- Ties bench time to UTC: at the start, and wherever the two have parted, as after a pause.
CREATE TABLE stored_clock (
  run INTEGER NOT NULL, cycle INTEGER NOT NULL, unix_ns INTEGER NOT NULL, PRIMARY KEY (run, cycle)) WITHOUT ROWID;

-- What a replay needs besides the records. server/bench/wire/tape.hpp lists the kinds.
CREATE TABLE stored_tape (
  run INTEGER NOT NULL, position INTEGER NOT NULL, cycle INTEGER NOT NULL, kind TEXT NOT NULL, subject TEXT NOT NULL,
  number INTEGER NOT NULL, bytes BLOB, PRIMARY KEY (run, position)) WITHOUT ROWID;

-- data is a JSON array with a value for each cycle from first_cycle, or an object whose keys are "CYCLE" or
-- "CYCLE:PACKET", counted from first_cycle and first_packet. A tiny real x is [x * 2^240], which SQLite reads exactly.
CREATE TABLE stored_blocks (
  run INTEGER NOT NULL, id INTEGER NOT NULL, first_cycle INTEGER NOT NULL, last_cycle INTEGER NOT NULL,
  first_packet INTEGER, low REAL, high REAL, data TEXT NOT NULL);
CREATE INDEX stored_blocks_by_signal ON stored_blocks (run, id, last_cycle);

-- The samples that are not in a block yet.
CREATE TABLE stored_tail (
  run INTEGER NOT NULL, id INTEGER NOT NULL, position INTEGER NOT NULL, cycle INTEGER NOT NULL, value,
  packet_seq INTEGER, PRIMARY KEY (run, id, position)) WITHOUT ROWID;
)sql";

constexpr const char* views_1 = R"sql(
CREATE VIEW stored_timed AS
  SELECT e.*, e.cycle * r.cycle_ns AS time_ns, {utc} AS utc FROM stored_events e JOIN runs r USING (run);
CREATE VIEW stored_block_samples AS
  SELECT b.run, b.id, b.last_cycle, b.first_cycle + CAST(j.key AS INTEGER) AS cycle,
    CASE j.type WHEN 'array' THEN json_extract(j.value, '$[0]') / (1 << 60) / (1 << 60) / (1 << 60) / (1 << 60)
      ELSE j.atom END AS value,
    CASE WHEN instr(j.key, ':') THEN b.first_packet + CAST(substr(j.key, instr(j.key, ':') + 1) AS INTEGER)
      END AS packet_seq
  FROM stored_blocks b, json_each(b.data) j;

CREATE VIEW transitions AS
  SELECT run, seq, cycle, time_ns, component, last_mode, previous_target, next_target, status, cause_seq, utc
  FROM stored_timed WHERE kind = 'transition';
CREATE VIEW errors AS
  SELECT run, seq, cycle, time_ns, component, name AS error, detail, cause_seq, utc
  FROM stored_timed WHERE kind = 'error';
CREATE VIEW verdicts AS
  SELECT run, seq, cycle, time_ns, who, name, status AS outcome, detail, cause_seq, utc
  FROM stored_timed WHERE kind = 'verdict';
CREATE VIEW commands AS
  SELECT c.run, c.seq, c.cycle, c.time_ns, c.who, c.action, c.component, c.name AS command, c.detail AS arguments,
    coalesce(o.status, c.status) AS outcome, o.detail AS reason, o.cycle AS outcome_cycle, c.request_id, c.cause_seq,
    c.utc
  FROM stored_timed c LEFT JOIN stored_events o ON o.run = c.run AND o.seq = {last_outcome}
  WHERE c.kind = 'command';
CREATE VIEW notes AS
  SELECT run, seq, cycle, time_ns, who, json_extract(detail, '$.text') AS text, utc
  FROM stored_timed WHERE kind = 'command' AND action = 'note';
CREATE VIEW faults AS
  SELECT c.run, c.seq, c.cycle, c.time_ns, c.who, c.component AS target, c.name AS fault, c.detail AS parameters,
    coalesce(o.status, c.status) AS outcome,
    (SELECT cycle FROM stored_events INDEXED BY stored_outcomes
      WHERE kind = 'outcome' AND run = c.run AND cause_seq = c.seq AND status = 'active') AS start_cycle,
    CASE WHEN o.status IN ('ended', 'cleared') THEN o.cycle END AS end_cycle, c.request_id, c.utc,
    (SELECT count(*) FROM stored_events INDEXED BY stored_outcomes
      WHERE kind = 'outcome' AND run = c.run AND cause_seq = c.seq AND status = 'hit') AS hits
  FROM stored_timed c LEFT JOIN stored_events o ON o.run = c.run AND o.seq = {last_outcome}
  WHERE c.kind = 'fault';
CREATE VIEW fault_hits AS
  SELECT run, seq, cycle, time_ns, cause_seq AS fault_seq, component AS link, name AS fault, detail, utc
  FROM stored_timed WHERE kind = 'outcome' AND status = 'hit';
CREATE VIEW packets AS
  SELECT run, e.seq, e.cycle, e.cycle * r.cycle_ns AS time_ns, e.link, e.direction, e.bytes, e.cause_seq, {utc} AS utc,
    e.protocol, e.spacewire_header
  FROM stored_packets e JOIN runs r USING (run);
CREATE VIEW signals AS SELECT run, signal, type, unit FROM stored_signals;
CREATE VIEW samples AS
  SELECT s.run, s.signal, e.cycle, e.cycle * r.cycle_ns AS time_ns, e.value, e.packet_seq, {utc} AS utc
  FROM stored_signals s CROSS JOIN runs r ON r.run = s.run
    CROSS JOIN stored_block_samples e ON e.run = s.run AND e.id = s.id
  UNION ALL
  SELECT s.run, s.signal, e.cycle, e.cycle * r.cycle_ns, e.value, e.packet_seq, {utc}
  FROM stored_signals s CROSS JOIN runs r ON r.run = s.run CROSS JOIN stored_tail e ON e.run = s.run AND e.id = s.id;
)sql";

constexpr const char* utc_1 = R"sql((
    SELECT strftime('%Y-%m-%dT%H:%M:%fZ', (k.unix_ns + (e.cycle - k.cycle) * r.cycle_ns) / 1e9, 'unixepoch')
    FROM stored_clock k WHERE k.run = e.run AND k.cycle <= e.cycle ORDER BY k.cycle DESC LIMIT 1))sql";

constexpr const char* last_outcome_1 = R"sql((
    SELECT max(seq) FROM stored_events INDEXED BY stored_outcomes
    WHERE kind = 'outcome' AND run = c.run AND cause_seq = c.seq AND status != 'hit'))sql";

constexpr const char* stages_2 = R"sql(
-- Commands and stages have no modes, and keep their particulars in last_mode, as JSON.
CREATE INDEX stored_stages ON stored_events (run, cause_seq) WHERE kind = 'stage';
CREATE VIEW stages AS
  SELECT run, seq, cycle, time_ns, cause_seq AS command_seq, component, name AS command, status AS stage,
    action AS result, last_mode ->> 'step' AS step, last_mode ->> 'code' AS code, last_mode ->> 'code_name' AS code_name,
    last_mode ->> 'details' AS details, last_mode ->> 'remark' AS remark, last_mode ->> 'packet_seq' AS packet_seq, utc
  FROM stored_timed WHERE kind = 'stage';
DROP VIEW commands;
CREATE VIEW commands AS
  SELECT c.run, c.seq, c.cycle, c.time_ns, c.who, c.action, c.component, c.name AS command, c.detail AS arguments,
    coalesce(o.status, c.status) AS outcome, o.detail AS reason, o.cycle AS outcome_cycle, c.request_id, c.cause_seq,
    c.utc, c.last_mode AS options
  FROM stored_timed c LEFT JOIN stored_events o ON o.run = c.run AND o.seq = {last_outcome}
  WHERE c.kind = 'command';
)sql";

}  // namespace

std::span<const std::string> migrations() {
  static const std::array scripts{
      tables_1 + fmt::format(fmt::runtime(views_1), fmt::arg("utc", utc_1), fmt::arg("last_outcome", last_outcome_1)),
      fmt::format(fmt::runtime(stages_2), fmt::arg("last_outcome", last_outcome_1))};
  return scripts;
}

std::int64_t check_format(const Connection& connection, std::span<const std::string> scripts) {
  const std::int64_t format = connection.integer("PRAGMA user_version");
  if (connection.integer("PRAGMA application_id") != application_id || format < 1) {
    throw Error(Failure::invalid, "NOT_A_LOG", connection.path() + " is not a modebench log");
  }
  if (format > std::ssize(scripts)) {
    throw Error(Failure::invalid, "NEWER_LOG",
                fmt::format("{} has log format {}, and this program knows only up to {}", connection.path(), format,
                            scripts.size()));
  }
  return format;
}

void migrate(const Connection& connection, std::span<const std::string> scripts) {
  const std::int64_t format = connection.integer("PRAGMA page_count") == 0 ? 0 : check_format(connection, scripts);
  if (format == std::ssize(scripts)) return;
  const Transaction transaction(connection, "BEGIN IMMEDIATE");
  for (const std::string& script : scripts.subspan(format)) connection.execute(script);
  connection.execute(
      fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", application_id, scripts.size()));
  transaction.commit();
}

}  // namespace modebench::db
