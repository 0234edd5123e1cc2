#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/seq.hpp"

/// What a log holds, as plain data.
namespace modebench::db {

using RunId = std::int64_t;

enum class Kind : std::uint8_t { transition, error, command, fault, verdict, outcome, packet, samples, stage };

inline constexpr std::array<std::string_view, 9> kind_names{"transition", "error",  "command", "fault", "verdict",
                                                            "outcome",    "packet", "samples", "stage"};

inline std::string_view name_of(Kind kind) { return kind_names.at(static_cast<std::size_t>(kind)); }

/// Every record but a packet or samples. A text that does not apply is empty.
template <typename Text>
struct EventOf {
  Kind kind = Kind::error;
  Seq cause = no_seq;  ///< for an outcome or a stage, the command or fault that it belongs to
  Text component{};    ///< or a fault's target
  Text name{};         ///< of the error, command, fault or check
  Text detail{};       ///< for a command or fault, its arguments as JSON
  Text status{};       ///< a transition's status, or a stage's name; otherwise the outcome
  Text who{};
  Text action{};  ///< or what became of a stage
  Text request_id{};
  Text last_mode{};
  Text previous_target{};
  Text next_target{};

  /// JSON: how a command was to be sent, or what a stage's report said. They have no modes, and share that column.
  Text& particulars() { return last_mode; }
  [[nodiscard]] const Text& particulars() const { return last_mode; }

  /// The texts, in the order of their columns.
  static constexpr std::array texts{
      &EventOf::component, &EventOf::name,       &EventOf::detail,    &EventOf::status,          &EventOf::who,
      &EventOf::action,    &EventOf::request_id, &EventOf::last_mode, &EventOf::previous_target, &EventOf::next_target};
};

using Event = EventOf<std::string_view>;

template <typename Text>
struct PacketOf {
  Text link{};
  bool sent = false;
  Text protocol{};
  Text spacewire_header{};
  Text bytes{};
  Seq cause = no_seq;
};

using Packet = PacketOf<std::string_view>;

/// What a replay needs besides the records. It has no seq, and its meaning is the bench's business.
template <typename Text>
struct TapeEntryOf {
  Text kind{};
  Text subject{};
  std::int64_t number = 0;
  Text bytes{};
};

using TapeEntry = TapeEntryOf<std::string_view>;

struct SignalInfo {
  enum class Form : std::uint8_t { number, literal, string, bytes };

  std::string name;
  std::string type;
  std::string unit;
  Form form = Form::number;
  std::vector<std::string> literals;
};

/// What is known of a run as it starts.
struct RunInfo {
  struct File {
    std::string role;
    std::string path;
    std::string_view text;
  };
  struct Setting {
    std::string option;
    std::string value;
  };
  struct Unit {
    std::string name;
    std::string placement;
    std::string link;
    std::string serial_number;
    std::string software_version;
  };

  std::string bench;
  std::string clock;
  std::int64_t cycle_ns = 0;
  std::uint64_t seed = 0;
  std::string who;
  std::string version;
  std::vector<File> files;
  std::vector<Setting> settings;
  std::vector<Unit> units;
  std::vector<SignalInfo> signals;
};

}  // namespace modebench::db
