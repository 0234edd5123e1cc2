#include "server/bench/run/run_info.hpp"

#include <fmt/core.h>

#include "support/version.hpp"

namespace modebench::bench {
namespace {

std::vector<db::RunInfo::File> files_of(const Setup& setup, const RunOptions& options) {
  std::vector<db::RunInfo::File> files{{"bench", setup.model->file.path, setup.model->file.text}};
  for (const TextFile& file : setup.model->imports) files.push_back({"import", file.path, file.text});
  if (setup.wiring.file) files.push_back({"wiring", setup.wiring.file->path, setup.wiring.file->text});
  files.insert(files.end(), options.files.begin(), options.files.end());
  for (const LoadedDictionary& each : setup.dictionaries) {
    for (const TextFile& file : each.files) files.push_back({"dictionary", file.path, file.text});
  }
  return files;
}

const char* clock_of(const RunOptions& options) { return options.virtual_time ? "virtual" : "real"; }

}  // namespace

db::RunInfo describe_run(const Setup& setup, const RunOptions& options) {
  const model::Model& model = *setup.model;
  db::RunInfo info{.bench = model.name,
                   .clock = clock_of(options),
                   .cycle_ns = model.cycle.count(),
                   .seed = options.seed,
                   .who = options.caller.who,
                   .version = version(),
                   .files = files_of(setup, options),
                   .settings = options.settings,
                   .signals = describe_signals(setup)};
  for (const auto& [name, value] : model.overrides)
    info.settings.push_back({"--set", fmt::format("{}={}", name, value)});
  for (const Wiring::Unit& unit : setup.wiring.units) {
    info.units.push_back({model.components[unit.component].name, name_of(unit.placement),
                          setup.wiring.links[unit.link].name, unit.serial_number, unit.software_version});
  }
  return info;
}

void seal_setup(const Setup& setup, const RunOptions& options, Scribe& scribe) {
  for (const db::RunInfo::File& file : files_of(setup, options))
    scribe.tape({taped::setup_seal, file.role + " file", 0, seal_of(file.text)});
  std::string rest = fmt::format("{} {} {}", clock_of(options), setup.model->cycle.count(), options.seed);
  for (const auto& [name, value] : setup.model->overrides) rest += fmt::format(" {}={}", name, value);
  scribe.tape({taped::setup_seal, "clock, cycle, seed or --set", 0, seal_of(rest)});
}

}  // namespace modebench::bench
