#pragma once

#include "client/cli/flags/verb.hpp"
#include "client/cli/structure/verbs.hpp"

namespace modebench::cli {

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

inline void add_structure(Verbs& verbs) {
  verbs.group("Structure");
  add_decompose(verbs);
}

}  // namespace modebench::cli
