#pragma once

#include <deque>
#include <functional>

#include "server/verify/search/sifter.hpp"
#include "server/verify/search/table.hpp"

namespace modebench::verify {

/// What all the walkers of one search know.
///
/// Without emulations a state is the controller's, packed. With them it is two numbers: that of the controller's state,
/// and that of the world, which has one for each emulation. Each of these meets the same mail in the same state many
/// times, so its moves are worked out once.
struct Space {
  /// The states of a part or of the world, and the moves from each for some mail and some faults elsewhere.
  struct Side {
    Side(std::size_t key_words, std::size_t extra_words);

    Table states;
    Table moves;
  };

  /// The plan must outlive it.
  explicit Space(const Plan& planned);

  const Plan* plan;
  Shared shared;
  std::deque<Side> sides;  ///< one for each part and then the world; none without emulations
};

/// A way from one state to the next.
struct Edge {
  Words state;  ///< empty after a violation
  Words first;  ///< after its first cycle
  Word violated = 0;
  std::int64_t cycles = 1;
  bool begins_fault = false;
  bool is_active = false;
};

/// One thread's way through a space. What it has worked out serves the others, so all must be destroyed together.
class Walker {
 public:
  using Sink = std::function<void(const Edge&)>;

  /// What one part's step starts from.
  struct View {
    Words state;
    std::string mail;
    Word elsewhere = 0;
  };

  explicit Walker(Space& space);

  [[nodiscard]] std::size_t width() const { return sifters_.size() == 1 ? sifters_.front().stepper.width() : 2; }
  /// The state of cycle 0, unless there is a violation already.
  std::vector<Word> start(Violation& violation);
  void expand(Words state, const Sink& sink);
  /// To be asked of an edge that leads to a new state, while it is being shown: as its `violated`, for the invariants
  /// that were left until then.
  Word judge();

  [[nodiscard]] Words state_of(Words state, std::uint32_t part) const;
  [[nodiscard]] View view(Words state, std::uint32_t part) const;
  [[nodiscard]] Word goals(Words state) const;
  [[nodiscard]] Word faults_begun(Words state) const;
  [[nodiscard]] Coverage coverage() const;

 private:
  using Moves = std::span<const Move>;

  void expand_alone(Words state, const Sink& sink);
  template <typename Work>
  Moves remembered(Space::Side& side, std::array<Word, 3> key, Work work);
  Moves part_moves(std::uint32_t part, Word id, Word mail, Word elsewhere);
  Moves world_moves(Word id, Word mail, Word elsewhere);
  void combine(std::size_t index, Move so_far, std::int64_t allowed, std::vector<Move>& moves);
  Word intern_world(Words ids);
  Word skip_part(std::uint32_t part, Word from, Word to, Word cycles);
  Word skip_world(Word from, Word to, Word cycles);

  Space* space_;
  const Plan* plan_;
  std::deque<Sifter> sifters_;
  bool judges_later_ = false;
  std::deque<std::vector<Move>> kept_;  ///< each is filled only to its capacity, so that nothing in it moves
  std::vector<Moves> options_;          ///< for each emulation
  std::vector<Word> ids_;
  std::vector<Word> skipped_;
  std::unordered_map<Word, std::vector<Word>> sorted_mail_;  ///< of the controller, by emulation
};

}  // namespace modebench::verify
