#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "server/bench/input_feed.hpp"
#include "server/campaign/commands/command_check.hpp"
#include "server/campaign/waits/watch.hpp"

/// A campaign file, checked against a bench, with its matrices written out.
namespace modebench::campaign {

/// A command that later steps refer to.
struct Label {
  std::string component;
  bool is_tagged = false;
  std::set<std::string> awaited;  ///< the outcomes that they ask for
};

/// A mode request, a command, an arming, a cancelling, inputs, a fault, a clearing or a reset.
struct Action {
  std::function<Seq(bench::Run&, const bench::Caller&)> perform;
  std::string action;        ///< as the log calls it; empty for a fault
  std::string fault_target;  ///< of a fault
  bool hits_frames = false;  ///< a link fault, which does nothing unless a frame meets it
  bool is_tagged = false;    ///< a command with a time tag
  std::shared_ptr<const Label> label;
  std::shared_ptr<const Label> cancels;  ///< in place of `perform`
  /// If it asks anything, the step lasts until that is known.
  CommandCheck check;
};

struct Verify {
  std::shared_ptr<const Label> label;
  CommandCheck check;
};

struct Play {
  bench::InputFeed feed;
};

struct Wait {
  Expectation expectation;
  bool since_action = false;  ///< otherwise it starts where the step before it ended
};

struct Ask {
  std::string text;
  std::vector<std::string> answers;  ///< empty if any will do
  std::string required;              ///< with it, the step is a check
  std::optional<Duration> patience;  ///< wall time
};

struct Note {
  std::string text;
};

struct Step {
  model::Location where;
  std::string name;
  std::optional<Expectation> trigger;
  std::variant<Note, Action, Play, Wait, Verify, Ask> body;

  /// The waits that follow start from it.
  [[nodiscard]] bool is_action() const {
    return !std::holds_alternative<Wait>(body) && !std::holds_alternative<Verify>(body) &&
           !std::holds_alternative<Note>(body);
  }
  /// "FILE:LINE".
  [[nodiscard]] std::string place() const { return where.file + ":" + std::to_string(where.line); }
};

struct Case {
  std::string name;
  std::string description;
  std::string parameters;  ///< JSON
  std::uint64_t seed = 0;
  std::string skip;  ///< why it is not run; empty if it is
  bool allows_link_breaks = false;
  std::vector<Step> setup;
  std::vector<Step> steps;
  std::vector<Step> teardown;
  std::vector<std::string> signals;  ///< to be plotted

  /// The cycles that it takes if every wait lasts to its deadline.
  [[nodiscard]] std::int64_t longest() const;
};

struct Campaign {
  Campaign() = default;
  Campaign(const Campaign&) = delete;  // the steps point into `played`
  Campaign& operator=(const Campaign&) = delete;

  std::string name;
  std::string description;
  TextFile file;
  std::deque<TextFile> played;
  std::vector<Case> cases;
};

/// Gives a file that a campaign plays, by the path that it writes. Throws Error.
using FileSource = std::function<TextFile(const std::string&)>;

/// `wanted` picks cases by name, with `*` for any text; all if it is empty. The vocabulary must outlive the result.
/// Throws LoadError with everything that is wrong in the file.
std::shared_ptr<const Campaign> load_campaign(TextFile file, const Vocabulary& vocabulary, const FileSource& files,
                                              const std::vector<std::string>& wanted = {});

/// What a campaign needs, which can be read without its bench. The paths are as it writes them.
struct Needs {
  std::string bench;
  std::map<std::string, std::string> constants;
  std::vector<std::string> played;
};

/// Throws LoadError.
Needs read_needs(const TextFile& file);
/// As against a bench or a wiring file. Throws LoadError for broken YAML.
bool is_campaign(const TextFile& file);

}  // namespace modebench::campaign
