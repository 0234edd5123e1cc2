#pragma once

#include <functional>
#include <span>
#include <vector>

#include "server/model/checking.hpp"
#include "server/model/model.hpp"

namespace modebench::verify {

/// The constants with which a value is compared.
struct Cuts {
  std::vector<Value> constants;
  bool are_all = true;  ///< nothing else is done with it, so two values between the same cuts behave alike
};

/// What the code of a bench and of a scope's properties does with the values that it reads.
class Flow {
 public:
  Flow(const model::Model& model, const model::CheckScope& scope);

  [[nodiscard]] const std::vector<bool>& read_slots() const { return is_read_; }
  [[nodiscard]] bool uses(model::NodeId node) const { return is_used_[node]; }
  [[nodiscard]] const std::vector<model::Memory>& property_memories() const { return memories_; }

  [[nodiscard]] Cuts cuts_of(model::SlotId slot) const;
  [[nodiscard]] Cuts cuts_of_argument(std::span<const model::NodeId> roots, std::uint32_t index) const;
  /// Every number with which anything is compared.
  [[nodiscard]] std::vector<Value> all_cuts() const;

 private:
  [[nodiscard]] Cuts follow(const std::vector<bool>& among, std::span<const model::NodeId> roots,
                            const std::function<bool(const model::Node&)>& is_source) const;

  const model::Model* model_;
  std::vector<bool> is_used_;  ///< for each node
  std::vector<bool> is_read_;  ///< for each slot
  std::vector<model::NodeId> roots_;
  std::vector<model::Memory> memories_;
  std::vector<model::NodeId> remembered_;  ///< for the slot of each `old`, its source
};

/// The slots that the node itself reads, as the first and their number.
std::pair<model::SlotId, model::SlotId> slots_of(const model::Node& node);
/// Marks the node and all from which it is computed in this cycle.
void mark_operands(const model::Code& code, model::NodeId root, std::vector<bool>& marks);

}  // namespace modebench::verify
