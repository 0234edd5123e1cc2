#pragma once

#include <span>
#include <utility>
#include <vector>

#include "server/model/language/evaluate.hpp"
#include "server/model/model.hpp"

namespace modebench::engine {

/// One cycle has gone by for `old`, `held` and `age`. The evaluator reads `values`, and `scratch` saves allocations.
void advance_memories(const model::Model& model, model::Store& values, model::Evaluator& evaluator,
                      std::vector<std::pair<model::SlotId, Value>>& scratch);
/// As above, for these alone.
void advance_memories(std::span<const model::Memory> memories, Duration cycle, model::Store& values,
                      model::Evaluator& evaluator, std::vector<std::pair<model::SlotId, Value>>& scratch);

}  // namespace modebench::engine
