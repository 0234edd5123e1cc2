#include "server/verify/step/timekeeper.hpp"

#include <algorithm>

namespace modebench::verify {
namespace {

std::int64_t last_limit(const Timer& timer, const model::Store& values) {
  return timer.selector == no_id ? timer.limits.back() : timer.limits[values[timer.selector].as_integer()];
}

}  // namespace

Timekeeper::Timekeeper(const Part& part, const Packing& packing, std::size_t width)
    : part_(&part), packing_(&packing), timer_bits_(width) {
  for (const Timer& timer : part.timers) packing.mark(timer_bits_, timer.slot);
}

void Timekeeper::expire_some(model::Store& values, const engine::Inputs& inputs, model::Choices& choices) const {
  for (const Timer& timer : part_->timers) {
    Value& count = values[timer.slot];
    if (!timer.is_open || timer.is_held || !count.known()) continue;
    const std::int64_t limit = last_limit(timer, values);
    const bool runs =
        timer.step < 0 ? count.as_integer() > 0 : timer.counted <= count.as_integer() && count.as_integer() < limit;
    if (runs && std::ranges::count(inputs.heard, timer.silence_of) == 0 && choices.pick(2) == 1)
      count = Value::integer(limit);
  }
}

void Timekeeper::settle(model::Store& values) const {
  for (const Timer& timer : part_->timers) {
    Value& count = values[timer.slot];
    if ((!timer.is_open && !timer.is_age) || !count.known()) continue;
    const std::int64_t limit = last_limit(timer, values);
    if (timer.is_age) {
      count = Value::integer(std::min(count.as_integer(), limit));
    } else if (timer.step < 0) {
      count = Value::integer(count.as_integer() > 0 ? timer.length : 0);
    } else if (count.as_integer() < limit) {
      count = Value::integer(std::min(count.as_integer(), timer.counted));
    }
  }
}

Word Timekeeper::slack(Words before, Words after) const {
  bool have_moved = false;
  for (std::size_t word = 0; word < before.size(); ++word) {
    if (((before[word] ^ after[word]) & ~timer_bits_[word]) != 0) return 0;
    have_moved = have_moved || before[word] != after[word];
  }
  if (!have_moved) return for_ever;
  std::int64_t slack = for_ever - 1;
  for (const Timer& timer : part_->timers) {
    const Value old = packing_->get(before, timer.slot);
    const Value now = packing_->get(after, timer.slot);
    if (old == now) continue;
    if (timer.is_open || !old.known() || !now.known() || now.as_integer() - old.as_integer() != timer.step) return 0;
    std::int64_t limit = 0;
    if (timer.selector != no_id) {
      limit = timer.limits[packing_->get(after, timer.selector).as_integer()];
    } else if (timer.step > 0) {
      limit = *std::ranges::upper_bound(timer.limits, old.as_integer());
    }
    slack = std::min(slack, (limit - now.as_integer()) / timer.step);
  }
  return static_cast<Word>(std::max<std::int64_t>(0, slack));
}

void Timekeeper::skip(Words before, std::span<Word> after, Word cycles) const {
  for (const Timer& timer : part_->timers) {
    const Value now = packing_->get(after, timer.slot);
    if (now != packing_->get(before, timer.slot))
      packing_->set(after, timer.slot, Value::integer(now.as_integer() + timer.step * cycles));
  }
}

}  // namespace modebench::verify
