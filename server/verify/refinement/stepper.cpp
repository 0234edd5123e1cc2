#include "server/verify/refinement/stepper.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/verify/finite/domains.hpp"
#include "server/verify/refinement/key_table.hpp"
#include "server/verify/refinement/onlooker.hpp"

namespace modebench::verify {
namespace {

using model::no_id;
using model::SlotId;

constexpr std::size_t most_values = 65'536;

/// Makes every sequence of picks in turn.
class EveryChoice final : public model::Choices {
 public:
  std::uint64_t pick(std::uint64_t count) override {
    if (next_ == picks_.size()) picks_.emplace_back(0, count);
    return picks_[next_++].first;
  }
  double fraction() override { throw Error(Failure::broken, "INTERNAL", "a refinement check met random()"); }

  /// False after the last.
  bool advance() {
    next_ = 0;
    while (!picks_.empty() && ++picks_.back().first == picks_.back().second) picks_.pop_back();
    return !picks_.empty();
  }

 private:
  std::vector<std::pair<std::uint64_t, std::uint64_t>> picks_;  ///< each with its number of options
  std::size_t next_ = 0;
};

}  // namespace

/// Picks what comes from outside, and lets the engine do the rest.
class SideStepper::Driver {
 public:
  Driver(const View& view, const model::CheckScope& scope, const Glue& glue, model::Store& first,
         model::Diagnostics& diagnostics)
      : onlooker(view),
        engine(view.model(), view.present()),
        model_(&view.model()),
        first_(&first),
        beginnings_(ration(scope.most_faults)),
        per_cycle_(scope.per_cycle),
        faults_pass_(scope.faults_pass) {
    engine.show(&onlooker);
    engine.explore(view.memories(), nullptr);
    for (const model::FaultId id : scope.faults) {
      if (view.present()[model_->faults[id].target]) faults_.push_back(model_->faults[id].active);
    }
    for (const model::InputScope& input : scope.inputs) {
      const model::Sensor& sensor = model_->sensors[input.sensor];
      if (view.reads(sensor.slot) || glue.reads(view, model_->signals[sensor.signal])) add_input(input, diagnostics);
    }
    for (const model::Allowance& each : scope.allowances) {
      if (each.kind == model::Allowance::Kind::command && view.present()[each.component])
        add_command(each, diagnostics);
    }
  }

  /// The state's timers have moved on already.
  /// False if a command was refused: the cycle is then as one without it.
  bool act(engine::State& state, model::Choices& choices) {
    pick_faults(state.values, choices);
    for (const Input& input : inputs_) {
      if (input.quota.is_spent(state.values)) continue;
      // One that the scope does not list may still stay as it is.
      const Value old = state.values[input.slot];
      const std::size_t count = input.values.size();
      const std::uint64_t index = choices.pick(std::ranges::count(input.values, old) > 0 ? count : count + 1);
      if (index == count || input.values[index] == old) continue;
      state.values[input.slot] = input.values[index];
      input.quota.use(state.values);
    }
    requests_.clear();
    for (std::int64_t count = 0; count < per_cycle_ && pick_request(state.values, choices);) ++count;
    onlooker.seen = {};
    onlooker.has_refused = false;
    engine.act(state, requests_, choices, onlooker);
    if (onlooker.has_refused) return !onlooker.seen.violation.empty();
    engine.judge_cycle(state, choices, onlooker);
    return true;
  }

  Onlooker onlooker;
  engine::Engine engine;

 private:
  /// The slot has the uses that are left. There is none if there is no limit.
  struct Ration {
    SlotId left = no_id;

    [[nodiscard]] bool is_spent(const model::Store& values) const { return left != no_id && values[left].is_false(); }
    void use(model::Store& values) const {
      if (left != no_id) values[left] = Value::integer(values[left].as_integer() - 1);
    }
  };
  struct Input {
    SlotId slot;
    std::vector<Value> values;
    Ration quota;
  };
  struct Command {
    engine::Request request;
    std::vector<std::vector<Value>> arguments;
    Ration quota;
  };

  Ration ration(std::int64_t limit) {
    return {limit == model::any_number_of ? no_id : first_->add(Value::integer(limit))};
  }

  void add_input(const model::InputScope& input, model::Diagnostics& diagnostics) {
    const model::Sensor& sensor = model_->sensors[input.sensor];
    if (auto values = values_of(*model_, input, most_values)) {
      inputs_.push_back({sensor.slot, std::move(*values), ration(input.changes)});
      return;
    }
    diagnostics.error({model_->file.path}, fmt::format("the input {0} has too many values to try; list some, as in "
                                                       "check: {{inputs: {{{0}: {{values: [1, 2]}}}}}}",
                                                       sensor.name));
  }

  void add_command(const model::Allowance& allowance, model::Diagnostics& diagnostics) {
    const model::Component& machine = model_->components[allowance.component];
    const model::Event& event = machine.get<model::Machine>().commands[allowance.command];
    Command command{{engine::Request::Kind::command, machine.id, allowance.command}, {}, ration(allowance.uses)};
    for (const model::Parameter& parameter : event.parameters) {
      auto values = values_of(parameter.type, most_values);
      if (!values) {
        diagnostics.error(place_of(machine, event),
                          fmt::format("the argument '{}' of {}.{} has too many values to try; give it a range",
                                      parameter.name, machine.name, event.name));
        return;
      }
      command.arguments.push_back(std::move(*values));
    }
    commands_.push_back(std::move(command));
  }

  void pick_faults(model::Store& values, model::Choices& choices) const {
    for (const SlotId slot : faults_) {
      const bool is_active = values[slot].is_true();
      if ((is_active ? !faults_pass_ : beginnings_.is_spent(values)) || choices.pick(2) == 0) continue;
      values[slot] = Value::boolean(!is_active);
      if (!is_active) beginnings_.use(values);
    }
  }

  /// False once it has picked none.
  bool pick_request(model::Store& values, model::Choices& choices) {
    const std::uint64_t index = choices.pick(commands_.size() + 1);
    if (index == 0 || commands_[index - 1].quota.is_spent(values)) return false;
    const Command& command = commands_[index - 1];
    command.quota.use(values);
    engine::Request& request = requests_.requests.emplace_back(command.request);
    for (const std::vector<Value>& each : command.arguments)
      request.arguments.emplace_back(each[choices.pick(each.size())]);
    return true;
  }

  const model::Model* model_;
  model::Store* first_;
  Ration beginnings_;  ///< of faults
  std::int64_t per_cycle_;
  bool faults_pass_;
  std::vector<SlotId> faults_;
  std::vector<Input> inputs_;
  std::vector<Command> commands_;
  engine::Inputs requests_;
};

std::string Firing::text() const { return call_text(action.name(), *action.event, parameters); }

SideStepper::SideStepper(const View& view, const model::CheckScope& scope, const Glue& glue,
                         model::Diagnostics& diagnostics)
    : first_(view.model().initial), driver_(std::make_unique<Driver>(view, scope, glue, first_, diagnostics)) {
  const model::Model& bench = view.model();
  for (const model::Signal& signal : bench.signals) {
    if (!signal.defined && view.shows(signal) && !signal.type.is_text())
      slots_.push_back(bench.code[signal.value].slot);
  }
  for (const model::Memory& memory : view.memories()) {
    slots_.push_back(memory.slot);
    if (memory.kind == model::Memory::Kind::old) slots_.push_back(memory.slot + 1);
  }
  for (auto slot = static_cast<SlotId>(bench.initial.size()); slot < first_.size(); ++slot) slots_.push_back(slot);
}

SideStepper::~SideStepper() = default;

void SideStepper::start(const Visit& visit) {
  EveryChoice choices;
  driver_->onlooker.seen = {};
  driver_->engine.start(choices, driver_->onlooker);
  visit(first_, driver_->onlooker.seen);
}

void SideStepper::each_cycle(std::string_view from, const Visit& visit) {
  EveryChoice choices;
  engine::State begun{unpack(from)};
  driver_->engine.pass_time(begun, choices, driver_->onlooker);
  engine::State state;
  do {
    state = begun;
    if (driver_->act(state, choices) && !visit(state.values, driver_->onlooker.seen)) return;
  } while (choices.advance());
}

std::string SideStepper::pack(const model::Store& state) const {
  std::string key;
  for (const SlotId slot : slots_) append_to_key(key, state[slot]);
  return key;
}

model::Store SideStepper::unpack(std::string_view key) const {
  model::Store state = first_;
  for (const SlotId slot : slots_) state[slot] = take_from_key(key);
  return state;
}

}  // namespace modebench::verify
