#include "server/bench/analysis/stored_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <ranges>

#include "support/text.hpp"

namespace modebench::bench {

StoredRun::StoredRun(const db::Reader& log, db::RunId run) : row(log.run(run)) {
  if (row.cycle_ns < 1 || row.cycles < 0 || row.cycles > INT64_MAX / row.cycle_ns)
    throw Error(Failure::invalid, "BAD_LOG", fmt::format("the log gives run {} an impossible length", row.run));
  db::Statement about(log.connection(), "SELECT version FROM runs WHERE run = ?");
  if (about.with(row.run).step()) version = about.text(0);
  db::Statement file(log.connection(), "SELECT role, path, text FROM files WHERE run = ? ORDER BY rowid");
  for (file.with(row.run); file.step();) files.push_back({file.text(0), {file.text(1), file.text(2)}});
  db::Statement given(log.connection(), "SELECT option, value FROM settings WHERE run = ? ORDER BY rowid");
  for (given.with(row.run); given.step();) settings.push_back({given.text(0), given.text(1)});
}

const TextFile* StoredRun::file(std::string_view role) const {
  const auto found = std::ranges::find(files, role, &File::role);
  return found == files.end() ? nullptr : &found->content;
}

std::string StoredRun::setting(std::string_view option) const {
  const auto found = std::ranges::find(settings, option, &db::RunInfo::Setting::option);
  return found == settings.end() ? "" : found->value;
}

std::map<std::string, std::string> StoredRun::constants() const {
  std::map<std::string, std::string> constants;
  for (const auto& [option, value] : settings) {
    const std::size_t equals = value.find('=');
    if (option == "--set") constants[value.substr(0, equals)] = value.substr(equals + 1);
  }
  return constants;
}

Setup StoredRun::load_model(std::optional<Duration> cycle) const {
  const TextFile* const bench = file("bench");
  if (bench == nullptr)
    throw Error(Failure::invalid, "BAD_LOG", fmt::format("the log lacks the bench file of run {}", row.run));
  const auto imported = [&](const std::string& path) {
    for (const auto& [role, content] : files) {
      if (role == "import" && content.path == storable(path)) return TextFile{path, content.text};
    }
    throw Error(Failure::invalid, "BAD_LOG", fmt::format("the log lacks the import {} of run {}", path, row.run));
  };
  return load_bench(
      *bench, {.constants = constants(), .cycle = cycle, .imports = imported}, [&](const std::string& path) {
        std::vector<TextFile> in_folder;
        for (const auto& [role, content] : files) {
          if (role != "dictionary") continue;
          if (content.path == storable(path)) return std::vector<TextFile>{{path, content.text}};
          const std::string inside = std::filesystem::path(path) / std::filesystem::path(content.path).filename();
          const bool is_new = std::ranges::count(in_folder, inside, &TextFile::path) == 0;
          if (is_new && content.path == storable(inside)) in_folder.push_back({inside, content.text});
        }
        if (!in_folder.empty()) return in_folder;
        throw Error(Failure::invalid, "BAD_LOG",
                    fmt::format("the log lacks the dictionary {} of run {}", path, row.run));
      });
}

Setup StoredRun::wired(Setup setup) const {
  const TextFile* const wiring = file("wiring");
  setup.wiring = load_wiring(*setup.model, wiring == nullptr ? std::nullopt : std::optional(*wiring));
  return setup;
}

Setup StoredRun::load() const { return wired(load_model(Duration(row.cycle_ns))); }

bool StoredRun::overrides_cycle() const {
  // Not every way of starting a run notes the flag.
  return !setting("--cycle").empty() || load_model(std::nullopt).model->cycle.count() != row.cycle_ns;
}

Setup StoredRun::load_instead(const TextFile& bench) const {
  const Duration cycle(row.cycle_ns);
  Setup setup = load_bench(bench, {constants(), overrides_cycle() ? std::optional(cycle) : std::nullopt});
  if (setup.model->cycle == cycle) return wired(std::move(setup));
  throw Error(Failure::invalid, "OTHER_CYCLE",
              fmt::format("{} has a cycle of {}, and the inputs of run {} were recorded in cycles of {}", bench.path,
                          format_duration(setup.model->cycle), row.run, format_duration(cycle)));
}

bool StoredRun::loads_like(const StoredRun& other) const {
  auto loaded = std::views::filter(&File::is_of_setup);
  const auto is_same = [](const File& left, const File& right) {
    return left.role == right.role && left.content.path == right.content.path &&
           left.content.text == right.content.text;
  };
  return row.cycle_ns == other.row.cycle_ns && setting("--cycle") == other.setting("--cycle") &&
         constants() == other.constants() && std::ranges::equal(files | loaded, other.files | loaded, is_same);
}

}  // namespace modebench::bench
