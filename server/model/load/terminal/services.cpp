// What the standard services give a terminal: commands, the signals of their answers, and memories.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/terminal/parts.hpp"
#include "server/model/load/unit_parts.hpp"
#include "support/limits.hpp"

namespace modebench::model {
namespace {

using Answer = Terminal::Answer;
using Service = Terminal::Service;

Type number_in(std::size_t bytes) { return Type::range(0, (Wide{1} << (8 * bytes)) - 1); }

class StandardServices {
 public:
  StandardServices(const TerminalDraft& draft, const yaml::Node& key)
      : draft_(&draft), terminal_(draft.terminal), key_(&key) {}

  void add_all() {
    std::vector<std::string> names = names_of(terminal_->reports);
    names.insert(names.end(), answer_names.begin(), answer_names.end());
    terminal_->name_field = static_cast<std::uint32_t>(draft_->unit->telemetry.size());
    add_telemetry(*draft_->loader, *draft_->device, *key_, "report", {choice_of(std::move(names))},
                  {.part = TelemetryField::Part::container});

    add_command("ping", Service::ping, 17, 1, {});
    if (draft_->is_pus_c()) {
      add_command("ping_process", Service::ping_process, 17, 3, {{"process", choice_of(draft_->processes)}});
      add_answer(Answer::process_reply, {{"apid", number_in(2)}});
    }
    if (!terminal_->housekeeping.empty()) add_housekeeping();
    if (!terminal_->events.empty()) add_events();
    if (!terminal_->memories.empty()) add_memory();
  }

 private:
  [[nodiscard]] Type choice_of(std::vector<std::string> names) const {
    return draft_->loader->symbols.enumeration("", std::move(names));
  }

  [[nodiscard]] Type choice_of(const std::vector<std::uint32_t>& reports) const {
    std::vector<std::string> names;
    names.reserve(reports.size());
    for (const std::uint32_t each : reports) names.push_back(terminal_->reports[each].name);
    return choice_of(std::move(names));
  }

  void add_command(const char* name, Service does, std::uint8_t service, std::uint8_t subtype,
                   std::vector<Parameter> arguments) {
    draft_->unit->commands.push_back(
        {.name = name, .arguments = std::move(arguments), .service = service, .subtype = subtype});
    terminal_->commands.push_back({.service = does});
  }

  void add_answer(Answer answer, const std::vector<Parameter>& fields) {
    const auto place = static_cast<std::size_t>(answer);
    terminal_->answer_fields.at(place) = static_cast<std::uint32_t>(draft_->unit->telemetry.size());
    for (const Parameter& field : fields) {
      add_telemetry(*draft_->loader, *draft_->device, *key_, fmt::format("{}.{}", answer_names.at(place), field.name),
                    {field.type}, {});
    }
  }

  void add_housekeeping() {
    const Parameter report{"report", choice_of(terminal_->housekeeping)};
    add_command("enable_housekeeping", Service::enable_housekeeping, 3, 5, {report});
    add_command("disable_housekeeping", Service::disable_housekeeping, 3, 6, {report});
    if (draft_->is_pus_c()) add_command("report_housekeeping", Service::report_housekeeping, 3, 27, {report});
  }

  void add_events() {
    const Parameter event{"event", choice_of(terminal_->events)};
    add_command("enable_event", Service::enable_event, 5, 5, {event});
    add_command("disable_event", Service::disable_event, 5, 6, {event});
    if (!draft_->is_pus_c()) return;
    add_command("list_disabled_events", Service::list_disabled_events, 5, 7, {});
    add_answer(Answer::disabled_events, {{"count", number_in(std::max<std::size_t>(1, terminal_->layout.count))},
                                         {"id", number_in(terminal_->layout.event_id)}});
  }

  void add_memory() {
    const Parameter memory{"memory", choice_of(names_of(terminal_->memories))};
    const Parameter address{"address", number_in(terminal_->layout.address)};
    const Parameter length{"length", number_in(terminal_->layout.length)};
    const Parameter data{"data",
                         Type::text(Type::Kind::bytes, std::min<Wide>(length.type.high, Terminal::longest_data))};
    add_command("load_memory", Service::load_memory, 6, 2, {memory, address, data});
    add_command("dump_memory", Service::dump_memory, 6, 5, {memory, address, length});
    add_command("check_memory", Service::check_memory, 6, 9, {memory, address, length});
    add_answer(Answer::memory_dump, {memory, address, length, data});
    add_answer(Answer::memory_check, {memory, address, length, {"checksum", number_in(2)}});
  }

  const TerminalDraft* draft_;
  Terminal* terminal_;
  const yaml::Node* key_;
};

}  // namespace

void load_terminal_memories(const TerminalDraft& draft, const yaml::Node* node) {
  Loader& loader = *draft.loader;
  Terminal& terminal = *draft.terminal;
  const auto highest_in = [](std::size_t bytes) { return static_cast<std::int64_t>(number_in(bytes).high); };
  auto room = static_cast<std::int64_t>(limits::emulated_memory_bytes);
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    const yaml::Fields fields = loader.read.fields(*value, "a memory", {"id", "address", "size", "read_only"});
    const bool has_id = terminal.layout.memory_id > 0;
    const auto id = has_id || fields["id"] != nullptr
                        ? loader.integer(fields.require("id"), 0, highest_in(terminal.layout.memory_id))
                        : std::optional<std::int64_t>(0);
    const std::int64_t highest = highest_in(terminal.layout.address);
    const std::int64_t address = loader.integer(fields["address"], 0, highest).value_or(0);
    const std::int64_t size =
        loader.integer(fields.require("size"), 0, std::min(room, highest - address + 1)).value_or(0);
    room -= size;
    if (!id) continue;
    const Terminal::Memory memory{key->text,
                                  static_cast<std::uint64_t>(*id),
                                  {static_cast<std::uint64_t>(address), static_cast<std::uint64_t>(size)},
                                  loader.read.boolean(fields["read_only"]).value_or(false)};
    const auto same = std::ranges::find(terminal.memories, memory.id, &Terminal::Memory::id);
    if (same != terminal.memories.end())
      loader.read.error(*key, has_id ? "its id belongs to " + same->name : "without memory ids there is one memory");
    terminal.memories.push_back(memory);
  }
}

void add_standard_services(const TerminalDraft& draft, const yaml::Node& key) {
  StandardServices(draft, key).add_all();
}

}  // namespace modebench::model
