#pragma once

#include "client/cli/flags/verb.hpp"
#include "client/cli/structure/verbs.hpp"

namespace modebench::cli {

inline void add_scope_flags(const Verb& verb, verify::ScopeChanges& changes) {
  constexpr std::int64_t most_faults = 1'000'000;
  verb.text("--scope", changes.name, "NAME", "One of the scopes of the bench's `check`");
  verb.number("--faults", changes.faults, 0, "At most so many faults", most_faults);
}

inline void add_decompose(Verbs& verbs) {
  Options& options = verbs.options;
  auto& own = verbs.own<DecomposeOptions>();
  const Verb verb = verbs.add(
      "decompose", [&own](const Options& given) { return decompose(given, own); },
      "Split a machine into parts with shared events, or name what straddles them");
  verb.parsed("BENCH", "", "The bench file", [&options](const std::string& path) { options.bench_files = {path}; })
      ->required();
  verb.texts("--part", own.parts, "NAME=A,B",
             "A part and its variables; a * at the end matches the rest, and alone all that is left")
      ->required();
  verb.text("--machine", own.machine, "NAME", "Needed if the variables' names do not tell");
  verb.json();
}

inline void add_refines(Verbs& verbs) {
  Options& options = verbs.options;
  auto& own = verbs.own<RefinesOptions>();
  const Verb verb = verbs.add(
      "refines", [&own](const Options& given) { return refines(given, own); },
      "Check that one machine refines another under a gluing invariant");
  verb.texts("FILES", options.bench_files, "", "A refinement file, or the concrete bench and then the abstract one")
      ->required();
  verb.texts("--glue", own.glue, "CONDITION",
             "Over abstract.NAME and concrete.NAME; variables that none mentions equal their namesakes");
  verb.list("--hide", own.hidden, "Abstract variables, inputs and faults that may have any value");
  verb.flag("--events", own.matches_events, "Each event stands for its namesake, and one without is new");
  verb.texts("--set", options.constants, "NAME=VALUE", "Overrides a constant, on each side that has it");
  add_scope_flags(verb, own.scope);
  verb.duration("--time-limit", own.time_limit,
                "10min unless given; past a limit the result is incomplete, with exit 4");
  verb.number("--memory-limit", own.memory_megabytes, 1, "In MB; 2048 unless given", INT32_MAX);
  verb.json();
}

inline void add_structure(Verbs& verbs) {
  verbs.group("Structure");
  add_refines(verbs);
  add_decompose(verbs);
}

}  // namespace modebench::cli
