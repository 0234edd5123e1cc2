// Finds the verb, runs it, and turns what it throws into an exit status.

#include <fmt/core.h>

#include <algorithm>

#include "client/cli/flags/analysis.hpp"
#include "client/cli/flags/campaigns.hpp"
#include "client/cli/flags/checking.hpp"
#include "client/cli/flags/dictionaries.hpp"
#include "client/cli/flags/hosting.hpp"
#include "client/cli/flags/operating.hpp"
#include "client/cli/flags/reading.hpp"
#include "client/cli/flags/reports.hpp"
#include "client/cli/flags/structure.hpp"
#include "client/cli/output.hpp"
#include "server/model/diagnostics.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace modebench::cli {
namespace {

Exit execute(int count, char** arguments) {
  CLI::App app("A hardware-in-the-loop test bench for mode-rich spacecraft and avionics equipment.", "modebench");
  app.set_version_flag("--version", fmt::format("modebench {}", version()));
  app.footer(
      "Exit status: 0 good, 1 a verdict failed, 2 bad input or usage, 3 the bench itself broke, 4 a check is "
      "incomplete.");
  app.require_subcommand(0, 1);
  Verbs verbs(app);
  add_hosting(verbs);
  add_testing(verbs);
  add_checking(verbs);
  add_structure(verbs);
  add_dictionaries(verbs);
  add_reading(verbs);
  add_analysis(verbs);
  add_reports(verbs);
  add_observing(verbs);
  add_control(verbs);
  add_actions(verbs);
  add_waits(verbs);
  add_campaigns(verbs);
  add_leases(verbs);

  if (count > 1 && *arguments[1] != '-' && std::ranges::count(verbs.names, arguments[1]) == 0)
    throw unknown_name(arguments[1], verbs.names, "verb of modebench");
  try {
    app.parse(count, arguments);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? Exit::good : Exit::bad_input;
  }
  if (verbs.chosen != nullptr) return verbs.chosen(verbs.options);
  fmt::print(stderr, "{}", app.help());
  return Exit::bad_input;
}

Exit complain(const std::string& message, Exit status) {
  (void)std::fflush(stdout);
  (void)std::fputs((message + "\n").c_str(), stderr);
  return status;
}

}  // namespace

Exit run_command_line(int count, char** arguments) {
  try {
    const Exit status = execute(count, arguments);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
      return complain("modebench: the output could not be written", Exit::broken);
    return status;
  } catch (const model::LoadError& error) {
    return complain(error.what(), Exit::bad_input);
  } catch (const Error& error) {
    // It has a line for each error, as it would have here.
    if (error.reason() == std::string_view("BAD_REMOTE_FILE"))
      return complain(printable_lines(error.what()), Exit::bad_input);
    const bool ours = error.failure() == Failure::broken || error.failure() == Failure::unavailable;
    return complain("modebench: " + printable(error.what()), ours ? Exit::broken : Exit::bad_input);
  } catch (const std::exception& error) {
    return complain("modebench: " + printable(error.what()), Exit::broken);
  }
}

}  // namespace modebench::cli
