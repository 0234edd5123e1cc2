#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "adapters/packets/pus.hpp"
#include "server/bench/setup.hpp"
#include "server/engine/inputs.hpp"

namespace modebench::bench {

/// Where a decoded report goes.
struct Report {
  Seq packet = no_seq;
  std::vector<engine::Reading>* readings = nullptr;
  std::vector<std::string> alarms;  ///< a sentence for each field that has newly crossed a limit

  void add(model::SensorId sensor, Value value) const {
    readings->push_back({sensor, model::OwnedValue(value), packet});
  }
};

/// Gives the signals that every PUS report has.
void add_pus_header(const model::Unit& unit, const adapters::PusHeader& header, const Report& report);
/// Counting from the epoch, and not by the wall clock, keeps a virtual run repeatable.
adapters::TimeCode emulated_time(const PusTailoring& tailoring, Duration since_start);

/// The values of a unit that speaks in packets or raw frames, to bytes and back. Both ends of a link use it.
///
/// Each call gives what is wrong, or an empty text. A `write` replaces `out`, and a failed `read` adds nothing.
class Codec {
 public:
  virtual ~Codec() = default;

  /// `unchecked` is as in Tampering.
  virtual std::string write_command(std::string& out, std::uint32_t index, std::span<const Value> arguments,
                                    bool unchecked) = 0;
  virtual std::string_view read_command(std::string_view bytes, engine::Request& request) = 0;

  /// How many packets an emulation's report takes.
  [[nodiscard]] virtual std::size_t packets_in_report() const { return 1; }
  /// `now` is the time since the emulation began.
  virtual std::string write_report(std::string& out, std::size_t which, std::span<const Value> fields,
                                   Duration now) = 0;
  virtual std::string_view read_report(std::string_view bytes, Report& report) = 0;

  /// Whether its bytes are whole space packets, and not just their data fields.
  [[nodiscard]] virtual bool has_headers() const { return false; }
  /// Then this completes the one that was last written.
  virtual void seal(std::string& /*packet*/, std::uint16_t /*count*/, std::size_t /*trailer_bytes*/) {}
};

/// `padding` is the most zero bytes that may follow the values.
std::unique_ptr<Codec> make_inline_codec(const model::Unit& unit, std::size_t padding);
std::unique_ptr<Codec> make_dictionary_codec(const model::Model& model, const model::Unit& unit,
                                             const adapters::Dictionary& dictionary);
std::unique_ptr<Codec> make_terminal_codec(const model::Unit& unit);

inline std::unique_ptr<Codec> make_codec(const Setup& setup, const Wiring::Unit& wired) {
  const auto& unit = setup.unit(wired).get<model::Unit>();
  if (unit.terminal) return make_terminal_codec(unit);
  if (unit.speech.dictionary != model::no_id)
    return make_dictionary_codec(*setup.model, unit, *setup.dictionaries[unit.speech.dictionary].compiled);
  // A data field cannot be empty, PUS may pad to a word, and a fixed framing pads to its size.
  constexpr std::size_t pus_word = 4;
  const std::size_t least = unit.telemetry.empty() ? 1 : 0;
  if (unit.speech.protocol == model::Protocol::raw)
    return make_inline_codec(unit, std::max(least, setup.wiring.links[wired.link].framing.size));
  return make_inline_codec(unit, unit.speech.pus ? pus_word - 1 : least);
}

}  // namespace modebench::bench
