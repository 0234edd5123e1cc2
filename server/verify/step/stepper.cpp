#include "server/verify/step/stepper.hpp"

#include <algorithm>

#include "server/verify/step/mail.hpp"

namespace modebench::verify {
namespace {

void add_marks(std::vector<bool>& marks, const std::vector<bool>& more) {
  marks.resize(more.size());
  for (std::size_t index = 0; index < more.size(); ++index) marks[index] = marks[index] || more[index];
}

}  // namespace

void Coverage::add(const Coverage& other) {
  events.resize(other.events.size());
  modes.resize(other.modes.size());
  for (std::size_t id = 0; id < events.size(); ++id) {
    add_marks(events[id], other.events[id]);
    modes[id] |= other.modes[id];
  }
  add_marks(triggered, other.triggered);
}

Stepper::Stepper(const Plan& plan, std::uint32_t part, Shared& shared)
    : plan_(&plan),
      part_(&plan.parts[part]),
      shared_(&shared),
      is_controller_(part == 0),
      is_abstract_(plan.is_abstract()),
      packing_(part_->fields, shared.texts),
      packed_(packing_.width() + (plan.parts.size() > 1 ? 1 : 0)),
      timekeeper_(*part_, packing_, packed_.size()),
      engine_(*plan.model, part_->present),
      before_(plan.initial),
      chooser_(!is_abstract_),
      openness_(plan, *part_, state_.values, chooser_, shared),
      observer_(plan),
      notes_(*plan.model) {
  engine_.show(&notes_);
  engine_.explore(part_->memories, is_abstract_ ? &openness_ : nullptr);
  coverage_.modes.resize(plan.model->components.size());
  for (const model::Component& each : plan.model->components) {
    const auto* machine = each.as<model::Machine>();
    counts_time_ = counts_time_ || machine == nullptr || !part_->memories.empty();
    coverage_.events.emplace_back(machine == nullptr ? 0 : machine->events.size() + machine->commands.size());
    if (each.modes() == nullptr || !part_->present[each.id]) continue;
    const auto* manager = each.as<model::Manager>();
    modes_.emplace_back(each.id, manager != nullptr ? manager->last : each.get<model::Unit>().mode);
  }
}

Coverage Stepper::coverage() const {
  Coverage coverage = coverage_;
  coverage.triggered = observer_.triggered();
  return coverage;
}

model::Store Stepper::unpack(Words state) const {
  model::Store values = plan_->initial;
  packing_.unpack(state, values);
  return values;
}

Word Stepper::faults_begun(Words state) const {
  return part_->faults_begun == no_id ? 0 : static_cast<Word>(packing_.get(state, part_->faults_begun).as_integer());
}

void Stepper::tell_from(const model::Store& values) {
  if (!notes_.tells) {
    notes_.tells = true;
    notes_.on_turn = [this](const model::Component& each) { turns_.emplace_back(each.id, chooser_.picks().size()); };
  }
  // Only signals: a period that is not counted must stay run out.
  for (const model::Signal& signal : plan_->model->signals) {
    const model::Node& node = plan_->model->code[signal.value];
    if (is_stored(*plan_->model, signal)) before_.set(node.slot, stored_value(*plan_->model, signal, values));
  }
}

std::vector<std::pair<ComponentId, Chooser::Pick>> Stepper::machine_picks() const {
  std::vector<std::pair<ComponentId, Chooser::Pick>> picks;
  const std::span<const Chooser::Pick> all = chooser_.picks();
  for (std::size_t turn = 0; turn < turns_.size(); ++turn) {
    const std::size_t end = turn + 1 < turns_.size() ? turns_[turn + 1].second : all.size();
    for (std::size_t at = turns_[turn].second; at < end; ++at) picks.emplace_back(turns_[turn].first, all[at]);
  }
  return picks;
}

void Stepper::start(const Sink& sink) {
  chooser_.restart();
  notes_.clear();
  stimuli_ = {};
  state_.values = plan_->initial;
  openness_.open();
  engine_.start(chooser_, notes_);
  finish(sink, {});
}

void Stepper::expand(Words state, const Sink& sink, std::string_view mail, Word elsewhere) {
  if (unpacked_.empty() || notes_.tells) {
    packing_.unpack(state, before_);
  } else {
    packing_.unpack_changes(unpacked_, state, before_);
  }
  unpacked_.assign(state.begin(), state.end());
  inputs_.clear();
  deliver(*plan_->model, mail, inputs_, &before_);
  const std::size_t readings = inputs_.readings.size();
  const std::size_t heard = inputs_.heard.size();
  chooser_.restart();
  do {
    shared_->go_on();
    state_.values = before_;
    notes_.clear();
    turns_.clear();
    stimuli_.are_any = false;
    if (is_abstract_) openness_.open();
    if (!part_->faults.empty()) toggle_faults(elsewhere);
    if (is_controller_ && !plan_->actions.empty()) choose_requests();
    if (is_controller_ && !(plan_->sources.empty() && plan_->unemulated.empty())) {
      inputs_.readings.resize(readings);
      inputs_.heard.resize(heard);
      choose_readings();
      stimuli_.readings = std::span(inputs_.readings).subspan(readings);
    }
    if (is_abstract_) timekeeper_.expire_some(state_.values, inputs_, chooser_);
    for (const auto& [id, slot] : part_->doubts) engine_.doubt(id, state_.values[slot].is_true());
    engine_.act(state_, inputs_, chooser_, notes_);
    if (notes_.was_refused && notes_.violated.property.empty()) continue;
    if (!judges_later_) engine_.judge_cycle(state_, chooser_, notes_);
    finish(sink, state);
  } while (chooser_.next());
}

bool Stepper::judge_later() {
  return judges_later_ = plan_->parts.size() == 1 && !plan_->is_lean() && !is_abstract_ && part_->memories.empty() &&
                         observer_.is_idle();
}

const Violation& Stepper::judge() {
  engine_.judge_cycle(state_, chooser_, notes_);
  return notes_.violated;
}

void Stepper::finish(const Sink& sink, Words from) {
  const bool is_start = from.empty();
  model::Store& values = state_.values;
  for (const auto& [id, slot] : part_->doubts) values[slot] = Value::boolean(engine_.doubts(id));
  const bool observes = is_controller_ && !observer_.is_idle();
  if (observes)
    observer_.judge(values, {plan_->model->code, values, &chooser_, is_abstract_ ? &openness_ : nullptr}, notes_,
                    is_start);
  if (!notes_.violated.property.empty()) {
    sink({{}, values, notes_, stimuli_});
    return;
  }
  cover();
  if (observes) observer_.pass_time(values);
  if (counts_time_) {
    engine_.pass_time(state_, chooser_, notes_);
    timekeeper_.settle(values);
  }
  if (is_abstract_) openness_.close();
  if (is_start) {
    packing_.pack(values, packed_);
  } else {
    packing_.repack(before_, from, values, packed_);
  }
  if (plan_->parts.size() > 1) packed_.back() = shared_->texts.number(notes_.mail);
  sink({packed_, values, notes_, stimuli_});
}

void Stepper::cover() {
  for (const auto& [component, event] : notes_.firings) {
    const auto& machine = component->get<model::Machine>();
    const bool is_event = std::less_equal()(machine.events.data(), event) &&
                          std::less()(event, machine.events.data() + machine.events.size());
    coverage_.events[component->id][is_event ? event - machine.events.data()
                                             : std::ssize(machine.events) + (event - machine.commands.data())] = true;
  }
  for (const auto& [id, slot] : modes_)
    coverage_.modes[id] |= model::only(static_cast<std::uint32_t>(state_.values[slot].as_integer()));
}

}  // namespace modebench::verify
