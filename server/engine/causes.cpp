#include "server/engine/causes.hpp"

#include <algorithm>
#include <utility>

namespace modebench::engine {
namespace {

/// A fault can show as late as the longest deadline after it has passed, plus the trip over the link.
std::int64_t longest_detection(const model::Model& model) {
  constexpr std::int64_t trip = 10;
  std::int64_t longest = 0;
  for (const model::Component& component : model.components) {
    if (const auto* fms = component.as<model::Fms>()) longest = std::max(longest, fms->max_cycles);
    const auto* unit = component.as<model::Unit>();
    if (unit == nullptr) continue;
    longest = std::max(longest, unit->timeout);
    for (const model::UnitMode& mode : unit->modes) longest = std::max(longest, mode.deadline);
  }
  return std::min<std::int64_t>(longest, INT32_MAX) + trip;
}

}  // namespace

Causes::Causes(const model::Model& model)
    : model_(&model), slots_(model.initial.size()), lately_(longest_detection(model)) {
  for (const model::Component& component : model.components) raised_.emplace_back(component.errors.names.size());
}

int Causes::rank(Seq seq) const {
  const auto found = std::ranges::find(live_, seq, &Live::seq);
  if (found == live_.end()) return 0;
  return found->ended_ago == active ? 2 : 1;
}

Seq Causes::best(Seq first, Seq second) const {
  if (live_.empty() || first == second) return std::max(first, second);
  return std::pair(rank(first), first) > std::pair(rank(second), second) ? first : second;
}

Seq Causes::of(const model::Expression& expression) const {
  Seq cause = no_seq;
  if (!traces_) return cause;
  for (const model::SlotId slot : expression.reads) cause = best(cause, slots_[slot]);
  return cause;
}

Seq Causes::among(std::span<const model::FaultId> faults, Seq otherwise) const {
  if (live_.empty()) return otherwise;
  for (const model::FaultId fault : faults) {
    const Seq seq = slots_[model_->faults[fault].active];
    if (rank(seq) > 0) otherwise = best(otherwise, seq);
  }
  return otherwise;
}

void Causes::begin_cycle() {
  for (Live& each : live_) each.ended_ago += each.ended_ago == active ? 0 : 1;
  std::erase_if(live_, [&](const Live& each) { return each.ended_ago > lately_; });
}

void Causes::fault_ended(Seq seq) {
  if (const auto found = std::ranges::find(live_, seq, &Live::seq); found != live_.end()) found->ended_ago = 0;
}

}  // namespace modebench::engine
