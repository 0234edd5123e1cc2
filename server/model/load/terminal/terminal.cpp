// A terminal: a unit to the bench, and an emulation that handles telecommands as PUS software does.

#include "server/model/load/terminal/terminal.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/emulation.hpp"
#include "server/model/load/reach.hpp"
#include "server/model/load/terminal/parts.hpp"
#include "server/model/load/unit_parts.hpp"
#include "server/model/yaml/words.hpp"

namespace modebench::model {
namespace {

std::vector<std::string> load_processes(Loader& loader, Speech& speech, const yaml::Node* node) {
  std::vector<std::string> names{"core"};
  speech.apids.resize(1);
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    if (key->text == names.front()) loader.read.error(*key, "'core' is the process with the terminal's own 'apid'");
    if (names.size() == Terminal::most_members) {
      loader.read.error(*key, fmt::format("a terminal has at most {} processes", Terminal::most_members));
      break;
    }
    const auto apid = loader.integer(value, 0, highest_unit_apid);
    if (const auto same = std::ranges::find(speech.apids, apid.value_or(-1)); same != speech.apids.end())
      loader.read.error(*value, fmt::format("APID {} belongs to {}", *same, names[same - speech.apids.begin()]));
    names.push_back(key->text);
    speech.apids.push_back(static_cast<std::uint16_t>(apid.value_or(0)));
  }
  return names;
}

void check_tailoring(const TerminalDraft& draft, const yaml::Node& node) {
  for (const char* key : {"service", "subtype", "structure_id", "structure_id_bytes"}) {
    if (const yaml::Node* const given = node.find(key)) {
      draft.loader->read.error(
          *given, fmt::format("'{}' is only for a unit; a terminal has 'housekeeping', 'reports' and 'layout'", key));
    }
  }
  if (draft.pus->tailoring.code_bytes == 0)
    draft.loader->read.error(*node.find("code_bytes"), "a terminal's failures need at least one byte for their code");
}

void load_layout(const TerminalDraft& draft, const yaml::Node* node) {
  Loader& loader = *draft.loader;
  Terminal::Layout& layout = draft.terminal->layout;
  layout.check = draft.is_pus_c() ? Checksum::crc16 : Checksum::iso;
  if (node == nullptr) return;
  const yaml::Fields fields =
      loader.read.fields(*node, "a layout",
                         {"count_bytes", "structure_id_bytes", "event_id_bytes", "function_id_bytes", "memory_id_bytes",
                          "address_bytes", "length_bytes", "padding_bytes", "memory_checksum", "check_checksum"});
  const auto set = [&](std::size_t& bytes, const char* key, std::int64_t least, std::int64_t most) {
    if (const auto given = loader.integer(fields[key], least, most)) bytes = static_cast<std::size_t>(*given);
  };
  set(layout.count, "count_bytes", 0, 4);
  set(layout.structure_id, "structure_id_bytes", 1, 4);
  set(layout.event_id, "event_id_bytes", 1, 4);
  set(layout.function_id, "function_id_bytes", 1, 64);
  set(layout.memory_id, "memory_id_bytes", 0, 4);
  set(layout.address, "address_bytes", 1, 7);
  set(layout.length, "length_bytes", 1, 4);
  set(layout.padding, "padding_bytes", 0, 3);
  layout.memory_checksum = yaml::checksum(loader.read, fields["memory_checksum"]).value_or(Checksum::none);
  if (const auto kind = loader.read.one_of(fields["check_checksum"], "checksum", {"crc16", "iso"}))
    layout.check = *kind == 0 ? Checksum::crc16 : Checksum::iso;
}

}  // namespace

std::uint32_t TerminalDraft::process_of(const yaml::Fields& fields) const {
  return static_cast<std::uint32_t>(
      loader->read.one_of(fields["process"], "process", processes).value_or(Terminal::core));
}

Scope TerminalDraft::scope_of(const yaml::Fields& fields) const {
  const Component* const owner = loader->component(fields["of"], Loader::scope_of(*emulation));
  return Loader::scope_of(owner != nullptr ? *owner : *emulation);
}

std::string TerminalDraft::id_of(const yaml::Node* node, std::size_t bytes) const {
  const auto number = loader->integer(node, 0, bytes < 8 ? (std::int64_t{1} << (8 * bytes)) - 1 : INT64_MAX);
  if (!number) return "";
  std::string id(bytes, '\0');
  for (auto rest = static_cast<std::uint64_t>(*number); rest != 0; rest >>= 8U) id[--bytes] = static_cast<char>(rest);
  return id;
}

void load_terminal(Loader& loader, const yaml::Node& key, const yaml::Node& node) {
  const yaml::Fields fields = loader.read.fields(
      node, "a terminal", {"kind",       "description",      "apid",         "processes", "pus",
                           "checksum",   "check_sequence",   "layout",       "pools",     "operational",
                           "components", "commands",         "housekeeping", "events",    "reports",
                           "memories",   "command_timeouts", "armed_for",    "timeout",   "modes",
                           "deadline",   "errors",           "retries"});
  Component& device = loader.add_component(key, key.text);
  Unit& unit = device.body.emplace<Unit>();
  const yaml::Node* const tailoring = fields.require("pus");
  load_speech(loader, device, fields, fields.require("apid"));
  unit.speech.reassembles = false;
  Pus& pus = unit.speech.pus ? *unit.speech.pus : unit.speech.pus.emplace();
  load_supervision(loader, device, fields);

  const auto terminal = std::make_shared<Terminal>();
  unit.terminal = terminal;
  Component& emulation = add_emulation(loader, device, key);
  const Scope aboard = load_aboard(loader, emulation, fields["components"]);
  const TerminalDraft draft{&loader,
                            &device,
                            &emulation,
                            &unit,
                            &pus,
                            terminal.get(),
                            load_processes(loader, unit.speech, fields["processes"])};
  if (tailoring != nullptr) check_tailoring(draft, *tailoring);
  load_layout(draft, fields["layout"]);
  load_terminal_memories(draft, fields["memories"]);
  load_terminal_reports(draft, fields);
  add_standard_services(draft, key);
  add_pus_header(loader, device, pus, key);
  load_terminal_commands(draft, fields["commands"]);
  load_handling(loader, device, fields);
  load_terminal_pools(draft, key, fields["pools"]);
  for (const UnitCommand& command : unit.commands)
    std::get<Machine>(emulation.body).commands.push_back({.name = command.name, .parameters = command.arguments});

  loader.later(Loader::Stage::expressions, [&loader, terminal, aboard, operational = fields["operational"]] {
    terminal->operational = loader.condition(operational, aboard);
  });
  loader.later(Loader::Stage::analysis, [&loader, &device, &unit] {
    const Reach reach(loader, device);
    for (TelemetryField& field : unit.telemetry) field.faults = reach.of(field.emulated);
  });
}

}  // namespace modebench::model
