#include "adapters/dictionary/files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "adapters/dictionary/mib/tables.hpp"
#include "support/error.hpp"

namespace modebench::adapters {
namespace {

[[noreturn]] void reject_dictionary(const std::string& path, std::string_view cause) {
  throw Error(Failure::invalid, "BAD_FILE", fmt::format("{}: {}", path, cause));
}

/// In the order of their names.
std::vector<std::string> paths_in(const std::string& folder, std::error_code& problem) {
  std::vector<std::string> paths;
  for (std::filesystem::directory_iterator entry(folder, problem), end; !problem && entry != end;
       entry.increment(problem))
    paths.push_back(entry->path());
  std::ranges::sort(paths);
  return paths;
}

}  // namespace

std::vector<TextFile> read_dictionary(const std::string& path) {
  std::error_code problem;
  if (!std::filesystem::is_directory(path, problem)) {
    if (mib::is_table(path)) reject_dictionary(path, "this is one table of a MIB; name the folder that holds them all");
    return {read_text_file(path, most_dictionary_bytes)};
  }
  const std::vector<std::string> paths = paths_in(path, problem);
  if (problem) reject_dictionary(path, problem.message());
  std::vector<TextFile> tables;
  std::size_t bytes = 0;
  for (const std::string& each : paths) {
    if (!mib::is_table(each)) continue;
    bytes += tables.emplace_back(read_text_file(each, most_dictionary_bytes)).text.size();
    if (bytes > most_dictionary_bytes)
      reject_dictionary(path,
                        fmt::format("its tables are larger than the limit of {} MiB", most_dictionary_bytes >> 20U));
  }
  if (!tables.empty()) return tables;
  const auto below = std::ranges::find_if(
      paths, [&](const std::string& each) { return std::ranges::any_of(paths_in(each, problem), mib::is_table); });
  reject_dictionary(path, "this folder has no table of a MIB, such as pid.dat or ccf.dat" +
                              (below == paths.end() ? "" : fmt::format("; did you mean '{}'?", *below)));
}

std::shared_ptr<const Dictionary> load_dictionary(const std::string& path, std::span<const TextFile> files,
                                                  const std::string& root) {
  if (files.front().path == path) return load_xtce(files.front(), root);
  if (!root.empty()) reject_dictionary(path, "a MIB has no root container to name");
  return load_mib(files);
}

}  // namespace modebench::adapters
