#include "server/verify/check/retelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace modebench::verify {
namespace {

constexpr std::size_t scenes_at_start = 100;
constexpr std::size_t scenes_at_end = 400;
/// No seed will be found for more.
constexpr std::size_t most_picks = 64;

/// The engine writes an open real as the huge number that stands for it.
std::string without_open_reals(std::string text) {
  constexpr std::string_view exponent = "e+308";
  for (std::size_t at = text.find(exponent); at != std::string::npos; at = text.find(exponent)) {
    const std::size_t start = text.find_last_not_of("0123456789.", at - 1) + 1;
    text.replace(start, at + exponent.size() - start, "?");
  }
  return text;
}

std::string describe_request(const model::Model& model, const engine::Request& request) {
  using Kind = engine::Request::Kind;
  const model::Component& target = model.components[request.component];
  if (request.kind == Kind::reset) return "reset " + target.name;
  if (request.kind == Kind::mode)
    return fmt::format("ask {} for {}", target.name, target.modes()->literals[request.index]);
  std::vector<Value> values;
  values.reserve(request.arguments.size());
  for (const model::OwnedValue& each : request.arguments) values.push_back(each.get());
  if (const auto* machine = target.as<model::Machine>()) {
    const model::Event& command = machine->commands[request.index];
    return "send " + describe_call(target.name + "." + command.name, command.parameters, values);
  }
  const model::UnitCommand& command = target.get<model::Unit>().command(request.index);
  if (request.kind == Kind::command)
    return "send " + describe_call(target.name + "." + command.name, command.arguments, values);
  return fmt::format("{} {}.{}", request.kind == Kind::arm ? "arm" : "disarm", target.name, command.name);
}

class Narrator {
 public:
  explicit Narrator(Search& search)
      : walker_(&search.walker()), plan_(&search.plan()), model_(plan_->model), shown_(plan_->initial) {
    for (std::uint32_t part = 0; part < plan_->parts.size(); ++part)
      steppers_.emplace_back(*plan_, part, search.space().shared);
    for (const model::Fault& fault : model_->faults) fault_slots_.insert(fault.active);
  }

  void follow(const std::vector<Words>& path) {
    for (std::size_t index = 1; index < path.size(); ++index) go(path[index - 1], path[index]);
  }

  void break_at_start() {
    for (Stepper& stepper : steppers_) {
      stepper.start([&](const Successor& first) {
        if (first.state.empty() && told_.violation.property.empty()) told_.violation = first.notes.violated;
      });
    }
  }

  void break_after(Words state, const std::string& property) {
    begin_scene();
    for (std::uint32_t part = 0; part < steppers_.size(); ++part) {
      const auto breaks = [&](const Successor& each) { return each.notes.violated.property == property; };
      if (told_.violation.property.empty() && tell(state, part, breaks)) continue;
      tell(state, part, [](const Successor& each) { return !each.stimuli.are_any && !each.state.empty(); });
    }
    end_scene(1);
  }

  Counterexample finish() {
    if (plan_->has_free_reals()) told_.violation.detail = without_open_reals(told_.violation.detail);
    told_.script.cycles = told_.cycles;
    for (model::SignalId id = 0; id < model_->signals.size(); ++id) {
      if (is_landmark(model_->signals[id]))
        told_.last_state.emplace_back(id, stored_value(*model_, model_->signals[id], shown_));
    }
    return std::move(told_);
  }

 private:
  [[nodiscard]] bool is_landmark(const model::Signal& signal) const {
    if (signal.owner == no_id || !is_stored(*model_, signal) || signal.type.is_text() ||
        signal.type.is(model::Type::Kind::real))
      return false;
    const model::Component& owner = model_->components[signal.owner];
    const SlotId slot = model_->code[signal.value].slot;
    if (owner.is_emulation() || fault_slots_.contains(slot)) return false;
    if (const auto* manager = owner.as<model::Manager>()) return slot == manager->last || slot == manager->next;
    return owner.as<model::Machine>() != nullptr;
  }

  /// What the story tells otherwise, or what only repeats another signal.
  [[nodiscard]] bool is_noise(const model::Signal& signal) const {
    const SlotId slot = model_->code[signal.value].slot;
    if (signal.raw || signal.owner == no_id || fault_slots_.contains(slot)) return true;
    const model::Component& owner = model_->components[signal.owner];
    if (slot == owner.errors.first || slot == owner.retries.failures) return true;
    if (const auto* manager = owner.as<model::Manager>())
      return slot == manager->last || slot == manager->previous || slot == manager->next || slot == manager->status;
    const auto* fms = owner.as<model::Fms>();
    if (fms != nullptr && slot != fms->status && slot != fms->output && slot != owner.retries.health) return true;
    // The first values of a run.
    return owner.as<model::Machine>() == nullptr && scene_.cycle <= 2 && !shown_[slot].known();
  }

  void go(Words from, Words to) {
    std::vector<Word> first;
    std::int64_t cycles = INT64_MAX;
    walker_->expand(from, [&](const Edge& edge) {
      if (edge.cycles >= cycles || !std::ranges::equal(edge.state, to)) return;
      first.assign(edge.first.begin(), edge.first.end());
      cycles = edge.cycles;
    });
    begin_scene();
    for (std::uint32_t part = 0; part < steppers_.size(); ++part) {
      const auto arrives = [&](const Successor& each) {
        return std::ranges::equal(each.state, walker_->state_of(first, part));
      };
      if (first.empty() || !tell(from, part, arrives))
        throw Error(Failure::broken, "CHECK_FAILED", "a step of the counterexample cannot be taken again");
    }
    end_scene(cycles);
  }

  template <typename Wanted>
  bool tell(Words from, std::uint32_t part, Wanted is_wanted) {
    const Walker::View view = walker_->view(from, part);
    Stepper& stepper = steppers_[part];
    stepper.tell_from(shown_);
    bool has_told = false;
    const auto look = [&](const Successor& each) {
      if (!is_wanted(each)) return;
      if (each.state.empty()) told_.violation = each.notes.violated;
      note_stimuli(each);
      note_events(each.notes, note_changes(part, each.values));
      std::ranges::copy(stepper.machine_picks(), std::back_inserter(picks_));
      stepper.show_no_more();
      has_told = true;
    };
    stepper.expand(view.state, look, view.mail, view.elsewhere);
    return has_told;
  }

  void note_stimuli(const Successor& step) {
    for (const model::FaultId id : step.stimuli.faults) {
      const bool has_begun = step.values[model_->faults[id].active].is_true();
      (has_begun ? cue_.begun : cue_.ended).push_back(id);
      scene_.stimuli.push_back(fmt::format("fault {} {}", name_of_fault(*model_, id), has_begun ? "begins" : "ends"));
    }
    for (const engine::Reading& reading : step.stimuli.readings) {
      const model::Sensor& sensor = model_->sensors[reading.sensor];
      const bool is_input = sensor.source == model::Sensor::Source::input;
      scene_.stimuli.push_back(fmt::format("{} {} = {}", is_input ? "set" : "receive", sensor.name,
                                           describe_value(sensor.type, reading.value.get())));
      const bool can_be_set = is_input && !is_open(reading.value.get());
      if (can_be_set) cue_.readings.push_back(reading);
      told_.script.is_open = told_.script.is_open || !can_be_set;
    }
    for (const engine::Request& request : step.stimuli.requests) {
      scene_.stimuli.push_back(describe_request(*model_, request));
      const bool has_open = std::ranges::any_of(request.arguments, is_open, &model::OwnedValue::get);
      if (!has_open) cue_.requests.push_back(request);
      told_.script.is_open = told_.script.is_open || has_open;
    }
  }

  /// Gives the components that have changed.
  std::set<ComponentId> note_changes(std::uint32_t part, const model::Store& values) {
    std::set<ComponentId> changed;
    for (const model::Signal& signal : model_->signals) {
      if (plan_->part(signal.owner) != part || !is_stored(*model_, signal)) continue;
      const Value old = stored_value(*model_, signal, shown_);
      const Value now = stored_value(*model_, signal, values);
      if (old != now && !(is_open(old) && is_open(now)) && !is_noise(signal)) {
        scene_.changes.push_back({signal.name, describe_value(signal.type, old), describe_value(signal.type, now)});
        changed.insert(signal.owner);
      }
      shown_.set(model_->code[signal.value].slot, now);
    }
    return changed;
  }

  /// An event that fires again and again to no effect is told once.
  void note_events(const Notes& notes, const std::set<ComponentId>& changed) {
    for (const auto& [machine, text] : notes.lines) {
      if (std::ranges::count(scene_.stimuli, "send " + text) > 0) continue;
      if (machine != nullptr) firing_.insert(text);
      if (machine == nullptr || changed.contains(machine->id) || !fired_.contains(text))
        scene_.events.push_back(plan_->has_free_reals() ? without_open_reals(text) : text);
    }
  }

  void begin_scene() {
    scene_ = {.cycle = told_.cycles + 1};
    cue_ = {.cycle = scene_.cycle};
    picks_.clear();
    fired_ = std::exchange(firing_, {});
  }

  void end_scene(std::int64_t cycles) {
    told_.cycles += cycles;
    if (!scene_.stimuli.empty()) told_.script.cues.push_back(std::move(cue_));
    // A run has one generator for all its components.
    std::ranges::stable_sort(picks_, {},
                             [&](const auto& each) { return std::ranges::find(model_->order, each.first); });
    std::vector<Chooser::Pick>& picks = told_.script.picks;
    for (; cycles > 0 && !picks_.empty() && picks.size() < most_picks; --cycles) {
      for (const auto& each : picks_) picks.push_back(each.second);
    }
    if (scene_.stimuli.empty() && scene_.events.empty() && scene_.changes.empty()) return;
    if (told_.start.size() < scenes_at_start) {
      told_.start.push_back(std::move(scene_));
      return;
    }
    told_.end.push_back(std::move(scene_));
    if (told_.end.size() <= scenes_at_end) return;
    told_.end.pop_front();
    ++told_.omitted;
  }

  Walker* walker_;
  const Plan* plan_;
  const model::Model* model_;
  std::deque<Stepper> steppers_;
  std::set<SlotId> fault_slots_;
  model::Store shown_;
  Counterexample told_;
  Scene scene_;
  Cue cue_;
  std::vector<std::pair<ComponentId, Chooser::Pick>> picks_;
  std::set<std::string> fired_;  ///< in the last cycle
  std::set<std::string> firing_;
};

}  // namespace

Counterexample retell(Search& search, const Search::Breach& breach) {
  Narrator narrator(search);
  if (breach.from == no_id) {
    narrator.break_at_start();
  } else {
    const std::vector<Words> path = search.path_to(breach.from);
    narrator.follow(path);
    narrator.break_after(path.back(), breach.property);
  }
  return narrator.finish();
}

Counterexample retell(Search& search, Word state) {
  Narrator narrator(search);
  narrator.follow(search.path_to(state));
  return narrator.finish();
}

}  // namespace modebench::verify
