#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "support/datum.hpp"
#include "support/value.hpp"

/// A dictionary's names and types, as plain data. The adapters fill it in, and the model declares signals from it.
namespace modebench {

struct ValueShape {
  enum class Kind : std::uint8_t { boolean, integer, real, enumeration, string, bytes };

  Kind kind = Kind::integer;
  Wide low = 0;                     ///< of an integer
  Wide high = 0;                    ///< of an integer, or the greatest length of a string or bytes
  std::vector<std::string> labels;  ///< distinct; an enumeration's Value is a position here, and a boolean's is 0 or 1
};

/// A scalar that telemetry can carry. An aggregate gives one for each member.
struct FieldShape {
  std::string name;               ///< unique in its dictionary
  ValueShape value;               ///< after calibration; a time is a real, in seconds since 1970 if its epoch is known
  std::optional<ValueShape> raw;  ///< only if that differs
  std::uint32_t size = 0;         ///< of an array or repeat whose length is the same everywhere; otherwise 0
  std::string unit;
  bool has_alarm = false;
};

/// A concrete container.
struct PacketShape {
  std::string name;
  std::vector<std::uint32_t> fields;  ///< each that it can carry, once, inherited ones too
  std::optional<std::uint16_t> apid;  ///< if its restrictions fix the bits that a space packet has there
  bool has_crc = false;               ///< it ends in a CRC-16 that is none of its fields
};

/// A scalar that the sender of a command supplies. An aggregate gives one for each member.
struct ArgumentShape {
  std::string name;
  ValueShape value;
  Datum usual;  ///< its value if none is given; an enumeration's is its label
  std::string unit;
};

/// A concrete command.
struct CommandShape {
  std::string name;  ///< unique in its dictionary
  std::vector<ArgumentShape> arguments;
  std::string significance;  ///< its consequence level, in lower case; empty if it has none
  std::string warning;
};

struct DictionaryShape {
  std::vector<FieldShape> fields;
  std::vector<PacketShape> packets;
  std::vector<CommandShape> commands;
  bool commands_have_crc = false;  ///< each that is a space packet ends in a CRC-16 that is none of its entries
};

enum class Alarm : std::uint8_t { normal, watch, warning, distress, critical, severe };

}  // namespace modebench
