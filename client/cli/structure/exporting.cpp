#include <fmt/core.h>

#include "client/cli/process.hpp"
#include "client/cli/structure/verbs.hpp"
#include "client/cli/verbs.hpp"
#include "server/bench/setup.hpp"
#include "server/verify/promela/export.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::cli {

Exit export_file(const Options& options, const verify::ScopeChanges& changes) {
  if (options.format != "promela") {
    if (!options.constants.empty() || !changes.name.empty() || changes.faults)
      misuse("--set, --scope and --faults go with --format promela");
    if (options.log.ends_with(".yaml")) misuse("a bench file is exported with --format promela");
    return export_log(options);
  }
  if (options.packets || !options.signals.empty() || options.run != 0 || options.json)
    misuse("--signals, --packets, --run and --json are for a log, not for --format promela");
  const bench::Setup setup =
      bench::load_bench(read_text_file(options.log, limits::yaml_file_bytes), {parse_assignments(options.constants)});
  const std::vector<model::CheckScope> scopes = verify::chosen_scopes(*setup.model, changes);
  if (scopes.size() > 1) {
    verify::require_exportable_kinds(*setup.model);
    misuse("choose one of the bench's scopes with --scope: " + join(model::names_of(scopes)));
  }
  const verify::PromelaExport result = verify::export_promela(*setup.model, scopes.front());
  for (const std::string& each : result.left_out) fmt::print(stderr, "warning: left out: {}\n", printable(each));
  fmt::print("{}", result.text);
  return Exit::good;
}

}  // namespace modebench::cli
