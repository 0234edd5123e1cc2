#include "server/engine/memories.hpp"

#include <algorithm>

namespace modebench::engine {
namespace {

using model::Memory;

Value remember(const Memory& memory, Value kept, Value now, std::int64_t cycle) {
  if (memory.kind == Memory::Kind::old) return now;
  if (memory.kind == Memory::Kind::held)
    return Value::integer(now.is_true() ? std::min(kept.as_integer() + 1, memory.limit) : 0);
  if (now.known()) return Value::integer(cycle);
  return kept.known() ? Value::integer(std::min(kept.as_integer(), INT64_MAX - cycle) + cycle) : kept;
}

}  // namespace

void advance_memories(const model::Model& model, model::Store& values, model::Evaluator& evaluator,
                      std::vector<std::pair<model::SlotId, Value>>& scratch) {
  advance_memories(model.memories, model.cycle, values, evaluator, scratch);
}

void advance_memories(std::span<const Memory> memories, Duration cycle, model::Store& values,
                      model::Evaluator& evaluator, std::vector<std::pair<model::SlotId, Value>>& scratch) {
  // All are read before any is written, since one may follow another.
  scratch.clear();
  for (const Memory& memory : memories) {
    const Value now = memory.kind == Memory::Kind::since_arrival ? Value{} : evaluator.run(memory.source);
    scratch.emplace_back(memory.slot, remember(memory, values[memory.slot], now, cycle.count()));
    if (memory.kind == Memory::Kind::old)
      scratch.emplace_back(memory.slot + 1, Value::integer(static_cast<int>(evaluator.trap().kind)));
  }
  for (const auto& [slot, value] : scratch) values[slot] = value;
}

}  // namespace modebench::engine
