#pragma once

#include <string>
#include <vector>

#include "server/verify/refinement/claim.hpp"

namespace modebench::verify {

/// The machines of a bench that are one side of a refinement, and the names that they offer.
class View {
 public:
  /// An event or a command.
  struct Action {
    const model::Component* machine;
    const model::Event* event;

    [[nodiscard]] std::string name() const { return machine->name + "." + event->name; }
  };

  /// `role` is "concrete" or "abstract". A component brings its parts and members with it.
  /// Reports whatever keeps the side from being explored exactly.
  View(const char* role, const Claim::Side& side, model::Diagnostics& diagnostics);

  [[nodiscard]] const model::Model& model() const { return *model_; }
  [[nodiscard]] const std::string& role() const { return role_; }
  [[nodiscard]] const std::vector<bool>& present() const { return present_; }
  [[nodiscard]] const std::vector<model::Memory>& memories() const { return memories_; }
  [[nodiscard]] bool shows(const model::Signal& signal) const;
  /// Whether anything that it computes depends on the slot.
  [[nodiscard]] bool reads(model::SlotId slot) const { return is_read_[slot]; }
  /// An input or a fault.
  [[nodiscard]] bool is_from_outside(const model::Signal& signal) const;
  /// False for one of the bench that reads a component which is left out.
  [[nodiscard]] bool judges(const model::Invariant& invariant) const;
  /// Without the name of its component.
  [[nodiscard]] std::string short_name(const model::Signal& signal) const;
  [[nodiscard]] std::vector<Action> actions() const;

 private:
  void take(const model::Component& component);
  void note(const model::Expression& expression);
  void note(const model::Effects& effects, const model::Component& owner, model::Diagnostics& diagnostics);
  void note_reads(model::Diagnostics& diagnostics);
  void refuse_the_unbounded(model::Diagnostics& diagnostics) const;

  std::string role_;
  const model::Model* model_;
  std::vector<bool> present_;
  std::vector<bool> is_absent_;  ///< for each slot: it is a variable or a fault of a component that is left out
  std::vector<bool> is_used_;    ///< for each node
  std::vector<bool> is_read_;    ///< for each slot
  std::vector<model::Memory> memories_;
};

}  // namespace modebench::verify
