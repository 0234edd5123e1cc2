// A list of steps, and those of them that wait.

#include "server/campaign/file/step_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace modebench::campaign {
namespace {

const std::vector<std::string>& step_kinds() {
  static const std::vector<std::string> kinds{"mode", "send", "set",    "inject", "clear", "reset",
                                              "play", "wait", "expect", "always", "never", "ask",
                                              "note", "arm",  "disarm", "cancel", "verify"};
  return kinds;
}

}  // namespace

std::vector<Step> StepReader::read(const Node* list, Substitution& substitution, Case& owner) {
  substitution_ = &substitution;
  owner_ = &owner;
  std::vector<Step> steps;
  if (list != nullptr && !list->is_list()) read_.error(*list, "expected a list of steps, each after a '-'");
  list = substitution(list);
  if (list == nullptr || substitution.has_failed()) return steps;
  // A list within the list is how an alias brings in several steps.
  for (std::vector waiting(list->items.rbegin(), list->items.rend()); !waiting.empty();) {
    const Node& item = *waiting.back();
    waiting.pop_back();
    waiting.insert(waiting.end(), item.items.rbegin(), item.items.rend());
    if (auto read = item.is_list() ? std::nullopt : step(item)) steps.push_back(std::move(*read));
  }
  return steps;
}

std::optional<Step> StepReader::step(const Node& node) {
  earlier_errors_ = diagnostics_->count();
  std::vector<std::string> found;
  std::ranges::copy_if(step_kinds(), std::back_inserter(found),
                       [&](const std::string& kind) { return node.find(kind) != nullptr; });
  if (found.size() > 1) {
    read_.error(node,
                fmt::format("a step does one thing, and this has {}; start each with a '-'", join(found, " and ")));
    return std::nullopt;
  }
  if (found.empty()) {
    const Node& first = node.entries.empty() ? node : *node.entries.front().key;
    const auto meant = near_miss(first.text, step_kinds());
    read_.error(first, meant && *meant != first.text
                           ? fmt::format("unknown step '{}'; did you mean '{}'?", first.text, *meant)
                           : fmt::format("a step is a map with one of the keys {}", join(step_kinds())));
    return std::nullopt;
  }
  const std::string& kind = found.front();
  Step step{node.where()};
  if (kind == "note") {
    const std::string text = read_.text(read_.fields(node, "a note", {"note", "name"})["note"]).value_or("");
    step.name = "note";
    step.body = Note{std::string(trim(text))};
  } else if (kind == "ask") {
    read_ask(step, node);
  } else if (kind == "verify") {
    read_verify(step, node);
  } else if (kind == "play") {
    read_play(step, node);
  } else if (kind == "wait" || kind == "expect" || kind == "always" || kind == "never") {
    read_wait(step, node, kind);
  } else {
    read_action(step, node, kind);
  }
  step.name = read_.text(node.find("name")).value_or(step.name);
  return step;
}

void StepReader::read_wait(Step& step, const Node& node, const std::string& kind) {
  using Kind = Expectation::Kind;
  Wait wait;
  Expectation& expectation = wait.expectation;
  if (kind == "wait") {
    const Fields fields = read_.fields(node, "a wait", {"wait", "name"});
    expectation.cycles = vocabulary_->model().cycles_in(duration(fields["wait"], true).value_or(Duration{}));
  } else if (kind == "expect") {
    const Fields fields = read_.fields(node, "an expectation", {"expect", "within", "since", "allow_stale", "name"});
    expectation = read_expectation(Kind::expect, fields["expect"], fields.require("within"));
  } else {
    const Fields fields = read_.fields(node, "a window", {"always", "never", "for", "since", "allow_stale", "name"});
    if (read_.text(fields[kind]))
      expectation = read_expectation(kind == "always" ? Kind::always : Kind::never, fields[kind], fields["for"]);
  }
  const std::size_t usual_start = kind == "expect" ? 0 : 1;
  wait.since_action = read_.one_of(node.find("since"), "start", {"action", "now"}).value_or(usual_start) == 0;
  expectation.allows_stale = read_.boolean(node.find("allow_stale")).value_or(false);
  step.name = kind == "wait" ? "wait " + node.find("wait")->text : expectation.text();
  step.body = std::move(wait);
}

void StepReader::read_ask(Step& step, const Node& node) {
  const Fields fields = read_.fields(node, "a prompt", {"ask", "answers", "require", "timeout", "name"});
  Ask ask{.text = std::string(trim(read_.text(fields["ask"]).value_or(""))), .patience = duration(fields["timeout"])};
  for (const Node* answer : model::yaml::Reader::items(fields["answers"]))
    ask.answers.push_back(read_.text(answer).value_or(""));
  ask.required = read_.text(fields["require"]).value_or("");
  if (fields["require"] != nullptr && ask.required.empty()) read_.error(*fields["require"], "expected an answer");
  if (!ask.answers.empty()) (void)read_.one_of(fields["require"], "answer", ask.answers);
  step.name = "ask " + ask.text;
  step.body = std::move(ask);
}

void StepReader::read_trigger(Step& step, const Fields& fields) {
  if (fields["when"] == nullptr) {
    if (fields["within"] != nullptr)
      read_.error(*fields["within"], "on an action, 'within' is the deadline of its 'when', and there is none");
    return;
  }
  step.trigger = read_expectation(Expectation::Kind::expect, fields["when"], fields.require("within"));
}

Expectation StepReader::read_expectation(Expectation::Kind kind, const Node* node, const Node* time) {
  Expectation expectation{.kind = kind, .cycles = Expectation::until_closed};
  if (node->is_list() && node->items.empty()) read_.error(*node, "expected at least one condition");
  for (const Node* item : model::yaml::Reader::items(node)) {
    if (!read_.text(item)) continue;
    auto& probe = probes_[item->text];
    if (!probe) probe = vocabulary_->compile(substitution_->source(*item), *diagnostics_);
    if (!probe) continue;
    expectation.conditions.push_back(probe);
    for (const model::Probe::Tap& tap : probe->taps) {
      if (!vocabulary_->is_flag(tap.signal) && std::ranges::count(owner_->signals, tap.name) == 0)
        owner_->signals.push_back(tap.name);
    }
  }
  if (const auto length = duration(time))
    check(*time, [&] { expectation.set_duration(vocabulary_->model(), *length); });
  return expectation;
}

std::optional<Duration> StepReader::duration(const Node* node, bool may_be_zero) {
  const auto text = read_.text(node);
  if (!text) return std::nullopt;
  std::optional<Duration> time = parse_duration(*text);
  if (!time) {
    const auto value = model::compute_constant(vocabulary_->model(), substitution_->source(*node),
                                               model::Type::duration(), *diagnostics_);
    if (!value) return std::nullopt;
    time = Duration(value->known() ? value->as_integer() : -1);
  }
  if (time->count() >= (may_be_zero ? 0 : 1) && *time <= longest_wait) return time;
  read_.error(*node, "expected a duration above zero, and of at most 50 years");
  return std::nullopt;
}

}  // namespace modebench::campaign
