#include <filesystem>

#include "adapters/dictionary/dictionary.hpp"
#include "adapters/dictionary/mib/commands.hpp"
#include "adapters/dictionary/mib/telemetry.hpp"
#include "support/error.hpp"

namespace modebench::adapters {

std::shared_ptr<const Dictionary> load_mib(std::span<const TextFile> tables) {
  auto program = std::make_shared<dictionary::Program>();
  mib::Tables read(tables);
  mib::Telemetry(read, *program).compile();
  mib::Commands(read, *program).compile();
  program->warnings = read.take_warnings();

  const std::string folder = tables.empty() ? "" : std::filesystem::path(tables.front().path).parent_path().string();
  const std::string cause = program->warnings.empty() ? "" : "; the first warning is " + program->warnings.front();
  if (program->packets.empty()) program->no_root = folder + ": pid.dat is missing or gives no packet" + cause;
  if (program->packets.empty() && program->commands.empty())
    throw Error(Failure::invalid, "BAD_FILE", program->no_root + ", and ccf.dat gives no command");
  return std::make_shared<const Dictionary>(std::move(program));
}

}  // namespace modebench::adapters
