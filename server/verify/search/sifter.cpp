#include "server/verify/search/sifter.hpp"

#include <algorithm>

#include "server/verify/search/table.hpp"

namespace modebench::verify {

const std::vector<Move>& Sifter::sift(Words from, std::string_view mail, Word elsewhere) {
  constexpr std::size_t least_entries = 16;
  found_.clear();
  kept_.clear();
  states_.clear();
  toggled_.clear();
  toggled_ends_.clear();
  index_.assign(least_entries, 0);
  stepper.expand(from, [&](const Successor& each) { take(from, each); }, mail, elsewhere);
  // An exact count has every state of the controller.
  const bool is_lazy = plan_->is_lean() || stepper.part().unit != no_id;
  for (const Move& move : found_) {
    if (!is_lazy || !has_twin(move.next)) kept_.push_back(move);
  }
  return kept_;
}

Word& Sifter::entry_for(Words wanted) {
  for (std::uint64_t at = hash_of(wanted);; ++at) {
    Word& entry = index_[at & (index_.size() - 1)];
    if (entry == 0 || std::ranges::equal(state(entry - 1), wanted)) return entry;
  }
}

void Sifter::take(Words from, const Successor& successor) {
  Move move{.begun = static_cast<std::uint16_t>(successor.stimuli.begun),
            .is_active = successor.notes.has_moved || !successor.notes.firings.empty()};
  if (successor.state.empty()) {
    move.violated = shared_->texts.number(successor.notes.violated.property);
    if (std::ranges::count(kept_, move.violated, &Move::violated) == 0) kept_.push_back(move);
    return;
  }
  Word& entry = entry_for(successor.state);
  if (entry != 0) {
    found_[entry - 1].is_active = found_[entry - 1].is_active || move.is_active;
    return;
  }
  move.next = static_cast<Word>(found_.size());
  entry = move.next + 1;
  if (plan_->is_timed() && !successor.stimuli.are_any) move.slack = stepper.timekeeper().slack(from, successor.state);
  found_.push_back(move);
  states_.insert(states_.end(), successor.state.begin(), successor.state.end());
  toggled_.insert(toggled_.end(), successor.stimuli.faults.begin(), successor.stimuli.faults.end());
  toggled_ends_.push_back(toggled_.size());
  if (2 * found_.size() <= index_.size()) return;
  index_.assign(4 * index_.size(), 0);
  for (const Move& each : found_) entry_for(state(each.next)) = each.next + 1;
}

bool Sifter::has_twin(Word next) {
  const Packing& packing = stepper.packing();
  const SlotId counter = stepper.part().faults_begun;
  for (std::size_t at = next == 0 ? 0 : toggled_ends_[next - 1]; at < toggled_ends_[next]; ++at) {
    twin_.assign(state(next).begin(), state(next).end());
    const SlotId active = plan_->model->faults[toggled_[at]].active;
    const bool has_begun = packing.get(twin_, active).is_true();
    packing.set(twin_, active, Value::boolean(!has_begun));
    if (has_begun && counter != no_id) packing.set(twin_, counter, Value::integer(stepper.faults_begun(twin_) - 1));
    // An event that only the fault's end allows is a way out of a deadlock.
    const Word twin = entry_for(twin_);
    if (twin != 0 && (has_begun || found_[twin - 1].is_active || !found_[next].is_active)) return true;
  }
  return false;
}

}  // namespace modebench::verify
