#include "server/verify/finite/declared_signals.hpp"

#include <algorithm>

namespace modebench::verify {

std::vector<DeclaredSignal> declared_signals(const model::Model& model) {
  std::vector<DeclaredSignal> found;
  for (model::SignalId id = 0; id < model.signals.size(); ++id) {
    const model::Signal& signal = model.signals[id];
    if (signal.raw) continue;
    const bool is_element = signal.name.ends_with(']');
    const std::string name = is_element ? signal.name.substr(0, signal.name.rfind('[')) : signal.name;
    if (is_element && !found.empty() && found.back().name == name) {
      ++found.back().size;
      continue;
    }
    found.push_back({name, id, is_element ? 1U : 0U, signal.defined ? model::no_id : model.code[signal.value].slot});
  }
  return found;
}

std::vector<bool> slots_behind(const model::Model& model, std::vector<bool>& nodes) {
  std::vector<model::NodeId> sources(model.initial.size(), model::no_id);
  for (const model::Memory& memory : model.memories) sources[memory.slot] = memory.source;
  std::vector<bool> slots(model.initial.size());
  // Operands and the sources of memories are earlier nodes.
  for (std::size_t id = nodes.size(); id-- > 0;) {
    if (!nodes[id]) continue;
    const model::Node& node = model.code[id];
    const bool reads = node.slot != model::no_id && node.op != model::Op::argument;
    if (reads)
      std::fill_n(slots.begin() + node.slot, node.op == model::Op::element ? node.value.as_integer() : 1, true);
    for (const model::NodeId operand : {node.a, node.b, node.c, reads ? sources[node.slot] : model::no_id}) {
      if (operand != model::no_id) nodes[operand] = true;
    }
  }
  return slots;
}

}  // namespace modebench::verify
