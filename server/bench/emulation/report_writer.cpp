#include "server/bench/emulation/report_writer.hpp"

#include "adapters/packets/space_packet.hpp"
#include "server/bench/speech/codec.hpp"

namespace modebench::bench {

std::string ReportWriter::write(const Heading& heading, std::string_view data, Duration now) {
  // A sender chooses its source id, and must not be able to fill the memory with them.
  constexpr std::size_t most_counters = 65'536;
  if (counters_.size() > most_counters) counters_.clear();
  std::string field;
  adapters::append_pus_header(
      field, tailoring_, false,
      {.service = heading.service,
       .subtype = heading.subtype,
       .source_or_destination = heading.destination,
       .counter = counters_[{heading.apid, heading.service, heading.subtype, heading.destination}]++,
       .time = emulated_time(tailoring_, now)});
  std::string packet;
  adapters::write_packet(packet, {.has_secondary_header = true, .apid = heading.apid, .count = heading.count},
                         field.append(data), checksum_);
  return packet;
}

std::string ReportWriter::verify(Heading heading, std::string_view telecommand, adapters::Verification body,
                                 Duration now) {
  heading.service = 1;
  heading.destination = source_of(telecommand);
  body.request_id = adapters::request_id_of(telecommand);
  std::string data;
  adapters::append_verification(data, tailoring_, heading.subtype, body);
  return write(heading, data, now);
}

std::uint64_t ReportWriter::source_of(std::string_view telecommand) const {
  if (telecommand.size() < adapters::primary_header_bytes) return 0;
  return adapters::read_pus(telecommand.substr(adapters::primary_header_bytes), tailoring_, true)
      .header.source_or_destination;
}

}  // namespace modebench::bench
