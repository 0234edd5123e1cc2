// What comes from outside in a step, and which of its values are tried.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "server/verify/plan/stages.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

using engine::Request;
using model::OwnedValue;
using model::Type;

constexpr Wide few_values = 256;      ///< all of so many are tried, even if fewer would do
constexpr Wide many_values = 65'536;  ///< of more than so many, only some are
constexpr std::size_t most_guesses = 8;

std::vector<OwnedValue> integers_around(const Type& type, const std::vector<Value>& cuts) {
  std::set<Wide> numbers{type.low, type.high, std::clamp<Wide>(0, type.low, type.high)};
  for (const Value cut : cuts) {
    if (cut.is_real() && !(std::abs(cut.as_real()) < 0x1p65)) continue;
    const Wide floor = cut.is_real() ? static_cast<Wide>(std::floor(cut.as_real())) : cut.as_wide();
    for (const Wide near : {floor - 1, floor, floor + 1}) numbers.insert(std::clamp(near, type.low, type.high));
  }
  std::vector<OwnedValue> values;
  values.reserve(numbers.size());
  for (const Wide number : numbers) values.emplace_back(Value::wide(number));
  return values;
}

std::vector<OwnedValue> reals_around(const std::vector<Value>& cuts) {
  std::set<double> points;
  for (const Value cut : cuts) {
    if (std::isfinite(cut.as_real())) points.insert(cut.as_real());
  }
  if (points.empty()) return {OwnedValue(Value::real(0))};
  const auto beyond = [](double edge) { return std::max(1.0, std::abs(edge) / 8); };
  std::vector<OwnedValue> values{OwnedValue(Value::real(*points.begin() - beyond(*points.begin())))};
  for (auto point = points.begin(); point != points.end(); ++point) {
    const auto next = std::next(point);
    values.emplace_back(Value::real(*point));
    values.emplace_back(Value::real(next == points.end() ? *point + beyond(*point) : std::midpoint(*point, *next)));
  }
  return values;
}

std::vector<OwnedValue> texts_around(const Type& type, const std::vector<Value>& cuts) {
  std::set<std::string> texts{""};
  for (const Value cut : cuts) {
    if (type.holds(cut)) texts.emplace(cut.as_text());
  }
  for (char other = 'a'; type.high > 0 && !texts.emplace(1, other).second;) ++other;
  std::vector<OwnedValue> values;
  values.reserve(texts.size());
  for (const std::string& text : texts) values.emplace_back(Value::text(text));
  return values;
}

class StimulusPlanner {
 public:
  StimulusPlanner(Plan& plan, const Flow& flow) : plan_(&plan), model_(plan.model), flow_(&flow) {}

  bool plan() {
    for (const model::InputScope& input : plan_->scope.inputs) add_input(input);
    for (const model::Component& each : model_->components) {
      if (each.as<model::Unit>() != nullptr) add_telemetry(each);
    }
    for (const model::Allowance& each : plan_->scope.allowances) add_actions(each);
    plan_armings();

    if (!cut_.empty())
      plan_->abstractions.push_back("one finite value stands for all between the same constants: " + join(cut_));
    if (!sampled_.empty()) plan_->narrower = "only some values are tried of " + join(sampled_);
    if (!unsupplied_.empty()) {
      plan_->abstractions.push_back("telemetry that no emulation supplies may be anything: " + join(unsupplied_));
      plan_->wider = "some telemetry is free";
    }
    return samples_reals_;
  }

 private:
  Quota quota(std::int64_t limit) {
    return limit == model::any_number_of ? Quota{} : Quota{plan_->initial.add(Value::integer(0)), limit};
  }

  Domain domain(const std::string& name, const Type& type, bool is_input, const std::function<Cuts()>& find_cuts) {
    const bool is_real = type.is(Type::Kind::real);
    const Wide size = is_real || type.is_text() ? many_values + 1 : type.high - type.low + 1;
    // An exact count has every value of an input.
    const bool is_few = size <= (is_input && !plan_->is_lean() ? many_values : few_values);
    Cuts cuts = is_few ? Cuts{.are_all = false} : find_cuts();
    Domain domain;
    if (!cuts.are_all && size <= many_values) {
      for (Wide each = type.low; each <= type.high; ++each) domain.values.emplace_back(Value::wide(each));
      return domain;
    }
    if (!cuts.are_all && is_real && plan_->has_free_reals()) return {.has_open = true};
    (cuts.are_all ? cut_ : sampled_).push_back(name);
    samples_reals_ = samples_reals_ || (is_real && !cuts.are_all);
    if (type.is_text()) return {texts_around(type, cuts.constants)};
    if (!cuts.are_all) {
      std::vector<Value> guesses = flow_->all_cuts();
      guesses.resize(std::min(guesses.size(), most_guesses));
      cuts.constants.insert(cuts.constants.end(), guesses.begin(), guesses.end());
    }
    return {is_real ? reals_around(cuts.constants) : integers_around(type, cuts.constants)};
  }

  Domain sensor_domain(model::SensorId id) {
    const model::Sensor& sensor = model_->sensors[id];
    return domain(sensor.name, sensor.type, sensor.source == model::Sensor::Source::input, [&] {
      Cuts cuts = flow_->cuts_of(sensor.slot);
      for (const model::Component& each : model_->components) {
        const auto* fms = each.as<model::Fms>();
        if (fms == nullptr || std::ranges::count(fms->channels, id, &model::FmsChannel::sensor) == 0) continue;
        cuts.are_all = false;
        for (const model::FmsTest& test : fms->tests) {
          if (test.kind == model::FmsTest::Kind::magnitude && fms->channels[test.channel].sensor == id)
            cuts.constants.insert(cuts.constants.end(), {Value::real(test.low), Value::real(test.high)});
        }
      }
      return cuts;
    });
  }

  void add_input(const model::InputScope& input) {
    Source source{input.sensor, no_id, {input.values}, quota(input.changes)};
    if (input.values.empty()) {
      source.domain = sensor_domain(input.sensor);
      // One that starts without a value may lose it again.
      if (!model_->initial[model_->sensors[input.sensor].slot].known()) source.domain.values.emplace_back();
    }
    plan_->sources.push_back(std::move(source));
  }

  void add_telemetry(const model::Component& device) {
    const auto& unit = device.get<model::Unit>();
    if (unit.emulation == no_id) {
      plan_->unemulated.push_back(device.id);
      unsupplied_.push_back(device.name);
    }
    for (const model::TelemetryField& field : unit.telemetry) {
      const model::Sensor& sensor = model_->sensors[field.sensor];
      const bool is_supplied = field.emulated.present();
      if (is_supplied || (!plan_->is_read[sensor.slot] && sensor.age == no_id)) continue;
      plan_->sources.push_back({field.sensor, device.id, sensor_domain(field.sensor)});
      if (unit.emulation != no_id) unsupplied_.push_back(sensor.name);
    }
  }

  /// What a command does in its machine or its unit's emulation; null if the unit has none.
  [[nodiscard]] const model::Event* event_of(const model::Component& target, std::uint32_t command) const {
    const auto* unit = target.as<model::Unit>();
    if (unit != nullptr && unit->emulation == no_id) return nullptr;
    return &(unit == nullptr ? target : model_->components[unit->emulation]).get<model::Machine>().commands.at(command);
  }

  [[nodiscard]] bool calls(const model::Component& target, std::uint32_t command) const {
    const model::Event* const event = event_of(target, command);
    return event != nullptr && !event->effects.calls.empty();
  }

  /// The expressions that can read a command's arguments, but for those of its calls.
  [[nodiscard]] std::vector<model::NodeId> readers_of(const model::Component& target, std::uint32_t command) const {
    std::vector<model::NodeId> roots;
    if (const auto* unit = target.as<model::Unit>()) roots = {unit->commands[command].when.root};
    if (event_of(target, command) == nullptr) return roots;
    const model::Event& event = *event_of(target, command);
    roots.push_back(event.guard.root);
    for (const model::Assignment& each : event.effects.assignments)
      roots.insert(roots.end(), {each.index.root, each.value.root});
    for (const model::Send& send : event.effects.sends) {
      for (const model::Expression& argument : send.arguments) roots.push_back(argument.root);
    }
    return roots;
  }

  void add_command(const model::Allowance& allowance, Quota shared) {
    const model::Component& target = model_->components[allowance.component];
    const auto* unit = target.as<model::Unit>();
    const auto& parameters = unit != nullptr ? unit->commands[allowance.command].arguments
                                             : target.get<model::Machine>().commands[allowance.command].parameters;
    Action action{{Request::Kind::command, target.id, allowance.command}, {}, shared};
    for (std::uint32_t index = 0; index < parameters.size(); ++index) {
      action.arguments.push_back(
          domain(allowance.name + "." + parameters[index].name, parameters[index].type, false, [&] {
            Cuts cuts = flow_->cuts_of_argument(readers_of(target, allowance.command), index);
            cuts.are_all = cuts.are_all && !calls(target, allowance.command);
            return cuts;
          }));
    }
    plan_->actions.push_back(std::move(action));
    if (unit != nullptr && unit->commands[allowance.command].armed != no_id)
      add_arming(allowance.component, allowance.command);
  }

  void add_arming(ComponentId unit, std::uint32_t command) {
    const bool has_it = std::ranges::any_of(plan_->actions, [&](const Action& each) {
      const Request& request = each.request;
      return request.kind == Request::Kind::arm && request.component == unit && request.index == command;
    });
    for (const Request::Kind kind : {Request::Kind::arm, Request::Kind::disarm}) {
      if (!has_it) plan_->actions.push_back({{kind, unit, command}});
    }
  }

  /// One whose command is outside the scope still counts if something reads it.
  void plan_armings() {
    for (const model::Component& each : model_->components) {
      const auto* unit = each.as<model::Unit>();
      for (std::uint32_t id = 0; unit != nullptr && id <= unit->raw_index(); ++id) {
        const SlotId armed = unit->command(id).armed;
        if (armed != no_id && plan_->is_read[armed]) add_arming(each.id, id);
      }
    }
    if (std::ranges::any_of(plan_->actions, [](const Action& each) { return each.request.kind == Request::Kind::arm; }))
      plan_->abstractions.emplace_back("an arming may be given at any time, and may end in any cycle or never");
  }

  void add_actions(const model::Allowance& allowance) {
    const Quota shared = quota(allowance.uses);
    if (allowance.kind == model::Allowance::Kind::command) {
      add_command(allowance, shared);
    } else if (allowance.kind == model::Allowance::Kind::arming) {
      add_arming(allowance.component, allowance.command);
    } else if (allowance.kind == model::Allowance::Kind::reset) {
      plan_->actions.push_back({{Request::Kind::reset, allowance.component}, {}, shared});
    } else {
      for (model::ModeId mode = 0; mode < model_->components[allowance.component].modes()->literals.size(); ++mode)
        plan_->actions.push_back({{Request::Kind::mode, allowance.component, mode}, {}, shared});
    }
  }

  Plan* plan_;
  const model::Model* model_;
  const Flow* flow_;
  std::vector<std::string> cut_;
  std::vector<std::string> sampled_;
  std::vector<std::string> unsupplied_;
  bool samples_reals_ = false;
};

}  // namespace

bool plan_stimuli(Plan& plan, const Flow& flow) { return StimulusPlanner(plan, flow).plan(); }

}  // namespace modebench::verify
