// An emulated terminal's bytes: those of the telecommands in its pool, of its reports, and of its memories.

#include <bit>
#include <deque>
#include <map>

#include "adapters/packets/big_endian.hpp"
#include "server/bench/emulation/early_checks.hpp"
#include "server/bench/emulation/report_writer.hpp"
#include "server/bench/emulation/responder.hpp"
#include "server/bench/speech/codec.hpp"
#include "server/bench/terminal/telecommands.hpp"

namespace modebench::bench {
namespace {

class TerminalResponder final : public Responder {
 public:
  TerminalResponder(const model::Unit& unit, Send send)
      : unit_(&unit),
        terminal_(unit.terminal.get()),
        send_(std::move(send)),
        commands_(unit),
        codec_(make_terminal_codec(unit)),
        writer_(unit.speech.pus.value_or(model::Pus{}).tailoring, unit.speech.telemetry_checksum),
        counts_(unit.speech.apids.size()) {
    for (const model::Terminal::Memory& memory : terminal_->memories) memories_.emplace_back(memory.region.size, '\0');
  }

  std::string_view take(std::string_view message, bool ended_by_eep, engine::Inputs& inputs) override {
    if (ended_by_eep) return "it was ended by EEP";
    if (const char* const reason = reason_to_drop(message)) return reason;
    engine::Request request{.component = unit_->emulation, .index = model::no_id};
    Held held{std::string(message)};
    if (const auto flaw = flaw_of_envelope(unit_->speech, message)) {
      request.uplink = {.process = model::Terminal::core, .flaw = static_cast<std::uint8_t>(*flaw)};
    } else {
      message.remove_suffix(adapters::checksum_bytes(unit_->speech.command_checksum));
      held.data = commands_.read(message, request);
    }
    held.command = request.index;
    ++ticket_;
    while (ticket_ == 0 || held_.contains(ticket_)) ++ticket_;
    held_[request.uplink.ticket = ticket_] = std::move(held);
    inputs.requests.push_back(std::move(request));
    return "";
  }

  std::string report(std::span<const Value> fields, Duration now) override {
    const auto which = static_cast<std::size_t>(fields[terminal_->name_field].as_integer());
    const model::Terminal::Report& declared = terminal_->reports[which];
    std::string problem = codec_->write_report(data_, which, fields, now);
    // The engine has counted it, so it takes its place even if it cannot be made.
    pool_.push_back(problem.empty() ? writer_.write(heading(declared.process, declared.service, declared.subtype),
                                                    declared.id + data_, now)
                                    : "");
    return problem.empty() && pool_.back().empty() ? "it is too long for a packet" : problem;
  }

  void act(const engine::TerminalAct& act, Duration now) override {
    using Kind = engine::TerminalAct::Kind;
    switch (act.kind) {
      case Kind::verify:
        pool_.push_back(writer_.verify(heading(act.process, 1, act.subtype), held_.at(act.ticket).packet,
                                       {.step = act.number, .code = act.code}, now));
        break;
      case Kind::serve: serve(held_.at(act.ticket), act, now); break;
      case Kind::forget: held_.erase(act.ticket); break;
      // So that the bench sees a gap.
      case Kind::lose: ++counts_[act.process]; break;
      case Kind::release:
        for (std::uint64_t left = act.number; left > 0; --left, pool_.pop_front()) {
          if (!pool_.front().empty()) send_(pool_.front());
        }
    }
  }

 private:
  using Service = model::Terminal::Service;

  struct Held {
    std::string packet;
    std::string data;
    std::uint32_t command = model::no_id;
  };

  ReportWriter::Heading heading(std::uint32_t process, std::uint8_t service, std::uint8_t subtype) {
    return {unit_->speech.apids[process], counts_[process]++, service, subtype};
  }

  void serve(const Held& held, const engine::TerminalAct& act, Duration now) {
    const Service service = terminal_->commands[held.command].service;
    data_.clear();
    if (service == Service::ping_process) data_.assign(held.data, 0, 2);
    if (service == Service::list_disabled_events) list_events(act.number);
    if (service >= Service::load_memory && service <= Service::check_memory) access_memory(service, held.data);
    if (service == Service::load_memory) return;
    // The answer of each of these services has the next subtype.
    const model::UnitCommand& command = unit_->commands[held.command];
    ReportWriter::Heading answer = heading(act.process, command.service, command.subtype + 1);
    answer.destination = writer_.source_of(held.packet);
    pool_.push_back(writer_.write(answer, data_, now));
  }

  void list_events(std::uint64_t members) {
    adapters::append_big_endian(data_, std::popcount(members), std::max<std::size_t>(1, terminal_->layout.count));
    for (std::uint32_t member = 0; member < terminal_->events.size(); ++member) {
      if (model::contains(members, member)) data_ += terminal_->reports[terminal_->events[member]].id;
    }
  }

  void access_memory(Service service, std::string_view data) {
    const model::Terminal::Layout& layout = terminal_->layout;
    const MemoryAccess access = read_memory_access(*terminal_, data, service == Service::load_memory, layout.padding);
    std::string& content = memories_[access.memory];
    data_.assign(data, 0, layout.memory_id + layout.count);
    for (const MemoryAccess::Block& block : access.blocks) {
      const std::size_t offset = block.address - terminal_->memories[access.memory].region.address;
      if (service == Service::load_memory) {
        content.replace(offset, block.data.size(), block.data);
        continue;
      }
      adapters::append_big_endian(data_, block.address, layout.address);
      adapters::append_big_endian(data_, block.length, layout.length);
      const std::size_t start = data_.size();
      data_.append(content, offset, block.length);
      adapters::append_checksum(data_, service == Service::dump_memory ? layout.memory_checksum : layout.check, start);
      if (service == Service::check_memory) data_.erase(start, block.length);
    }
  }

  const model::Unit* unit_;
  const model::Terminal* terminal_;
  Send send_;
  Telecommands commands_;
  std::unique_ptr<Codec> codec_;
  ReportWriter writer_;
  std::vector<std::uint16_t> counts_;   ///< for each process
  std::map<std::uint32_t, Held> held_;  ///< by ticket
  std::uint32_t ticket_ = 0;
  std::deque<std::string> pool_;
  std::vector<std::string> memories_;
  std::string data_;
};

}  // namespace

std::unique_ptr<Responder> make_terminal_responder(const Setup& setup, const Wiring::Unit& unit, Responder::Send send) {
  return std::make_unique<TerminalResponder>(setup.unit(unit).get<model::Unit>(), std::move(send));
}

}  // namespace modebench::bench
