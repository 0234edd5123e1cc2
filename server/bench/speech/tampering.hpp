#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "support/protocol.hpp"

namespace modebench::bench {

/// How a command's bytes are to differ from what its declaration gives.
struct Tampering {
  std::optional<std::uint8_t> acknowledge;
  bool checksum = false;
  std::int32_t length = 0;  ///< added to the length field
  /// Their ranges are not checked, and for a boolean or an enumeration a real stands for the raw number.
  bool arguments = false;

  [[nodiscard]] bool changes_packet() const { return acknowledge || checksum || length != 0; }
  /// Changes a whole space packet. Its checksum stays right unless that is to be wrong. Gives why it cannot, or null.
  const char* apply(std::string& packet, Checksum declared) const;
};

}  // namespace modebench::bench
