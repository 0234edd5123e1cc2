#pragma once

#include <map>
#include <span>
#include <vector>

#include "server/verify/refinement/stepper.hpp"

namespace modebench::verify {

/// Which abstract events each concrete one stands for: those that the claim lists, or else its namesakes.
/// One that stands for none is new. If the claim does not match events, anything stands for anything.
class EventMap {
 public:
  /// Reports unknown names.
  EventMap(const View& concrete, const View& abstract, const Claim& claim, model::Diagnostics& diagnostics);

  /// Whether those of the concrete firings that are not new can be paired off with the abstract ones.
  [[nodiscard]] bool agree(std::span<const Firing> concrete, std::span<const Firing> abstract) const;
  /// The abstract events that these call for, as in "a.open or a.close"; empty if they call for none.
  [[nodiscard]] std::string wanted(std::span<const Firing> concrete) const;

  [[nodiscard]] const std::vector<std::string>& new_events() const { return new_events_; }
  [[nodiscard]] bool ties_anything() const { return !meanings_.empty(); }

 private:
  [[nodiscard]] bool stands_for(const Firing& concrete, const Firing& abstract) const;

  bool is_in_force_;
  std::map<const model::Event*, std::vector<View::Action>> meanings_;  ///< no list is empty
  std::vector<std::string> new_events_;
};

}  // namespace modebench::verify
