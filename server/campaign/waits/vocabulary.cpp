#include "server/campaign/waits/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "server/bench/wire/link_state.hpp"

namespace modebench::campaign {
namespace {

/// The errors that fail a run, whichever component has them.
constexpr const char* any_violation = "VIOLATION";
constexpr std::array<std::string_view, 11> violation_errors{
    "EMULATOR_VIOLATION",  "INVARIANT_BROKEN", "INVARIANT_UNKNOWN", "OUT_OF_RANGE", "DIVISION_BY_ZERO",
    "BAD_INDEX",           "NO_VALUE",         "CONFLICT",          "BAD_RULE",     "PRECONDITION_BROKEN",
    "POSTCONDITION_BROKEN"};

/// Those that the model declares, and those that the engine or a driver only logs.
std::vector<std::string> errors_of(const model::Component& component) {
  std::vector<std::string> names = component.errors.names;
  if (component.is_root_manager()) names.insert(names.end(), {"HALTED", "GAVE_UP"});
  if (component.as<model::Machine>() != nullptr) names.emplace_back("REQUEST_REFUSED");
  if (component.retries.health != model::no_id) names.emplace_back("FAILED");
  if (component.as<model::Unit>() != nullptr) {
    names.insert(names.end(),
                 {"NOT_SAFED", "NO_REPLY", "BAD_REPLY", "RMAP_STATUS", "SEQUENCE_GAP", "SEQUENCE_ORDER", "LIMIT",
                  "COMMAND_FAILED", "COMMAND_TIMEOUT", "COMMAND_REFUSED", "STRAY_REPORT", "REPORT_MISSING"});
    if (component.get<model::Unit>().terminal) names.insert(names.end(), {"FRAME_DROPPED", "REPORTS_LOST"});
  }
  return names;
}

}  // namespace

Vocabulary::Vocabulary(const bench::Setup& setup) : setup_(&setup) {
  for (const model::Signal& signal : model().signals)
    subjects_.push_back(signal.owner == model::no_id ? "" : model().components[signal.owner].name);
  for (const bench::LinkSignal& signal : link_signals(setup.wiring)) {
    extra_.push_back({signal.name, signal.type});
    subjects_.push_back(setup.wiring.links[signal.link].name);
  }
  first_flag_ = static_cast<model::SignalId>(subjects_.size());
  for (const model::Component& component : model().components) {
    if (!component.is_emulation()) add_flags(component.name, errors_of(component));
  }
  for (const bench::Wiring::Link& link : setup.wiring.links)
    add_flags(link.name, {"BAD_PACKET", "LINK_DOWN", "LINK_OVERRUN", "LINK_STRANGER", "LINK_UNSENT"});
  extra_.push_back({std::string("errors.") + any_violation, model::Type::boolean()});
  subjects_.emplace_back();
  errors_.emplace_back(any_violation);
}

void Vocabulary::add_flags(const std::string& subject, const std::vector<std::string>& errors) {
  const auto add = [&](const std::string& error) {
    extra_.push_back({"errors." + subject + (error.empty() ? "" : "." + error), model::Type::boolean()});
    subjects_.push_back(subject);
    errors_.push_back(error);
  };
  add("");
  for (const std::string& error : errors) add(error);
}

bool Vocabulary::raises(model::SignalId flag, std::string_view component, std::string_view error) const {
  const std::string& own = errors_[flag - first_flag_];
  if (subjects_[flag].empty()) return std::ranges::count(violation_errors, error) > 0;
  return subjects_[flag] == component && (own.empty() || own == error);
}

Vocabulary::Origin Vocabulary::origin_of(model::SignalId signal) const {
  const bench::Wiring::Unit& wired = *setup_->wiring.find(model().signals[signal].owner);
  const auto& unit = setup_->unit(wired).get<model::Unit>();
  return {wired.placement == bench::Placement::internal, unit.timeout > 0,
          unit.speech.polls.empty() ? "" : setup_->wiring.links[wired.link].name};
}

}  // namespace modebench::campaign
