#include <fmt/core.h>
#include <unistd.h>

#include <array>

#include "client/cli/process.hpp"
#include "client/cli/structure/verbs.hpp"
#include "server/bench/setup.hpp"
#include "server/verify/refinement/refinement.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::cli {
namespace {

using verify::Claim;
using verify::Refinement;

Claim claim_of(const std::vector<std::string>& files, const RefinesOptions& own) {
  std::optional<Claim> claim;
  if (files.size() == 1) claim = verify::read_claim(read_text_file(files.front(), limits::yaml_file_bytes));
  if (files.size() == 2) claim = {.where = {files.back()}, .concrete = {files.front()}, .abstract = {files.back()}};
  if (!claim) misuse("give a refinement file, or the concrete bench and then the abstract one");
  for (const std::string& text : own.glue)
    claim->glue.push_back({"", {text, [](std::size_t offset) { return model::Location{"--glue", 1, offset + 1}; }}});
  for (const std::string& name : own.hidden) claim->hidden.push_back({name, {"--hide"}});
  claim->matches_events = claim->matches_events || own.matches_events;
  return *claim;
}

void load_sides(Claim& claim, const std::map<std::string, std::string>& constants) {
  const auto load = [](Claim::Side& side) {
    side.model = bench::load_bench(read_text_file(side.path, limits::yaml_file_bytes), {side.constants}).model;
  };
  std::vector<std::string> known;
  for (Claim::Side* side : {&claim.concrete, &claim.abstract}) {
    load(*side);
    for (const auto& [name, text] : side->model->constants) {
      known.push_back(name);
      if (constants.contains(name)) side->constants[name] = constants.at(name);
    }
    if (!constants.empty()) load(*side);
  }
  for (const auto& [name, text] : constants) model::index_of(name, known, "constant of either side");
}

const char* result_word(const Refinement& found) {
  return std::array{"ok", "violation", "incomplete"}.at(static_cast<std::size_t>(found.result));
}

void print_refinement_json(const Refinement& found) {
  std::vector<std::string> steps;
  steps.reserve(found.counterexample.size());
  for (const Refinement::Step& step : found.counterexample)
    steps.push_back(
        fmt::format(R"({{"events": {}, "changes": {}}})", json_array(step.events), json_array(step.changes)));
  const std::string counterexample = fmt::format(R"({{"cycles": {}, "steps": [{}], "reasons": {}}})", steps.size(),
                                                 join(steps), json_array(found.reasons));
  fmt::print(R"({{"result": "{}", "states": {}, "cause": {}, "counterexample": {}, "glue": {}, "new_events": {}, )"
             R"("scope": {}, "warnings": {}}})"
             "\n",
             result_word(found), found.states, found.cause.empty() ? "null" : json_string(found.cause),
             found.result == Refinement::Result::violation ? counterexample : "null", json_array(found.glue),
             json_array(found.new_events), json_array(found.scope), json_array(found.warnings));
}

void print_refinement(const Claim& claim, const Refinement& found) {
  const auto print = [](const std::string& start, const std::vector<std::string>& lines) {
    for (const std::string& line : lines) fmt::print("{}{}\n", start, printable(line));
  };
  print("glue: ", found.glue);
  if (!found.new_events.empty()) print("new events: ", {join(found.new_events)});
  print("scope: ", found.scope);
  print("warning: ", found.warnings);
  std::size_t cycle = 0;
  for (const Refinement::Step& step : found.counterexample) {
    print(fmt::format("cycle {}: ", ++cycle), {step.events.empty() ? "no event" : join(step.events)});
    print("    ", step.changes);
  }
  const std::string verdict = found.result == Refinement::Result::ok
                                  ? claim.concrete.model->name + " refines " + claim.abstract.model->name
                                  : found.cause;
  const bool has_count = found.result != Refinement::Result::violation;
  print("", {fmt::format("{}: {}{}", result_word(found), verdict,
                         has_count ? fmt::format(" ({} states)", found.states) : "")});
  print("    ", found.reasons);
}

}  // namespace

Exit refines(const Options& options, const RefinesOptions& own) {
  Claim claim = claim_of(options.bench_files, own);
  load_sides(claim, parse_assignments(options.constants));
  verify::ScopeChanges changes = own.scope;
  if (changes.name.empty()) changes.name = claim.concrete.scope;
  verify::RefinementLimits bounds{own.time_limit, static_cast<std::size_t>(own.memory_megabytes) << 20U};
  if (isatty(STDERR_FILENO) == 1)
    bounds.progress = [](std::size_t states) { fmt::print(stderr, "{} states\r", states); };

  const Refinement found =
      verify::check_refinement(claim, verify::chosen_scopes(*claim.concrete.model, changes), bounds);
  if (options.json) {
    print_refinement_json(found);
  } else {
    print_refinement(claim, found);
  }
  return std::array{Exit::good, Exit::verdict_failed, Exit::incomplete}.at(static_cast<std::size_t>(found.result));
}

}  // namespace modebench::cli
