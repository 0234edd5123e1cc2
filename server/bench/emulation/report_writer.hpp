#pragma once

#include <map>
#include <string>
#include <tuple>

#include "adapters/packets/pus.hpp"
#include "server/model/unit.hpp"
#include "support/numbers.hpp"

namespace modebench::bench {

/// Makes the whole packets of an emulated PUS unit's reports.
class ReportWriter {
 public:
  struct Heading {
    std::uint16_t apid = 0;
    std::uint16_t count = 0;
    std::uint8_t service = 0;
    std::uint8_t subtype = 0;
    std::uint64_t destination = 0;
  };

  ReportWriter(const PusTailoring& tailoring, Checksum checksum) : tailoring_(tailoring), checksum_(checksum) {}

  /// `now` is the time since the emulation began.
  std::string write(const Heading& heading, std::string_view data, Duration now);
  /// The service 1 report of the heading's subtype on a telecommand, of which there must be four bytes.
  std::string verify(Heading heading, std::string_view telecommand, adapters::Verification body, Duration now);
  /// 0 if the telecommand is too short to have one.
  [[nodiscard]] std::uint64_t source_of(std::string_view telecommand) const;

 private:
  PusTailoring tailoring_;
  Checksum checksum_;
  std::map<std::tuple<std::uint16_t, std::uint8_t, std::uint8_t, std::uint64_t>, std::uint64_t> counters_;
};

}  // namespace modebench::bench
