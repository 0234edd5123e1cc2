#include "db/query.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace modebench::db {
namespace {

constexpr std::array public_names{"runs",       "files",   "settings", "units",    "signals", "transitions",
                                  "errors",     "samples", "packets",  "commands", "faults",  "verdicts",
                                  "fault_hits", "notes",   "cases",    "stages"};

int authorize(void* /*context*/, int action, const char* first, const char* /*second*/, const char* /*database*/,
              const char* /*view*/) {
  if (action == SQLITE_ATTACH || action == SQLITE_DETACH || action == SQLITE_TRANSACTION || action == SQLITE_SAVEPOINT)
    return SQLITE_DENY;
  // Most pragmas change a setting, and some of those reach the whole process.
  if (action == SQLITE_PRAGMA)
    return lower_case(first) == "table_info" || lower_case(first) == "table_list" ? SQLITE_OK : SQLITE_DENY;
  return SQLITE_OK;
}

[[noreturn]] void reject(const std::string& cause) { throw Error(Failure::invalid, "BAD_QUERY", cause); }

constexpr const char* only_reading = "a query can only read the log";

}  // namespace

Query::Query(const std::string& path, const std::string& sql, RunId run, std::function<bool()> should_stop)
    : reader_(path), should_stop_(std::move(should_stop)), statement_(nullptr, sqlite3_finalize) {
  const Connection& connection = reader_.connection();
  if (run != 0) {
    run = reader_.run(run).run;
    for (const char* name : public_names)
      connection.execute(fmt::format("CREATE TEMP VIEW {0} AS SELECT * FROM main.{0} WHERE run = {1}", name, run));
  }
  sqlite3_set_authorizer(connection.handle(), authorize, nullptr);
  if (should_stop_) {
    constexpr int instructions = 10'000;
    const auto ask = [](void* self) { return static_cast<Query*>(self)->should_stop_() ? 1 : 0; };
    sqlite3_progress_handler(connection.handle(), instructions, ask, this);
  }

  for (const char* rest = sql.c_str(); *rest != '\0';) {
    sqlite3_stmt* prepared = nullptr;
    if (sqlite3_prepare_v2(connection.handle(), rest, -1, &prepared, &rest) != SQLITE_OK) fail();
    if (prepared == nullptr) continue;
    const bool second = statement_ != nullptr;
    statement_.reset(prepared);
    if (second) reject("a query is one SQL statement");
    if (sqlite3_stmt_readonly(prepared) == 0) reject(only_reading);
  }
  if (!statement_) reject("the query is empty");
  for (int column = 0; column < sqlite3_column_count(statement_.get()); ++column) {
    columns_.push_back(storable(sqlite3_column_name(statement_.get(), column)));
  }
}

Query::~Query() = default;

bool Query::next(std::vector<Datum>& row) {
  const int status = sqlite3_step(statement_.get());
  if (status == SQLITE_DONE) return false;
  if (status != SQLITE_ROW) fail();
  row.clear();
  for (int column = 0; column < std::ssize(columns_); ++column) row.push_back(column_datum(statement_.get(), column));
  return true;
}

void Query::fail() const {
  sqlite3* const handle = reader_.connection().handle();
  const int code = sqlite3_errcode(handle);
  if (code == SQLITE_INTERRUPT) throw Error(Failure::exhausted, "QUERY_TOO_SLOW", "the query took too long");
  if (code == SQLITE_AUTH || code == SQLITE_READONLY) reject(only_reading);
  if (code != SQLITE_ERROR && code != SQLITE_TOOBIG && code != SQLITE_MISMATCH) throw reader_.connection().failure();
  std::string message = sqlite3_errmsg(handle);
  constexpr std::string_view no_table = "no such table: ";
  if (message.starts_with(no_table)) {
    message +=
        suggestion(message.substr(no_table.size()), std::vector<std::string>(public_names.begin(), public_names.end()));
  }
  reject("SQL: " + message);
}

}  // namespace modebench::db
