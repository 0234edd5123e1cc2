// A breadth-first search over pairs: a concrete state, and the set of abstract states that fit the run to it.

#include "server/verify/refinement/refinement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <set>
#include <unordered_map>

#include "server/verify/refinement/pair_table.hpp"
#include "server/verify/refinement/story.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

using Id = KeyTable::Id;
using Clock = std::chrono::steady_clock;

/// What the searches of all the scopes share.
struct Tally {
  Refinement found;
  std::set<const model::Event*> followed;
  std::set<std::string> slack;
  Clock::time_point began = Clock::now();
};

class PairSearch {
 public:
  PairSearch(const Claim& claim, const model::CheckScope& scope, const RefinementLimits& limits, Tally& tally)
      : sides_(claim, scope), glue_(sides_.glue.get()), limits_(&limits), tally_(&tally), found_(&tally.found) {}

  /// False if it has found a violation, or met a limit.
  bool run() {
    found_->glue = glue_->describe();
    found_->new_events = sides_.events->new_events();
    std::ranges::copy(sides_.describe_limits(), std::back_inserter(found_->scope));
    start();
    for (Id id = 0; id < pairs_.size() && !has_ended(); ++id) expand(id);
    found_->states += pairs_.size();
    return !has_ended();
  }

  /// Of all the scopes so far.
  void warn() const {
    std::vector<std::string> unused;
    for (const View::Action& action : sides_.abstract.actions()) {
      if (!tally_->followed.contains(action.event)) unused.push_back(action.name());
    }
    const std::vector<std::string> slack(tally_->slack.begin(), tally_->slack.end());
    if (!unused.empty()) found_->warnings.push_back("no concrete cycle needs the abstract " + join(unused));
    if (!slack.empty())
      found_->warnings.push_back("the glue allows several values at once of the abstract " + join(slack));
  }

 private:
  using Origin = PairTable::Origin;
  /// An abstract cycle that breaks nothing.
  struct Move {
    std::size_t fingerprint;
    Id target;
    std::vector<Firing> firings;
  };

  [[nodiscard]] bool has_ended() const { return !found_->cause.empty(); }

  void fail(const std::string& cause) {
    found_->result = Refinement::Result::violation;
    found_->cause = cause;
  }

  /// Called for each cycle that is run.
  bool is_within_limits() {
    constexpr std::uint64_t between_looks = 256;
    if (has_ended() || cycles_++ % between_looks != 0) return !has_ended();
    const Clock::time_point now = Clock::now();
    const std::size_t bytes = pairs_.bytes() + abstract_.bytes() + kept_moves_ * bytes_of_move;
    if (bytes > limits_->bytes) found_->cause = "the memory limit was reached";
    if (limits_->time && now - tally_->began > *limits_->time) found_->cause = "the time limit was reached";
    if (limits_->progress && now - reported_ > std::chrono::seconds(1)) {
      reported_ = now;
      limits_->progress(pairs_.size());
    }
    return !has_ended();
  }

  void add(const std::vector<Id>& abstract, const model::Store& concrete, Origin origin) {
    pairs_.add(sides_.concrete_steps->pack(concrete), abstract, origin);
    if (abstract.size() > 1) note_slack(abstract);
  }

  void start() {
    Id first = 0;
    sides_.abstract_steps->start([&](const model::Store& state, const Happening& happening) {
      if (!happening.violation.empty()) fail("the abstract side starts with " + happening.violation);
      glue_->set(sides_.abstract, state);
      first = abstract_.add(sides_.abstract_steps->pack(state));
      return true;
    });
    sides_.concrete_steps->start([&](const model::Store& state, const Happening& happening) {
      glue_->set(sides_.concrete, state);
      if (!glue_->holds(Glue::Links::of_state))
        fail("the glue does not hold at the start: " + glue_->explain(Glue::Links::of_state));
      if (!happening.violation.empty()) fail("the concrete side starts with " + happening.violation);
      add({first}, state, {});
      return true;
    });
  }

  /// In the order of their fingerprints.
  const std::vector<Move>& moves_from(Id id) {
    if (const auto known = moves_.find(id); known != moves_.end()) return known->second;
    if (kept_moves_ * bytes_of_move > limits_->bytes / 8) {
      moves_.clear();
      kept_moves_ = 0;
    }
    std::vector<Move>& moves = moves_[id];
    ++kept_moves_;
    sides_.abstract_steps->each_cycle(abstract_[id], [&](const model::Store& state, const Happening& happening) {
      if (happening.violation.empty()) {
        glue_->set(sides_.abstract, state);
        moves.push_back({glue_->fingerprint(sides_.abstract), abstract_.add(sides_.abstract_steps->pack(state)),
                         happening.firings});
        ++kept_moves_;
      }
      return is_within_limits();
    });
    std::ranges::sort(moves, {}, [](const Move& move) { return std::pair(move.fingerprint, move.target); });
    return moves;
  }

  bool fits(Id abstract, Glue::Links links) {
    glue_->set(sides_.abstract, sides_.abstract_steps->unpack(abstract_[abstract]));
    return glue_->holds(links);
  }

  /// The abstract states that fit after a concrete cycle, whose new state the glue has.
  std::vector<Id> follow(const std::vector<Id>& before, const Happening& concrete) {
    const std::size_t fingerprint = glue_->fingerprint(sides_.concrete);
    std::vector<Id> after;
    for (const Id id : before) {
      for (const Move& move : std::ranges::equal_range(moves_from(id), fingerprint, {}, &Move::fingerprint)) {
        if (!sides_.events->agree(concrete.firings, move.firings)) continue;
        if (after.empty() || after.back() != move.target) {
          if (!fits(move.target, Glue::Links::all)) continue;
          after.push_back(move.target);
        }
        for (const Firing& firing : move.firings) tally_->followed.insert(firing.action.event);
      }
    }
    if (sides_.events->agree(concrete.firings, {}))
      std::ranges::copy_if(before, std::back_inserter(after), [&](Id id) { return fits(id, Glue::Links::of_state); });
    std::ranges::sort(after);
    after.erase(std::ranges::unique(after).begin(), after.end());
    return after;
  }

  void expand(Id id) {
    const std::vector<Id> fitting = pairs_.abstract(id);
    std::uint64_t cycle = 0;
    sides_.concrete_steps->each_cycle(pairs_.concrete(id), [&](const model::Store& state, const Happening& happening) {
      glue_->set(sides_.concrete, state);
      const std::vector<Id> after = follow(fitting, happening);
      // After a limit, some of the abstract cycles have not been tried.
      if (!is_within_limits()) return false;
      if (!happening.violation.empty()) {
        fail("the concrete side meets " + happening.violation);
      } else if (after.empty()) {
        fail("the abstract side cannot follow");
        found_->reasons = tell_failure(sides_, happening, abstract_[fitting.front()], fitting.size());
      } else {
        add(after, state, {id, cycle++});
      }
      return !has_ended();
    });
    if (found_->result == Refinement::Result::violation) tell_run({id, cycle});
  }

  void tell_run(Origin last) {
    for (Origin origin = last;; origin = pairs_.origin(origin.parent)) {
      const std::string_view from = pairs_.concrete(origin.parent);
      sides_.concrete_steps->each_cycle(from, [&](const model::Store& state, const Happening& happening) {
        if (origin.cycle-- > 0) return true;
        found_->counterexample.push_back(
            tell_step(sides_.concrete, sides_.concrete_steps->unpack(from), state, happening));
        return false;
      });
      if (origin.parent == 0) break;
    }
    std::ranges::reverse(found_->counterexample);
  }

  /// A condition that is weaker than it was meant to be shows as a variable with several values at once.
  void note_slack(const std::vector<Id>& abstract) {
    if (glue_->mentioned().size() == tally_->slack.size()) return;
    const model::Store first = sides_.abstract_steps->unpack(abstract_[abstract.front()]);
    for (const Id id : std::span(abstract).subspan(1)) {
      const model::Store other = sides_.abstract_steps->unpack(abstract_[id]);
      for (const model::Signal* signal : glue_->mentioned()) {
        const model::SlotId slot = sides_.abstract.model().code[signal->value].slot;
        if (first[slot] != other[slot]) tally_->slack.insert(signal->name);
      }
    }
  }

  static constexpr std::size_t bytes_of_move = 160;

  Sides sides_;
  Glue* glue_;
  const RefinementLimits* limits_;
  Tally* tally_;
  Refinement* found_;

  PairTable pairs_;
  KeyTable abstract_;
  std::unordered_map<Id, std::vector<Move>> moves_;
  std::size_t kept_moves_ = 0;

  std::uint64_t cycles_ = 0;
  Clock::time_point reported_ = Clock::now();
};

}  // namespace

Refinement check_refinement(const Claim& claim, std::span<const model::CheckScope> scopes,
                            const RefinementLimits& limits) {
  Tally tally;
  for (const model::CheckScope& scope : scopes) {
    PairSearch search(claim, scope, limits, tally);
    if (!search.run()) return tally.found;
    if (&scope == &scopes.back()) search.warn();
  }
  if (!scopes.empty()) tally.found.result = Refinement::Result::ok;
  return tally.found;
}

}  // namespace modebench::verify
