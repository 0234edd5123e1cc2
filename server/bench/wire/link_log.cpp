#include "server/bench/wire/link_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "adapters/links/bounds.hpp"
#include "support/text.hpp"

namespace modebench::bench {

LinkLog::LinkLog(const Setup& setup, std::size_t link, Scribe& scribe, Tracker& tracker)
    : state{setup.wiring.links[link].name}, model_(setup.model.get()), scribe_(&scribe), tracker_(&tracker) {
  for (const Wiring::Unit* wired : setup.wiring.on_link(link)) {
    constexpr std::int64_t trip = 10;
    const auto& unit = setup.unit(*wired).get<model::Unit>();
    std::int64_t longest = std::max({unit.timeout, unit.speech.reply_timeout, unit.reporting.period});
    for (const model::UnitMode& mode : unit.modes) longest = std::max(longest, mode.deadline);
    troubles_.push_back({wired->component, std::min<std::int64_t>(longest, INT32_MAX) + trip});
  }
}

Seq LinkLog::packet(bool sent, std::string_view protocol, std::string_view header, std::string_view bytes, Seq cause) {
  if (sent) ++state.packets_out;
  return scribe_->packet({state.name, sent, protocol, header, bytes, cause});
}

Seq LinkLog::error(std::string_view error, std::string_view detail, Seq cause) {
  return scribe_->add(
      {.kind = db::Kind::error, .cause = cause, .component = state.name, .name = error, .detail = detail});
}

void LinkLog::unit_error(const Wiring::Unit& unit, std::string_view error, std::string_view detail, Seq cause) {
  scribe_->add({.kind = db::Kind::error,
                .cause = cause,
                .component = model_->components[unit.component].name,
                .name = error,
                .detail = detail});
}

void LinkLog::outcome(const Errand& errand, std::string_view outcome, std::string_view detail, bool from_driver) {
  if (errand.command == model::no_id || has_failed(errand.seq)) return;
  const model::Component& unit = model_->components[errand.unit->component];
  tracker_->conclude(errand.seq, unit.name, unit.get<model::Unit>().command(errand.command).name, outcome, detail,
                     from_driver);
  if (outcome != "failed" && outcome != "timed_out") return;
  failed_.insert(errand.seq);
  if (failed_.size() > adapters::link_bounds::untaken_drops) failed_.erase(failed_.begin());
  if (!errand.in_sequence) return;
  last_failed_safing = std::max(last_failed_safing, errand.seq);
  unit_error(*errand.unit, "NOT_SAFED", fmt::format("its safing command failed: {}", detail), errand.seq);
}

void LinkLog::connected() {
  scribe_->add({.kind = db::Kind::command,
                .component = state.name,
                .name = "connect",
                .status = "done",
                .who = "bench",
                .action = "connect"});
}

void LinkLog::hit(Seq fault, std::string_view name, std::string_view detail) {
  scribe_->add({.kind = db::Kind::outcome,
                .cause = fault,
                .component = state.name,
                .name = name,
                .detail = detail,
                .status = "hit"});
}

void LinkLog::reject(std::string_view problem, Seq cause, std::optional<adapters::Frame> garbage) {
  ++state.rejected;
  if (rejections_++ > 0) return;
  first_cause_ = cause;
  first_rejection_.assign("a frame was rejected: ").append(problem);
  if (!garbage) return;
  if (garbage->skipped > 0)
    first_rejection_ += fmt::format("; {} byte(s) from offset {} were skipped", garbage->skipped, garbage->offset);
  if (!garbage->bytes.empty()) first_rejection_ += "; what came began " + to_hex(garbage->bytes);
}

void LinkLog::end_turn() {
  if (rejections_ > 1) first_rejection_ += fmt::format(" (and {} more in this cycle)", rejections_ - 1);
  if (std::exchange(rejections_, 0) > 0) error("BAD_PACKET", first_rejection_, first_cause_);
}

void LinkLog::blame(model::ComponentId unit, Seq trouble) {
  for (Trouble& each : troubles_) {
    if (unit != model::no_id && unit != each.unit) continue;
    each.seq = trouble;
    each.until = cycle() + each.memory;
  }
}

Seq LinkLog::trouble_of(model::ComponentId unit) const {
  const auto found = std::ranges::find(troubles_, unit, &Trouble::unit);
  return cycle() <= found->until ? found->seq : no_seq;
}

}  // namespace modebench::bench
