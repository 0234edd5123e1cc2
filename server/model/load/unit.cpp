#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "server/model/load/emulation.hpp"
#include "server/model/load/parts.hpp"
#include "server/model/load/unit_parts.hpp"

namespace modebench::model {
namespace {

void compile_mode(Loader& loader, Component& component, ModeId id, const yaml::Fields& fields) {
  auto& unit = std::get<Unit>(component.body);
  UnitMode& mode = unit.modes[id];
  mode.sends = compile_sends(loader, fields["send"], Loader::scope_of(component), &component);
  for (Send& send : mode.sends) send.purpose = id == initial_mode ? Send::Purpose::switch_off : Send::Purpose::ordinary;
  mode.entry = loader.condition(fields["entry"], Loader::scope_of(component));
  std::set<SlotId> remembered;
  for (const Memory& memory : loader.model.memories) {
    if (!std::ranges::binary_search(mode.entry.reads, memory.slot)) continue;
    for (const SlotId slot : loader.compiler.emitter().reads(memory.source)) remembered.insert(slot);
  }
  for (const TelemetryField& field : unit.telemetry) {
    const SlotId slot = loader.model.sensors[field.sensor].slot;
    if (!std::ranges::binary_search(mode.entry.reads, slot)) continue;
    if (mode.awaited.size() == Unit::nothing_heard) {
      loader.read.error(*fields["entry"], fmt::format("an entry can read at most {} values of its unit's telemetry",
                                                      Unit::nothing_heard));
      return;
    }
    if (remembered.contains(slot)) mode.remembered |= only(static_cast<std::uint32_t>(mode.awaited.size()));
    mode.awaited.push_back(slot);
  }
}

void load_modes(Loader& loader, Component& component, const yaml::Fields& fields) {
  auto& unit = std::get<Unit>(component.body);
  const std::vector<yaml::Entry> modes = mode_entries(loader, fields["modes"]);
  if (modes.empty()) return;
  unit.mode_type = mode_type(loader, modes);
  const Value initial = Value::integer(initial_mode);
  unit.mode = loader.add_signal(component, "mode", unit.mode_type, initial);
  unit.target = loader.add_signal(component, "target", unit.mode_type, initial);
  unit.goal = loader.model.initial.add(initial);
  unit.timer = loader.model.initial.add({});
  unit.stale = loader.model.initial.add(Value::integer(0));

  const auto usual = loader.cycles(fields["deadline"]);
  for (const auto& [key, value] : modes) {
    const yaml::Fields mode = loader.read.fields(*value, "a unit's mode", {"send", "entry", "deadline"});
    if (mode["entry"] != nullptr && mode["deadline"] == nullptr && fields["deadline"] == nullptr) {
      loader.read.error(*key, "a mode with an 'entry' needs a 'deadline', its own or the unit's");
    }
    unit.modes.push_back({.name = key->text, .deadline = loader.cycles(mode["deadline"]).value_or(usual.value_or(1))});
    const auto id = static_cast<ModeId>(unit.modes.size() - 1);
    loader.later(Loader::Stage::expressions,
                 [&loader, &component, id, mode] { compile_mode(loader, component, id, mode); });
  }
}

Component& load_device(Loader& loader, const yaml::Node& key, const std::string& name, const yaml::Fields& fields,
                       const yaml::Node* apid) {
  Component& component = loader.add_component(key, name);
  Unit& unit = component.body.emplace<Unit>();
  load_speech(loader, component, fields, apid);
  load_supervision(loader, component, fields);
  const DictionaryShape* const dictionary = load_dictionary(loader, component, fields);
  if (dictionary == nullptr) {
    load_commands(loader, unit, fields["commands"]);
    load_telemetry(loader, component, fields);
  } else {
    for (const yaml::Entry& entry : loader.read.entries(fields["commands"])) annotate_command(loader, unit, entry);
  }
  load_handling(loader, component, fields);
  if (fields["emulation"] != nullptr) load_emulation(loader, component, *fields["emulation"], dictionary);
  return component;
}

}  // namespace

void load_supervision(Loader& loader, Component& component, const yaml::Fields& fields) {
  auto& unit = std::get<Unit>(component.body);
  unit.timeout = loader.cycles(fields["timeout"]).value_or(0);
  unit.silence = loader.model.initial.add(Value::integer(0));
  unit.link_up = loader.add_signal(component, "link_up", Type::boolean(), Value::boolean(true));
  load_modes(loader, component, fields);
  load_errors(loader, component, {"TIMEOUT", "ENTRY_LOST", "NO_TELEMETRY"}, fields["errors"]);
  load_retries(loader, component, fields["retries"]);
}

void load_unit(Loader& loader, const yaml::Node& key, const yaml::Node& node) {
  const yaml::Fields fields = loader.read.fields(
      node, "a unit", {"kind",       "description", "protocol",      "apid",       "spare",
                       "retries",    "timeout",     "deadline",      "commands",   "telemetry",
                       "modes",      "errors",      "emulation",     "dictionary", "root",
                       "checksum",   "pus",         "segment_bytes", "reassemble", "check_sequence",
                       "check_type", "poll",        "reply_timeout", "key",        "command_timeouts",
                       "armed_for"});
  const bool needs_apid =
      fields["dictionary"] == nullptr && (fields["protocol"] == nullptr || fields["protocol"]->text == "packets");
  Component& primary = load_device(loader, key, key.text, fields, needs_apid ? fields.require("apid") : fields["apid"]);
  if (fields["spare"] == nullptr) return;

  const yaml::Fields own = loader.read.fields(*fields["spare"], "a spare", {"apid"});
  const yaml::Node* apid = needs_apid ? own.require("apid") : own["apid"];
  if (apid == nullptr && !needs_apid) apid = fields["apid"];
  Component& spare = load_device(loader, key, key.text + "_spare", fields, apid);
  auto& unit = std::get<Unit>(primary.body);
  unit.spare = spare.id;
  unit.on_spare = loader.add_signal(primary, "on_spare", Type::boolean(), Value::boolean(false));
  std::get<Unit>(spare.body).spare_of = primary.id;
}

}  // namespace modebench::model
