#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "support/seq.hpp"

/// How far a telecommand has come, in the words of the log.
namespace modebench::bench {

enum class Stage : std::uint8_t { sent, accepted, started, progress, completed, confirmed };

inline constexpr std::array<std::string_view, 6> stage_names{"sent",     "accepted",  "started",
                                                             "progress", "completed", "confirmed"};

inline std::string_view name_of(Stage stage) { return stage_names.at(static_cast<std::size_t>(stage)); }

/// How the last reason begins of a command that was still awaited then. Its outcome stays `issued`.
inline constexpr std::string_view run_ended_before = "the run ended before";

/// What a stage's record holds besides its name and result.
struct StageParticulars {
  std::optional<std::uint64_t> step;
  std::optional<std::uint64_t> code;
  std::string code_name;
  std::string details;  ///< the bytes that follow the code
  std::string remark;
  Seq packet = no_seq;

  [[nodiscard]] std::string json() const;
  /// For people; empty if there is nothing to say.
  [[nodiscard]] std::string text() const;
  /// The inverse of `json`. Throws Error.
  static StageParticulars parse(std::string_view json);
};

}  // namespace modebench::bench
