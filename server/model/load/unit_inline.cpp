// A unit's commands and telemetry, as the bench file itself gives them.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/unit_parts.hpp"
#include "server/model/yaml/words.hpp"
#include "support/limits.hpp"

namespace modebench::model {
namespace {

/// What is left of a packet after its headers and checksum.
Wide room_bits(const Speech& speech) {
  constexpr std::size_t around = 11;
  constexpr std::size_t longest_pus_header = 48;
  return Wide{8} * (speech.segment_bytes > 0 ? limits::link_queue_bytes / 4
                                             : limits::packet_bytes - around - (speech.pus ? longest_pus_header : 0));
}

std::vector<Parameter> arguments_of(Loader& loader, const yaml::Fields& fields) {
  return loader.parameters(fields["arguments"], {"type", "unit", "max_length", "encoding"});
}

void load_coded(Loader& loader, const Unit& unit, UnitCommand& command, const yaml::Node& node) {
  const bool is_pus = unit.speech.pus.has_value();
  const yaml::Fields fields =
      is_pus ? loader.read.fields(node, "a PUS command",
                                  {"service", "subtype", "code", "arguments", "safing", "hazardous", "when", "confirm",
                                   "timeouts", "acknowledge"})
             : loader.read.fields(node, "a unit's command",
                                  {"code", "arguments", "safing", "hazardous", "when", "confirm", "timeouts"});
  const std::size_t before = loader.diagnostics.count();
  command.arguments = arguments_of(loader, fields);
  if (is_pus) {
    command.service = byte_of(loader, fields.require("service"));
    command.subtype = byte_of(loader, fields.require("subtype"));
  }
  const yaml::Node* const code =
      is_pus || unit.speech.protocol == Protocol::raw ? fields["code"] : fields.require("code");
  if (code != nullptr) command.code = byte_of(loader, code);
  if (loader.diagnostics.count() != before || (code == nullptr && !is_pus)) return;
  for (const UnitCommand& other : unit.commands) {
    if (other.service != command.service || other.subtype != command.subtype || other.code != command.code) continue;
    loader.read.error(
        code != nullptr ? *code : node,
        fmt::format("{} belongs to {}", is_pus ? "this service, subtype and code" : "code " + code->text, other.name));
  }
}

void load_worded(Loader& loader, UnitCommand& command, const yaml::Node& node) {
  const yaml::Fields fields = loader.read.fields(
      node, "a text command", {"text", "reply", "arguments", "safing", "hazardous", "when", "confirm", "timeouts"});
  command.arguments = arguments_of(loader, fields);
  command.reply = loader.read.text(fields["reply"]);
  const auto text = loader.read.text(fields.require("text"));
  if (!text) return;
  std::vector<std::string> unused = names_of(command.arguments);
  for (std::string_view rest = *text; command.text.empty() || command.text.back().argument != no_id;) {
    const std::size_t open = rest.find('{');
    const std::size_t close = rest.find('}', open);
    TextPiece& piece = command.text.emplace_back(TextPiece{std::string(rest.substr(0, open))});
    if (open == std::string_view::npos) break;
    const std::string name(rest.substr(open + 1, close - open - 1));
    const auto found = std::ranges::find(command.arguments, name, &Parameter::name);
    if (found == command.arguments.end() || close == std::string_view::npos) {
      loader.read.error(*fields["text"], fmt::format("'{{{}}}' names no argument{}", name, suggestion(name, unused)));
      return;
    }
    piece.argument = static_cast<std::uint32_t>(found - command.arguments.begin());
    std::erase(unused, name);
    rest.remove_prefix(close + 1);
  }
  for (const std::string& name : unused)
    loader.read.error(*fields["text"], fmt::format("the text has no place '{{{}}}' for that argument", name));
}

void load_addressed(Loader& loader, UnitCommand& command, const yaml::Node& node) {
  const yaml::Fields fields = loader.read.fields(
      node, "an RMAP command",
      {"address", "data", "mask", "verify", "arguments", "safing", "hazardous", "when", "confirm", "timeouts"});
  command.arguments = arguments_of(loader, fields);
  command.address = loader.integer(fields.require("address"), 0, highest_rmap_address).value_or(0);
  command.data = yaml::hexadecimal(loader.read, fields["data"]).value_or("");
  command.mask = yaml::hexadecimal(loader.read, fields["mask"]).value_or("");
  command.verify = loader.read.boolean(fields["verify"]).value_or(false);
  Wide bits = 0;
  for (const Parameter& each : command.arguments) bits += longest_bits(each.type, each.encoding);
  if (!command.mask.empty() && (command.mask.size() > 4 || command.mask.size() != command.data.size() + (bits + 7) / 8))
    loader.read.error(*fields["mask"], "a mask is as long as the data and arguments together, and at most 4 bytes");
}

void add_memory_commands(Loader& loader, Unit& unit, const yaml::Node* node) {
  using Access = UnitCommand::Access;
  constexpr Wide longest = 65'000;
  const Parameter address{"address", Type::range(0, highest_rmap_address)};
  const Type word = Type::text(Type::Kind::bytes, 4);
  const Parameter verify{.name = "verify", .type = Type::boolean(), .usual = OwnedValue(Value::boolean(false))};
  const Parameter increment{.name = "increment", .type = Type::boolean(), .usual = OwnedValue(Value::boolean(true))};
  for (UnitCommand& command : std::vector<UnitCommand>{
           {.name = "read_memory",
            .arguments = {address, {"length", Type::range(0, longest)}, increment},
            .access = Access::read},
           {.name = "write_memory",
            .arguments = {address, {"data", Type::text(Type::Kind::bytes, longest)}, increment, verify},
            .access = Access::write},
           {.name = "modify_memory",
            .arguments = {address, {"data", word}, {"mask", word}},
            .access = Access::modify}}) {
    if (const yaml::Node* const taken = node == nullptr ? nullptr : node->find(command.name))
      loader.read.error(*taken, fmt::format("'{}' is a built-in command of an RMAP unit", command.name));
    unit.commands.push_back(std::move(command));
  }
}

Declaration load_polled(Loader& loader, Unit& unit, const yaml::Node& key, const yaml::Node& node) {
  const bool is_text = unit.speech.protocol == Protocol::text;
  Declaration declared = is_text ? loader.declaration(node, {"type", "size", "unit", "max_length", "query"})
                                 : loader.declaration(node, {"type", "size", "unit", "encoding", "address"});
  const char* const source = is_text ? "query" : "address";
  if (node.find(source) == nullptr)
    loader.read.error(key, fmt::format("'{}' is polled, so it needs '{}'", key.text, source));
  if (!is_text && declared.type.is_text())
    loader.read.error(key, "a register holds a number, a bool or an enumeration");
  unit.speech.polls.push_back(
      {.query = loader.read.text(node.find("query")).value_or(""),
       .address = static_cast<std::uint64_t>(loader.integer(node.find("address"), 0, highest_rmap_address).value_or(0)),
       .first_field = static_cast<std::uint32_t>(unit.telemetry.size()),
       .fields = std::max(declared.size, 1U)});
  return declared;
}

}  // namespace

std::uint8_t byte_of(Loader& loader, const yaml::Node* node) {
  return static_cast<std::uint8_t>(loader.integer(node, 0, UINT8_MAX).value_or(0));
}

Wide longest_bits(const Type& type, Encoding encoding) { return encoding.bits + 8 * (type.is_text() ? type.high : 0); }

void add_pus_header(Loader& loader, Component& device, const Pus& pus, const yaml::Node& key) {
  using Part = TelemetryField::Part;
  add_telemetry(loader, device, key, "pus.service", {Type::range(0, UINT8_MAX)}, {.part = Part::service});
  add_telemetry(loader, device, key, "pus.subtype", {Type::range(0, UINT8_MAX)}, {.part = Part::subtype});
  if (pus.tailoring.time)
    add_telemetry(loader, device, key, "pus.time", {.type = Type::real(), .unit = "s"}, {.part = Part::time});
}

void add_telemetry(Loader& loader, Component& device, const yaml::Node& key, const std::string& name,
                   const Declaration& declared, TelemetryField pattern) {
  const SignalId first = loader.add_variable(key, name, &device, declared, false);
  pattern.encoding = declared.encoding;
  for (pattern.element = 0; pattern.element < std::max(declared.size, 1U); ++pattern.element) {
    pattern.sensor = loader.add_sensor(first + pattern.element, Sensor::Source::telemetry);
    std::get<Unit>(device.body).telemetry.push_back(pattern);
  }
}

void load_commands(Loader& loader, Unit& unit, const yaml::Node* node) {
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    UnitCommand command{.name = key->text, .safing = loader.read.boolean(value->find("safing")).value_or(false)};
    if (unit.speech.protocol == Protocol::text) {
      load_worded(loader, command, *value);
    } else if (unit.speech.protocol == Protocol::rmap) {
      load_addressed(loader, command, *value);
    } else {
      load_coded(loader, unit, command, *value);
    }
    Wide bits = 0;
    for (const Parameter& each : command.arguments) bits += longest_bits(each.type, each.encoding);
    if (bits > room_bits(unit.speech)) loader.read.error(*key, "the arguments may not fit in one packet");
    unit.commands.push_back(std::move(command));
  }
  if (unit.speech.protocol == Protocol::rmap) add_memory_commands(loader, unit, node);
}

void load_telemetry(Loader& loader, Component& device, const yaml::Fields& fields) {
  auto& unit = std::get<Unit>(device.body);
  const bool is_polled = unit.speech.protocol == Protocol::text || unit.speech.protocol == Protocol::rmap;
  Wide bits = 0;
  for (const auto& [key, value] : loader.read.named_entries(fields["telemetry"])) {
    const Declaration declared = is_polled
                                     ? load_polled(loader, unit, *key, *value)
                                     : loader.declaration(*value, {"type", "size", "unit", "max_length", "encoding"});
    add_telemetry(loader, device, *key, key->text, declared, {});
    bits = (is_polled ? 0 : bits) + std::max(declared.size, 1U) * longest_bits(declared.type, declared.encoding);
    if (bits <= room_bits(unit.speech)) continue;
    loader.read.error(*key, "the telemetry may not fit in one packet");
    bits = 0;
  }
  if (unit.speech.pus) add_pus_header(loader, device, *unit.speech.pus, *fields["pus"]);
}

}  // namespace modebench::model
