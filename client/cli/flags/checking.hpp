#pragma once

#include "client/cli/checking/verbs.hpp"
#include "client/cli/flags/verb.hpp"

namespace modebench::cli {

inline void add_checking(Verbs& verbs) {
  Options& options = verbs.options;
  auto& own = verbs.own<CheckOptions>();
  verbs.group("Checking");

  const Verb verb = verbs.add(
      "check", [&own](const Options& given) { return check(given, own); },
      "Try every choice, input, command and fault within a scope; exit 4 if that could not be finished");
  verb.parsed("BENCH", "", "The bench file", [&options](const std::string& path) { options.bench_files = {path}; })
      ->required();
  verb.texts("--set", options.constants, "NAME=VALUE", "Overrides a constant");
  verb.text("--scope", own.scope, "NAME", "One of the file's scopes; each in turn unless given");
  verb.text("--time", own.timing, "", "How timers are treated")
      ->check(CLI::IsMember({"auto", "exact", "timed", "untimed"}));
  verb.text("--reals", own.reals, "", "How real numbers are treated")->check(CLI::IsMember({"auto", "exact", "free"}));
  verb.number("--faults", own.faults, 0, "At most so many faults", CheckOptions::most_uses);
  verb.texts("--uses", own.uses, "[NAME=]N", "At most so many uses of a command, or of each");
  verb.number("--threads", own.threads, 1, "One for each core unless given", CheckOptions::most_threads);
  verb.duration("--time-limit", own.time_limit, "For each scope; 10min unless given");
  verb.number("--memory-limit", own.megabytes, 1, "In MB; half of the machine's unless given", INT32_MAX);
  verb.text("--campaign", own.campaign, "FILE", "Write a counterexample here, for `modebench test`");
  verb.json();
}

}  // namespace modebench::cli
