#include <fmt/core.h>

#include "adapters/packets/sequence.hpp"
#include "server/bench/commanding/tracker.hpp"
#include "server/bench/speech/driver.hpp"
#include "server/bench/speech/packet_stream.hpp"

namespace modebench::bench {
namespace {

class PacketDriver final : public Driver {
 public:
  PacketDriver(const Setup& setup, const Wiring::Unit& unit, DriverHost& host)
      : component_(&setup.unit(unit)),
        unit_(&unit),
        speech_(&setup.speech(unit)),
        host_(&host),
        codec_(make_codec(setup, unit)),
        stream_(*speech_, *codec_, true) {}

  Dispatch command(const Errand& errand, std::span<const Value> arguments) override {
    std::string problem = codec_->write_command(body_, errand.command, arguments, errand.tampering.arguments);
    if (!problem.empty()) return {std::move(problem)};
    // A safing command must leave even so; its reports may then be taken for another's.
    if (speech_->pus && !find_free_count() && !errand.safing)
      return {"every sequence count of its APID belongs to a command that is still open"};
    return {stream_.send(body_, [&](std::string_view bytes) {
      if (!errand.tampering.changes_packet()) return host_->transmit(errand, bytes);
      const char* const obstacle = errand.tampering.apply(tampered_.assign(bytes), speech_->command_checksum);
      return obstacle != nullptr ? obstacle : host_->transmit(errand, tampered_);
    })};
  }

  std::string_view take(const Incoming& message, engine::Inputs& inputs) override {
    const PacketStream::Opened opened = stream_.open(message.bytes);
    if (opened.is_intact && speech_->checks_sequence) follow_count(opened.header, message.seq);
    const bool is_verification = opened.is_intact && hear_verification(opened.data_field, message.seq);
    if (opened.body) {
      Report report{message.seq, &inputs.readings};
      // A dictionary need not describe service 1.
      const std::string_view problem = codec_->read_report(*opened.body, report);
      if (!problem.empty() && !is_verification) return problem;
      inputs.heard.push_back(unit_->component);
      for (const std::string& alarm : report.alarms) host_->complain(*unit_, "LIMIT", alarm, message.seq);
    }
    return opened.problem != nullptr ? opened.problem : "";
  }

  void forget() override {
    counts_.forget();
    stream_.forget();
  }

 private:
  /// Passes over the counts whose reports could belong to an earlier command.
  bool find_free_count() {
    const std::uint32_t apid = stream_.apid_of(body_);
    std::uint16_t& count = stream_.count_of(static_cast<std::uint16_t>(apid));
    // In the first round, those of commands that have timed out are not free yet.
    for (std::uint32_t tries = 0; tries < 2 * (adapters::sequence_count_mask + 1U); ++tries, ++count) {
      if (!host_->tracker().withholds(unit_->component, (apid << 16U) | count)) return true;
    }
    return false;
  }

  bool hear_verification(std::string_view data_field, Seq packet) {
    const auto& pus = speech_->pus;
    if (!pus) return false;
    const auto [flaw, header, data] = adapters::read_pus(data_field, pus->tailoring, false);
    if (flaw != nullptr || header.service != 1) return false;
    const auto [problem, report] = adapters::read_verification(data, pus->tailoring, header.subtype);
    if (problem == nullptr) {
      host_->tracker().hear_report(*component_, header.subtype, report, packet);
    } else {
      host_->complain(*unit_, "STRAY_REPORT",
                      fmt::format("a report (1,{}) cannot be read: {}", header.subtype, problem), packet);
    }
    return true;
  }

  void follow_count(const adapters::PrimaryHeader& header, Seq packet) {
    using Kind = adapters::SequenceTracker::Step::Kind;
    const auto [kind, expected, lost] = counts_.note(header.apid, header.count);
    if (kind == Kind::in_order) return;
    host_->count_lost(lost);
    const std::string counts =
        fmt::format("APID {} has the count {}, where {} was due", header.apid, header.count, expected);
    if (kind == Kind::gap) {
      host_->complain(*unit_, "SEQUENCE_GAP", fmt::format("{} packet(s) lost: {}", lost, counts), packet);
    } else {
      host_->complain(*unit_, "SEQUENCE_ORDER",
                      fmt::format("a packet is {}: {}",
                                  kind == Kind::repeat ? "repeated" : "late, or the unit has restarted", counts),
                      packet);
    }
  }

  const model::Component* component_;
  const Wiring::Unit* unit_;
  const model::Speech* speech_;
  DriverHost* host_;
  std::unique_ptr<Codec> codec_;
  PacketStream stream_;
  adapters::SequenceTracker counts_;
  std::string body_;
  std::string tampered_;
};

}  // namespace

std::unique_ptr<Driver> make_packet_driver(const Setup& setup, const Wiring::Unit& unit, DriverHost& host) {
  return std::make_unique<PacketDriver>(setup, unit, host);
}

}  // namespace modebench::bench
