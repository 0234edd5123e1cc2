#pragma once

#include <functional>
#include <map>
#include <string>

#include "adapters/packets/segments.hpp"
#include "server/bench/speech/codec.hpp"

namespace modebench::bench {

/// Puts what a codec writes into space packets, with counts, segments and checksums, and takes it out again.
/// For a unit that speaks in raw frames it passes the bytes through.
class PacketStream {
 public:
  /// Gives what is wrong, or an empty string.
  using Emit = std::function<std::string(std::string_view)>;

  struct Opened {
    const char* problem = nullptr;  ///< there may be a body even so, if only earlier segments were lost
    bool is_intact = false;         ///< so that the header can be trusted
    adapters::PrimaryHeader header;
    std::optional<std::string_view> body;  ///< for the codec; it lasts until the next call
    std::string_view data_field;           ///< of this packet alone, without its checksum
  };

  /// The bench's end sends telecommands, and the unit's end telemetry.
  PacketStream(const model::Speech& speech, Codec& codec, bool at_bench)
      : speech_(&speech), codec_(&codec), at_bench_(at_bench) {}

  /// May change `body`.
  std::string send(std::string& body, const Emit& emit);
  /// The count that the next packet with this APID gets.
  std::uint16_t& count_of(std::uint16_t apid) { return counts_[apid]; }
  /// The APID that `send` gives this body.
  [[nodiscard]] std::uint16_t apid_of(std::string_view body) const;
  Opened open(std::string_view bytes);
  void forget() { segments_.forget(); }

 private:
  [[nodiscard]] const char* flaw_of(const adapters::PrimaryHeader& header) const;

  const model::Speech* speech_;
  Codec* codec_;
  bool at_bench_;
  std::map<std::uint16_t, std::uint16_t> counts_;
  adapters::Reassembler segments_;
  std::string sent_;
  std::string joined_;
};

}  // namespace modebench::bench
