// A line's cycle, and what it receives.

#include "server/bench/wire/line.hpp"

#include <fmt/core.h>

namespace modebench::bench {

using adapters::Frame;

Line::Line(const Setup& setup, std::size_t index, std::unique_ptr<adapters::Link> link, Scribe& scribe,
           Tracker& tracker, engine::Inputs& inputs, const TapePlayer* past)
    : setup_(&setup),
      link_(&setup.wiring.links[index]),
      tracker_(&tracker),
      inputs_(&inputs),
      port_(setup, index, std::move(link), true),
      log_(setup, index, scribe, tracker),
      watch_(setup, index, log_),
      switchboard_(setup, index, *this),
      faults_(setup, index,
              {[this](const Transit& transit) { transit.outbound ? send_transit(transit) : receive_transit(transit); },
               [this](const Transit& transit, const std::string& name, const std::string& detail) {
                 log_.hit(transit.fault, name, detail);
                 log_.blame(transit.unit, transit.fault);
               }}),
      damaged_(adapters::make_framing(framing_of(setup, index, true))),
      has_real_unit_(!setup.wiring.on_link(index, Placement::real).empty()) {
  if (!setup.wiring.on_link(index, Placement::emulator).empty()) {
    const Control greeting = past != nullptr ? past->greeting(link_->name) : fresh_greeting(setup);
    scribe.tape({taped::greeting, link_->name, 0, pack(greeting)});
    emulator_.emplace(setup, index, greeting);
  }
  log_.state.up = port_.link().status().up;
  if (log_.state.up) log_.state.spacewire = adapters::LinkStateMachine::State::run;
}

void Line::receive() {
  if (watch_.look(port_.link().status(), faults_.disconnection()) && emulator_) emulator_->connection_changed();
  conclude_dropped();
  remind_emulator();
  send_time_code();
  faults_.tick(cycle());
  port_.receive([this](const Frame& frame) { arrive(frame); });
  log_.end_turn();
  for (const auto& driver : switchboard_.drivers()) driver->tick(*inputs_);
  watch_.tell(*inputs_);
}

void Line::end_cycle(const model::Store& values) {
  if (!emulator_) return;
  emulator_->follow_faults(values, cycle());
  report_unconfirmed(cycle());
  remind_emulator();
}

void Line::begin_fault(Seq seq, const LinkFault& fault, std::uint64_t seed) {
  faults_.begin(seq, fault, seed);
  // So that the peer sees a break too.
  if (fault.kind == LinkFault::Kind::disconnect) port_.link().reconnect();
}

void Line::complain(const Wiring::Unit& unit, std::string_view error, std::string_view detail, Seq cause) {
  // A link's trouble explains a wrong count or no reply, but not what a good packet says.
  const Seq trouble = cause == no_seq || error.starts_with("SEQUENCE") ? log_.trouble_of(unit.component) : no_seq;
  log_.unit_error(unit, error, detail, trouble != no_seq ? trouble : cause);
}

void Line::arrive(const Frame& frame) {
  const bool is_message = frame.kind == Frame::Kind::data;
  if (faults_.is_idle() && !emulator_) {
    take(frame, no_seq);
    return;
  }
  const Parcel parcel = open_parcel(*link_, frame.bytes);
  if ((is_message && is_control(parcel)) || faults_.disconnection() != no_seq) return;
  const Wiring::Unit* const unit = is_message ? switchboard_.owner_of(parcel).unit : nullptr;
  if (awaits_emulator() && (!has_real_unit_ || (unit != nullptr && unit->placement == Placement::emulator))) return;
  if (faults_.is_idle() || !is_message) {
    take(frame, no_seq);
  } else {
    faults_.pass({.bytes = std::string(frame.bytes), .unit = unit == nullptr ? model::no_id : unit->component},
                 cycle());
  }
}

bool Line::is_control(const Parcel& parcel) {
  const auto answer = emulator_ ? read_control(*link_, parcel, false) : std::nullopt;
  if (!emulator_ || !answer) return false;
  ++log_.state.packets_in;
  const Seq seq = log_.packet(false, "control", parcel.header, parcel.bytes, no_seq);
  const EmulatorPeer::News news = emulator_->hear(*answer, seq);
  if (news == EmulatorPeer::News::none) return true;
  if (news == EmulatorPeer::News::mismatch)
    log_.error("EMULATOR_MISMATCH",
               "the emulator has another cycle, or other faults or telemetry; nothing from it is used", seq);
  if (news == EmulatorPeer::News::confirmed_with_other_source)
    log_.error("EMULATOR_DIFFERS", "the emulator runs another bench file, dictionary or --set than this log holds",
               seq);
  for (const Switchboard::Owner& each : switchboard_.units()) {
    if (each.unit->placement == Placement::emulator) each.driver->forget();
  }
  return true;
}

void Line::receive_transit(const Transit& transit) {
  if (faults_.disconnection() != no_seq) return;
  if (!transit.is_framed) {
    take({transit.kind, transit.bytes, "it was ended by EEP"}, transit.fault);
    return;
  }
  damaged_->feed(transit.bytes);
  damaged_->finish();
  while (const auto frame = damaged_->next()) {
    if (frame->kind == Frame::Kind::rejected) log_.reject(frame->problem, transit.fault);
    if (frame->kind != Frame::Kind::rejected) take(*frame, transit.fault);
  }
}

void Line::take(const Frame& frame, Seq fault) {
  if (frame.kind == Frame::Kind::rejected) {
    log_.reject(frame.problem, fault, frame);
  } else if (frame.kind == Frame::Kind::time_code) {
    log_.packet(false, "time_code", {}, frame.bytes, fault);
    if (time_.receive(static_cast<std::uint8_t>(frame.bytes.front()))) log_.state.time_code = time_.value();
  } else {
    take_message(frame, fault);
  }
}

void Line::take_message(const Frame& frame, Seq fault) {
  const bool damaged = frame.kind == Frame::Kind::damaged;
  const Parcel parcel = open_parcel(*link_, frame.bytes);
  const Seq seq = log_.packet(false, name_of(parcel.protocol), parcel.header, parcel.bytes, fault);
  const Switchboard::Owner owner = switchboard_.owner_of(parcel);
  std::string_view problem = owner.problem != nullptr ? owner.problem : "";
  if (damaged) problem = frame.problem;
  // A reply that was cut short still ends its transaction.
  if (owner.driver != nullptr && (!damaged || parcel.protocol == model::Protocol::rmap))
    problem = owner.driver->take({parcel.bytes, seq, damaged}, *inputs_);
  if (problem.empty()) {
    ++log_.state.packets_in;
    return;
  }
  const auto apid = parcel.apid();
  log_.reject(fmt::format("{}; it has {} byte(s){}", problem, parcel.bytes.size(),
                          apid ? fmt::format(" and the APID {}", *apid) : ""),
              seq);
}

}  // namespace modebench::bench
