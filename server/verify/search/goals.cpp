#include "server/verify/search/goals.hpp"

#include <algorithm>

namespace modebench::verify {

void GoalGraph::take(GoalGraph& other) {
  const GoalGraph taken = std::move(other);
  other = {};
  lacks.insert(lacks.end(), taken.lacks.begin(), taken.lacks.end());
  links.insert(links.end(), taken.links.begin(), taken.links.end());
}

std::vector<Word> GoalGraph::out_of_reach(Word states) {
  if (lacks.empty()) return {};
  std::vector<Word> missing(states);
  for (const auto [state, goals] : lacks) missing[state] = goals;
  std::ranges::sort(links, {}, &Link::to);

  std::vector<Word> gainers;
  const auto pass_back = [&](Link link) {
    if ((missing[link.from] & ~missing[link.to]) == 0) return;
    missing[link.from] &= missing[link.to];
    gainers.push_back(link.from);
  };
  for (const Link link : links) {
    pass_back(link);
    while (!gainers.empty()) {
      const Word state = gainers.back();
      gainers.pop_back();
      for (const Link earlier : std::ranges::equal_range(links, state, {}, &Link::to)) pass_back(earlier);
    }
  }
  return missing;
}

}  // namespace modebench::verify
