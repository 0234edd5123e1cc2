#include "server/bench/speech/packet_stream.hpp"

namespace modebench::bench {

std::string PacketStream::send(std::string& body, const Emit& emit) {
  if (speech_->protocol == model::Protocol::raw) return emit(body);
  const Checksum checksum = at_bench_ ? speech_->command_checksum : speech_->telemetry_checksum;
  std::string problem;
  // A command that was refused has not used its count, but telemetry that was lost has.
  const auto emit_counted = [&](std::string_view packet, std::uint16_t& count) {
    problem = emit(packet);
    if (problem.empty() || !at_bench_) ++count;
  };
  if (codec_->has_headers()) {
    const std::size_t trailer = adapters::checksum_bytes(checksum);
    if (body.size() + trailer <= adapters::primary_header_bytes || body.size() < adapters::primary_header_bytes ||
        body.size() + trailer > limits::packet_bytes)
      return "it is too short or too long for a space packet";
    std::uint16_t& count = counts_[adapters::read_header(body).apid];
    codec_->seal(body, count, trailer);
    adapters::append_checksum(body, checksum);
    emit_counted(body, count);
    return problem;
  }
  const std::uint16_t apid = speech_->apids.front();
  adapters::segment(body, speech_->segment_bytes == 0 ? SIZE_MAX : speech_->segment_bytes,
                    [&](std::uint8_t flags, std::string_view piece) {
                      if (!problem.empty()) return;
                      std::uint16_t& count = counts_[apid];
                      adapters::write_packet(sent_, {0, at_bench_, speech_->pus.has_value(), apid, flags, count}, piece,
                                             checksum);
                      emit_counted(sent_, count);
                    });
  return problem;
}

std::uint16_t PacketStream::apid_of(std::string_view body) const {
  if (!codec_->has_headers()) return speech_->apids.front();
  return body.size() < adapters::primary_header_bytes ? 0 : adapters::read_header(body).apid;
}

const char* PacketStream::flaw_of(const adapters::PrimaryHeader& header) const {
  if (at_bench_ && header.telecommand && speech_->checks_type)
    return "it goes the wrong way; is the line echoing? If not, give the unit 'check_type: false'";
  // For the rest, a dictionary's own restrictions say what it takes.
  if (speech_->dictionary != model::no_id) return nullptr;
  if (!at_bench_ && !header.telecommand) return "it goes the wrong way; is the line echoing?";
  if (header.has_secondary_header == speech_->pus.has_value()) return nullptr;
  return header.has_secondary_header ? "it has a secondary header" : "it has no secondary header";
}

PacketStream::Opened PacketStream::open(std::string_view bytes) {
  if (speech_->protocol == model::Protocol::raw) return {.body = bytes};
  const Checksum checksum = at_bench_ ? speech_->telemetry_checksum : speech_->command_checksum;
  const auto [problem, header, payload] = adapters::read_packet(bytes, checksum);
  if (const char* const flaw = problem != nullptr ? problem : flaw_of(header)) return {flaw};

  Opened opened{.is_intact = true, .header = header, .data_field = payload};
  const auto result = speech_->reassembles ? segments_.add(header, payload)
                                           : adapters::Reassembler::Result{.complete = true, .payload = payload};
  opened.problem = result.problem;
  if (!result.complete) return opened;
  const bool was_joined = speech_->reassembles && header.sequence_flags != adapters::unsegmented;
  if (!codec_->has_headers()) {
    opened.body = result.payload;
  } else if (at_bench_ && !was_joined) {
    // Many dictionaries have the checksum as a parameter, and to the others it is only unused bits.
    opened.body = bytes;
  } else {
    adapters::PrimaryHeader whole = header;
    if (was_joined) whole.sequence_flags = adapters::unsegmented;
    whole.data_bytes = std::clamp<std::size_t>(result.payload.size(), 1, adapters::most_data_field_bytes);
    joined_.clear();
    adapters::append_header(joined_, whole);
    opened.body = joined_.append(result.payload);
  }
  return opened;
}

}  // namespace modebench::bench
