// The picks that decide what comes from outside in a step. The first option of each is that nothing does.

#include <algorithm>

#include "server/verify/step/stepper.hpp"

namespace modebench::verify {

bool Stepper::has_left(const Quota& quota) const {
  return quota.used == no_id || state_.values[quota.used].as_integer() < quota.limit;
}

void Stepper::use(const Quota& quota) {
  stimuli_.are_any = true;
  if (quota.used != no_id) state_.values[quota.used] = Value::integer(state_.values[quota.used].as_integer() + 1);
}

model::OwnedValue Stepper::value_at(const Domain& domain, std::size_t index) {
  return index < domain.values.size() ? domain.values[index] : model::OwnedValue(openness_.fresh());
}

void Stepper::toggle_faults(Word elsewhere) {
  const Quota quota{part_->faults_begun, plan_->scope.most_faults - elsewhere};
  stimuli_.faults.clear();
  stimuli_.begun = 0;
  // In rising order, so that each set is tried once.
  for (std::uint32_t from = 0; has_left(quota) || plan_->scope.faults_pass;) {
    options_.clear();
    for (std::uint32_t index = from; index < part_->faults.size(); ++index) {
      const bool is_active = state_.values[plan_->model->faults[part_->faults[index]].active].is_true();
      if (is_active ? plan_->scope.faults_pass : has_left(quota)) options_.push_back(index);
    }
    const std::uint64_t chosen = chooser_.pick(options_.size() + 1);
    if (chosen == 0) return;
    from = options_[chosen - 1] + 1;
    stimuli_.faults.push_back(part_->faults[from - 1]);
    Value& active = state_.values[plan_->model->faults[stimuli_.faults.back()].active];
    active = Value::boolean(!active.is_true());
    stimuli_.begun += active.is_true() ? 1 : 0;
    use(active.is_true() ? quota : Quota{});
  }
}

void Stepper::choose_requests() {
  inputs_.requests.clear();
  // An arming also ends by itself, beside whatever else is asked in that cycle.
  for (const Action& action : plan_->actions) {
    if (action.request.kind != engine::Request::Kind::disarm) continue;
    const auto& unit = plan_->model->components[action.request.component].get<model::Unit>();
    if (state_.values[unit.command(action.request.index).armed].is_false() || chooser_.pick(2) == 0) continue;
    inputs_.requests.push_back(action.request);
    use({});
  }
  for (std::int64_t asked = 0; asked < plan_->scope.per_cycle; ++asked) {
    options_.clear();
    for (std::uint32_t index = 0; index < plan_->actions.size(); ++index) {
      if (has_left(plan_->actions[index].quota)) options_.push_back(index);
    }
    const std::uint64_t chosen = chooser_.pick(options_.size() + 1);
    if (chosen == 0) break;
    const Action& action = plan_->actions[options_[chosen - 1]];
    engine::Request& request = inputs_.requests.emplace_back(action.request);
    for (const Domain& domain : action.arguments)
      request.arguments.push_back(value_at(domain, chooser_.pick(domain.values.size() + (domain.has_open ? 1 : 0))));
    use(action.quota);
  }
  stimuli_.requests = inputs_.requests;
}

void Stepper::choose_readings() {
  for (const ComponentId unit : plan_->unemulated) {
    if (chooser_.pick(2) == 1) inputs_.heard.push_back(unit);
  }
  for (const Source& source : plan_->sources) {
    const bool is_silent =
        std::ranges::count(plan_->unemulated, source.unit) > std::ranges::count(inputs_.heard, source.unit);
    if (is_silent || !has_left(source.quota)) continue;
    const model::Sensor& sensor = plan_->model->sensors[source.sensor];
    const std::vector<model::OwnedValue>& values = source.domain.values;
    // The value that an input has already is no news, unless something asks for its age.
    std::size_t same = SIZE_MAX;
    if (source.unit == no_id && sensor.age == no_id) {
      const Value now = sensor.type.is_text() ? state_.values.text(sensor.slot) : state_.values[sensor.slot];
      const auto found = std::ranges::find(values, now, &model::OwnedValue::get);
      if (found != values.end()) same = static_cast<std::size_t>(found - values.begin());
    }
    const std::uint64_t chosen =
        chooser_.pick(values.size() + (source.domain.has_open ? 1 : 0) + (same == SIZE_MAX ? 1 : 0));
    if (chosen == 0) continue;
    inputs_.readings.push_back({source.sensor, value_at(source.domain, chosen - 1 < same ? chosen - 1 : chosen)});
    if (source.unit == no_id) use(source.quota);
  }
}

}  // namespace modebench::verify
