#pragma once

#include <cmath>

#include "client/cli/analysis/verbs.hpp"
#include "client/cli/flags/verb.hpp"

namespace modebench::cli {

inline void add_analysis(Verbs& verbs) {
  Options& options = verbs.options;
  auto& own = verbs.own<AnalysisOptions>();
  const auto with_own = [&own](auto verb) { return [&own, verb](const Options& given) { return verb(given, own); }; };
  const char* const at_most = "List at most so many differences of each sort; 20 unless given";
  verbs.group("Analysis");

  Verb verb =
      verbs.add("replay", with_own(replay), "Execute logged runs again, and find the first record that differs");
  verb.text("LOG", options.log, "", "The log file")->required();
  verb.number("--run", options.run, 1, "The run; all unless given");
  verb.text("--bench", own.other_bench, "FILE", "Show where this model would have acted otherwise");
  verb.text("--db", own.out, "FILE", "Keep the new runs in this log");
  verb.number("--limit", own.limit, 1, at_most);
  verb.json();

  verb = verbs.add("diff", with_own(diff), "Compare two runs: set-up, behaviour and signals");
  verb.texts("LOG", options.words, "", "One log file, or two")->required();
  verb.list("--runs", own.runs, "Unless given, the last two of one log, or the latest of each");
  verb.duration("--tolerance", own.tolerance, "How much earlier or later the same may happen", true);
  verb.parsed("--margin", "X", "How far two reals may be apart", [&own](const std::string& word) {
    own.margin = parse_real(word).value_or(-1);
    if (!std::isfinite(own.margin) || own.margin < 0) reject_flag("--margin", word, "a number from 0");
  });
  verb.signals("Compare only these; a * at the end matches the rest");
  verb.list("--ignore", own.ignored,
            "Leave out: setup, signals, transition, error, command, outcome, stage, fault, verdict");
  verb.number("--limit", own.limit, 1, at_most);
  verb.json();

  verb =
      verbs.add("summary", summarise, "Show time in each mode, transitions against deadlines, and what faults led to");
  verb.text("LOG", options.log, "", "The log file")->required();
  verb.run();
  verb.json();
}

}  // namespace modebench::cli
