#pragma once

#include <vector>

#include "server/verify/step/shared.hpp"

namespace modebench::verify {

/// The states that lack some goal, and the edges that leave them. A state with every goal needs no record.
struct GoalGraph {
  struct Lack {
    Word state;
    Word goals;
  };
  struct Link {
    Word to;
    Word from;
  };

  std::vector<Lack> lacks;
  std::vector<Link> links;

  /// Empties the other.
  void take(GoalGraph& other);
  /// For each of so many states, the goals that no path from it reaches. Empty if no state lacks any.
  std::vector<Word> out_of_reach(Word states);
};

}  // namespace modebench::verify
