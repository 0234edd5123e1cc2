// The steps that act on the bench. Each is checked now as the run would check it later.

#include <fmt/core.h>

#include <algorithm>

#include "server/campaign/file/step_reader.hpp"
#include "server/model/yaml/words.hpp"

namespace modebench::campaign {

using bench::Caller;
using bench::Run;

void StepReader::check(const Node& node, const std::function<void()>& work) {
  if (diagnostics_->count() != earlier_errors_) return;
  try {
    work();
  } catch (const Error& error) {
    // The same file serves every wiring, so what only this one forbids is no error in it.
    if (error.reason() != std::string_view("REAL_UNIT")) read_.error(node, error.what());
    if (owner_->skip.empty()) owner_->skip = error.what();
  }
}

std::optional<std::pair<std::string, std::string>> StepReader::pair(const Node& node, const char* example) {
  if (node.entries.size() == 1 && node.entries[0].value->is_scalar())
    return std::pair(node.entries[0].key->text, node.entries[0].value->text);
  read_.error(node, fmt::format("expected one entry like {}{}", example,
                                node.entries.size() > 1 ? "; further keys go beside it, in the step's own map" : ""));
  return std::nullopt;
}

bench::Arguments StepReader::arguments(const Node* node) {
  bench::Arguments values;
  for (const auto& [key, value] : read_.entries(node)) {
    if (!value->is_list())
      values[key->text] = value->kind == Node::Kind::empty ? Datum() : Datum(read_.text(value).value_or(""));
    for (std::size_t index = 0; index < value->items.size(); ++index)
      values[fmt::format("{}[{}]", key->text, index)] = read_.text(value->items[index]).value_or("");
  }
  return values;
}

void StepReader::read_action(Step& step, const Node& node, const std::string& kind) {
  const auto keys = [&] {
    if (kind == "inject") {
      return read_.fields(node, "a fault",
                          {"inject", "value", "after", "for", "every", "probability", "count", "direction", "apid",
                           "match", "when", "within", "name"});
    }
    if (kind == "send") {
      return read_.fields(
          node, "a command",
          {"send", "at", "after", "acknowledge", "wrong_checksum", "wrong_length", "unchecked_arguments", "outcome",
           "stage", "code", "stages", "reply", "label", "when", "within", "name"});
    }
    if (kind == "mode") return read_.fields(node, "a mode request", {"mode", "outcome", "when", "within", "name"});
    return read_.fields(node, "this step",
                        {"set", "clear", "reset", "arm", "disarm", "cancel", "when", "within", "name"});
  };
  const Fields fields = keys();
  const Node& subject = *fields[kind];
  Action action{.action = kind == "inject" ? "" : kind};
  if (kind == "mode") read_mode(step, action, fields);
  if (kind == "send") read_send(step, action, fields);
  if (kind == "arm" || kind == "disarm") read_arming(step, action, subject);
  if (kind == "cancel") read_cancel(step, action, subject);
  if (kind == "set") read_set(step, action, subject);
  if (kind == "inject") read_inject(step, action, fields);
  if (kind == "clear") read_clear(step, action, subject);
  if (kind == "reset") read_reset(step, action, subject);
  read_trigger(step, fields);
  step.body = std::move(action);
}

void StepReader::read_mode(Step& step, Action& action, const Fields& fields) {
  const Node& node = *fields["mode"];
  if (!takes_any_outcome(action, fields) &&
      read_.one_of(fields["outcome"], "outcome", {"done", "issued", "refused", "failed"}))
    action.check.outcome = fields["outcome"]->text;
  const auto given = pair(node, "{MANAGER: MODE}");
  if (!given) return;
  check(node, [&] { bench::resolve_mode(vocabulary_->model(), given->first, given->second); });
  step.name = fmt::format("mode {} {}", given->first, given->second);
  action.perform = [order = *given](Run& run, const Caller& caller) {
    return run.request_mode(caller, order.first, order.second);
  };
}

void StepReader::read_set(Step& step, Action& action, const Node& node) {
  const bench::Arguments values = arguments(&node);
  check(node, [&] { bench::resolve_inputs(vocabulary_->model(), values); });
  step.name = "set " + bench::to_json(values);
  action.perform = [=](Run& run, const Caller& caller) { return run.set_inputs(caller, values); };
}

void StepReader::read_inject(Step& step, Action& action, const Fields& fields) {
  const Node& node = *fields["inject"];
  const auto given = pair(node, "{TARGET: FAULT}");
  if (!given) return;
  bench::FaultOrder order{.target = given->first,
                          .fault = given->second,
                          .after = duration(fields["after"], true),
                          .duration = duration(fields["for"]),
                          .period = duration(fields["every"]),
                          .frames = {.direction = read_.text(fields["direction"]).value_or(""),
                                     .apid = model::yaml::number(read_, fields["apid"], 0, INT32_MAX),
                                     .match = read_.text(fields["match"]).value_or(""),
                                     .count = model::yaml::number(read_, fields["count"], 1, INT64_MAX)}};
  if (const auto value = read_.text(fields["value"])) order.value = *value;
  if (const auto text = read_.text(fields["probability"])) order.frames.probability = parse_real(*text).value_or(-1);
  check(node, [&] {
    const auto on_link = bench::resolve_fault(vocabulary_->setup(), order, 1).on_link;
    action.hits_frames = on_link && on_link->kind != bench::LinkFault::Kind::disconnect;
  });
  step.name = fmt::format("inject {} {}", order.target, order.fault);
  action.fault_target = bench::plain_target(order.target);
  action.perform = [=](Run& run, const Caller& caller) { return run.inject(caller, order); };
}

void StepReader::read_clear(Step& step, Action& action, const Node& node) {
  bench::ClearOrder order{node.text == "all" ? "" : node.text};
  if (!node.is_scalar())
    std::tie(order.target, order.fault) = pair(node, "{TARGET: FAULT}").value_or(std::pair("", ""));
  if (node.text != "all") check(node, [&] { bench::check_clearing(vocabulary_->setup(), order); });
  step.name = words({"clear", order.target, order.fault});
  // A teardown cannot know which faults the case has come to, or which have ended by themselves.
  action.perform = [=](Run& run, const Caller& caller) {
    const bool finds = std::ranges::any_of(run.faults(), [&](const auto& each) { return order.matches(each); });
    return finds ? run.clear(caller, order) : no_seq;
  };
}

void StepReader::read_reset(Step& step, Action& action, const Node& node) {
  const std::string component = read_.text(&node).value_or("") == "all" ? "" : node.text;
  check(node, [&] { bench::resolve_reset(vocabulary_->model(), component); });
  step.name = words({"reset", component});
  action.perform = [=](Run& run, const Caller& caller) { return run.reset(caller, component); };
}

void StepReader::read_play(Step& step, const Node& node) {
  const Fields fields =
      read_.fields(node, "a file to play", {"play", "time_column", "ignore", "when", "within", "name"});
  const std::pair key(read_.text(fields["play"]).value_or(""), read_.text(fields["time_column"]).value_or(""));
  check(*fields["play"], [&] {
    if (!feeds_.contains(key)) {
      const TextFile& file = campaign_->played.emplace_back((*files_)(key.first));
      feeds_.emplace(key, bench::InputFeed(vocabulary_->model(), file, key.second, false));
    }
    const bench::InputFeed& feed = feeds_.at(key);
    std::vector<std::string> unused = feed.unused();
    for (const Node* item : model::yaml::Reader::items(fields["ignore"])) std::erase(unused, item->text);
    // It may be a slip for one of them, and the case would then pass on values that were never played.
    if (!unused.empty() && !feed.unfed().empty()) {
      throw Error(
          Failure::invalid, "BAD_FILE",
          fmt::format("no input has the name of the column(s) {}, and no column that of {}; if that is meant, list "
                      "the columns under 'ignore'",
                      join(unused), join(feed.unfed())));
    }
    step.body = Play{feed};
  });
  read_trigger(step, fields);
  step.name = "play " + key.first;
}

}  // namespace modebench::campaign
