#pragma once

#include <memory>

#include "server/verify/refinement/event_map.hpp"

namespace modebench::verify {

/// A claim that has been checked and compiled.
struct Sides {
  /// Throws LoadError or Error.
  Sides(const Claim& claim, const model::CheckScope& limits);

  model::Diagnostics diagnostics;
  const model::CheckScope* scope;  ///< of the concrete side
  View concrete;
  View abstract;
  std::unique_ptr<Glue> glue;
  std::unique_ptr<EventMap> events;
  std::unique_ptr<SideStepper> concrete_steps;
  std::unique_ptr<SideStepper> abstract_steps;

  /// What the scope limits, each in a sentence.
  [[nodiscard]] std::vector<std::string> describe_limits() const;
};

}  // namespace modebench::verify
