#include "client/cli/checking/findings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace modebench::cli {
namespace {

using verify::Counterexample;
using verify::Finding;
using verify::Scene;

constexpr std::array result_names{"ok", "incomplete", "violation"};
constexpr std::array verdict_names{"holds", "undecided", "violated"};
constexpr std::array warning_names{"deadlock", "dead_event", "unreachable_mode", "never_triggered",
                                   "possible_violation"};
constexpr std::array warning_titles{"deadlock", "never fired", "never reached", "never triggered",
                                    "broken if the timers are not counted, but no run was found that does so"};

template <typename Names, typename Choice>
std::string name_in(const Names& names, Choice choice) {
  return std::string(names.at(static_cast<std::size_t>(choice)));
}

std::string first_few(std::vector<std::string> names) {
  constexpr std::size_t most = 24;
  if (names.size() <= most) return join(names);
  const std::size_t more = names.size() - most;
  names.resize(most);
  return fmt::format("{} and {} more", join(names), more);
}

std::string labelled(const std::string& label, const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += fmt::format("  {:<11}{}\n", text.empty() ? label : "", printable(line));
  return text;
}

std::string scene_text(const model::Model& model, const Scene& scene) {
  std::vector<std::string> lines;
  lines.reserve(scene.stimuli.size() + scene.events.size() + scene.changes.size());
  for (const std::string& each : scene.stimuli) lines.push_back("> " + each);
  for (const std::string& each : scene.events) lines.push_back(each);
  for (const Scene::Change& each : scene.changes)
    lines.push_back(fmt::format("  {}: {} -> {}", each.signal, each.from, each.to));
  std::string head = fmt::format("{:>7}  {:>9}", scene.cycle, format_time((model.cycle * scene.cycle).count()));
  std::string text;
  for (const std::string& line : lines) {
    text += fmt::format("{}  {}\n", head, printable(line));
    head.assign(head.size(), ' ');
  }
  return text;
}

std::string story_text(const model::Model& model, const Counterexample& found, const std::string& campaign) {
  std::string text = fmt::format("\nA shortest counterexample has {} cycle(s):\n", found.cycles);
  for (const Scene& scene : found.start) text += scene_text(model, scene);
  if (found.omitted > 0) text += fmt::format("    ... and {} more cycles in which something changes\n", found.omitted);
  for (const Scene& scene : found.end) text += scene_text(model, scene);
  text += fmt::format("{}: {}\n", found.violation.property, printable(found.violation.detail));
  if (!found.unreproduced.empty()) {
    text += fmt::format("NOT REPRODUCED: {}\n", printable(found.unreproduced));
  } else {
    text += fmt::format("A run on emulated units reproduces it in {} cycle(s).\n", found.script.cycles);
  }
  return text + (campaign.empty() ? "With --campaign FILE it is written as a campaign.\n"
                                  : fmt::format("To run it: modebench test {} --db runs.db\n", printable(campaign)));
}

std::string scene_json(const Scene& scene) {
  std::vector<std::string> changes;
  changes.reserve(scene.changes.size());
  for (const Scene::Change& each : scene.changes)
    changes.push_back(
        fmt::format("{}: [{}, {}]", json_string(each.signal), json_string(each.from), json_string(each.to)));
  return fmt::format(R"({{"cycle": {}, "stimuli": {}, "events": {}, "changes": {{{}}}}})", scene.cycle,
                     json_array(scene.stimuli), json_array(scene.events), join(changes));
}

std::string text_or_null(const std::string& text) { return text.empty() ? "null" : json_string(text); }

std::string counterexample_json(const Counterexample& found, const std::string& scope, const std::string& campaign) {
  std::vector<std::string> steps;
  steps.reserve(found.start.size() + found.end.size());
  for (const Scene& scene : found.start) steps.push_back(scene_json(scene));
  for (const Scene& scene : found.end) steps.push_back(scene_json(scene));
  return fmt::format(R"({{"cycles": {}, "property": {}, "detail": {}, "scope": {}, "reproduced": {}, "why_not": {}, )"
                     R"("campaign": {}, "campaign_cycles": {}, "omitted_steps": {}, "steps": [{}]}})",
                     found.cycles, json_string(found.violation.property), json_string(found.violation.detail),
                     text_or_null(scope), found.unreproduced.empty(), text_or_null(found.unreproduced),
                     text_or_null(campaign), found.script.cycles, found.omitted, join(steps));
}

std::string warning_json(const verify::Warning& warning) {
  return fmt::format(R"({{"kind": "{}", "subject": {}}})", name_in(warning_names, warning.kind),
                     json_string(warning.subject));
}

std::string scope_json(const Finding& finding) {
  std::vector<std::string> properties;
  properties.reserve(finding.properties.size());
  for (const auto& [name, verdict] : finding.properties)
    properties.push_back(fmt::format(R"({}: "{}")", json_string(name), name_in(verdict_names, verdict)));
  std::vector<std::string> warnings;
  std::ranges::transform(finding.warnings, std::back_inserter(warnings), warning_json);
  return fmt::format(
      R"({{"name": {}, "result": "{}", "states": {}, "depth": {}, "time": "{}", "reals": "{}", "tried": {}, )"
      R"("abstractions": {}, "reasons": {}, "properties": {{{}}}, "warnings": [{}]}})",
      text_or_null(finding.scope), name_in(result_names, finding.result), finding.states, finding.depth,
      name_in(timing_names, finding.timing), name_in(reals_names, finding.reals), json_array(finding.tried),
      json_array(finding.abstractions), json_array(finding.reasons), join(properties), join(warnings));
}

}  // namespace

std::string title_of(const model::Model& model, const std::string& scope) {
  return words({printable(model.name), scope}, ", scope ");
}

std::string finding_text(const model::Model& model, const Finding& finding, const std::string& campaign) {
  std::string text = fmt::format("{}: {}, {} states to a depth of {} cycles, time {}\n", title_of(model, finding.scope),
                                 name_in(result_names, finding.result), finding.states, finding.depth,
                                 name_in(timing_names, finding.timing));
  text += labelled("because", finding.reasons) + labelled("tried", finding.tried) +
          labelled("abstracted", finding.abstractions);
  for (const auto verdict : {verify::Verdict::holds, verify::Verdict::undecided, verify::Verdict::violated}) {
    std::vector<std::string> names;
    for (const auto& [name, its] : finding.properties) {
      if (its == verdict) names.push_back(name);
    }
    if (!names.empty()) text += labelled(name_in(verdict_names, verdict), {first_few(names)});
  }
  for (std::size_t kind = 0; kind < warning_titles.size(); ++kind) {
    std::vector<std::string> subjects;
    for (const verify::Warning& each : finding.warnings) {
      if (static_cast<std::size_t>(each.kind) == kind) subjects.push_back(each.subject);
    }
    if (!subjects.empty()) text += labelled("warning", {name_in(warning_titles, kind) + ": " + first_few(subjects)});
  }
  return finding.counterexample ? text + story_text(model, *finding.counterexample, campaign) : text;
}

std::string findings_text(const std::vector<Finding>& findings) {
  std::vector<std::string> results;
  results.reserve(findings.size());
  for (const Finding& each : findings) results.push_back(each.scope + " " + name_in(result_names, each.result));
  return fmt::format("in all: {} ({})\n",
                     name_in(result_names, std::ranges::max(findings, {}, &Finding::result).result), join(results));
}

std::string findings_json(const model::Model& model, const std::vector<Finding>& findings,
                          const std::string& campaign) {
  std::int64_t states = 0;
  std::vector<std::string> scopes;
  std::string counterexample;
  for (const Finding& each : findings) {
    states += each.states;
    scopes.push_back(scope_json(each));
    if (each.counterexample && counterexample.empty())
      counterexample = counterexample_json(*each.counterexample, each.scope, campaign);
  }
  return fmt::format(R"({{"result": "{}", "states": {}, "bench": {}, "counterexample": {}, "scopes": [{}]}})",
                     name_in(result_names, std::ranges::max(findings, {}, &Finding::result).result), states,
                     json_string(model.name), counterexample.empty() ? "null" : counterexample, join(scopes));
}

}  // namespace modebench::cli
