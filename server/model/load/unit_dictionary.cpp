// A unit's commands and telemetry, from the names and types of a dictionary.

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <set>

#include "server/model/load/unit_parts.hpp"

namespace modebench::model {
namespace {

Type type_of(Loader& loader, const ValueShape& shape) {
  switch (shape.kind) {
    case ValueShape::Kind::boolean: return Type::boolean();
    case ValueShape::Kind::integer: return Type::range(shape.low, shape.high);
    case ValueShape::Kind::enumeration:
      return shape.labels.empty() ? Type::any_integer() : loader.symbols.enumeration("", shape.labels);
    case ValueShape::Kind::string: return Type::text(Type::Kind::string, shape.high);
    case ValueShape::Kind::bytes: return Type::text(Type::Kind::bytes, shape.high);
    default: return Type::real();
  }
}

/// One that an expression can spell, and that nothing else of the unit has or will have.
std::string signal_name(const Loader& loader, const Component& device, std::string_view given) {
  std::string name;
  for (const char each : given) {
    const bool starts = name.empty() || name.back() == '.';
    if (starts && std::isdigit(static_cast<unsigned char>(each)) != 0) name += '_';
    name += std::isalnum(static_cast<unsigned char>(each)) != 0 || (each == '.' && !starts) ? each : '_';
  }
  if (name.empty() || name.ends_with('.') || name.ends_with(".raw") || name == "on_spare" || is_keyword(name))
    name += '_';
  if (name.starts_with("emulation.")) name.insert(name.find('.'), "_");
  while (loader.symbols.exact(device.name + "." + name) != nullptr) name += '_';
  return name;
}

void add_field(Loader& loader, Component& device, const yaml::Node& node, const FieldShape& field, std::uint32_t id) {
  using Part = TelemetryField::Part;
  const std::string name = signal_name(loader, device, field.name);
  // There are no arrays of texts; the elements then come one after another in the one signal, in each of its parts.
  const bool has_text = type_of(loader, field.value).is_text() || (field.raw && type_of(loader, *field.raw).is_text());
  const auto add = [&](const std::string& full, const Type& type, Part part) {
    const Declaration declared{
        .type = type, .size = has_text ? 0 : field.size, .unit = part == Part::value ? field.unit : ""};
    add_telemetry(loader, device, node, full, declared, {.part = part, .in_dictionary = id});
  };
  add(name, type_of(loader, field.value), Part::value);
  if (field.raw)
    add(signal_name(loader, device, name + ".uncalibrated"), type_of(loader, *field.raw), Part::uncalibrated);
  if (!field.has_alarm) return;
  add(signal_name(loader, device, name + ".alarm"),
      loader.symbols.enumeration("", {"NORMAL", "WATCH", "WARNING", "DISTRESS", "CRITICAL", "SEVERE"}), Part::alarm);
}

UnitCommand command_of(Loader& loader, const CommandShape& shape) {
  UnitCommand command{.name = shape.name, .significance = shape.significance};
  for (const ArgumentShape& argument : shape.arguments) {
    Parameter& parameter = command.arguments.emplace_back(Parameter{argument.name, type_of(loader, argument.value)});
    try {
      parameter.usual = from_datum(parameter.type, argument.usual);
    } catch (const Error&) {
      // The dictionary's own value is out of range, so the sender has to give one.
      parameter.usual = {};
    }
  }
  return command;
}

void take_apids(Speech& speech, const DictionaryShape& shape) {
  for (const PacketShape& packet : shape.packets) {
    speech.takes_any_apid = speech.takes_any_apid || !packet.apid;
    if (packet.apid && std::ranges::count(speech.apids, *packet.apid) == 0) speech.apids.push_back(*packet.apid);
  }
}

/// For each direction that the bench file says nothing of.
void take_checksums(Speech& speech, const DictionaryShape& shape, const yaml::Node* given) {
  const auto is_open = [&](const char* key) {
    return given == nullptr || (given->is_map() && given->find(key) == nullptr);
  };
  const auto agrees = [&](const PacketShape& packet) { return packet.has_crc || !is_of_unit(packet, speech); };
  if (is_open("commands") && shape.commands_have_crc) speech.command_checksum = Checksum::crc16;
  if (is_open("telemetry") && !shape.packets.empty() && std::ranges::all_of(shape.packets, agrees))
    speech.telemetry_checksum = Checksum::crc16;
}

KnownDictionary find_dictionary(Loader& loader, const yaml::Fields& fields) {
  const auto path = loader.read.text(fields["dictionary"]);
  if (!path) return {};
  try {
    if (!loader.dictionaries) throw Error(Failure::invalid, "BAD_FILE", "no dictionary can be loaded here");
    return loader.dictionaries(
        (std::filesystem::path(fields["dictionary"]->document->file().path).parent_path() / *path).lexically_normal(),
        loader.read.text(fields["root"]).value_or(""));
  } catch (const Error& error) {
    loader.read.error(*fields["dictionary"], error.what());
  }
  // Every use of its names would be reported too, and bury the one cause.
  loader.diagnostics.throw_if_any();
  return {};
}

}  // namespace

bool is_of_unit(const PacketShape& packet, const Speech& speech) {
  return speech.apids.empty() || !packet.apid || std::ranges::count(speech.apids, *packet.apid) > 0;
}

const DictionaryShape* load_dictionary(Loader& loader, Component& device, const yaml::Fields& fields) {
  auto& unit = std::get<Unit>(device.body);
  const auto [id, shape] = find_dictionary(loader, fields);
  if (shape == nullptr) return nullptr;
  unit.speech.dictionary = id;
  const yaml::Node& node = *fields["dictionary"];

  std::set<std::uint32_t> carried;
  for (const PacketShape& packet : shape->packets) {
    if (is_of_unit(packet, unit.speech)) carried.insert(packet.fields.begin(), packet.fields.end());
  }
  if (carried.empty() && !shape->packets.empty() && fields["apid"] != nullptr)
    loader.read.error(*fields["apid"], "the dictionary has no packet with this APID");
  for (const std::uint32_t field : carried) add_field(loader, device, node, shape->fields[field], field);
  if (!carried.empty()) {
    add_telemetry(loader, device, node, signal_name(loader, device, "container"),
                  {loader.symbols.enumeration(device.name + ".container", names_of(shape->packets))},
                  {.part = TelemetryField::Part::container});
  }
  if (unit.speech.apids.empty() && unit.speech.protocol == Protocol::packets) take_apids(unit.speech, *shape);
  if (unit.speech.pus && unit.speech.apids.empty() && !unit.speech.takes_any_apid)
    loader.read.error(*fields["pus"], "its dictionary has no telemetry, so the unit needs the 'apid' of its reports");
  if (unit.speech.protocol == Protocol::packets) take_checksums(unit.speech, *shape, fields["checksum"]);
  for (const CommandShape& command : shape->commands) unit.commands.push_back(command_of(loader, command));
  return shape;
}

}  // namespace modebench::model
