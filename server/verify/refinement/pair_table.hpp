#pragma once

#include <deque>
#include <span>
#include <vector>

#include "server/verify/refinement/key_table.hpp"

namespace modebench::verify {

/// The pairs of a search, in the order in which they were found: a concrete state, and the abstract ones that fit.
class PairTable {
 public:
  using Id = KeyTable::Id;
  /// How a pair was reached: by which of the concrete cycles of which pair.
  struct Origin {
    Id parent = 0;
    std::uint64_t cycle = 0;
  };

  /// `abstract` is rising. The pair is left out if an earlier one has the same concrete state and only some of these
  /// abstract ones: whatever these cannot follow, those cannot either, and no later.
  void add(std::string_view concrete, std::span<const Id> abstract, Origin origin);

  [[nodiscard]] std::size_t size() const { return pairs_.size(); }
  [[nodiscard]] std::string_view concrete(Id id) const { return concrete_[pairs_[id].concrete]; }
  [[nodiscard]] std::vector<Id> abstract(Id id) const { return {begin_of(id), begin_of(id) + pairs_[id].count}; }
  [[nodiscard]] Origin origin(Id id) const { return pairs_[id].origin; }
  /// An estimate of the memory that it takes.
  [[nodiscard]] std::size_t bytes() const;

 private:
  static constexpr Id none = UINT32_MAX;
  struct Pair {
    Id concrete;
    Id earlier;         ///< the last one before it with the same concrete state
    std::size_t first;  ///< among the members
    Id count;
    Origin origin;
  };

  [[nodiscard]] std::deque<Id>::const_iterator begin_of(Id id) const {
    return members_.begin() + static_cast<std::ptrdiff_t>(pairs_[id].first);
  }

  KeyTable concrete_;
  std::deque<Id> latest_;  ///< for each concrete state
  std::deque<Pair> pairs_;
  std::deque<Id> members_;
};

}  // namespace modebench::verify
