#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "adapters/dictionary/variable.hpp"
#include "support/shape.hpp"

/// A compiled dictionary: flat lists of steps, which the reader and the writer both follow. It holds no name to look
/// up.
namespace modebench::adapters::dictionary {

/// Of steps taken for one packet, so that no count or nest of repeats can keep a decoder busy.
inline constexpr std::size_t most_work = std::size_t{1} << 21U;
/// Of one packet.
inline constexpr std::size_t most_bits = std::size_t{1} << 23U;

struct Step {
  enum class Action : std::uint8_t {
    field,     ///< variables[index]
    fixed,     ///< the last `extra` bits of texts[index]
    usual,     ///< written as `fixed` is, but anything may be read there
    skip,      ///< amounts[index] bits
    seek,      ///< to amounts[index] bits from the start of the container
    from_end,  ///< the body starts `index` bits before the end of the packet
    when,      ///< the body, if conditions[index] holds
    repeat,    ///< the body amounts[index] times, with `extra` bits between
    to_end,    ///< the body again and again, to the end of the packet
    group,     ///< the body is a container of its own, of amounts[index] bits unless that is `none`
    refuse     ///< for the reason texts[index]
  };
  /// A big-endian field that needs nothing but its bits.
  enum class Quick : std::uint8_t { no, unsigned_integer, signed_integer, single, unsigned_as_real };

  Action action = Action::field;
  Quick quick = Quick::no;
  bool listed = false;  ///< a field inside a repeat
  std::uint32_t index = 0;
  std::uint32_t extra = 0;  ///< for a quick field, its bits
  std::uint32_t body = 0;   ///< how many of the following steps belong to this one
};

using Steps = std::vector<Step>;

/// Bits that identify a packet. A field may lie on them too.
struct Key {
  std::size_t at = 0;
  std::size_t bits = 0;
  std::uint64_t value = 0;
};

inline constexpr std::size_t crc_bytes = 2;

struct Container {
  std::string name;
  Steps steps;  ///< without those of its parent
  std::uint32_t parent = none;
  std::vector<std::uint32_t> children;
  std::vector<Key> keys;
  std::uint32_t restriction = none;
  bool tested_late = false;     ///< its restriction names its own entries
  std::string refusal;          ///< why its restriction cannot be tested
  std::uint32_t depth = 0;      ///< in the inheritance
  std::uint32_t demands = 0;    ///< how many comparisons its restriction and those above it must pass
  std::uint32_t packet = none;  ///< `none` if it is abstract
  std::size_t least_bits = 0;
};

struct PacketPlan {
  std::vector<std::uint32_t> containers;  ///< from the root down
  std::vector<std::uint32_t> lists;
};

struct Assignment {
  std::uint32_t variable = 0;
  Constant value;
};

struct CommandPlan {
  Steps steps;
  std::vector<std::uint32_t> arguments;  ///< the variable of each of CommandShape::arguments
  std::vector<Assignment> assignments;
  std::vector<std::uint32_t> restrictions;
  std::size_t least_bits = 0;
  bool space_packet = false;
  bool has_groups = false;     ///< repeats whose arguments are lists, each just after its counter if it has one
  bool has_crc = false;        ///< a CRC-16 follows its steps
  bool is_open_ended = false;  ///< a text takes whatever bytes are left
  std::string refusal;
};

struct Program {
  DictionaryShape shape;
  std::vector<std::string> warnings;
  std::vector<Variable> variables;  ///< shape.fields come first
  std::vector<Condition> conditions;
  std::vector<Amount> amounts;
  std::vector<std::string> texts;
  std::vector<Container> containers;  ///< the first is empty, and its children are the roots
  std::vector<PacketPlan> packets;
  std::vector<CommandPlan> commands;
  std::map<Wide, std::uint32_t> identified;  ///< variables by their on-board identifiers
  std::string no_root;                       ///< why no telemetry can be decoded
};

/// Adds to a table, and gives the position.
template <typename Item>
std::uint32_t add(std::vector<Item>& table, Item item) {
  table.push_back(std::move(item));
  return static_cast<std::uint32_t>(table.size() - 1);
}

}  // namespace modebench::adapters::dictionary
