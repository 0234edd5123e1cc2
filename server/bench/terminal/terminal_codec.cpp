// A terminal's packets, as the bench writes and reads them.

#include <algorithm>

#include "adapters/packets/big_endian.hpp"
#include "adapters/packets/pus.hpp"
#include "adapters/packets/space_packet.hpp"
#include "server/bench/speech/codec.hpp"
#include "server/bench/terminal/telecommands.hpp"

namespace modebench::bench {
namespace {

class TerminalCodec final : public Codec {
 public:
  explicit TerminalCodec(const model::Unit& unit)
      : unit_(&unit),
        terminal_(unit.terminal.get()),
        tailoring_(unit.speech.pus.value_or(model::Pus{}).tailoring),
        commands_(unit) {
    for (const model::Terminal::Report& report : terminal_->reports)
      records_.push_back(Record::of(std::span(unit.telemetry).subspan(report.first_field, report.fields)));
  }

  std::string write_command(std::string& out, std::uint32_t index, std::span<const Value> arguments,
                            bool /*unchecked*/) override {
    return commands_.write(out, index, arguments);
  }

  std::string_view read_command(std::string_view bytes, engine::Request& request) override {
    commands_.read(bytes, request);
    return request.uplink.flaw ? "the terminal would reject it" : "";
  }

  /// Only the data that follows the report's id.
  std::string write_report(std::string& out, std::size_t which, std::span<const Value> fields,
                           Duration /*now*/) override {
    out.clear();
    return records_[which].append(out, fields.subspan(terminal_->reports[which].first_field));
  }

  std::string_view read_report(std::string_view bytes, Report& report) override {
    const adapters::Packet packet = adapters::read_packet(bytes, unit_->speech.telemetry_checksum);
    const auto [problem, header, data] = adapters::read_pus(packet.payload, tailoring_, false);
    if (problem != nullptr) return problem;
    const std::size_t before = report.readings->size();
    if (!read_declared(packet.header.apid, header, data, report) || !read_answer(header, data, report)) {
      report.readings->resize(before);
      return "its data does not fit the report that it claims to be";
    }
    // One that the bench file does not describe must not pass for the last that it does.
    if (report.readings->size() == before) report.add(unit_->telemetry[terminal_->name_field].sensor, {});
    add_pus_header(*unit_, header, report);
    return "";
  }

  [[nodiscard]] bool has_headers() const override { return true; }

  void seal(std::string& packet, std::uint16_t count, std::size_t trailer_bytes) override {
    adapters::PrimaryHeader header = adapters::read_header(packet);
    header.count = count;
    header.data_bytes = packet.size() - adapters::primary_header_bytes + trailer_bytes;
    std::string sealed;
    adapters::append_header(sealed, header);
    packet.replace(0, sealed.size(), sealed);
  }

 private:
  using Answer = model::Terminal::Answer;

  bool read_declared(std::uint16_t apid, const adapters::PusHeader& header, std::string_view data,
                     const Report& report) {
    const auto& reports = terminal_->reports;
    const auto found = std::ranges::find_if(reports, [&](const model::Terminal::Report& each) {
      return each.service == header.service && each.subtype == header.subtype &&
             unit_->speech.apids[each.process] == apid && data.starts_with(each.id);
    });
    if (found == reports.end()) return true;
    const auto values = records_[found - reports.begin()].read(data.substr(found->id.size()), report_padding);
    if (!values) return false;
    report.add(unit_->telemetry[terminal_->name_field].sensor, Value::integer(found - reports.begin()));
    for (const adapters::DecodedValue& each : *values)
      report.add(unit_->telemetry[found->first_field + each.field].sensor, each.value);
    return true;
  }

  [[nodiscard]] bool read_answer(const adapters::PusHeader& header, std::string_view data, const Report& report) const {
    const std::optional<Answer> answer =
        terminal_->answer_in(header.service, header.subtype, tailoring_.issue == PusTailoring::Issue::c);
    if (!answer) return true;
    const auto place = static_cast<std::size_t>(*answer);
    report.add(unit_->telemetry[terminal_->name_field].sensor, Value::wide(Wide{terminal_->reports.size() + place}));
    const auto give = [&](std::uint32_t field, Value value) {
      report.add(unit_->telemetry[terminal_->answer_fields.at(place) + field].sensor, value);
    };
    Cursor cursor(data);
    if (answer == Answer::process_reply) give(0, Value::wide(cursor.number(2)));
    if (answer == Answer::disabled_events) {
      const std::uint64_t count = cursor.number(std::max<std::size_t>(1, terminal_->layout.count));
      give(0, Value::wide(count));
      for (std::uint64_t left = count; left > 0 && !cursor.is_short(); --left)
        give(1, Value::wide(cursor.number(terminal_->layout.event_id)));
    }
    if (answer < Answer::memory_dump) return answer == Answer::verification || cursor.is_at_end(report_padding);

    const MemoryAccess access = read_memory_access(*terminal_, data, answer == Answer::memory_dump, report_padding, 2);
    for (const MemoryAccess::Block& block : access.blocks) {
      give(0, Value::integer(access.memory));
      give(1, Value::wide(block.address));
      give(2, Value::wide(block.length));
      give(3, answer == Answer::memory_dump ? Value::text(block.data)
                                            : Value::wide(adapters::read_big_endian(block.data)));
    }
    return access.memory != model::no_id;
  }

  const model::Unit* unit_;
  const model::Terminal* terminal_;
  PusTailoring tailoring_;
  Telecommands commands_;
  std::vector<Record> records_;  ///< for each declared report
};

}  // namespace

std::unique_ptr<Codec> make_terminal_codec(const model::Unit& unit) { return std::make_unique<TerminalCodec>(unit); }

}  // namespace modebench::bench
