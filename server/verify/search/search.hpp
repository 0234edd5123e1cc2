#pragma once

#include <map>
#include <optional>

#include "server/verify/search/goals.hpp"
#include "server/verify/search/space.hpp"
#include "server/verify/search/watchdog.hpp"

namespace modebench::verify {

/// Finds the states of a plan in the order of the first cycle that can have them, so that the path to each is a
/// shortest one. It ends with the first cycle that has a violation. No count or length depends on the threads.
class Search {
 public:
  /// A step that breaks a property.
  struct Breach {
    std::string property;
    Word from = no_id;  ///< none if cycle 0 breaks it
    Word faults = 0;
  };

  /// The plan must outlive it.
  Search(const Plan& plan, Budget budget);

  /// `goals` are those for which `first_without` will be asked.
  void run(Word goals);

  [[nodiscard]] const Plan& plan() const { return *space_.plan; }
  [[nodiscard]] std::int64_t states() const { return states_.size(); }
  [[nodiscard]] std::int64_t cycle() const { return cycle_; }
  [[nodiscard]] const std::optional<Breach>& breach() const { return breach_; }
  /// Why it has not gone to the end; empty if it has, or has met a violation.
  [[nodiscard]] const std::string& complaint() const { return complaint_; }
  [[nodiscard]] bool has_too_many_states() const { return states() > budget_.states; }
  [[nodiscard]] bool has_guessed() const { return space_.shared.has_guessed; }
  [[nodiscard]] Coverage coverage() const;

  /// An earliest state from which that goal cannot be reached without a new fault.
  [[nodiscard]] std::optional<Word> first_without(Word goal) const;
  /// The states from cycle 0 to that one.
  [[nodiscard]] std::vector<Words> path_to(Word state) const;
  Space& space() { return space_; }
  Walker& walker() { return workers_.front().walker; }

 private:
  struct alignas(64) Worker {
    explicit Worker(Space& space) : walker(space) {}

    Walker walker;
    std::optional<Breach> breach;
    GoalGraph graph;
    /// By the cycle in which they land, the edges that skip cycles: each a state, its parent and whether it is a link.
    std::map<std::int64_t, std::vector<Word>> landings;
    std::vector<Word> reached;
    std::exception_ptr failure;
  };

  void explore();
  void expand_all(Word from, Word to);
  void work(Worker& worker, Word end, Word share);
  void expand(Worker& worker, Word id);
  bool land(bool may_wait);

  Budget budget_;
  Space space_;
  std::deque<Worker> workers_;
  Table states_;
  Word goals_ = 0;
  std::atomic<std::int64_t> cycle_ = 0;
  std::atomic<std::uint64_t> next_ = 0;
  std::atomic<bool> has_left_work_ = false;
  std::optional<Breach> breach_;
  std::string complaint_;
  std::vector<Word> missing_;
};

}  // namespace modebench::verify
