#include "server/bench/commanding/recogniser.hpp"

#include <algorithm>

#include "adapters/packets/big_endian.hpp"
#include "adapters/packets/pus.hpp"
#include "adapters/spacewire/rmap.hpp"
#include "server/bench/speech/packet_stream.hpp"
#include "server/bench/speech/wording.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

using model::Protocol;
using model::UnitCommand;

const model::Unit& body_of(const Setup& setup, const Wiring::Unit& wired) {
  return setup.unit(wired).get<model::Unit>();
}

bool has_guards(const model::Unit& unit) { return unit.raw.armed != model::no_id; }

/// `read` is the command as it could be read, if at all; the arguments of any other have no values.
template <typename Matches>
void add_gates(const model::Unit& unit, model::ComponentId id, const engine::Request* read,
               std::vector<engine::Gate>& gates, const Matches& matches) {
  for (std::uint32_t index = 0; index < unit.commands.size(); ++index) {
    const UnitCommand& command = unit.commands[index];
    if (!command.is_guarded() || !matches(command)) continue;
    const bool is_read = read != nullptr && read->index == index;
    gates.push_back({id, index, is_read ? read->arguments : std::vector<model::OwnedValue>(command.arguments.size())});
  }
}

std::string prefix_of(const UnitCommand& command) {
  return (command.code ? std::string(1, static_cast<char>(*command.code)) : "") + command.data;
}

/// By its header alone, since a unit may not check the rest as it should.
bool starts_like(const model::Speech& speech, const UnitCommand& command, std::string_view bytes) {
  if (speech.protocol == Protocol::raw) return bytes.starts_with(prefix_of(command));
  const std::size_t header =
      adapters::primary_header_bytes + (speech.pus ? adapters::pus_header_bytes(speech.pus->tailoring, true) : 0);
  if (bytes.size() < header || std::ranges::count(speech.apids, adapters::read_header(bytes).apid) == 0) return false;
  const std::string_view pus = bytes.substr(adapters::primary_header_bytes);
  if (speech.pus && (adapters::byte_at(pus, 1) != command.service || adapters::byte_at(pus, 2) != command.subtype))
    return false;
  return bytes.substr(header).starts_with(prefix_of(command));
}

std::string without_spaces(std::string_view text) {
  std::string plain = lower_case(text);
  std::erase_if(plain, [](char each) { return static_cast<unsigned char>(each) <= ' '; });
  return plain;
}

/// Instruments take several commands on a line, in any letter case and with any spacing.
int times_worded_in(const UnitCommand& command, std::string_view line) {
  const std::string plain = without_spaces(line);
  const std::string words = without_spaces(command.text.front().words);
  if (words.empty()) return 1;
  int times = 0;
  for (std::size_t at = 0; (at = plain.find(words, at)) != std::string::npos; at += words.size()) ++times;
  return times;
}

bool writes_over(const UnitCommand& command, std::uint64_t address, std::uint64_t length) {
  std::uint64_t bits = 8 * command.data.size();
  for (const model::Parameter& each : command.arguments)
    bits += each.encoding.bits + (each.type.is_text() ? 8 * static_cast<std::uint64_t>(each.type.high) : 0);
  return command.access == UnitCommand::Access::named &&
         address < command.address + std::max<std::uint64_t>(1, (bits + 7) / 8) &&
         command.address < address + std::max<std::uint64_t>(1, length);
}

}  // namespace

Codec& Recogniser::codec_of(const Wiring::Unit& wired) {
  std::unique_ptr<Codec>& codec = codecs_[wired.component];
  if (!codec) codec = make_codec(*setup_, wired);
  return *codec;
}

bool Recogniser::examine_packet(const Wiring::Unit& wired, std::string_view bytes, Gates& gates) {
  const model::Unit& unit = body_of(*setup_, wired);
  const model::Speech& speech = unit.speech;
  Codec& codec = codec_of(wired);
  PacketStream stream(speech, codec, false);
  const PacketStream::Opened opened = stream.open(bytes);
  engine::Request read{.index = model::no_id};
  const bool has_dictionary = speech.dictionary != model::no_id;
  const bool is_its =
      has_dictionary || speech.protocol == Protocol::raw || std::ranges::count(speech.apids, opened.header.apid) > 0;
  const bool is_exact = is_its && opened.body && codec.read_command(*opened.body, read).empty();
  if (has_dictionary && read.index == model::no_id) {
    const std::size_t trailer = std::min(bytes.size(), adapters::checksum_bytes(speech.command_checksum));
    (void)codec.read_command(bytes.substr(0, bytes.size() - trailer), read);
  }
  add_gates(unit, wired.component, is_exact ? &read : nullptr, gates, [&](const UnitCommand& command) {
    return has_dictionary ? &command - unit.commands.data() == read.index : starts_like(speech, command, bytes);
  });
  return is_exact;
}

/// A unit that reads a stream, or looks for its place in one, may find a packet anywhere.
void Recogniser::examine_within(const Wiring::Unit& wired, std::string_view bytes, Gates& gates) {
  for (std::string_view rest = bytes; rest.size() > adapters::primary_header_bytes; rest.remove_prefix(1)) {
    const adapters::PrimaryHeader header = adapters::read_header(rest);
    const std::size_t size = adapters::primary_header_bytes + header.data_bytes;
    if (header.telecommand && size <= rest.size()) examine_packet(wired, rest.substr(0, size), gates);
  }
}

bool Recogniser::examine_bytes(const Wiring::Unit& wired, std::string_view bytes, Gates& gates) {
  const model::Unit& unit = body_of(*setup_, wired);
  if (unit.speech.protocol == Protocol::text) {
    add_gates(unit, wired.component, nullptr, gates,
              [&](const UnitCommand& each) { return times_worded_in(each, bytes) > 0; });
    return false;
  }
  if (unit.speech.protocol != Protocol::rmap) {
    const bool is_exact = examine_packet(wired, bytes, gates);
    if (!is_exact && unit.speech.protocol == Protocol::packets) examine_within(wired, bytes, gates);
    return is_exact;
  }
  const auto access = adapters::read_rmap_command(bytes);
  if (access.problem != nullptr || adapters::rmap_operation(access.fields.instruction) == adapters::RmapOperation::read)
    return false;
  add_gates(unit, wired.component, nullptr, gates,
            [&](const UnitCommand& each) { return writes_over(each, access.fields.address, access.fields.length); });
  return false;
}

void Recogniser::examine_named(const Wiring::Unit& wired, const CommandOrder& order, Gates& gates) {
  const model::Unit& unit = body_of(*setup_, wired);
  const UnitCommand& own = unit.commands[order.request.index];
  std::vector<Value> arguments;
  arguments.reserve(order.request.arguments.size());
  for (const model::OwnedValue& argument : order.request.arguments) arguments.push_back(argument.get());
  if (unit.speech.protocol == Protocol::rmap) {
    if (own.access != UnitCommand::Access::write && own.access != UnitCommand::Access::modify) return;
    add_gates(unit, wired.component, nullptr, gates, [&](const UnitCommand& each) {
      return writes_over(each, static_cast<std::uint64_t>(arguments[0].as_integer()), arguments[1].as_text().size());
    });
    return;
  }
  // Without arguments it is just what the bench file says that it is.
  if (arguments.empty()) return;
  std::string bytes;
  if (unit.speech.protocol == Protocol::text) {
    write_worded_command(bytes, own, arguments);
    bool repeats = false;
    add_gates(unit, wired.component, nullptr, gates, [&](const UnitCommand& each) {
      int times = times_worded_in(each, bytes);
      repeats = repeats || times > 1;
      // What the bench file itself has written is no disguise.
      for (const model::TextPiece& piece : own.text) times -= times_worded_in(each, piece.words);
      return times > 0;
    });
    // One arming does not stand for two uses.
    if (repeats && !gates.empty()) gates.push_back({wired.component, unit.raw_index()});
    return;
  }
  Codec& codec = codec_of(wired);
  if (!codec.write_command(bytes, order.request.index, arguments, order.tampering.arguments).empty()) return;
  PacketStream(unit.speech, codec, true).send(bytes, [&](std::string_view packet) {
    examine_packet(wired, packet, gates);
    return std::string("only its first segment says what it is");
  });
  std::erase_if(gates, [&](const engine::Gate& gate) {
    const bool is_narrower =
        unit.speech.dictionary != model::no_id || prefix_of(unit.commands[gate.command]).size() > prefix_of(own).size();
    return gate.command == order.request.index || !is_narrower;
  });
}

std::vector<engine::Gate> Recogniser::gates_of(const CommandOrder& order) {
  const Wiring::Unit* const wired = setup_->wiring.find(order.request.component);
  if (wired == nullptr) return {};
  const model::Unit& unit = body_of(*setup_, *wired);
  const std::vector<const Wiring::Unit*> neighbours = setup_->wiring.on_link(wired->link);
  const auto is_guarded = [&](const Wiring::Unit* each) { return has_guards(body_of(*setup_, *each)); };
  if (std::ranges::none_of(neighbours, is_guarded)) return {};

  Gates gates;
  bool is_known = false;
  if (order.request.index != unit.raw_index()) {
    if (has_guards(unit)) examine_named(*wired, order, gates);
    // Where only the lengths divide a stream, a wrong one makes packets of other bytes.
    is_known = order.tampering.length == 0 ||
               setup_->wiring.links[wired->link].framing.kind != adapters::FramingSettings::Kind::space_packet;
  } else {
    for (const Wiring::Unit* each : neighbours)
      is_known = examine_bytes(*each, order.request.arguments.front().get().as_text(), gates) || is_known;
  }
  for (const Wiring::Unit* each : neighbours) {
    if (!is_known && is_guarded(each)) gates.push_back({each->component, body_of(*setup_, *each).raw_index()});
  }
  return gates;
}

}  // namespace modebench::bench
