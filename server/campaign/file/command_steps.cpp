// The steps that send, arm, cancel and verify commands.

#include <fmt/core.h>

#include "server/bench/commanding/command_order.hpp"
#include "server/campaign/file/step_reader.hpp"
#include "server/model/yaml/words.hpp"

namespace modebench::campaign {

using bench::Caller;
using bench::Run;

std::optional<std::pair<std::string, std::string>> StepReader::command_name(const Node& node, const std::string& name,
                                                                            const char* forms) {
  std::size_t dot = name.find('.');
  // The name of a module's member has dots of its own.
  for (const model::Component& each : vocabulary_->model().components) {
    if (name.starts_with(each.name + ".")) dot = std::max(dot, each.name.size());
  }
  if (dot != std::string::npos) return std::pair(name.substr(0, dot), name.substr(dot + 1));
  read_.error(node, fmt::format("expected {}", forms));
  return std::nullopt;
}

bool StepReader::takes_any_outcome(Action& action, const Fields& fields) {
  if (fields["outcome"] == nullptr || fields["outcome"]->text != "any") return false;
  for (const char* key : {"stage", "code", "stages", "reply", "label"}) {
    if (action.action == "send" && fields[key] != nullptr)
      read_.error(*fields[key], fmt::format("'outcome: any' checks nothing, so '{}' cannot go with it", key));
  }
  action.label = std::make_shared<Label>(Label{.awaited = {"refused", "failed", "timed_out"}});
  return true;
}

CommandCheck StepReader::read_check(const Node& step, const Fields& fields, const std::string& component) {
  CommandCheck wanted{.outcome = read_.text(fields["outcome"]).value_or(""),
                      .stage = read_.text(fields["stage"]).value_or(""),
                      .code = read_.text(fields["code"]).value_or(""),
                      .reply = read_.text(fields["reply"])};
  for (const char* key : {"outcome", "stage", "code"}) {
    if (fields[key] != nullptr && fields[key]->is_scalar() && fields[key]->text.empty())
      read_.error(*fields[key], fmt::format("'{}' is empty, and would check nothing", key));
  }
  if (fields["stages"] != nullptr) {
    auto& stages = wanted.stages.emplace();
    for (const Node* item : model::yaml::Reader::items(fields["stages"]))
      stages.push_back(read_.text(item).value_or(""));
  }
  check(fields["outcome"] != nullptr ? *fields["outcome"] : step,
        [&] { wanted.validate(vocabulary_->model().component(component)); });
  return wanted;
}

bench::CommandOptions StepReader::read_options(const Fields& fields) {
  return {.at = duration(fields["at"], true),
          .after = duration(fields["after"], true),
          .acknowledge = model::yaml::number(read_, fields["acknowledge"], 0, 15),
          .wrong_checksum = read_.boolean(fields["wrong_checksum"]).value_or(false),
          .wrong_length = model::yaml::number(read_, fields["wrong_length"], -UINT16_MAX, UINT16_MAX).value_or(0),
          .unchecked_arguments = read_.boolean(fields["unchecked_arguments"]).value_or(false)};
}

void StepReader::read_send(Step& step, Action& action, const Fields& fields) {
  const Node& node = *fields["send"];
  const bool has_arguments = node.entries.size() == 1;
  const std::string& name = has_arguments ? node.entries[0].key->text : node.text;
  const auto named = command_name(node, name, "COMPONENT.COMMAND, or {COMPONENT.COMMAND: {ARGUMENT: VALUE}}");
  if (!named) return;
  const bench::Arguments values = arguments(has_arguments ? node.entries[0].value : nullptr);
  const bench::CommandOptions options = read_options(fields);
  check(node, [&] { bench::resolve_command(vocabulary_->model(), named->first, named->second, values, options); });
  step.name = "send " + name;
  action.perform = [order = *named, values, options](Run& run, const Caller& caller) {
    return run.send(caller, order.first, order.second, values, options);
  };
  action.is_tagged = options.at || options.after;
  const auto label = read_.text(fields["label"]);
  if (takes_any_outcome(action, fields)) return;
  action.check = read_check(node, fields, named->first);
  if (!label) return;
  if (*label == "all") read_.error(*fields["label"], "'all' stands for every command, and cannot be a label");
  action.label = labels_[*label] = std::make_shared<Label>(Label{named->first, action.is_tagged});
}

void StepReader::read_arming(Step& step, Action& action, const Node& node) {
  const auto named = command_name(node, node.text, "UNIT.COMMAND");
  if (!named) return;
  check(node,
        [&] { bench::resolve_arming(vocabulary_->model(), named->first, named->second, engine::Request::Kind::arm); });
  step.name = action.action + " " + node.text;
  action.perform = [order = *named, arms = action.action == "arm"](Run& run, const Caller& caller) {
    return arms ? run.arm(caller, order.first, order.second) : run.disarm(caller, order.first, order.second);
  };
}

std::shared_ptr<Label> StepReader::find_label(const Node& node) {
  const auto name = read_.text(&node);
  if (!name) return nullptr;
  if (labels_.contains(*name)) return labels_.at(*name);
  read_.error(node,
              fmt::format("no command before this step has the label '{}'; a teardown knows only its own", *name));
  return nullptr;
}

void StepReader::read_cancel(Step& step, Action& action, const Node& node) {
  step.name = "cancel " + node.text;
  if (node.text == "all") {
    action.perform = [](Run& run, const Caller& caller) { return run.cancel(caller); };
    return;
  }
  action.cancels = find_label(node);
  if (action.cancels && !action.cancels->is_tagged)
    read_.error(node, "only a command with 'at' or 'after' can be cancelled");
}

void StepReader::read_verify(Step& step, const Node& node) {
  const Fields fields =
      read_.fields(node, "a verification", {"verify", "outcome", "stage", "code", "stages", "reply", "name"});
  const std::shared_ptr<Label> label = find_label(*fields["verify"]);
  if (!label) return;
  Verify verify{label, read_check(node, fields, label->component)};
  label->awaited.insert(verify.check.wanted());
  step.name = "verify " + fields["verify"]->text;
  step.body = std::move(verify);
}

}  // namespace modebench::campaign
