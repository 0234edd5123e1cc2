#include "server/bench/wire/harness.hpp"

#include <algorithm>
#include <thread>

#include "adapters/links/bounds.hpp"
#include "adapters/links/memory_link.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

/// Keeps the numbers of link faults apart from those of the model, which has the same seed.
constexpr std::uint64_t link_fault_stream = 0x6C696E6B73;

}  // namespace

std::vector<std::unique_ptr<adapters::Link>> open_links(const Wiring& wiring, const TapePlayer* past) {
  std::vector<std::unique_ptr<adapters::Link>> links;
  links.reserve(wiring.links.size());
  for (const Wiring::Link& link : wiring.links) {
    if (!link.settings) {
      links.emplace_back();
    } else {
      links.push_back(past != nullptr ? past->link(link.name) : adapters::open_link(*link.settings));
    }
  }
  return links;
}

Harness::Harness(const Setup& setup, std::vector<std::unique_ptr<adapters::Link>> links, Scribe& scribe,
                 Tracker& tracker, engine::Inputs& inputs, std::uint64_t seed, const TapePlayer* past)
    : setup_(&setup),
      scribe_(&scribe),
      tracker_(&tracker),
      inputs_(&inputs),
      is_replay_(past != nullptr),
      seeds_(seed ^ link_fault_stream),
      wired_(setup.model->components.size()),
      inside_(links.size()),
      signals_(link_signals(setup.wiring)) {
  for (const Wiring::Unit& unit : setup.wiring.units) wired_[unit.component] = &unit;
  for (std::size_t index = 0; index < links.size(); ++index) {
    if (!links[index]) {
      auto ends =
          adapters::make_memory_link(setup.wiring.links[index].framing.kind == adapters::FramingSettings::Kind::none);
      links[index] = std::move(ends.first);
      inside_[index] = std::make_unique<EmulatedUnits>(
          setup, index, Placement::internal, std::move(ends.second),
          EmulatedUnits::Hooks{.rejected = [this, index](std::string_view problem) { log_drop(index, problem); }});
    }
    untaped_.push_back(links[index].get());
    if (!inside_[index]) links[index] = tape_link(std::move(links[index]), setup.wiring.links[index].name, scribe);
    lines_.push_back(std::make_unique<Line>(setup, index, std::move(links[index]), scribe, tracker, inputs, past));
  }
}

void Harness::receive(engine::Journal& journal) {
  for (std::size_t index = 0; index < lines_.size(); ++index) {
    if (inside_[index]) inside_[index]->receive(*inputs_);
    lines_[index]->receive();
    const auto violation = lines_[index]->take_violation();
    if (!violation) continue;
    const std::string detail = words({violation->invariant != nullptr ? violation->invariant->name : "",
                                      "the emulator on " + setup_->wiring.links[index].name +
                                          " has met a violation, and has printed its particulars"},
                                     ": ");
    journal.violation(violation->invariant, {nullptr, "EMULATOR_VIOLATION", detail, violation->packet});
  }
}

bool Harness::send(const engine::Telecommand& command, Seq seq) {
  const Wiring::Unit* const unit = wired_[command.unit->id];
  const model::UnitCommand& declared = command.unit->get<model::Unit>().command(command.index);
  Tampering tampering = tracker_->tampering_of(seq);
  if (!tampering.acknowledge) tampering.acknowledge = declared.acknowledge;
  tracker_->begin(command, seq);
  return lines_[unit->link]->command(
      {unit, command.index, seq, command.purpose != model::Send::Purpose::ordinary || declared.safing,
       command.purpose == model::Send::Purpose::safing, tampering},
      command.arguments);
}

void Harness::act(const model::Component& unit, const engine::TerminalAct& act) {
  inside_[wired_[unit.id]->link]->act(unit.id, act);
}

/// A terminal answers all that it can, and owes an account of the rest. Other units say nothing, as real ones would.
void Harness::log_drop(std::size_t link, std::string_view problem) {
  const std::vector<const Wiring::Unit*> units = setup_->wiring.on_link(link);
  const auto is_terminal = [&](const Wiring::Unit* each) {
    return setup_->unit(*each).get<model::Unit>().terminal != nullptr;
  };
  if (const auto found = std::ranges::find_if(units, is_terminal); found != units.end()) {
    scribe_->add(
        {.kind = db::Kind::error, .component = setup_->unit(**found).name, .name = "FRAME_DROPPED", .detail = problem});
  }
}

std::string Harness::report(const model::Component& unit, std::span<const Value> fields) {
  return inside_[wired_[unit.id]->link]->report(unit.id, fields);
}

void Harness::end_cycle(const model::Store& values) {
  for (std::size_t index = 0; scribe_->cycle() > 0 && index < lines_.size(); ++index) {
    if (inside_[index]) inside_[index]->end_cycle();
    lines_[index]->end_cycle(values);
  }
  auto id = static_cast<model::SignalId>(setup_->model->signals.size());
  for (const LinkSignal& signal : signals_) scribe_->follow(id++, signal.read(lines_[signal.link]->state()));
}

void Harness::withdraw() {
  for (const auto& line : lines_) line->withdraw();
}

void Harness::prepare_safing() {
  for (const auto& line : lines_) line->give_up_held();
  if (is_replay_) return;
  const auto is_down = [&](const model::Send& send) { return !untaped_[wired_[send.unit]->link]->status().up; };
  // Long enough for one more attempt, wherever a link is in its back-off.
  const auto deadline =
      std::chrono::steady_clock::now() + adapters::link_bounds::longest_retry + adapters::link_bounds::opening_time;
  while (std::ranges::any_of(setup_->model->safing, is_down) && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
}

void Harness::close() {
  for (const auto& line : lines_) line->close();
}

bool Harness::has_played_all() const {
  for (std::size_t index = 0; index < lines_.size(); ++index) {
    if (setup_->wiring.links[index].plays_once() && !untaped_[index]->status().has_played_all) return false;
  }
  return true;
}

bool Harness::has_failed_safing_after(Seq seq) const {
  return std::ranges::any_of(lines_, [&](const auto& line) { return line->last_failed_safing() > seq; });
}

void Harness::begin_fault(Seq seq, const LinkFault& fault) {
  lines_[fault.link]->begin_fault(seq, fault, seeds_.next());
}

std::vector<LinkState> Harness::links() const {
  std::vector<LinkState> states;
  for (const auto& line : lines_) {
    LinkState& state = states.emplace_back(line->state());
    if (state.up && line->awaits_emulator()) state.problem = "no emulator of this bench has answered";
  }
  return states;
}

}  // namespace modebench::bench
