#include "server/bench/terminal/telecommands.hpp"

#include <algorithm>

#include "adapters/packets/big_endian.hpp"
#include "adapters/packets/pus.hpp"
#include "adapters/packets/space_packet.hpp"
#include "server/bench/emulation/early_checks.hpp"

namespace modebench::bench {
namespace {

using model::Flaw;
using model::Terminal;
using Service = Terminal::Service;

constexpr std::size_t apid_bytes = 2;

bool is_about_events(Service service) { return service == Service::enable_event || service == Service::disable_event; }

/// An unchecked argument gives its number itself.
template <typename NumberOf>
Wide number_for(Value choice, const NumberOf& number_of) {
  return choice.is_real() ? static_cast<Wide>(choice.as_real()) : Wide{number_of(choice.as_integer())};
}

}  // namespace

std::string_view Cursor::bytes(std::uint64_t count) {
  is_short_ = is_short_ || count > rest_.size();
  const std::string_view taken = rest_.substr(0, count);
  rest_.remove_prefix(taken.size());
  return taken;
}

std::uint64_t Cursor::number(std::size_t size) { return adapters::read_big_endian(bytes(size)); }

bool Cursor::is_at_end(std::size_t padding) const {
  return !is_short_ && rest_.size() <= padding && rest_.find_first_not_of('\0') == std::string_view::npos;
}

MemoryAccess read_memory_access(const Terminal& terminal, std::string_view data, bool has_data, std::size_t padding,
                                std::size_t trailer) {
  const Terminal::Layout& layout = terminal.layout;
  Cursor cursor(data);
  const auto memory = std::ranges::find(terminal.memories, cursor.number(layout.memory_id), &Terminal::Memory::id);
  MemoryAccess access;
  for (std::uint64_t left = cursor.count(layout.count); left > 0 && !cursor.is_short(); --left) {
    MemoryAccess::Block& block = access.blocks.emplace_back();
    block.address = cursor.number(layout.address);
    block.length = cursor.number(layout.length);
    block.data = cursor.bytes(has_data ? block.length + adapters::checksum_bytes(layout.memory_checksum) : trailer);
    if (!has_data) continue;
    if (!adapters::ends_in_checksum(block.data, layout.memory_checksum)) return {};
    block.data = block.data.substr(0, block.length);
  }
  if (cursor.is_at_end(padding) && memory != terminal.memories.end())
    access.memory = static_cast<std::uint32_t>(memory - terminal.memories.begin());
  return access;
}

Telecommands::Telecommands(const model::Unit& unit)
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): every terminal has it
    : unit_(&unit), pus_(&*unit.speech.pus), terminal_(unit.terminal.get()) {
  for (std::size_t index = 0; index < unit.commands.size(); ++index) {
    const bool is_own = terminal_->commands[index].service == Service::own;
    records_.push_back(is_own ? Record::of(unit.commands[index].arguments) : Record({}));
  }
}

std::string Telecommands::write(std::string& out, std::uint32_t index, std::span<const Value> arguments) {
  const model::UnitCommand& command = unit_->commands[index];
  const Terminal::Command& aboard = terminal_->commands[index];
  out.clear();
  adapters::append_header(
      out, {.telecommand = true, .has_secondary_header = true, .apid = unit_->speech.apids[aboard.process]});
  adapters::append_pus_header(out, pus_->tailoring, true,
                              {pus_->acknowledge, command.service, command.subtype, pus_->source});
  out += command.data;
  return aboard.service == Service::own ? records_[index].append(out, arguments)
                                        : write_standard(out, aboard.service, arguments);
}

std::string Telecommands::write_standard(std::string& out, Service service, std::span<const Value> arguments) const {
  const Terminal::Layout& layout = terminal_->layout;
  bool fits = true;
  const auto put = [&](Wide number, std::size_t size) {
    fits = fits && number >= 0 && number < Wide{1} << (8 * size);
    adapters::append_big_endian(out, static_cast<std::uint64_t>(number), size);
  };
  if (service == Service::ping_process) {
    put(number_for(arguments[0], [&](std::int64_t process) { return unit_->speech.apids[process]; }), apid_bytes);
  } else if (service < Service::list_disabled_events) {
    const auto& reports = is_about_events(service) ? terminal_->events : terminal_->housekeeping;
    const auto id_of = [&](std::int64_t member) {
      return adapters::read_big_endian(terminal_->reports[reports[member]].id);
    };
    adapters::append_big_endian(out, 1, layout.count);
    put(number_for(arguments[0], id_of), is_about_events(service) ? layout.event_id : layout.structure_id);
  } else if (!arguments.empty()) {
    put(number_for(arguments[0], [&](std::int64_t memory) { return terminal_->memories[memory].id; }),
        layout.memory_id);
    adapters::append_big_endian(out, 1, layout.count);
    put(arguments[1].as_wide(), layout.address);
    put(service == Service::load_memory ? Wide{arguments[2].as_text().size()} : arguments[2].as_wide(), layout.length);
  }
  if (service == Service::load_memory) {
    const std::size_t start = out.size();
    adapters::append_checksum(out.append(arguments[2].as_text()), layout.memory_checksum, start);
  }
  return fits ? "" : "an argument does not fit its field";
}

std::string_view Telecommands::read(std::string_view packet, engine::Request& request) {
  const adapters::PrimaryHeader header = adapters::read_header(packet);
  const std::string_view field = packet.substr(adapters::primary_header_bytes);
  const auto& apids = unit_->speech.apids;
  const auto process = std::ranges::find(apids, header.apid);
  const adapters::PusMessage message = adapters::read_pus(field, pus_->tailoring, true);
  request.index = model::no_id;
  request.uplink = {
      .process = process == apids.end() ? Terminal::core : static_cast<std::uint32_t>(process - apids.begin()),
      .acknowledge = message.header.flags};

  std::optional<Flaw> flaw = flaw_of_headers(unit_->speech, packet);
  if (!flaw) flaw = identify(message.header.service, message.header.subtype, message.data, request);
  if (!flaw && !read_data(message.data.substr(unit_->commands[request.index].data.size()), request))
    flaw = Flaw::bad_data;
  if (flaw) request.uplink.flaw = static_cast<std::uint8_t>(*flaw);
  return message.data;
}

std::optional<Flaw> Telecommands::identify(std::uint8_t service, std::uint8_t subtype, std::string_view data,
                                           engine::Request& request) const {
  Flaw flaw = Flaw::bad_service;
  for (std::uint32_t index = 0; index < unit_->commands.size(); ++index) {
    const model::UnitCommand& command = unit_->commands[index];
    const Terminal::Command& aboard = terminal_->commands[index];
    if (command.service != service || (aboard.service == Service::own && aboard.process != request.uplink.process))
      continue;
    flaw = std::max(flaw, command.subtype == subtype ? Flaw::bad_data : Flaw::bad_subtype);
    if (command.subtype != subtype) continue;
    // Only the engine knows the mode, and makes this bad data if the terminal is operational.
    if (aboard.is_private) flaw = Flaw::not_operational;
    if (!data.starts_with(command.data)) continue;
    request.index = index;
    return std::nullopt;
  }
  return flaw;
}

bool Telecommands::read_data(std::string_view data, engine::Request& request) {
  const Service service = terminal_->commands[request.index].service;
  const auto& parameters = unit_->commands[request.index].arguments;
  if (service == Service::own)
    return read_arguments(records_[request.index], parameters, data, terminal_->layout.padding, request.arguments);
  // Those of a list have no one value.
  request.arguments.assign(parameters.size(), {});
  if (service < Service::list_disabled_events)
    return read_members(is_about_events(service) ? terminal_->events : terminal_->housekeeping, data, request);
  if (service >= Service::load_memory && service <= Service::check_memory) return read_memory(service, data);
  Cursor cursor(data);
  return (service != Service::ping_process || std::ranges::count(unit_->speech.apids, cursor.number(apid_bytes)) > 0) &&
         cursor.is_at_end(terminal_->layout.padding);
}

bool Telecommands::read_members(const std::vector<std::uint32_t>& reports, std::string_view data,
                                engine::Request& request) const {
  Cursor cursor(data);
  std::uint64_t members = 0;
  for (std::uint64_t left = cursor.count(terminal_->layout.count); left > 0; --left) {
    const std::string_view id = cursor.bytes(terminal_->reports[reports.front()].id.size());
    const auto found =
        std::ranges::find_if(reports, [&](std::uint32_t each) { return terminal_->reports[each].id == id; });
    if (found == reports.end()) return false;
    members |= std::uint64_t{1} << (found - reports.begin());
  }
  request.uplink.members = members;
  return cursor.is_at_end(terminal_->layout.padding);
}

bool Telecommands::read_memory(Service service, std::string_view data) const {
  const MemoryAccess access =
      read_memory_access(*terminal_, data, service == Service::load_memory, terminal_->layout.padding);
  if (access.memory == model::no_id) return false;
  const Terminal::Memory& memory = terminal_->memories[access.memory];
  constexpr std::uint64_t longest_checksum = 4;
  std::uint64_t answer = data.size();
  for (const MemoryAccess::Block& block : access.blocks) {
    if (block.address < memory.region.address ||
        Wide{block.address} + block.length > Wide{memory.region.address} + memory.region.size)
      return false;
    answer += longest_checksum + (service == Service::dump_memory ? block.length : 0);
  }
  return service == Service::load_memory ? !memory.read_only : answer <= Terminal::longest_data;
}

}  // namespace modebench::bench
