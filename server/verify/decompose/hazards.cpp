#include "server/verify/decompose/hazards.hpp"

#include <algorithm>
#include <map>
#include <span>

namespace modebench::verify {
namespace {

using model::Op;

/// Bounds on a value. They are doubles, so that they cannot overflow; those that matter here are small and exact.
struct Bounds {
  double low = -1e30;
  double high = 1e30;
};

class HazardSearch {
 public:
  HazardSearch(const model::Model& model, std::span<const model::Parameter> parameters)
      : model_(&model), parameters_(parameters) {}

  Bounds visit(model::NodeId id) {
    if (id == model::no_id) return {};
    if (const auto seen = seen_.find(id); seen != seen_.end()) return seen->second;
    const Bounds result = bounds(model_->code[id]);
    return seen_[id] = result;
  }

  bool found = false;

 private:
  static Bounds of(const model::Type& type) {
    if (type.is(model::Type::Kind::real)) return {};
    return {static_cast<double>(type.low), static_cast<double>(type.high)};
  }

  [[nodiscard]] Bounds stored(model::SlotId slot) const {
    const auto signal = std::ranges::find_if(model_->signals, [&](const model::Signal& each) {
      return model_->code[each.value].op == Op::load && model_->code[each.value].slot == slot;
    });
    return signal == model_->signals.end() ? Bounds{} : of(signal->type);
  }

  Bounds bounds(const model::Node& node) {
    const Bounds left = visit(node.a);
    const Bounds right = visit(node.b);
    const Bounds third = visit(node.c);
    if (node.op == Op::divide || node.op == Op::floor_divide || node.op == Op::modulo)
      found = found || (right.low <= 0 && right.high >= 0);
    switch (node.op) {
      case Op::constant: return {node.value.as_real(), node.value.as_real()};
      case Op::argument: return node.slot < parameters_.size() ? of(parameters_[node.slot].type) : Bounds{};
      case Op::element: found = found || left.low < 0 || left.high >= node.value.as_real(); return stored(node.slot);
      case Op::load: return stored(node.slot);
      case Op::recall: return visit(std::ranges::find(model_->memories, node.slot, &model::Memory::slot)->source);
      case Op::select: return {std::min(right.low, third.low), std::max(right.high, third.high)};
      case Op::add: return {left.low + right.low, left.high + right.high};
      case Op::subtract: return {left.low - right.high, left.high - right.low};
      case Op::minimum: return {std::min(left.low, right.low), std::min(left.high, right.high)};
      case Op::maximum: return {std::max(left.low, right.low), std::max(left.high, right.high)};
      // A remainder is below its divisor, and as an index it is whole.
      case Op::modulo: return right.low > 0 ? Bounds{0, right.high - 1e-3} : Bounds{};
      default: return {};
    }
  }

  const model::Model* model_;
  std::span<const model::Parameter> parameters_;
  std::map<model::NodeId, Bounds> seen_;
};

std::string without_spaces(std::string text) {
  std::erase_if(text, [](unsigned char letter) { return letter <= ' '; });
  return text;
}

/// The event itself, or, as a part's has been compiled into those that join it, all the events of the wholes.
std::vector<const model::Event*> compiled_from(const model::Model& model, const model::Component& machine,
                                               const std::string& name) {
  const auto& own = machine.get<model::Machine>();
  std::vector<const model::Event*> found;
  for (model::ComponentId id = machine.id; id != model::no_id;
       id = model.components[id].get<model::Machine>().part_of) {
    const auto& body = model.components[id].get<model::Machine>();
    for (const auto* events : {&body.events, &body.commands}) {
      for (const model::Event& event : *events) {
        if (&body != &own || event.name == name) found.push_back(&event);
      }
    }
  }
  return found;
}

}  // namespace

bool is_hazardous(const model::Model& model, const model::Component& machine, const std::string& event,
                  const std::string& conjunct) {
  bool is_compiled = false;
  for (const model::Event* each : compiled_from(model, machine, event)) {
    for (const auto& [root, text] : each->guard.parts) {
      if (without_spaces(text) != without_spaces(conjunct)) continue;
      HazardSearch search(model, each->parameters);
      search.visit(root);
      if (search.found) return true;
      is_compiled = true;
    }
  }
  return !is_compiled;
}

}  // namespace modebench::verify
