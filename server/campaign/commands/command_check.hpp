#pragma once

#include <optional>

#include "server/bench/run/run.hpp"
#include "server/campaign/commands/course.hpp"
#include "server/campaign/waits/watch.hpp"

namespace modebench::campaign {

/// What is to become of a command. Campaigns and scripts both judge with this.
struct CommandCheck {
  std::string outcome;
  std::string stage;
  std::string code;
  std::optional<std::vector<std::string>> stages;
  std::optional<std::string> reply;

  [[nodiscard]] bool asks_anything() const { return !wanted().empty() || !stage.empty() || stages; }
  /// The outcome that it names or implies; empty if any good one will do.
  [[nodiscard]] std::string wanted() const;
  /// It only asks that a stage is reached, and says nothing of what follows.
  [[nodiscard]] bool ends_early() const { return !stage.empty() && wanted().empty() && !stages; }

  /// Throws Error if no command of that component could meet it.
  void validate(const model::Component& target) const;
  [[nodiscard]] bool is_decided(const bench::Tracker& tracker, Seq command, const Course& course) const;
  [[nodiscard]] Finding judge(const Course& course, const bench::Run& run) const;
  [[nodiscard]] std::string text() const;
};

}  // namespace modebench::campaign
