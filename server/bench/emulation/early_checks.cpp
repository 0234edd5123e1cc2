#include "server/bench/emulation/early_checks.hpp"

#include <algorithm>

#include "adapters/packets/pus.hpp"
#include "adapters/packets/space_packet.hpp"

namespace modebench::bench {

using model::Flaw;

const char* reason_to_drop(std::string_view message) {
  if (message.size() < sizeof(std::uint32_t)) return "it is too short to have a request id";
  // To answer these would never end on a line that echoes.
  constexpr std::uint32_t type_bit = 0x1000'0000;
  return (adapters::request_id_of(message) & type_bit) == 0 ? "it is not a telecommand" : nullptr;
}

std::optional<Flaw> flaw_of_envelope(const model::Speech& speech, std::string_view message) {
  if (message.size() < adapters::primary_header_bytes + adapters::checksum_bytes(speech.command_checksum) ||
      message.size() != adapters::primary_header_bytes + adapters::read_header(message).data_bytes)
    return Flaw::bad_length;
  if (!adapters::ends_in_checksum(message, speech.command_checksum)) return Flaw::bad_checksum;
  return std::nullopt;
}

std::optional<Flaw> flaw_of_headers(const model::Speech& speech, std::string_view packet) {
  if (!speech.pus) return Flaw::bad_header;
  const adapters::PrimaryHeader header = adapters::read_header(packet);
  const std::string_view field = packet.substr(adapters::primary_header_bytes);
  if (field.size() < adapters::pus_header_bytes(speech.pus->tailoring, true)) return Flaw::bad_length;
  if (std::ranges::count(speech.apids, header.apid) == 0) return Flaw::bad_apid;
  if (header.version != 0 || !header.has_secondary_header || header.sequence_flags != adapters::unsegmented ||
      adapters::read_pus(field, speech.pus->tailoring, true).problem != nullptr)
    return Flaw::bad_header;
  return std::nullopt;
}

}  // namespace modebench::bench
