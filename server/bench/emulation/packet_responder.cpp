#include <algorithm>

#include "adapters/packets/big_endian.hpp"
#include "server/bench/emulation/early_checks.hpp"
#include "server/bench/emulation/report_writer.hpp"
#include "server/bench/emulation/responder.hpp"
#include "server/bench/speech/packet_stream.hpp"

namespace modebench::bench {
namespace {

class PacketResponder final : public Responder {
 public:
  PacketResponder(const Setup& setup, const Wiring::Unit& unit, Send send)
      : unit_(&setup.unit(unit).get<model::Unit>()),
        codec_(make_codec(setup, unit)),
        stream_(setup.speech(unit), *codec_, false),
        emit_([send = std::move(send)](std::string_view bytes) {
          send(bytes);
          return std::string();
        }),
        writer_(unit_->speech.pus.value_or(model::Pus{}).tailoring, unit_->speech.telemetry_checksum) {}

  std::string_view take(std::string_view message, bool ended_by_eep, engine::Inputs& inputs) override {
    if (ended_by_eep) return "it was ended by EEP";
    const PacketStream::Opened opened = stream_.open(message);
    if (opened.body) {
      engine::Request request{.component = unit_->emulation};
      if (const std::string_view problem = codec_->read_command(*opened.body, request); !problem.empty())
        return problem;
      if (unit_->speech.pus && opened.header.sequence_flags == adapters::unsegmented) request.uplink = hold(message);
      inputs.requests.push_back(std::move(request));
    }
    // With a body, the problem is that of earlier segments.
    return opened.problem != nullptr && !(opened.body && unit_->speech.pus) ? opened.problem : "";
  }

  void reject(std::string_view message, engine::Inputs& inputs) override {
    if (!unit_->speech.pus || reason_to_drop(message) != nullptr) return;
    engine::Request request{.component = unit_->emulation, .index = model::no_id, .uplink = hold(message)};
    request.uplink.flaw = static_cast<std::uint8_t>(flaw_of(message));
    inputs.requests.push_back(std::move(request));
  }

  void act(const engine::TerminalAct& act, Duration now) override {
    const std::string& telecommand = held_.at(act.ticket - 1);
    const std::uint16_t asked = (adapters::request_id_of(telecommand) >> 16U) & adapters::idle_apid;
    const auto& apids = unit_->speech.apids;
    const std::uint16_t apid = apids.empty() || std::ranges::count(apids, asked) > 0 ? asked : apids.front();
    emit_(writer_.verify({.apid = apid, .count = stream_.count_of(apid)++, .subtype = act.subtype}, telecommand,
                         {.code = act.code}, now));
  }

  void end_cycle() override { held_.clear(); }

  std::string report(std::span<const Value> fields, Duration now) override {
    std::string problem;
    for (std::size_t which = 0; problem.empty() && which < codec_->packets_in_report(); ++which) {
      problem = codec_->write_report(body_, which, fields, now);
      if (problem.empty()) problem = stream_.send(body_, emit_);
    }
    return problem;
  }

 private:
  engine::Uplink hold(std::string_view message) {
    held_.emplace_back(message);
    const bool has_flags = message.size() > adapters::primary_header_bytes;
    return {.ticket = static_cast<std::uint32_t>(held_.size()),
            .acknowledge = static_cast<std::uint8_t>(
                has_flags ? adapters::byte_at(message, adapters::primary_header_bytes) & 0x0FU : 0U)};
  }

  /// A dictionary says only whether a packet is one of its commands, so beyond the envelope it is the data that is bad.
  [[nodiscard]] model::Flaw flaw_of(std::string_view message) const {
    const model::Speech& speech = unit_->speech;
    if (const auto flaw = flaw_of_envelope(speech, message)) return *flaw;
    if (speech.dictionary != model::no_id) return model::Flaw::bad_data;
    message.remove_suffix(adapters::checksum_bytes(speech.command_checksum));
    if (const auto flaw = flaw_of_headers(speech, message)) return *flaw;
    const std::string_view pus = message.substr(adapters::primary_header_bytes);
    model::Flaw flaw = model::Flaw::bad_service;
    for (const model::UnitCommand& command : unit_->commands) {
      if (command.service != adapters::byte_at(pus, 1)) continue;
      flaw = std::max(flaw,
                      command.subtype == adapters::byte_at(pus, 2) ? model::Flaw::bad_data : model::Flaw::bad_subtype);
    }
    return flaw;
  }

  const model::Unit* unit_;
  std::unique_ptr<Codec> codec_;
  PacketStream stream_;
  PacketStream::Emit emit_;
  ReportWriter writer_;
  std::vector<std::string> held_;  ///< the PUS telecommands of this cycle; their tickets count from 1
  std::string body_;
};

}  // namespace

std::unique_ptr<Responder> make_packet_responder(const Setup& setup, const Wiring::Unit& unit, Responder::Send send) {
  return std::make_unique<PacketResponder>(setup, unit, std::move(send));
}

}  // namespace modebench::bench
