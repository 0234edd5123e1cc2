// The commands and telemetry that the bench file itself lays out, with or without PUS headers.

#include <fmt/core.h>

#include "adapters/packets/pus.hpp"
#include "server/bench/speech/codec.hpp"
#include "server/bench/speech/record.hpp"

namespace modebench::bench {
namespace {

class InlineCodec final : public Codec {
 public:
  InlineCodec(const model::Unit& unit, std::size_t padding)
      : unit_(&unit),
        pus_(unit.speech.pus ? &*unit.speech.pus : nullptr),
        padding_(padding),
        telemetry_(Record::of(unit.telemetry)) {
    for (const model::UnitCommand& command : unit.commands) commands_.push_back(Record::of(command.arguments));
    misfit_ = fmt::format("its length does not fit the unit's telemetry, whose fields take {} byte(s) besides any text",
                          telemetry_.bytes());
  }

  std::string write_command(std::string& out, std::uint32_t index, std::span<const Value> arguments,
                            bool /*unchecked*/) override {
    const model::UnitCommand& command = unit_->commands[index];
    out.clear();
    if (pus_ != nullptr)
      adapters::append_pus_header(out, pus_->tailoring, true,
                                  {pus_->acknowledge, command.service, command.subtype, pus_->source});
    if (command.code) out += static_cast<char>(*command.code);
    return commands_[index].append(out, arguments);
  }

  std::string_view read_command(std::string_view bytes, engine::Request& request) override {
    const adapters::PusMessage message = open(bytes, true);
    if (message.problem != nullptr) return message.problem;
    for (request.index = 0; request.index < commands_.size(); ++request.index) {
      const model::UnitCommand& command = unit_->commands[request.index];
      if (command.service != message.header.service || command.subtype != message.header.subtype) continue;
      if (command.code && !message.data.starts_with(static_cast<char>(*command.code))) continue;
      if (read_arguments(commands_[request.index], command.arguments, message.data.substr(command.code ? 1 : 0),
                         padding_, request.arguments))
        return "";
    }
    return "it is none of the unit's commands, whole and in range";
  }

  std::string write_report(std::string& out, std::size_t /*which*/, std::span<const Value> fields,
                           Duration now) override {
    out.clear();
    if (pus_ != nullptr) {
      adapters::append_pus_header(out, pus_->tailoring, false,
                                  {.service = pus_->service,
                                   .subtype = pus_->subtype,
                                   .counter = reports_++,
                                   .time = emulated_time(pus_->tailoring, now)});
      out += pus_->structure_id;
    }
    return telemetry_.append(out, fields);
  }

  std::string_view read_report(std::string_view bytes, Report& report) override {
    auto [problem, header, data] = open(bytes, false);
    if (problem != nullptr) return problem;
    if (pus_ == nullptr ||
        (header.service == pus_->service && header.subtype == pus_->subtype && data.starts_with(pus_->structure_id))) {
      const auto values = telemetry_.read(data.substr(pus_ == nullptr ? 0 : pus_->structure_id.size()), padding_);
      if (!values) return misfit_;
      for (const adapters::DecodedValue& each : *values) report.add(unit_->telemetry[each.field].sensor, each.value);
    }
    if (pus_ != nullptr) add_pus_header(*unit_, header, report);
    return "";
  }

 private:
  [[nodiscard]] adapters::PusMessage open(std::string_view bytes, bool telecommand) const {
    return pus_ == nullptr ? adapters::PusMessage{.data = bytes}
                           : adapters::read_pus(bytes, pus_->tailoring, telecommand);
  }

  const model::Unit* unit_;
  const model::Pus* pus_;
  std::size_t padding_;
  Record telemetry_;
  std::vector<Record> commands_;
  std::string misfit_;
  std::uint64_t reports_ = 0;
};

}  // namespace

std::unique_ptr<Codec> make_inline_codec(const model::Unit& unit, std::size_t padding) {
  return std::make_unique<InlineCodec>(unit, padding);
}

}  // namespace modebench::bench
