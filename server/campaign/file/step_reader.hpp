#pragma once

#include "server/campaign/file/campaign.hpp"
#include "server/campaign/file/matrix.hpp"

namespace modebench::campaign {

/// Reads the steps of one campaign's cases. It reports what is wrong and goes on.
class StepReader {
 public:
  using Node = model::yaml::Node;
  using Fields = model::yaml::Fields;

  StepReader(const Vocabulary& vocabulary, Campaign& campaign, const FileSource& files, model::Diagnostics& diagnostics)
      : vocabulary_(&vocabulary),
        campaign_(&campaign),
        files_(&files),
        diagnostics_(&diagnostics),
        read_(diagnostics) {}

  /// `owner` is skipped if this wiring cannot take one of the steps.
  std::vector<Step> read(const Node* list, Substitution& substitution, Case& owner);
  void forget_labels() { labels_.clear(); }

 private:
  // step_reader.cpp
  std::optional<Step> step(const Node& node);
  void read_wait(Step& step, const Node& node, const std::string& kind);
  void read_ask(Step& step, const Node& node);
  void read_trigger(Step& step, const Fields& fields);
  /// Without a time, it lasts until it is closed.
  Expectation read_expectation(Expectation::Kind kind, const Node* node, const Node* time);
  std::optional<Duration> duration(const Node* node, bool may_be_zero = false);

  // action_steps.cpp
  void read_action(Step& step, const Node& node, const std::string& kind);
  void read_mode(Step& step, Action& action, const Fields& fields);
  void read_set(Step& step, Action& action, const Node& node);
  void read_inject(Step& step, Action& action, const Fields& fields);
  void read_clear(Step& step, Action& action, const Node& node);
  void read_reset(Step& step, Action& action, const Node& node);
  void read_play(Step& step, const Node& node);
  std::optional<std::pair<std::string, std::string>> pair(const Node& node, const char* example);
  bench::Arguments arguments(const Node* node);
  /// Reports at the node what `work` throws, unless the step has had an error already.
  void check(const Node& node, const std::function<void()>& work);

  // command_steps.cpp
  void read_send(Step& step, Action& action, const Fields& fields);
  void read_arming(Step& step, Action& action, const Node& node);
  void read_cancel(Step& step, Action& action, const Node& node);
  void read_verify(Step& step, const Node& node);
  /// With `outcome: any`, no end of the action fails the case.
  bool takes_any_outcome(Action& action, const Fields& fields);
  CommandCheck read_check(const Node& step, const Fields& fields, const std::string& component);
  bench::CommandOptions read_options(const Fields& fields);
  std::optional<std::pair<std::string, std::string>> command_name(const Node& node, const std::string& name,
                                                                  const char* forms);
  std::shared_ptr<Label> find_label(const Node& node);

  const Vocabulary* vocabulary_;
  Campaign* campaign_;
  const FileSource* files_;
  model::Diagnostics* diagnostics_;
  model::yaml::Reader read_;
  std::map<std::string, std::shared_ptr<const model::Probe>> probes_;
  std::map<std::pair<std::string, std::string>, bench::InputFeed> feeds_;  ///< by path and time column
  std::map<std::string, std::shared_ptr<Label>> labels_;

  // Of the step under way:
  const Substitution* substitution_ = nullptr;
  Case* owner_ = nullptr;
  std::size_t earlier_errors_ = 0;
};

}  // namespace modebench::campaign
