#pragma once

#include <vector>

#include "server/model/language/evaluate.hpp"
#include "server/verify/step/packing.hpp"

namespace modebench::verify {

/// As a number of cycles that can be skipped: no timer runs, so there is no end to them.
inline constexpr Word for_ever = UINT32_MAX;

/// What the abstractions of time do with one part's timers.
class Timekeeper {
 public:
  /// All must outlive it. A packed state has `width` words, those of the packing first.
  Timekeeper(const Part& part, const Packing& packing, std::size_t width);

  /// Untimed, before a step: lets any deadline or period run out. A `held` is asked when it is read instead.
  void expire_some(model::Store& values, const engine::Inputs& inputs, model::Choices& choices) const;
  /// After a step: stops each timer whose further count makes no difference, or is not kept.
  void settle(model::Store& values) const;

  /// Timed: how many more cycles go as this one went. That is none if anything but the count of a timer has changed.
  [[nodiscard]] Word slack(Words before, Words after) const;
  /// Lets so many of those cycles go by.
  void skip(Words before, std::span<Word> after, Word cycles) const;

 private:
  const Part* part_;
  const Packing* packing_;
  std::vector<Word> timer_bits_;
};

}  // namespace modebench::verify
