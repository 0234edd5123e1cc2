#pragma once

#include <map>
#include <string>

#include "tests/adapters/dictionary/xtce_text.hpp"

/// Small MIBs. A row is written with | for each tab.
namespace modebench::test::mib {

using xtce::Loaded;

struct Mib {
  Mib& add(const std::string& table, const Lines& rows);
  /// The fixed packet TM(3,25) of APID 7, whose data start at byte 9.
  Mib& fixed(const Lines& places);
  /// The same as a variable packet, of the structure 1.
  Mib& variable(const Lines& elements);
  /// Parameters of one byte.
  Mib& octets(const Lines& names);
  /// The header H of PUS-C, and TC(8,1) of APID 7 as the command GO.
  Mib& command(const Lines& elements);

  [[nodiscard]] Loaded load() const;

  std::map<std::string, std::string> tables;
};

/// TM(3,25) of APID 7 with these data, in hex. Its length field is not filled in.
std::string report(const std::string& data);
/// GO with these data, as it is before it is sealed.
std::string request(const std::string& data);

}  // namespace modebench::test::mib
