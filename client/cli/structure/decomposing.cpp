#include <fmt/core.h>

#include "client/cli/process.hpp"
#include "client/cli/structure/verbs.hpp"
#include "server/bench/setup.hpp"
#include "server/verify/decompose/decompose.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::cli {
namespace {

verify::PartRequest parse_part(const std::string& word) {
  const std::size_t equals = word.find('=');
  if (equals == std::string::npos) misuse(fmt::format("--part: '{}' is not NAME=VARIABLE,VARIABLE", word));
  verify::PartRequest part{word.substr(0, equals)};
  for (const std::string& each : split(word.substr(equals + 1), ',')) part.variables.emplace_back(trim(each));
  return part;
}

/// A module's text is not rewritten, so one that reaches into the machine by name would no longer find its way.
void require_that_it_loads(const std::string& path, const std::string& text) {
  try {
    bench::load_bench({path, text});
  } catch (const model::LoadError& error) {
    throw Error(Failure::invalid, "BAD_PARTITION",
                "with these parts the bench would not load: " + error.diagnostics().front().message);
  }
}

std::string straddle_json(const verify::Straddle& straddle) {
  return fmt::format(R"({{"where": {}, "event": {}, "kind": {}, "text": {}, "parts": {}, "cause": {}, "hint": {}}})",
                     json_string(straddle.where.text()), json_string(straddle.event), json_string(straddle.kind),
                     json_string(straddle.text), json_array(straddle.parts), json_string(straddle.cause),
                     json_string(straddle.hint));
}

std::string straddle_text(const verify::Straddle& straddle) {
  std::string subject = fmt::format("the {} '{}' of {}", straddle.kind, straddle.text, straddle.event);
  if (straddle.kind == "operation") subject = "the operation " + straddle.event;
  if (straddle.kind == "call") subject = "what " + straddle.event + " calls";
  return printable(fmt::format("{}: {} {}", straddle.where.text(), subject, straddle.cause)) + "\n  " +
         printable(straddle.hint);
}

}  // namespace

Exit decompose(const Options& options, const DecomposeOptions& own) {
  std::vector<verify::PartRequest> parts;
  parts.reserve(own.parts.size());
  for (const std::string& word : own.parts) parts.push_back(parse_part(word));
  const std::string& path = options.bench_files.front();
  const bench::Setup setup = bench::load_bench(read_text_file(path, limits::yaml_file_bytes));
  const verify::Decomposition result = verify::decompose(*setup.model, own.machine, parts);
  const bool is_split = result.straddles.empty();
  if (is_split) require_that_it_loads(path, result.bench);

  std::vector<std::string> items;
  items.reserve(result.straddles.size());
  for (const verify::Straddle& each : result.straddles)
    items.push_back(options.json ? straddle_json(each) : straddle_text(each));
  if (options.json) {
    fmt::print("{{\"result\": \"{}\", \"bench\": {}, \"straddles\": [{}]}}\n", is_split ? "ok" : "violation",
               is_split ? json_string(result.bench) : "null", join(items));
  } else if (is_split) {
    fmt::print("{}", result.bench);
  } else {
    // Stdout is meant for the new file.
    fmt::print(stderr, "{}\n", join(items, "\n"));
  }
  return is_split ? Exit::good : Exit::verdict_failed;
}

}  // namespace modebench::cli
