#include "db/record_text.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace modebench::db {
namespace {

std::string transition_text(const EventOf<std::string>& event) {
  if (event.status == "STABLE") return "STABLE in " + event.last_mode;
  if (event.next_target == event.last_mode)
    return fmt::format("DECREASING back to {}, instead of {}", event.next_target, event.previous_target);
  const bool diverted = event.previous_target != event.last_mode;
  return fmt::format("{} {} -> {}{}", event.status, event.last_mode, event.next_target,
                     diverted ? fmt::format(", instead of {}", event.previous_target) : "");
}

}  // namespace

std::string summary_of(const Record& record) {
  const EventOf<std::string>& event = record.event;
  switch (event.kind) {
    case Kind::transition: return transition_text(event);
    case Kind::error: return words({event.name, event.detail}, ": ");
    case Kind::command:
    case Kind::fault: {
      const bool is_arming = event.action == "arm" || event.action == "disarm";
      return words({is_arming ? event.action : "", event.name, event.detail, event.particulars(), "by " + event.who});
    }
    case Kind::stage:
      return words(
          {words({event.name, event.action == "reached" ? "" : event.action + " at", event.status}), event.detail},
          ": ");
    case Kind::verdict:
    case Kind::outcome: {
      const std::string prefix = event.name + ": ";
      const bool repeats_name = event.kind == Kind::verdict && event.detail.starts_with(prefix);
      return words({event.name + " " + event.status, event.detail.substr(repeats_name ? prefix.size() : 0)}, ": ");
    }
    default: return "";
  }
}

}  // namespace modebench::db
