// The state of a terminal's two pools.

#include <algorithm>

#include "server/model/load/terminal/parts.hpp"
#include "support/limits.hpp"

namespace modebench::model {
namespace {

/// For each position, the longest text that any command has there; none if none has one.
std::vector<std::optional<std::size_t>> pooled_arguments(const TerminalDraft& draft) {
  std::vector<std::optional<std::size_t>> lengths;
  for (std::size_t index = 0; index < draft.unit->commands.size(); ++index) {
    if (draft.terminal->commands[index].service != Terminal::Service::own) continue;
    const auto& arguments = draft.unit->commands[index].arguments;
    lengths.resize(std::max(lengths.size(), arguments.size()));
    for (std::size_t position = 0; position < arguments.size(); ++position) {
      const Type& type = arguments[position].type;
      if (type.is_text())
        lengths[position] = std::max(lengths[position].value_or(0), static_cast<std::size_t>(type.high));
    }
  }
  return lengths;
}

void add_places(const TerminalDraft& draft, const yaml::Node& key, std::uint32_t count) {
  Loader& loader = *draft.loader;
  Store& state = loader.model.initial;
  const auto add_shown = [&](const char* name, const Type& type) {
    const auto first = static_cast<SlotId>(state.size());
    loader.add_variable(key, name, draft.emulation, {type, count}, false);
    return first;
  };
  const SlotId status =
      add_shown("pool.status", loader.symbols.enumeration("", {pool_status_names.begin(), pool_status_names.end()}));
  const SlotId exclusive = add_shown("pool.exclusive", Type::boolean());
  const SlotId command = add_shown("pool.command", loader.symbols.enumeration("", names_of(draft.unit->commands)));
  const auto lengths = pooled_arguments(draft);
  for (std::uint32_t index = 0; index < count; ++index) {
    Terminal::Place place{.status = status + index, .exclusive = exclusive + index, .command = command + index};
    for (SlotId* slot : {&place.process, &place.ticket, &place.acknowledge, &place.flaw, &place.members, &place.seen,
                         &place.step, &place.timer})
      *slot = state.add({});
    for (const auto& length : lengths) place.arguments.push_back(length ? state.add_text(*length) : state.add({}));
    if (state.size() > limits::state_values || state.text_size() > limits::state_text_bytes)
      throw LoadError(
          {{key.where(), "with its pool of telecommands, the bench's state is too large; see docs/limits.md"}});
    draft.terminal->places.push_back(std::move(place));
  }
}

}  // namespace

void load_terminal_pools(const TerminalDraft& draft, const yaml::Node& key, const yaml::Node* node) {
  Loader& loader = *draft.loader;
  Terminal& terminal = *draft.terminal;
  std::int64_t places = 16;
  terminal.telemetry_room = terminal.telemetry_rate = 256;
  if (node != nullptr) {
    const yaml::Fields fields = loader.read.fields(*node, "the pools", {"telecommands", "telemetry", "telemetry_rate"});
    places = loader.integer(fields["telecommands"], 1, Terminal::most_telecommands).value_or(places);
    terminal.telemetry_room =
        loader.integer(fields["telemetry"], 1, Terminal::most_reports).value_or(terminal.telemetry_room);
    terminal.telemetry_rate =
        loader.integer(fields["telemetry_rate"], 1, Terminal::most_reports).value_or(terminal.telemetry_room);
  }
  const Value empty = Value::integer(0);
  terminal.telecommands = loader.add_signal(*draft.emulation, "pool.telecommands", Type::range(0, places), empty);
  terminal.telemetry =
      loader.add_signal(*draft.emulation, "pool.telemetry", Type::range(0, terminal.telemetry_room), empty);
  add_places(draft, key, static_cast<std::uint32_t>(places));
}

}  // namespace modebench::model
