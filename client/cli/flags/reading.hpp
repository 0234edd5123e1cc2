#pragma once

#include "client/cli/flags/structure.hpp"
#include "client/cli/flags/verb.hpp"
#include "client/cli/verbs.hpp"

namespace modebench::cli {

inline void add_reading(Verbs& verbs) {
  Options& options = verbs.options;
  verbs.group("Logs");
  Verb verb = verbs.add("runs", list_runs, "List the runs");
  verb.log_from("LOG", "The log file");
  verb.text("--bench", options.bench, "NAME", "Only those of this bench");
  verb.json();

  verb = verbs.add("log", list_records, "List transitions, errors and other records");
  verb.log_from("LOG", "The log file");
  verb.filter();
  verb.number("--limit", options.limit, 1, "At most so many");
  verb.format({"table", "csv", "json", "jsonl"}, "table unless given");
  verb.json();

  verb = verbs.add("why", why, "Follow a record back to its first cause");
  verb.log_from("LOG_AND_SEQ", "The log file, and the record's seq");
  verb.run();
  verb.json();

  verb = verbs.add("query", query, "Run a read-only SQL statement");
  verb.log_from("LOG_AND_SQL", "The log file, and the statement");
  verb.number("--run", options.run, 1, "See this run alone");
  verb.format({"table", "csv", "json", "jsonl"}, "table unless given");
  verb.json();

  auto& scope = verbs.own<verify::ScopeChanges>();
  verb = verbs.add(
      "export", [&scope](const Options& given) { return export_file(given, scope); },
      "Print a log's signals, a row a cycle, or its space packets; or a bench as Promela");
  verb.text("FILE", options.log, "", "The log file, or for promela the bench file")->required();
  CLI::Option* const packets = verb.flag("--packets", options.packets, "The space packets, in place of signals");
  verb.signals("The columns; a * at the end matches the rest")->excludes(packets);
  verb.list("--link", options.components, "Only the packets of these links")->needs(packets);
  verb.direction("Unless given, in for raw and both for pcap")->needs(packets);
  verb.run();
  verb.format({"table", "csv", "json", "jsonl", "raw", "pcap", "promela"},
              "Unless given, csv for signals and raw for packets");
  verb.texts("--set", options.constants, "NAME=VALUE", "Overrides a constant of the bench");
  add_scope_flags(verb, scope);
  verb.json();
}

}  // namespace modebench::cli
