#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "server/model/unit.hpp"

namespace modebench::model {

/// Why a terminal fails a telecommand. Each has its position as its code, unless the bench file gives it another.
enum class Flaw : std::uint8_t {
  bad_apid,
  bad_length,
  bad_checksum,
  bad_service,
  bad_subtype,
  bad_data,
  bad_header,
  not_operational,
  pool_full,
  not_accepted,
  refused,
  abandoned,
  too_slow,
};

inline constexpr std::array<const char*, 13> flaw_names{
    "BAD_APID",        "BAD_LENGTH", "BAD_CHECKSUM", "BAD_SERVICE", "BAD_SUBTYPE", "BAD_DATA", "BAD_HEADER",
    "NOT_OPERATIONAL", "POOL_FULL",  "NOT_ACCEPTED", "REFUSED",     "ABANDONED",   "TOO_SLOW"};

/// Of a telecommand in the pool. It takes one a cycle.
enum class PoolStatus : std::uint8_t { unchecked, accepted, rejected, waiting, executing, executed, failed, removable };

inline constexpr std::array<const char*, 8> pool_status_names{"UNCHECKED", "ACCEPTED", "REJECTED", "WAITING",
                                                              "EXECUTING", "EXECUTED", "FAILED",   "REMOVABLE"};

/// Of Terminal::Answer.
inline constexpr std::array<const char*, 6> answer_names{"verification",    "ping_reply",  "process_reply",
                                                         "disabled_events", "memory_dump", "memory_check"};

inline std::uint64_t code_of(const Pus& pus, Flaw flaw) {
  const auto position = static_cast<std::size_t>(flaw);
  for (const auto& [code, name] : pus.failure_names) {
    if (name == flaw_names.at(position)) return code;
  }
  return position;
}

/// The software of a PUS unit, as far as it handles telecommands and makes reports. Its Unit is the bench's view of it,
/// and what it commands and reports on runs aboard that unit's emulation.
struct Terminal {
  /// It rejects what is malformed, and is the first of the unit's APIDs.
  static constexpr std::uint32_t core = 0;
  /// Sets of processes and of reports are one machine word.
  static constexpr std::size_t most_members = 64;
  static constexpr std::int64_t most_telecommands = 4096;
  static constexpr std::int64_t most_reports = 65'536;
  /// What a packet can carry, with room for the longest headers, id and checksum.
  static constexpr std::uint64_t longest_data = 65'400;

  /// What the standard leaves to a mission, in bytes. 0 leaves a count or a memory id out.
  struct Layout {
    std::size_t count = 1;
    std::size_t structure_id = 1;
    std::size_t event_id = 2;
    std::size_t function_id = 1;
    std::size_t memory_id = 1;
    std::size_t address = 4;
    std::size_t length = 2;
    std::size_t padding = 0;                    ///< the most zeros that may follow a telecommand's data
    Checksum memory_checksum = Checksum::none;  ///< in a load or a dump
    Checksum check = Checksum::crc16;           ///< what a check reports
  };

  enum class Service : std::uint8_t {
    own,  ///< the bench file says what it does
    enable_housekeeping,
    disable_housekeeping,
    report_housekeeping,
    enable_event,
    disable_event,
    list_disabled_events,
    load_memory,
    dump_memory,
    check_memory,
    ping,
    ping_process,
  };

  struct Failure {
    std::uint64_t code = 0;
    Expression when;
  };

  /// One for each of the unit's commands.
  struct Command {
    Service service = Service::own;
    std::uint32_t process = core;  ///< any process takes a standard service
    bool is_private = false;
    bool is_immediate = false;          ///< it runs beside its process's other commands
    ComponentId target = no_id;         ///< a machine or a manager; none if it does nothing
    std::uint32_t runs = 0;             ///< the machine's command
    std::vector<Expression> arguments;  ///< of that command
    std::optional<ModeId> mode;         ///< the manager's, unless it is the argument
    Expression accept;
    Expression progress;
    Expression done;
    std::vector<Failure> failures;
    std::int64_t deadline = 0;           ///< in cycles; 0 for none
    std::vector<std::uint32_t> answers;  ///< the reports that it sends as it completes
  };

  struct Report {
    std::string name;
    std::uint32_t process = core;
    std::uint8_t service = 0;
    std::uint8_t subtype = 0;
    std::string id;  ///< as it lies in the packet; may be empty
    std::uint32_t first_field = 0;
    std::uint32_t fields = 0;

    std::int64_t period = 0;  ///< in cycles; without one it is sent as `when` becomes true, or only as an answer
    Expression when;
    SlotId enabled = no_id;  ///< none if no command can disable it
    SlotId timer = no_id;    ///< the cycles to its next period, or whether `when` held
  };

  /// What a standard service sends. They follow the declared reports among the values of the signal `report`.
  enum class Answer : std::uint8_t {
    verification,
    ping_reply,
    process_reply,
    disabled_events,
    memory_dump,
    memory_check
  };

  struct Memory {
    std::string name;
    std::uint64_t id = 0;
    MemoryRegion region;
    bool read_only = false;
  };

  /// The pool's places fill from the first, in arrival order.
  struct Place {
    SlotId status = no_id;  ///< none in the cycle of its arrival
    SlotId exclusive = no_id;
    SlotId command = no_id;
    SlotId process = no_id;
    SlotId ticket = no_id;
    SlotId acknowledge = no_id;
    SlotId flaw = no_id;
    SlotId members = no_id;
    SlotId seen = no_id;  ///< the last value of `progress`, or the manager's last mode
    SlotId step = no_id;
    SlotId timer = no_id;
    std::vector<SlotId> arguments;  ///< each takes a text if any command has one there
  };

  Layout layout;
  Expression operational;
  std::vector<Command> commands;
  std::vector<Report> reports;
  std::vector<std::uint32_t> housekeeping;  ///< positions among the reports
  std::vector<std::uint32_t> events;        ///< likewise
  std::vector<Memory> memories;

  // Positions in the unit's telemetry:
  std::uint32_t name_field = 0;
  std::array<std::uint32_t, 6> answer_fields{};  ///< the first of each Answer

  std::vector<Place> places;
  SlotId telecommands = no_id;  ///< how many are in the pool
  SlotId telemetry = no_id;     ///< likewise, of reports
  std::int64_t telemetry_room = 0;
  std::int64_t telemetry_rate = 0;  ///< the reports that leave in one cycle

  /// None unless one of its standard services sends that report.
  [[nodiscard]] std::optional<Answer> answer_in(int service, int subtype, bool is_pus_c) const {
    if (service == 1) return Answer::verification;
    if (service == 17 && subtype == 2) return Answer::ping_reply;
    if (service == 17 && subtype == 4 && is_pus_c) return Answer::process_reply;
    if (service == 5 && subtype == 8 && is_pus_c && !events.empty()) return Answer::disabled_events;
    if (service != 6 || memories.empty()) return std::nullopt;
    if (subtype == 6) return Answer::memory_dump;
    return subtype == 10 ? std::optional(Answer::memory_check) : std::nullopt;
  }
};

}  // namespace modebench::model
