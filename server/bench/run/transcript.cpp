#include "server/bench/run/transcript.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace modebench::bench {

using db::Kind;
using model::Component;

std::string_view name_of(const model::Model& model, const engine::Request& request) {
  if (request.kind == engine::Request::Kind::mode || request.kind == engine::Request::Kind::reset)
    return request.kind == engine::Request::Kind::mode ? "mode" : "reset";
  const Component& target = model.components[request.component];
  if (const auto* unit = target.as<model::Unit>()) return unit->command(request.index).name;
  return target.get<model::Machine>().commands[request.index].name;
}

Transcript::Transcript(const model::Model& model, const engine::State& state, Scribe& scribe, Tracker& tracker,
                       Harness& harness)
    : model_(&model),
      state_(&state),
      scribe_(&scribe),
      tracker_(&tracker),
      harness_(&harness),
      broken_(model.invariants.size()),
      has_value_(model.sensors.size()) {
  for (const Component& component : model.components) tallies_.push_back({component.name});
}

Seq Transcript::transition(const Component& manager, const engine::Transition& transition, Seq cause) {
  const auto& body = manager.get<model::Manager>();
  if (manager.is_root_manager() && scribe_->cycle() > 0) {
    const model::Store& values = state_->values;
    ManagerTally& tally = tallies_[manager.id];
    const bool descending = transition.status == model::Status::decreasing &&
                            (values[body.rollback].known() || values[body.halted].is_true());
    tally.rollbacks += descending ? 1 : 0;
    tally.cascades += descending && tally.descending ? 1 : 0;
    tally.goals_reached += transition.status == model::Status::stable && values[body.goal] == values[body.last] ? 1 : 0;
    tally.descending = descending;
  }
  constexpr std::array statuses{"STABLE", "INCREASING", "DECREASING"};
  return scribe_->add({.kind = Kind::transition,
                       .cause = cause,
                       .component = manager.name,
                       .status = statuses.at(static_cast<std::size_t>(transition.status)),
                       .last_mode = body.modes[transition.last].name,
                       .previous_target = body.modes[transition.previous].name,
                       .next_target = body.modes[transition.next].name});
}

Seq Transcript::error(const engine::Finding& finding) {
  const Component* const component = finding.component;
  if (component != nullptr && component->is_root_manager() && finding.error == "HALTED") {
    ++tallies_[component->id].halts;
    has_halted_ = true;
  }
  return scribe_->add({.kind = Kind::error,
                       .cause = finding.cause,
                       .component = component == nullptr ? std::string_view() : component->name,
                       .name = finding.error,
                       .detail = finding.detail});
}

void Transcript::violation(const model::Invariant* invariant, const engine::Finding& finding) {
  constexpr std::size_t most_details = 5;
  const Seq seq = error(finding);
  const std::string_view name = invariant == nullptr ? std::string_view("no_model_error") : invariant->name;
  scribe_->add({.kind = Kind::verdict,
                .cause = seq,
                .name = name,
                .detail = finding.detail,
                .status = "failed",
                .who = "bench"});
  if (invariant != nullptr) broken_[invariant - model_->invariants.data()] = true;
  ++violations_;
  if (details_.size() < most_details) {
    details_.push_back(fmt::format("cycle {}, seq {}: {}: {}", scribe_->cycle(), seq, finding.error, finding.detail));
  }
}

void Transcript::outcome(const engine::Request& request, std::string_view refusal) {
  // One without a record is an expiry, or was heard by an emulated unit. One for a unit is concluded as it is sent.
  if (request.seq == no_seq || (request.kind == engine::Request::Kind::command &&
                                model_->components[request.component].as<model::Unit>() != nullptr))
    return;
  conclude(request, refusal.empty() ? "done" : "refused", refusal);
}

void Transcript::conclude(const engine::Request& request, std::string_view outcome, std::string_view reason) {
  tracker_->conclude(
      request.seq, request.component == model::no_id ? std::string_view() : model_->components[request.component].name,
      name_of(*model_, request), outcome, reason);
}

void Transcript::received(model::SignalId signal, Value value, const engine::Reading& reading) {
  const bool from_packet = model_->sensors[reading.sensor].source == model::Sensor::Source::telemetry;
  if (reading.value.get().known()) has_value_[reading.sensor] = true;
  if (from_packet) tracker_->hear_reading(reading);
  scribe_->sample(signal, value, from_packet ? reading.origin : no_seq);
}

void Transcript::command(const engine::Telecommand& command) {
  const bool from_outside = command.sender == nullptr;
  const Seq seq = from_outside ? command.cause : record(command, "issued");
  if (harness_->send(command, seq) && from_outside)
    conclude({.component = command.unit->id, .index = command.index, .seq = seq}, "issued", "");
}

void Transcript::refused(const engine::Telecommand& command, std::string_view reason) {
  const bool from_outside = command.sender == nullptr;
  const Seq seq = from_outside ? command.cause : record(command, "refused");
  conclude({.component = command.unit->id, .index = command.index, .seq = seq}, "refused", reason);
  // No caller hears of it.
  if (!from_outside) error({command.unit, "COMMAND_REFUSED", reason, seq});
}

Seq Transcript::record(const engine::Telecommand& command, std::string_view status) {
  const Component& unit = *command.unit;
  const model::UnitCommand& declared = unit.get<model::Unit>().commands[command.index];
  json_.clear();
  for (std::size_t each = 0; each < command.arguments.size(); ++each) {
    const model::Parameter& parameter = declared.arguments[each];
    json_.append(each == 0 ? "{" : ", ")
        .append(json_string(parameter.name))
        .append(": ")
        .append(modebench::to_json(to_datum(parameter.type, command.arguments[each])));
  }
  if (!json_.empty()) json_ += '}';
  const Component& sender =
      command.sender == &unit && unit.parent != model::no_id ? model_->components[unit.parent] : *command.sender;
  return scribe_->add(
      {.kind = Kind::command,
       .cause = command.cause,
       .component = unit.name,
       .name = declared.name,
       .detail = json_,
       .status = status,
       .who = command.purpose == model::Send::Purpose::safing ? "safing" : std::string_view(sender.name),
       .action = "send"});
}

void Transcript::close(const engine::Engine& engine) {
  for (model::InvariantId id = 0; id < broken_.size(); ++id) {
    if (broken_[id]) continue;
    scribe_->add({.kind = Kind::verdict,
                  .name = model_->invariants[id].name,
                  .status = engine.has_judged(id) ? "passed" : "skipped",
                  .who = "bench"});
    if (!engine.has_judged(id)) skipped_.push_back(model_->invariants[id].name);
  }
}

std::vector<std::string> Transcript::unheard() const {
  const auto gave_value = [&](const model::TelemetryField& field) {
    return field.part == model::TelemetryField::Part::value && has_value_[field.sensor];
  };
  std::vector<std::string> names;
  for (const Component& component : model_->components) {
    const auto* const unit = component.as<model::Unit>();
    if (unit != nullptr && unit->spare_of == model::no_id && !unit->telemetry.empty() &&
        std::ranges::none_of(unit->telemetry, gave_value))
      names.push_back(component.name);
  }
  return names;
}

std::vector<ManagerTally> Transcript::tallies() const {
  std::vector<ManagerTally> roots;
  for (const Component& component : model_->components) {
    if (component.is_root_manager()) roots.push_back(tallies_[component.id]);
  }
  return roots;
}

}  // namespace modebench::bench
