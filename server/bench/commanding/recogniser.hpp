#pragma once

#include <map>
#include <memory>

#include "server/bench/commanding/command_order.hpp"
#include "server/bench/speech/codec.hpp"

namespace modebench::bench {

/// Finds the guarded commands that a caller's command could be taken for, by any unit on its link: raw bytes, a write
/// to a guarded register, or arguments that spell another command. Where it cannot be sure, it names too many.
class Recogniser {
 public:
  explicit Recogniser(const Setup& setup) : setup_(&setup) {}

  std::vector<engine::Gate> gates_of(const CommandOrder& order);

 private:
  using Gates = std::vector<engine::Gate>;

  /// Gives whether the bytes are exactly one of the unit's commands.
  bool examine_bytes(const Wiring::Unit& wired, std::string_view bytes, Gates& gates);
  bool examine_packet(const Wiring::Unit& wired, std::string_view bytes, Gates& gates);
  void examine_within(const Wiring::Unit& wired, std::string_view bytes, Gates& gates);
  void examine_named(const Wiring::Unit& wired, const CommandOrder& order, Gates& gates);
  Codec& codec_of(const Wiring::Unit& wired);

  const Setup* setup_;
  std::map<model::ComponentId, std::unique_ptr<Codec>> codecs_;
};

}  // namespace modebench::bench
