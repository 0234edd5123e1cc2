#include "server/bench/wire/control.hpp"

#include <fmt/core.h>

#include "adapters/packets/big_endian.hpp"
#include "adapters/packets/space_packet.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

constexpr std::string_view control_word = "#modebench ";

bool is_spelt_out(const Wiring::Link& link) {
  return link.framing.kind == adapters::FramingSettings::Kind::terminator || link.carries == model::Protocol::text;
}

std::uint32_t digest(std::string text) {
  adapters::append_checksum(text, Checksum::crc32);
  return static_cast<std::uint32_t>(
      adapters::read_big_endian(std::string_view(text).substr(text.size() - sizeof(std::uint32_t))));
}

}  // namespace

Fingerprint fingerprint_of(const Setup& setup) {
  const model::Model& model = *setup.model;
  std::string text = format_duration(model.cycle);
  for (const model::Fault& fault : model.faults)
    text += fmt::format(" {}.{}", model.components[fault.target].name, fault.name);
  for (const model::Sensor& sensor : model.sensors) {
    if (sensor.source == model::Sensor::Source::telemetry)
      text += fmt::format(" {}:{}", sensor.name, sensor.type.name());
  }
  std::string source = model.file.text;
  for (const TextFile& file : model.imports) source += file.text;
  for (const auto& [name, value] : model.overrides) source += fmt::format(" {}={}", name, value);
  for (const LoadedDictionary& dictionary : setup.dictionaries) {
    for (const TextFile& file : dictionary.files) source += file.text;
  }
  return {digest(std::move(text)), digest(std::move(source))};
}

std::string write_control(const Wiring::Link& link, const Control& control, bool from_bench) {
  std::string payload;
  adapters::append_big_endian(payload, control.token, sizeof control.token);
  for (const std::uint32_t part : {control.fingerprint.interface, control.fingerprint.source})
    adapters::append_big_endian(payload, part, sizeof part);
  adapters::append_big_endian(payload, control.violation, sizeof control.violation);
  for (std::size_t index = 0; index < control.faults.size(); ++index) {
    if (index % 8 == 0) payload += '\0';
    if (control.faults[index]) payload.back() = static_cast<char>(payload.back() | 1 << index % 8);
  }
  std::string packet;
  adapters::write_packet(packet, {.telecommand = from_bench, .apid = Control::apid}, payload, Checksum::crc16);
  return is_spelt_out(link) ? std::string(control_word) + to_hex(packet) : packet;
}

std::optional<Control> read_control(const Wiring::Link& link, const Parcel& parcel, bool from_bench) {
  std::string spelt;
  std::string_view bytes = parcel.bytes;
  if (is_spelt_out(link)) {
    if (!bytes.starts_with(control_word)) return std::nullopt;
    bytes = spelt = from_hex(bytes.substr(control_word.size())).value_or("");
  }
  if (bytes.size() < adapters::primary_header_bytes) return std::nullopt;
  const adapters::PrimaryHeader header = adapters::read_header(bytes);
  if (header.apid != Control::apid || header.telecommand != from_bench) return std::nullopt;
  const adapters::Packet packet =
      adapters::read_packet(bytes.substr(0, adapters::primary_header_bytes + header.data_bytes), Checksum::crc16);
  constexpr std::size_t token_bytes = sizeof(Control::token);
  constexpr std::size_t violation_at = token_bytes + sizeof(Control::fingerprint);
  constexpr std::size_t fixed_bytes = violation_at + sizeof(Control::violation);
  if (packet.problem != nullptr || packet.payload.size() < fixed_bytes) return std::nullopt;
  const std::uint64_t parts = adapters::read_big_endian(packet.payload.substr(token_bytes, sizeof(Fingerprint)));
  Control control{adapters::read_big_endian(packet.payload.substr(0, token_bytes)),
                  {static_cast<std::uint32_t>(parts >> 32U), static_cast<std::uint32_t>(parts)}};
  control.violation = static_cast<std::uint16_t>(
      adapters::read_big_endian(packet.payload.substr(violation_at, sizeof control.violation)));
  for (const char byte : packet.payload.substr(fixed_bytes)) {
    for (int bit = 0; bit < 8; ++bit) control.faults.push_back((byte >> bit & 1) != 0);
  }
  return control;
}

std::size_t control_bytes(const model::Model& model, const Wiring::Link& link) {
  return write_control(link, {.faults = std::vector<bool>(model.faults.size())}, true).size();
}

}  // namespace modebench::bench
