#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/reader.hpp"
#include "server/bench/setup.hpp"

namespace modebench::bench {

/// How a logged run was set up. Nothing here looks at any file but the log.
class StoredRun {
 public:
  struct File {
    std::string role;
    TextFile content;

    [[nodiscard]] bool is_of_setup() const {
      return role == "bench" || role == "import" || role == "wiring" || role == "dictionary";
    }
  };

  /// Run 0 is the latest. Throws Error if there is no such run.
  StoredRun(const db::Reader& log, db::RunId run);

  /// The first in that role; null if there is none.
  [[nodiscard]] const TextFile* file(std::string_view role) const;
  /// Empty if it was not given.
  [[nodiscard]] std::string setting(std::string_view option) const;
  /// It may lack the records with which a run ends.
  [[nodiscard]] bool is_unfinished() const { return row.outcome == "running" || row.outcome == "interrupted"; }

  /// Throws Error.
  [[nodiscard]] Setup load() const;
  /// Another bench file, with its own dictionaries, in this run's wiring and with its constants. Throws Error.
  [[nodiscard]] Setup load_instead(const TextFile& bench) const;
  /// Whether `load` gives the same for both.
  [[nodiscard]] bool loads_like(const StoredRun& other) const;

  db::RunRow row;
  std::string version;
  std::vector<File> files;
  std::vector<db::RunInfo::Setting> settings;

 private:
  [[nodiscard]] std::map<std::string, std::string> constants() const;
  [[nodiscard]] Setup load_model(std::optional<Duration> cycle) const;
  [[nodiscard]] Setup wired(Setup setup) const;
  [[nodiscard]] bool overrides_cycle() const;
};

}  // namespace modebench::bench
