#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/model/machine.hpp"
#include "support/encoding.hpp"
#include "support/protocol.hpp"

namespace modebench::model {

/// The two highest are kept for emulator control and idle packets.
inline constexpr std::int64_t highest_unit_apid = 2045;
inline constexpr std::int64_t highest_rmap_address = (std::int64_t{1} << 40) - 1;

enum class Protocol : std::uint8_t { packets, raw, text, rmap };

/// A piece of a text command: fixed words, and then an argument unless it is the last piece.
struct TextPiece {
  std::string words;
  std::uint32_t argument = no_id;
};

/// The cycles that each stage of a command may take, from the one before.
struct StageTimeouts {
  std::int64_t accepted = 0;
  std::int64_t started = 0;
  std::int64_t completed = 0;
  std::int64_t confirmed = 0;
};

struct UnitCommand {
  /// The first is a register that the file names; the others are built in, and take their address as an argument.
  enum class Access : std::uint8_t { named, read, write, modify };

  std::string name;
  std::vector<Parameter> arguments;
  bool safing = false;
  std::string significance;

  // It leaves only while `when` holds, and if it is hazardous only once for each arming.
  Expression when;
  SlotId armed = no_id;  ///< none unless it is hazardous
  std::int64_t armed_cycles = 0;

  Expression confirm;
  std::vector<SensorId> confirmed_by;  ///< the telemetry that `confirm` reads
  StageTimeouts timeouts;
  std::optional<std::uint8_t> acknowledge;  ///< in place of the unit's or the dictionary's flags

  // Each protocol has its own part:
  std::optional<std::uint8_t> code;
  std::uint8_t service = 0;
  std::uint8_t subtype = 0;

  std::vector<TextPiece> text;
  std::optional<std::string> reply;

  Access access = Access::named;
  std::uint64_t address = 0;
  std::string data;  ///< comes before the arguments: an RMAP command's, or a terminal's function id
  std::string mask;
  bool verify = false;

  [[nodiscard]] bool is_guarded() const { return armed != no_id || when.present(); }
};

struct TelemetryField {
  /// What a packet gives: of one of its fields, or of itself.
  enum class Part : std::uint8_t { value, uncalibrated, alarm, container, service, subtype, time };

  SensorId sensor = no_id;
  Encoding encoding;
  Part part = Part::value;
  std::uint32_t in_dictionary = no_id;
  std::uint32_t element = 0;

  // Only where the unit has an emulation:
  Expression emulated;          ///< absent if the emulation does not supply it
  SlotId last_sent = no_id;     ///< none for reals, whose changes wait for the period
  std::vector<FaultId> faults;  ///< those that can reach this field, so that the log can name a cause
};

/// Telemetry that comes only when it is asked for: one declaration, which is several fields if it is an array.
struct Poll {
  std::string query;
  std::uint64_t address = 0;
  std::uint32_t first_field = 0;
  std::uint32_t fields = 1;
};

struct Pus {
  PusTailoring tailoring;
  std::uint64_t source = 0;
  std::uint8_t acknowledge = 0;
  // The report that carries the unit's telemetry:
  std::uint8_t service = 3;
  std::uint8_t subtype = 25;
  std::string structure_id;  ///< as it lies in the packet; may be empty
  std::map<std::uint64_t, std::string> failure_names;
};

/// How a unit's values become bytes.
struct Speech {
  Protocol protocol = Protocol::packets;

  std::vector<std::uint16_t> apids;  ///< one, but for a dictionary's or a terminal's
  bool takes_any_apid = false;       ///< a packet of its dictionary leaves the APID open
  Checksum command_checksum = Checksum::none;
  Checksum telemetry_checksum = Checksum::none;
  std::optional<Pus> pus;
  std::size_t segment_bytes = 0;  ///< 0 if nothing is sent in segments
  bool reassembles = true;
  bool checks_sequence = true;
  bool checks_type = true;
  std::uint32_t dictionary = no_id;

  std::vector<Poll> polls;
  std::int64_t poll_period = 1;    ///< in cycles
  std::int64_t reply_timeout = 1;  ///< in cycles
  std::uint8_t key = 0;
};

struct UnitMode {
  std::string name;
  std::vector<Send> sends;
  Expression entry;
  std::vector<SlotId> awaited;   ///< the telemetry that the entry reads, which counts only once it has come anew
  std::uint64_t remembered = 0;  ///< the set of those that it reads through `old`, `held` or `age`
  std::int64_t deadline = 0;     ///< in cycles
};

struct MemoryRegion {
  std::uint64_t address = 0;
  std::uint64_t size = 0;
};

/// When an emulation sends its telemetry.
struct Reporting {
  std::int64_t period = 1;  ///< in cycles
  Expression when;
  SlotId countdown = no_id;
  std::vector<FaultId> faults;         ///< those that can silence it
  std::vector<std::uint32_t> packets;  ///< of the dictionary
};

struct Terminal;

/// One device behind a link, as the controller sees it. A spare is a second Unit of the same shape.
struct Unit {
  /// In `stale`, beside a bit for each of the target's `awaited`.
  static constexpr std::uint32_t nothing_heard = 63;

  Speech speech;
  std::vector<UnitCommand> commands;  ///< with a dictionary, in its order
  UnitCommand raw;                    ///< bytes as they are given; only a caller can send it
  std::vector<TelemetryField> telemetry;
  std::vector<UnitMode> modes;  ///< may be empty
  Type mode_type;
  std::int64_t timeout = 0;  ///< cycles of silence that are an error; 0 for never

  ComponentId spare = no_id;
  ComponentId spare_of = no_id;
  ComponentId emulation = no_id;
  Reporting reporting;
  std::vector<MemoryRegion> memory;  ///< of an emulated RMAP target, besides its registers
  std::shared_ptr<const Terminal> terminal;

  SlotId mode = no_id;
  SlotId target = no_id;
  SlotId goal = no_id;     ///< the target that follows once a switch-off has been confirmed
  SlotId timer = no_id;    ///< cycles spent on the transition; none when there is none
  SlotId stale = no_id;    ///< the set of what has not come since the last mode command
  SlotId silence = no_id;  ///< cycles since telemetry
  SlotId link_up = no_id;
  SlotId on_spare = no_id;  ///< of the primary

  [[nodiscard]] std::uint32_t raw_index() const { return static_cast<std::uint32_t>(commands.size()); }
  [[nodiscard]] const UnitCommand& command(std::uint32_t index) const {
    return index == raw_index() ? raw : commands[index];
  }
};

}  // namespace modebench::model
