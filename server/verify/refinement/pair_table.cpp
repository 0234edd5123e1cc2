#include "server/verify/refinement/pair_table.hpp"

#include <algorithm>
#include <utility>

namespace modebench::verify {

void PairTable::add(std::string_view concrete, std::span<const Id> abstract, Origin origin) {
  const Id state = concrete_.add(concrete);
  if (state == latest_.size()) latest_.push_back(none);
  for (Id id = latest_[state]; id != none; id = pairs_[id].earlier) {
    if (std::includes(abstract.begin(), abstract.end(), begin_of(id), begin_of(id) + pairs_[id].count)) return;
  }
  const Id earlier = std::exchange(latest_[state], static_cast<Id>(pairs_.size()));
  pairs_.push_back({state, earlier, members_.size(), static_cast<Id>(abstract.size()), origin});
  members_.insert(members_.end(), abstract.begin(), abstract.end());
}

std::size_t PairTable::bytes() const {
  return concrete_.bytes() + pairs_.size() * sizeof(Pair) + (latest_.size() + members_.size()) * sizeof(Id);
}

}  // namespace modebench::verify
