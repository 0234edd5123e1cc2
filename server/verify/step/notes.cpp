#include "server/verify/step/notes.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "server/verify/step/mail.hpp"
#include "server/verify/step/openness.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

/// The engine tells an error from none by its record.
constexpr Seq some_record = 1;

}  // namespace

std::string describe_value(const model::Type& type, Value value) {
  return is_open(value) ? "?" : format_value(type, value);
}

std::string describe_call(const std::string& name, const std::vector<model::Parameter>& parameters,
                          std::span<const Value> values) {
  std::vector<std::string> given;
  given.reserve(parameters.size());
  for (std::size_t index = 0; index < parameters.size(); ++index)
    given.push_back(parameters[index].name + " = " + describe_value(parameters[index].type, values[index]));
  return given.empty() ? name : fmt::format("{}({})", name, join(given));
}

void Notes::clear() {
  violated.property.clear();
  was_refused = has_moved = false;
  firings.clear();
  lines.clear();
  mail.clear();
}

void Notes::violate(const std::string& property, std::string_view detail) {
  if (violated.property.empty()) violated = {property, std::string(detail)};
}

Seq Notes::transition(const model::Component& manager, const engine::Transition& transition, Seq /*cause*/) {
  has_moved = true;
  if (!tells) return some_record;
  const auto& modes = manager.get<model::Manager>().modes;
  const char* const verb = transition.status == model::Status::increasing ? "climbs" : "goes down";
  lines.push_back({.text = transition.status == model::Status::stable
                               ? fmt::format("{} is stable in {}", manager.name, modes[transition.next].name)
                               : fmt::format("{} {} from {} to {}", manager.name, verb, modes[transition.previous].name,
                                             modes[transition.next].name)});
  return some_record;
}

Seq Notes::error(const engine::Finding& finding) {
  if (tells) {
    const std::string& name = finding.component == nullptr ? model_->name : finding.component->name;
    lines.push_back({.text = fmt::format("{} raises {}: {}", name, finding.error, finding.detail)});
  }
  return some_record;
}

void Notes::violation(const model::Invariant* invariant, const engine::Finding& finding) {
  if (invariant == nullptr) {
    violate(words({finding.component == nullptr ? "" : finding.component->name, std::string(finding.error)}, "."),
            finding.detail);
    return;
  }
  const std::string heading = invariant->name + ": ";
  violate(invariant->name, finding.detail.substr(finding.detail.starts_with(heading) ? heading.size() : 0));
}

void Notes::outcome(const engine::Request& request, std::string_view refusal) {
  if (refusal.empty()) return;
  const model::Component& target = model_->components[request.component];
  was_refused = was_refused || !target.is_emulation();
  if (tells && target.is_emulation()) {
    const std::string& name = target.get<model::Machine>().commands[request.index].name;
    lines.push_back({.text = fmt::format("{} refuses {}: {}", target.name, name, refusal)});
  }
}

void Notes::command(const engine::Telecommand& command) {
  if (command.unit->get<model::Unit>().emulation != no_id) post_command(mail, command);
}

void Notes::refused(const engine::Telecommand& command, std::string_view reason) {
  was_refused = was_refused || command.sender == nullptr;
  if (tells) lines.push_back({.text = std::string(reason)});
}

std::string Notes::report(const model::Component& unit, std::span<const Value> fields) {
  const auto& telemetry = unit.get<model::Unit>().telemetry;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    const Encoding encoding = telemetry[index].encoding;
    const Value value = fields[index];
    if (encoding.kind == Encoding::Kind::floating && encoding.bits == 32 && value.is_real() && !is_open(value) &&
        std::isfinite(value.as_real()) && std::abs(value.as_real()) > std::numeric_limits<float>::max())
      return "a real does not fit its 32 bits";
  }
  post_report(mail, unit, fields);
  return "";
}

void Notes::turn(const model::Component& component) {
  if (on_turn) on_turn(component);
}

void Notes::fired(const model::Component& machine, const model::Event& event, std::span<const Value> parameters) {
  firings.push_back({&machine, &event});
  if (tells) lines.push_back({&machine, describe_call(machine.name + "." + event.name, event.parameters, parameters)});
}

}  // namespace modebench::verify
