#pragma once

#include <span>
#include <vector>

#include "server/verify/plan/plan.hpp"
#include "server/verify/step/shared.hpp"

namespace modebench::verify {

/// Where each of a part's fields lies among the words of a packed state.
class Packing {
 public:
  Packing(const std::vector<Field>& fields, Texts& texts);

  [[nodiscard]] std::size_t width() const { return width_; }

  /// Throws Error for a value that does not fit, which would be a mistake in the plan.
  void pack(const model::Store& values, std::span<Word> words) const;
  void unpack(Words words, model::Store& values) const;
  /// As above, but faster, given an earlier state in both forms. For the second, `values` has that state.
  void repack(const model::Store& old_values, Words old_words, const model::Store& values, std::span<Word> words) const;
  void unpack_changes(Words old_words, Words words, model::Store& values) const;

  /// Not for a text.
  [[nodiscard]] Value get(Words words, SlotId slot) const { return get(words, places_[place_of_[slot]]); }
  void set(std::span<Word> words, SlotId slot, Value value) const;
  /// Sets all the bits that the slot takes.
  void mark(std::span<Word> words, SlotId slot) const;

 private:
  /// A wide value has its kind here, and its bits in the two words from `low`.
  struct Place {
    SlotId slot = no_id;
    std::uint32_t word = 0;
    std::uint32_t shift = 0;
    Word mask = 0;
    std::int64_t low = 0;
    std::uint32_t count = 0;
    Field::Kind kind = Field::Kind::ranged;
  };

  [[nodiscard]] static Value get(Words words, const Place& place);
  void put(std::span<Word> words, const Place& place, Value value) const;

  void unpack(Words words, const Place& place, model::Store& values) const;

  Texts* texts_;
  std::vector<Place> places_;  ///< the ranged ones first
  std::size_t ranged_ = 0;
  std::vector<SlotId> ranged_slots_;
  std::vector<std::vector<std::uint32_t>> in_word_;  ///< the places that have bits in each word
  std::vector<std::uint32_t> place_of_;              ///< for each slot
  std::size_t width_ = 0;
};

}  // namespace modebench::verify
