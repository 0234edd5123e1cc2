#include "server/verify/search/search.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace modebench::verify {
namespace {

/// By name, so that it is the same with any threads.
void keep_first(std::optional<Search::Breach>& kept, const Search::Breach& other) {
  const auto rank = [](const Search::Breach& each) { return std::tie(each.property, each.faults, each.from); };
  if (!kept || rank(other) < rank(*kept)) kept = other;
}

}  // namespace

Search::Search(const Plan& plan, Budget budget)
    : budget_(std::move(budget)), space_(plan), states_(workers_.emplace_back(space_).walker.width(), 1) {}

void Search::run(Word goals) {
  goals_ = goals;
  bool is_whole = false;
  try {
    Watchdog watchdog(budget_, space_.shared, [this] { return Progress{states(), cycle_}; }, complaint_);
    explore();
    GoalGraph& graph = workers_.front().graph;
    for (std::size_t index = 1; index < workers_.size(); ++index) graph.take(workers_[index].graph);
    if (!breach_) missing_ = graph.out_of_reach(states_.size());
    is_whole = true;
  } catch (const Stopped&) {
    if (complaint_.empty()) complaint_ = "there are too many states";
  } catch (const std::bad_alloc&) {
    complaint_ = "the memory has run out";
  }
  // A violation counts even if its cycle was not finished, since it is a shortest one all the same.
  for (const Worker& worker : workers_) {
    if (worker.breach && !has_too_many_states()) keep_first(breach_, *worker.breach);
  }
  if (breach_ || is_whole) complaint_.clear();
  space_.shared.stop = false;
}

void Search::explore() {
  Violation violation;
  const std::vector<Word> first = walker().start(violation);
  if (first.empty()) {
    breach_ = {violation.property};
    return;
  }
  states_.insert(first, std::array{no_id});
  for (Word done = 0; done < states_.size() || land(true);) {
    const Word end = states_.size();
    expand_all(std::exchange(done, end), end);
    if (has_too_many_states()) throw Stopped();
    for (const Worker& worker : workers_) {
      if (worker.breach) keep_first(breach_, *worker.breach);
    }
    if (breach_) return;
    if (done < states_.size()) {
      ++cycle_;
      land(false);
    }
  }
}

/// Adds the states that land in this cycle. If it may wait, it first moves on to the next cycle that has new ones.
bool Search::land(bool may_wait) {
  const std::size_t width = walker().width();
  const Word before = states_.size();
  do {
    std::int64_t soonest = INT64_MAX;
    for (const Worker& worker : workers_) {
      if (!worker.landings.empty()) soonest = std::min(soonest, worker.landings.begin()->first);
    }
    if (soonest == INT64_MAX || (soonest > cycle_ && !may_wait)) break;
    cycle_ = soonest;
    for (Worker& worker : workers_) {
      const auto landing = worker.landings.extract(soonest);
      for (Words rest = landing ? Words(landing.mapped()) : Words(); !rest.empty(); rest = rest.subspan(width + 2)) {
        const Word id = states_.insert(rest.first(width), rest.subspan(width, 1)).id;
        if (rest[width + 1] != 0) worker.graph.links.push_back({id, rest[width]});
      }
    }
  } while (may_wait && states_.size() == before);
  return states_.size() > before;
}

void Search::expand_all(Word from, Word to) {
  // Starting a thread costs as much as some dozens of the cheapest states.
  constexpr Word least_each = 32;
  constexpr Word largest_share = 256;
  const Word threads = std::clamp<Word>((to - from) / least_each, 1, budget_.threads);
  const Word share = threads == 1 ? to - from : std::clamp<Word>((to - from) / threads / least_each, 1, largest_share);
  while (workers_.size() < threads) workers_.emplace_back(space_);
  next_ = from;
  {
    std::vector<std::jthread> helpers;
    for (Word index = 1; index < threads; ++index)
      helpers.emplace_back([this, &worker = workers_[index], to, share] { work(worker, to, share); });
    work(workers_.front(), to, share);
  }
  for (Worker& worker : workers_) {
    if (worker.failure) std::rethrow_exception(worker.failure);
  }
  if (has_left_work_) throw Stopped();
}

void Search::work(Worker& worker, Word end, Word share) {
  try {
    for (std::uint64_t first = next_.fetch_add(share); first < end; first = next_.fetch_add(share)) {
      for (std::uint64_t id = first; id < std::min<std::uint64_t>(first + share, end); ++id)
        expand(worker, static_cast<Word>(id));
    }
    return;
  } catch (const Stopped&) {
    has_left_work_ = true;
  } catch (...) {
    worker.failure = std::current_exception();
  }
  space_.shared.stop = true;
}

void Search::expand(Worker& worker, Word id) {
  const Words state = states_.key(id);
  Word lacking = goals_ & ~worker.walker.goals(state);
  worker.reached.clear();
  const auto breaks = [&](const Edge& edge, Word violated) {
    if (violated == 0) return false;
    keep_first(worker.breach, {std::string(space_.shared.texts.text(violated)), id,
                               worker.walker.faults_begun(state) + (edge.begins_fault ? 1 : 0)});
    return true;
  };
  const auto follow = [&](const Edge& edge) {
    if (breaks(edge, edge.violated)) return;
    if (edge.is_active && !edge.begins_fault) lacking &= ~not_deadlocked;
    const bool is_link = lacking != 0 && !edge.begins_fault;
    if (edge.cycles > 1) {
      std::vector<Word>& landing = worker.landings[cycle_ + edge.cycles];
      landing.insert(landing.end(), edge.state.begin(), edge.state.end());
      landing.insert(landing.end(), {id, is_link ? 1U : 0U});
    } else if (!are_equal(edge.state, state) || cycle_ == 0) {
      const auto [next, is_new] = states_.insert(edge.state, {&id, 1});
      if (is_link) worker.reached.push_back(next);
      // Cycle 0 was judged more leniently.
      if (is_new || next == 0) breaks(edge, worker.walker.judge());
      if (is_new && next >= budget_.states) throw Stopped();
    }
  };
  // By reference, so that nothing is allocated.
  worker.walker.expand(state, std::ref(follow));
  if (lacking == 0) return;
  worker.graph.lacks.push_back({id, lacking});
  for (const Word next : worker.reached) worker.graph.links.push_back({next, id});
}

Coverage Search::coverage() const {
  Coverage coverage;
  for (const Worker& worker : workers_) coverage.add(worker.walker.coverage());
  return coverage;
}

std::optional<Word> Search::first_without(Word goal) const {
  const auto found = std::ranges::find_if(missing_, [&](Word goals) { return (goals & goal) != 0; });
  return found == missing_.end() ? std::nullopt : std::optional(static_cast<Word>(found - missing_.begin()));
}

std::vector<Words> Search::path_to(Word state) const {
  std::vector<Words> path;
  for (; state != no_id; state = states_.extra(state).front()) path.push_back(states_.key(state));
  std::ranges::reverse(path);
  return path;
}

}  // namespace modebench::verify
