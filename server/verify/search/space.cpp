#include "server/verify/search/space.hpp"

#include <algorithm>
#include <bit>

#include "server/verify/step/mail.hpp"

namespace modebench::verify {
namespace {

/// What is kept with a world.
enum WorldExtra : std::uint8_t { world_mail, world_faults, world_extras };

using MovesAsWords = std::array<Word, sizeof(std::span<const Move>) / sizeof(Word)>;

/// With no timer running there is nothing to skip to.
Word cycles_to_skip(Word slack) { return slack == for_ever ? 0 : slack; }

}  // namespace

Space::Side::Side(std::size_t key_words, std::size_t extra_words)
    : states(key_words, extra_words), moves(3, MovesAsWords().size()) {}

Space::Space(const Plan& planned) : plan(&planned) {
  if (planned.parts.size() == 1) return;
  for (const Part& part : planned.parts) sides.emplace_back(Packing(part.fields, shared.texts).width() + 1, 0);
  sides.emplace_back(planned.parts.size() - 1, world_extras);
}

Walker::Walker(Space& space)
    : space_(&space), plan_(space.plan), options_(plan_->parts.size() - 1), ids_(options_.size()) {
  for (std::uint32_t part = 0; part < plan_->parts.size(); ++part) sifters_.emplace_back(*plan_, part, space.shared);
  judges_later_ = sifters_.front().stepper.judge_later();
}

Word Walker::judge() {
  return judges_later_ ? space_->shared.texts.number(sifters_.front().stepper.judge().property) : 0;
}

std::vector<Word> Walker::start(Violation& violation) {
  std::vector<Word> state;
  for (std::uint32_t part = 0; part < sifters_.size(); ++part) {
    sifters_[part].stepper.start([&](const Successor& first) {
      if (first.state.empty()) {
        violation = first.notes.violated;
      } else if (sifters_.size() == 1) {
        state.assign(first.state.begin(), first.state.end());
      } else {
        state.push_back(space_->sides[part].states.insert(first.state).id);
      }
    });
    if (!violation.property.empty()) return {};
  }
  if (sifters_.size() > 1) state = {state.front(), intern_world(Words(state).subspan(1))};
  return state;
}

Words Walker::state_of(Words state, std::uint32_t part) const {
  if (sifters_.size() == 1) return state;
  return space_->sides[part].states.key(part == 0 ? state[0] : space_->sides.back().states.key(state[1])[part - 1]);
}

Walker::View Walker::view(Words state, std::uint32_t part) const {
  View view{state_of(state, part)};
  view.elsewhere = faults_begun(state) - sifters_[part].stepper.faults_begun(view.state);
  Texts& texts = space_->shared.texts;
  if (part > 0) {
    view.mail = mail_of(texts.text(state_of(state, 0).back()), plan_->parts[part].unit);
  } else if (sifters_.size() > 1) {
    view.mail = texts.text(space_->sides.back().states.extra(state[1])[world_mail]);
  }
  return view;
}

Word Walker::goals(Words state) const {
  if (plan_->goals == no_id) return 0;
  return static_cast<Word>(sifters_.front().stepper.packing().get(state_of(state, 0), plan_->goals).as_integer());
}

Word Walker::faults_begun(Words state) const {
  return sifters_.front().stepper.faults_begun(state_of(state, 0)) +
         (sifters_.size() == 1 ? 0 : space_->sides.back().states.extra(state[1])[world_faults]);
}

Coverage Walker::coverage() const {
  Coverage coverage;
  for (const Sifter& sifter : sifters_) coverage.add(sifter.stepper.coverage());
  return coverage;
}

void Walker::expand_alone(Words state, const Sink& sink) {
  Sifter& sifter = sifters_.front();
  if (!plan_->is_lean()) {
    sifter.stepper.expand(state, [&](const Successor& each) {
      const Notes& notes = each.notes;
      sink({each.state, each.state, each.state.empty() ? space_->shared.texts.number(notes.violated.property) : 0, 1,
            each.stimuli.begun > 0, notes.has_moved || !notes.firings.empty()});
    });
    return;
  }
  for (const Move& move : sifter.sift(state, {}, 0)) {
    const Words first = move.violated == 0 ? sifter.state(move.next) : Words();
    const Word cycles = cycles_to_skip(move.slack);
    skipped_.assign(first.begin(), first.end());
    if (cycles > 0) sifter.stepper.timekeeper().skip(state, skipped_, cycles);
    sink({skipped_, first, move.violated, std::int64_t{cycles} + 1, move.begun > 0, move.is_active});
  }
}

void Walker::expand(Words state, const Sink& sink) {
  if (sifters_.size() == 1) {
    expand_alone(state, sink);
    return;
  }
  const Words controller = state_of(state, 0);
  const Words extra = space_->sides.back().states.extra(state[1]);
  const Word its_faults = sifters_.front().stepper.faults_begun(controller);
  const std::int64_t allowed = plan_->scope.most_faults - its_faults - extra[world_faults];
  const Moves ours = part_moves(0, state[0], extra[world_mail], extra[world_faults]);
  const Moves theirs = world_moves(state[1], controller.back(), its_faults);
  for (const Moves moves : {ours, theirs}) {
    for (const Move& move : moves) {
      if (move.violated != 0) sink({.violated = move.violated, .begins_fault = move.begun > 0});
    }
  }
  for (const Move& world : theirs) {
    space_->shared.go_on();
    for (const Move& own : ours) {
      if (own.violated != 0 || world.violated != 0 || own.begun + world.begun > allowed) continue;
      const std::array first{own.next, world.next};
      const Word cycles = cycles_to_skip(std::min(own.slack, world.slack));
      const std::array last =
          cycles == 0 ? first
                      : std::array{skip_part(0, state[0], own.next, cycles), skip_world(state[1], world.next, cycles)};
      sink({last, first, 0, std::int64_t{cycles} + 1, own.begun + world.begun > 0, own.is_active || world.is_active});
    }
  }
}

template <typename Work>
Walker::Moves Walker::remembered(Space::Side& side, std::array<Word, 3> key, Work work) {
  constexpr std::size_t moves_at_once = 4096;
  if (const auto id = side.moves.find(key)) {
    MovesAsWords words{};
    std::ranges::copy(side.moves.extra(*id), words.begin());
    return std::bit_cast<Moves>(words);
  }
  const std::vector<Move> found = work();
  if (kept_.empty() || kept_.back().capacity() - kept_.back().size() < found.size())
    kept_.emplace_back().reserve(std::max(moves_at_once, found.size()));
  std::ranges::copy(found, std::back_inserter(kept_.back()));
  const Moves moves = Moves(kept_.back()).last(found.size());
  side.moves.insert(key, std::bit_cast<MovesAsWords>(moves));
  return moves;
}

Walker::Moves Walker::part_moves(std::uint32_t part, Word id, Word mail, Word elsewhere) {
  Space::Side& side = space_->sides[part];
  if (plan_->parts[part].faults.empty()) elsewhere = 0;
  return remembered(side, {id, mail, elsewhere}, [&] {
    Sifter& sifter = sifters_[part];
    std::vector<Move> moves = sifter.sift(side.states.key(id), space_->shared.texts.text(mail), elsewhere);
    for (Move& move : moves) {
      if (move.violated == 0) move.next = side.states.insert(sifter.state(move.next)).id;
    }
    return moves;
  });
}

Walker::Moves Walker::world_moves(Word id, Word mail, Word elsewhere) {
  Space::Side& side = space_->sides.back();
  return remembered(side, {id, mail, elsewhere}, [&] {
    Texts& texts = space_->shared.texts;
    std::vector<Word>& letters = sorted_mail_[mail];
    while (letters.size() < options_.size())
      letters.push_back(texts.number(mail_of(texts.text(mail), plan_->parts[letters.size() + 1].unit)));

    const Word in_all = elsewhere + side.states.extra(id)[world_faults];
    std::vector<Move> moves;
    for (std::uint32_t part = 1; part < sifters_.size(); ++part) {
      const Word own = side.states.key(id)[part - 1];
      const Word its_faults = sifters_[part].stepper.faults_begun(space_->sides[part].states.key(own));
      options_[part - 1] = part_moves(part, own, letters[part - 1], in_all - its_faults);
      std::ranges::copy_if(options_[part - 1], std::back_inserter(moves), &Move::violated);
    }
    combine(0, {.slack = for_ever}, plan_->scope.most_faults - in_all, moves);
    return moves;
  });
}

void Walker::combine(std::size_t index, Move so_far, std::int64_t allowed, std::vector<Move>& moves) {
  if (index == options_.size()) {
    space_->shared.go_on();
    so_far.next = intern_world(ids_);
    moves.push_back(so_far);
    return;
  }
  for (const Move& move : options_[index]) {
    if (move.violated != 0 || so_far.begun + move.begun > allowed) continue;
    ids_[index] = move.next;
    combine(index + 1,
            {.slack = std::min(so_far.slack, move.slack),
             .begun = static_cast<std::uint16_t>(so_far.begun + move.begun),
             .is_active = so_far.is_active || move.is_active},
            allowed, moves);
  }
}

Word Walker::intern_world(Words ids) {
  Table& worlds = space_->sides.back().states;
  if (const auto id = worlds.find(ids)) return *id;
  Texts& texts = space_->shared.texts;
  std::string mail;
  Word faults = 0;
  for (std::uint32_t part = 1; part < sifters_.size(); ++part) {
    const Words state = space_->sides[part].states.key(ids[part - 1]);
    mail += texts.text(state.back());
    faults += sifters_[part].stepper.faults_begun(state);
  }
  return worlds.insert(ids, std::array{texts.number(mail), faults}).id;
}

Word Walker::skip_part(std::uint32_t part, Word from, Word to, Word cycles) {
  if (from == to) return to;
  Table& states = space_->sides[part].states;
  skipped_.assign(states.key(to).begin(), states.key(to).end());
  sifters_[part].stepper.timekeeper().skip(states.key(from), skipped_, cycles);
  return states.insert(skipped_).id;
}

Word Walker::skip_world(Word from, Word to, Word cycles) {
  if (from == to) return to;
  const Table& worlds = space_->sides.back().states;
  for (std::uint32_t index = 0; index < ids_.size(); ++index)
    ids_[index] = skip_part(index + 1, worlds.key(from)[index], worlds.key(to)[index], cycles);
  return intern_world(ids_);
}

}  // namespace modebench::verify
