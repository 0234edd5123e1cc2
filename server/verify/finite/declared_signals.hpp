#pragma once

#include <string>
#include <vector>

#include "server/model/model.hpp"

namespace modebench::verify {

/// A signal as it was declared: an array is one, where the model lists its elements.
struct DeclaredSignal {
  std::string name;
  model::SignalId signal = model::no_id;  ///< the first element
  std::uint32_t size = 0;                 ///< 0 unless it is an array
  model::SlotId slot = model::no_id;      ///< none for a definition, even one that merely repeats a variable
};

/// All but the sensors' raw readings, in the model's order.
std::vector<DeclaredSignal> declared_signals(const model::Model& model);

/// For each slot, whether one of the marked nodes depends on it, in this cycle or through a memory. Marks all the nodes
/// on the way.
std::vector<bool> slots_behind(const model::Model& model, std::vector<bool>& nodes);

}  // namespace modebench::verify
