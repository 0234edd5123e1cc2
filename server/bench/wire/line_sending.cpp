// What a line sends.

#include <fmt/core.h>

#include <algorithm>

#include "adapters/links/bounds.hpp"
#include "server/bench/wire/line.hpp"

namespace modebench::bench {
namespace {

/// A frame is dropped before so many later ones have been queued.
constexpr std::int64_t remembered_tickets = adapters::link_bounds::untaken_drops;

const char* why_dropped(adapters::Dropped::Why why) {
  if (why == adapters::Dropped::Why::link_down) return "the link went down before it had left";
  return why == adapters::Dropped::Why::overtaken ? "a safing command overtook it" : "the run ended before it had left";
}

}  // namespace

bool Line::command(const Errand& errand, std::span<const Value> arguments) {
  const bool is_raw = errand.command == setup_->unit(*errand.unit).get<model::Unit>().raw_index();
  const auto [failure, awaits_reply] =
      is_raw ? Dispatch{transmit_raw(errand, arguments.front().as_text())}
             : std::ranges::find(switchboard_.units(), errand.unit, &Switchboard::Owner::unit)
                   ->driver->command(errand, arguments);
  if (!failure.empty()) log_.outcome(errand, "failed", failure);
  return !awaits_reply && !log_.has_failed(errand.seq);
}

std::string Line::transmit_raw(const Errand& errand, std::string_view bytes) {
  const Seq holder = bytes.size() < sizeof(std::uint32_t)
                         ? no_seq
                         : tracker_->holder_of(errand.unit->component, adapters::request_id_of(bytes));
  if (holder == no_seq) return transmit(errand, bytes);
  return fmt::format(
      "its APID and count are those of seq {}, which is still open, so their reports could not be told apart", holder);
}

std::string Line::transmit(const Errand& errand, std::string_view message) {
  const Wiring::Unit& unit = *errand.unit;
  const model::Protocol protocol = setup_->speech(unit).protocol;
  const std::string_view payload =
      wrap_parcel(payload_, *link_, protocol, {unit.path, unit.address, unit.user_byte}, message);
  if (const char* const problem = port_.frame(payload))
    return fmt::format("the framing of {} cannot carry it: {}", link_->name, problem);
  // Until the emulator has heard of this run, a poll would only time out.
  if (errand.command == model::no_id && unit.placement == Placement::emulator && awaits_emulator())
    return "the emulator has not answered yet";

  for (const Transit& each : errand.safing ? faults_.take_held(unit.component) : std::vector<Transit>())
    log_.outcome(each.errand, "failed", why_dropped(adapters::Dropped::Why::overtaken));
  const bool straight =
      faults_.is_idle() || errand.in_sequence || faults_.disconnection() != no_seq || !port_.link().status().up;
  std::string failure = straight ? put(port_.framed(), errand) : "";
  if (!failure.empty()) return failure;
  const Seq seq =
      log_.packet(true, name_of(protocol), payload.substr(0, payload.size() - message.size()), message, errand.seq);
  tracker_->sent(errand.seq, message, seq);
  if (!straight)
    faults_.pass(
        {.outbound = true, .bytes = std::string(payload), .unit = unit.component, .errand = errand, .packet = seq},
        cycle());
  return "";
}

std::string Line::put(std::string_view frame, const Errand& errand) {
  const bool is_cut = faults_.disconnection() != no_seq && !errand.in_sequence;
  const bool is_command = errand.command != model::no_id;
  const adapters::Ticket ticket{is_command ? tickets_ : -1,
                                errand.unit == nullptr ? model::no_id : errand.unit->component, errand.safing};
  if (is_cut || !port_.link().send(frame, ticket)) {
    if (is_command) ++log_.state.unsent;
    return fmt::format("the link {} is {}", link_->name, !is_cut && port_.link().status().up ? "full" : "down");
  }
  if (!is_command) return "";
  if (tickets_ < remembered_tickets) queued_.emplace_back();
  queued_[tickets_++ % remembered_tickets] = errand;
  return "";
}

void Line::send_transit(const Transit& transit) {
  const char* const problem = transit.is_framed ? nullptr : port_.frame(transit.bytes, transit.kind);
  const std::string failure =
      problem != nullptr ? problem : put(transit.is_framed ? transit.bytes : port_.framed(), transit.errand);
  if (!failure.empty()) log_.outcome(transit.errand, "failed", failure);
}

void Line::conclude_dropped() {
  dropped_.clear();
  port_.link().take_dropped(dropped_);
  std::erase_if(dropped_, [](const adapters::Dropped& each) { return each.tag < 0; });
  if (dropped_.empty()) return;
  log_.state.unsent += std::ssize(dropped_);
  log_.error("LINK_UNSENT", fmt::format("{} command frame(s) were dropped; of the first, {}", dropped_.size(),
                                        why_dropped(dropped_.front().why)));
  for (const auto [tag, why] : dropped_) log_.outcome(queued_[tag % remembered_tickets], "failed", why_dropped(why));
}

void Line::remind_emulator() {
  if (!emulator_ || !emulator_->is_due(cycle()) || !port_.link().status().up) return;
  const std::string message = write_control(*link_, emulator_->wanted(), true);
  // Path 0 is a router's own port. Faults leave it alone, or the two processes could fall out of step.
  const std::string_view payload =
      wrap_parcel(payload_, *link_, model::Protocol::packets, {{"\0", 1}, adapters::default_logical_address}, message);
  if (port_.frame(payload) != nullptr || !port_.link().send(port_.framed(), {-1, model::no_id})) return;
  log_.packet(true, "control", payload.substr(0, payload.size() - message.size()), message, no_seq);
  if (emulator_->reminded(cycle()))
    log_.error("EMULATOR_SILENT", link_->place() + ": no emulator answers; does one run, with the same wiring?");
}

void Line::send_time_code() {
  if (!link_->time_codes || !log_.state.up || (cycle() - 1) % setup_->model->cycles_in(*link_->time_codes) != 0) return;
  const auto code = static_cast<char>(time_.next());
  if (port_.frame({&code, 1}, adapters::Frame::Kind::time_code) != nullptr || !put(port_.framed(), {}).empty()) return;
  log_.packet(true, "time_code", {}, {&code, 1}, no_seq);
  log_.state.time_code = time_.value();
}

void Line::report_unconfirmed(std::int64_t until) {
  for (const std::string& fault : emulator_ ? emulator_->take_unconfirmed(until) : std::vector<std::string>())
    log_.error("FAULT_UNCONFIRMED",
               fmt::format("the emulator has not confirmed {}, which may have had no effect", fault));
}

void Line::withdraw() {
  for (const Switchboard::Owner& owner : switchboard_.units()) {
    for (const Transit& each : faults_.take_held(owner.unit->component))
      log_.outcome(each.errand, "failed", "it was withdrawn while a fault held it back");
  }
  for (const auto& driver : switchboard_.drivers()) driver->withdraw();
}

void Line::give_up_held() {
  for (const Transit& each : faults_.take_held())
    log_.outcome(each.errand, "failed", "the run ended while a fault held it back");
}

void Line::close() {
  report_unconfirmed(INT64_MAX);
  port_.link().close();
  conclude_dropped();
  for (const auto& driver : switchboard_.drivers()) driver->close();
}

}  // namespace modebench::bench
