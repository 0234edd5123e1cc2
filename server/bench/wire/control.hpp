#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "server/bench/setup.hpp"
#include "server/bench/wire/parcel.hpp"

namespace modebench::bench {

struct Fingerprint {
  std::uint32_t interface = 0;  ///< of the cycle, the faults and the units' signals, without which nothing can work
  std::uint32_t source = 0;     ///< of the files and constants

  bool operator==(const Fingerprint&) const = default;
};

/// What a bench tells an emulator in another process, which answers with the same but for its own fingerprint.
///
/// It gives the whole wanted state and is repeated, so a lost one does no lasting harm. A new token is a new run: the
/// emulation starts afresh, and the bench trusts no telemetry from before the answer.
struct Control {
  static constexpr std::uint16_t apid = 2046;
  static constexpr std::uint16_t unnamed_violation = UINT16_MAX;

  std::uint64_t token = 0;
  Fingerprint fingerprint;
  std::vector<bool> faults;  ///< for each of the model's, whether it is active
  /// In an answer, the run's first violation aboard: an invariant's position from 1, or `unnamed_violation`.
  std::uint16_t violation = 0;

  bool operator==(const Control&) const = default;
};

Fingerprint fingerprint_of(const Setup& setup);

/// A space packet, or where a terminator ends the frames, a line with that packet in hexadecimal.
std::string write_control(const Wiring::Link& link, const Control& control, bool from_bench);
/// Nothing if the parcel is something else.
std::optional<Control> read_control(const Wiring::Link& link, const Parcel& parcel, bool from_bench);
std::size_t control_bytes(const model::Model& model, const Wiring::Link& link);

}  // namespace modebench::bench
