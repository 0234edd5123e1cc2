// A command's course: what it waits for, and how it ends.

#include "server/bench/commanding/tracker.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "adapters/packets/big_endian.hpp"
#include "adapters/packets/space_packet.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

constexpr std::size_t place_of(Stage stage) { return static_cast<std::size_t>(stage); }

template <typename Stages>
Stage first_of(const Stages& stages) {
  std::size_t place = 0;
  while (!stages[place]) ++place;
  return static_cast<Stage>(place);
}

std::int64_t timeout_of(const model::StageTimeouts& timeouts, Stage stage) {
  if (stage == Stage::accepted) return timeouts.accepted;
  if (stage == Stage::started) return timeouts.started;
  return stage == Stage::completed ? timeouts.completed : timeouts.confirmed;
}

}  // namespace

Tracker::Tracker(const model::Model& model, Scribe& scribe)
    : model_(&model), scribe_(&scribe), heard_(model.sensors.size()) {}

Tracker::Key Tracker::key_of(model::ComponentId unit, std::uint32_t request_id) {
  constexpr std::uint32_t apid_and_count = 0x07FF'3FFF;
  return {unit, request_id & apid_and_count};
}

void Tracker::begin(const engine::Telecommand& command, Seq seq) {
  const auto& unit = command.unit->get<model::Unit>();
  const model::UnitCommand& declared = unit.command(command.index);
  // A text unit's safing command waits for nothing.
  const bool is_urgent = command.purpose != model::Send::Purpose::ordinary || declared.safing;
  const bool awaits_reply =
      unit.speech.protocol == model::Protocol::rmap ? command.index != unit.raw_index() : declared.reply && !is_urgent;
  if (!unit.speech.pus && !declared.confirm.present() && !awaits_reply) return;
  Followed& each = followed_[seq] = {.seq = seq,
                                     .unit = command.unit,
                                     .command = &declared,
                                     .is_safing = command.purpose == model::Send::Purpose::safing,
                                     .awaits_reply = awaits_reply};
  each.awaited[place_of(Stage::confirmed)] = declared.confirm.present();
  if (declared.confirm.present())
    each.arguments = std::vector<model::OwnedValue>(command.arguments.begin(), command.arguments.end());
  open_.insert(seq);
}

void Tracker::sent(Seq seq, std::string_view message, Seq packet) {
  const auto found = followed_.find(seq);
  if (found == followed_.end() || found->second.reached.any()) return;
  Followed& each = found->second;
  const auto& speech = each.unit->get<model::Unit>().speech;
  if (speech.pus && message.size() >= sizeof(std::uint32_t)) {
    Seq& holder = ids_[key_of(each.unit->id, adapters::request_id_of(message))];
    followed_.erase(std::exchange(holder, seq));
    each.has_id = true;
  }
  if (speech.pus && message.size() > adapters::primary_header_bytes) {
    const std::uint8_t flags = adapters::byte_at(message, adapters::primary_header_bytes);
    each.awaited[place_of(Stage::accepted)] = (flags & adapters::acknowledge_acceptance) != 0;
    each.awaited[place_of(Stage::started)] = (flags & adapters::acknowledge_start) != 0;
    each.awaited[place_of(Stage::completed)] = (flags & adapters::acknowledge_completion) != 0;
  }
  each.reached[place_of(Stage::sent)] = true;
  each.since = packet;
  // A packet of the next cycle has crossed the command, but a poll that leaves then has not.
  each.since_cycle = scribe_->cycle() + (speech.polls.empty() ? 2 : 1);
  log_stage(each, Stage::sent, "reached", {.packet = packet});
  if (!each.awaits_reply) go_on(each);
}

void Tracker::conclude(Seq seq, std::string_view component, std::string_view name, std::string_view outcome,
                       std::string_view reason, bool from_driver) {
  unanswered_.erase(seq);
  Followed* const each = open_.contains(seq) ? &followed_.at(seq) : nullptr;
  const bool goes_on = each != nullptr && (outcome == "done" || outcome == "issued");
  if (goes_on && outcome == "done") {
    each->reply = reason;
    each->reached[place_of(Stage::completed)] = true;
    each->since = log_stage(*each, Stage::completed, "reached");
  }
  if (each != nullptr && (outcome == "failed" || outcome == "timed_out"))
    log_stage(*each, from_driver && each->reached[place_of(Stage::sent)] ? Stage::completed : Stage::sent, outcome);
  // With nothing left to wait for, `go_on` logs that it is done.
  if (!goes_on || outcome != "done" || each->awaited.any()) {
    scribe_->add({.kind = db::Kind::outcome,
                  .cause = seq,
                  .component = component,
                  .name = name,
                  .detail = reason,
                  .status = goes_on ? "issued" : outcome});
  }
  if (goes_on && std::exchange(each->awaits_reply, false)) go_on(*each);
  if (each == nullptr || goes_on) return;
  each->outcome = "failed";
  close(*each);
}

void Tracker::go_on(Followed& each) {
  const model::StageTimeouts& timeouts = each.command->timeouts;
  if (each.awaited.any()) {
    each.deadline = scribe_->cycle() + timeout_of(timeouts, first_of(each.awaited));
    return;
  }
  if (!each.reached[place_of(Stage::completed)] && !each.reached[place_of(Stage::confirmed)]) {
    // No success is asked for, but a failure always reports.
    each.deadline = scribe_->cycle() + timeouts.accepted;
    return;
  }
  each.deadline = never;
  if (each.outcome.empty()) log_outcome(each, each.outcome = "done", each.reply);
}

void Tracker::end(Followed& each, std::string_view outcome, const std::string& reason, Seq cause) {
  log_outcome(each, each.outcome = outcome, reason);
  const std::string detail = fmt::format("{} (seq {}): {}", each.command->name, each.seq, reason);
  complain(*each.unit, outcome == "failed" ? "COMMAND_FAILED" : "COMMAND_TIMEOUT", detail, cause);
  if (each.is_safing) complain(*each.unit, "NOT_SAFED", detail, cause);
  close(each);
}

void Tracker::close(Followed& each) {
  const Seq seq = each.seq;
  open_.erase(seq);
  each.awaited = each.owed = {};
  if (!each.has_id) followed_.erase(seq);
}

void Tracker::hear_reading(const engine::Reading& reading) {
  heard_[reading.sensor] = {reading.origin, scribe_->cycle() - reading.asked_ago};
}

bool Tracker::is_confirmed(const Followed& each, const model::Store& values) {
  const auto is_fresh = [&](model::SensorId id) {
    return heard_[id].packet > each.since && heard_[id].cycle >= each.since_cycle;
  };
  if (!std::ranges::all_of(each.command->confirmed_by, is_fresh)) return false;
  arguments_.clear();
  for (const model::OwnedValue& argument : each.arguments) arguments_.push_back(argument.get());
  model::Evaluator evaluator(model_->code, values);
  evaluator.bind(arguments_);
  return evaluator.run(each.command->confirm.root).is_true();
}

void Tracker::end_cycle(const model::Store& values) {
  due_.assign(open_.begin(), open_.end());
  for (const Seq seq : due_) attend(followed_.at(seq), values);
}

void Tracker::attend(Followed& each, const model::Store& values) {
  const bool is_confirming = each.deadline != never && each.awaited.any() && first_of(each.awaited) == Stage::confirmed;
  if (is_confirming && is_confirmed(each, values)) {
    each.awaited = {};
    each.reached[place_of(Stage::confirmed)] = true;
    log_stage(each, Stage::confirmed, "reached", {.packet = heard_[each.command->confirmed_by.front()].packet});
    go_on(each);
  }
  while (each.owed.any() && scribe_->cycle() >= each.owed_until) {
    const Stage stage = first_of(each.owed);
    each.owed[place_of(stage)] = false;
    complain(*each.unit, "REPORT_MISSING",
             fmt::format("{} (seq {}) has gone on, but no report has said that it was {}", each.command->name, each.seq,
                         name_of(stage)),
             log_stage(each, stage, "missing"));
  }
  const bool is_due = scribe_->cycle() >= each.deadline;
  if (is_due && each.awaited.any()) {
    time_out(each);
  } else if ((is_due || !each.outcome.empty()) && each.owed.none()) {
    close(each);
  }
}

void Tracker::time_out(Followed& each) {
  const Stage stage = first_of(each.awaited);
  const std::string time = format_duration(model_->cycle * timeout_of(each.command->timeouts, stage));
  end(each, "timed_out",
      stage == Stage::confirmed ? fmt::format("no new telemetry has shown '{}' in {}", each.command->confirm.text, time)
                                : fmt::format("no report that it was {} has come in {}", name_of(stage), time),
      log_stage(each, stage, "timed_out"));
}

void Tracker::close() {
  for (const Seq seq : std::exchange(open_, {})) {
    const Followed& each = followed_.at(seq);
    if (each.awaited.any() && !each.is_safing)
      log_outcome(each, "issued", fmt::format("{} it was {}", run_ended_before, name_of(first_of(each.awaited))));
  }
}

Seq Tracker::holder_of(model::ComponentId unit, std::uint32_t request_id) const {
  const auto found = ids_.find(key_of(unit, request_id));
  return found != ids_.end() && open_.contains(found->second) ? found->second : no_seq;
}

bool Tracker::withholds(model::ComponentId unit, std::uint32_t request_id) {
  const auto found = ids_.find(key_of(unit, request_id));
  if (found == ids_.end()) return false;
  Followed& holder = followed_.at(found->second);
  return open_.contains(holder.seq) || (holder.outcome == "timed_out" && !std::exchange(holder.was_passed_over, true));
}

bool Tracker::is_awaited(Seq seq) const {
  return unanswered_.contains(seq) || (open_.contains(seq) && followed_.at(seq).awaited.any());
}

Seq Tracker::log_stage(const Followed& each, Stage stage, std::string_view result,
                       const StageParticulars& particulars) {
  const std::string text = particulars.text();
  const std::string json = particulars.json();
  db::Event event{.kind = db::Kind::stage,
                  .cause = each.seq,
                  .component = each.unit->name,
                  .name = each.command->name,
                  .detail = text,
                  .status = name_of(stage),
                  .action = result};
  event.particulars() = json;
  return scribe_->add(event);
}

void Tracker::log_outcome(const Followed& each, std::string_view outcome, std::string_view reason) {
  scribe_->add({.kind = db::Kind::outcome,
                .cause = each.seq,
                .component = each.unit->name,
                .name = each.command->name,
                .detail = reason,
                .status = outcome});
}

void Tracker::complain(const model::Component& unit, std::string_view error, const std::string& detail, Seq cause) {
  scribe_->add({.kind = db::Kind::error, .cause = cause, .component = unit.name, .name = error, .detail = detail});
}

}  // namespace modebench::bench
