#include "server/bench/speech/tampering.hpp"

#include "adapters/packets/big_endian.hpp"
#include "adapters/packets/space_packet.hpp"

namespace modebench::bench {

const char* Tampering::apply(std::string& packet, Checksum declared) const {
  // A dictionary may compute the checksum itself.
  for (const Checksum kind : {Checksum::crc16, Checksum::iso}) {
    if (declared == Checksum::none && adapters::ends_in_checksum(packet, kind)) declared = kind;
  }
  if (checksum && declared == Checksum::none) return "it ends in no checksum that could be made wrong";
  const std::int64_t field = static_cast<std::int64_t>(adapters::read_header(packet).data_bytes) - 1 + length;
  if (field < 0 || field > UINT16_MAX) return "its length field cannot be wrong by that much";

  packet.resize(packet.size() - adapters::checksum_bytes(declared));
  std::string digits;
  adapters::append_big_endian(digits, static_cast<std::uint64_t>(field), 2);
  packet.replace(adapters::primary_header_bytes - digits.size(), digits.size(), digits);
  if (acknowledge && packet.size() > adapters::primary_header_bytes) {
    const unsigned version = adapters::byte_at(packet, adapters::primary_header_bytes) & 0xF0U;
    packet[adapters::primary_header_bytes] = static_cast<char>(version | *acknowledge);
  }
  adapters::append_checksum(packet, declared);
  // One bit, since the ISO checksum cannot tell 00 from FF.
  if (checksum) packet.back() = static_cast<char>(adapters::byte_at(packet, packet.size() - 1) ^ 1U);
  return nullptr;
}

}  // namespace modebench::bench
