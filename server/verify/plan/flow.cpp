#include "server/verify/plan/flow.hpp"

#include <algorithm>
#include <ranges>

namespace modebench::verify {
namespace {

using model::no_id;
using model::Node;
using model::NodeId;
using model::Op;

bool compares(Op op) { return op == Op::equal || op == Op::less || op == Op::less_equal; }
bool mirrors(Op op) { return op == Op::negate || op == Op::absolute; }
/// Its result is one of its operands, but for the sign.
bool hands_on(Op op) {
  return mirrors(op) || op == Op::select || op == Op::minimum || op == Op::maximum || op == Op::to_real;
}

}  // namespace

std::pair<model::SlotId, model::SlotId> slots_of(const Node& node) {
  if (node.slot == no_id || node.op == Op::argument) return {0, 0};
  return {node.slot, static_cast<model::SlotId>(node.op == Op::element ? node.value.as_integer() : 1)};
}

void mark_operands(const model::Code& code, NodeId root, std::vector<bool>& marks) {
  if (root == no_id || marks[root]) return;
  marks[root] = true;
  for (const NodeId operand : {code[root].a, code[root].b, code[root].c}) mark_operands(code, operand, marks);
}

Flow::Flow(const model::Model& model, const model::CheckScope& scope)
    : model_(&model),
      is_used_(model.code.size()),
      is_read_(model.initial.size()),
      remembered_(model.initial.size(), no_id) {
  const model::Checking& checking = *model.checking;
  const auto use = [&](NodeId root) { mark_operands(model.code, root, is_used_); };
  for (const model::Use& each : checking.uses) roots_.push_back(each.root);
  for (const NodeId root : roots_) use(root);
  // Each signal has a node that loads it. Any other node is there because something computes it.
  for (NodeId id = 0; id < checking.bench_nodes; ++id) {
    if (model.code[id].op != Op::load && model.code[id].op != Op::load_text) use(id);
  }
  for (const model::Memory& memory : model.memories) {
    if (memory.kind != model::Memory::Kind::since_arrival) use(memory.source);
    if (memory.kind == model::Memory::Kind::old) remembered_[memory.slot] = memory.source;
  }

  std::vector<NodeId> property_roots{checking.at_rest.root};
  for (const std::uint32_t id : scope.properties) {
    const model::Property& each = checking.properties[id];
    property_roots.insert(property_roots.end(), {each.condition.root, each.response.root, each.unless.root});
  }
  std::erase(property_roots, no_id);
  for (const NodeId root : property_roots) use(root);
  // A memory comes after those that its source reads.
  for (const model::Memory& memory : std::views::reverse(checking.memories)) {
    const auto reads_it = [&](NodeId id) { return is_used_[id] && model.code[id].slot == memory.slot; };
    if (std::ranges::none_of(std::views::iota(checking.bench_nodes, static_cast<NodeId>(model.code.size())), reads_it))
      continue;
    use(memory.source);
    memories_.push_back(memory);
    if (memory.kind == model::Memory::Kind::old) remembered_[memory.slot] = memory.source;
  }

  for (NodeId id = 0; id < model.code.size(); ++id) {
    const auto [first, count] = slots_of(model.code[id]);
    if (is_used_[id]) std::fill_n(is_read_.begin() + first, count, true);
  }
}

Cuts Flow::follow(const std::vector<bool>& among, std::span<const NodeId> roots,
                  const std::function<bool(const Node&)>& is_source) const {
  const model::Code& code = model_->code;
  Cuts cuts;
  bool is_mirrored = false;
  std::vector<bool> carrying(code.size());
  const auto carries = [&](NodeId id) { return id != no_id && carrying[id]; };
  for (NodeId id = 0; id < code.size(); ++id) {
    const Node& node = code[id];
    if (!among[id]) continue;
    carrying[id] = is_source(node) || (node.op == Op::recall && carries(remembered_[node.slot]));
    if (!carries(node.a) && !carries(node.b) && !carries(node.c)) continue;
    if (hands_on(node.op)) {
      carrying[id] = true;
      is_mirrored = is_mirrored || mirrors(node.op);
    } else if (compares(node.op) && code[carries(node.a) ? node.b : node.a].op == Op::constant) {
      cuts.constants.push_back(code[carries(node.a) ? node.b : node.a].value);
    } else if (node.op != Op::valid && node.op != Op::finite) {
      cuts.are_all = false;
    }
  }
  cuts.are_all = cuts.are_all && std::ranges::none_of(roots, carries);
  std::erase(cuts.constants, Value{});
  for (std::size_t index = is_mirrored ? cuts.constants.size() : 0; index-- > 0;) {
    const Value cut = cuts.constants[index];
    cuts.constants.push_back(cut.is_real() ? Value::real(-cut.as_real())
                                           : Value::wide(std::max(-cut.as_wide(), lowest_integer)));
  }
  return cuts;
}

Cuts Flow::cuts_of(model::SlotId slot) const {
  return follow(is_used_, roots_, [&](const Node& node) {
    const auto [first, count] = slots_of(node);
    return first <= slot && slot - first < count;
  });
}

Cuts Flow::cuts_of_argument(std::span<const NodeId> roots, std::uint32_t index) const {
  std::vector<bool> among(model_->code.size());
  for (const NodeId root : roots) mark_operands(model_->code, root, among);
  return follow(among, roots, [&](const Node& node) { return node.op == Op::argument && node.slot == index; });
}

std::vector<Value> Flow::all_cuts() const {
  std::vector<Value> cuts;
  for (NodeId id = 0; id < model_->code.size(); ++id) {
    const Node& node = model_->code[id];
    if (!is_used_[id] || !compares(node.op)) continue;
    for (const NodeId side : {node.a, node.b}) {
      const Node& operand = model_->code[side];
      if (operand.op == Op::constant && operand.value.known() && operand.value.kind() != Value::Kind::text &&
          std::ranges::count(cuts, operand.value) == 0)
        cuts.push_back(operand.value);
    }
  }
  return cuts;
}

}  // namespace modebench::verify
