#pragma once

#include <span>
#include <string>
#include <string_view>

#include "adapters/dictionary/codec/alarms.hpp"
#include "adapters/dictionary/codec/readings.hpp"

namespace modebench::adapters::dictionary {

/// Follows a program's steps through the bytes of a packet. reader.cpp has the steps, fields.cpp the values, and
/// matching.cpp the choice of container or command.
class Reader {
 public:
  explicit Reader(const Program& program) : program_(&program), readings_(program), alarms_(program) {}

  const Decoded& decode(std::string_view bytes);
  /// As `decode`, but nothing is remembered, and no alarm or validity is judged.
  const Decoded& peek(std::string_view bytes);

  /// Of two commands that some bytes may be, they are the one with more of the first, and then of the second.
  struct Likeness {
    std::size_t fixed_bits = 0;
    std::size_t usual_bits = 0;
  };

  /// Nothing unless the bytes are that command. With `sealed`, the bits that hold a space packet's
  /// count and length may be anything.
  std::optional<Likeness> match(const CommandPlan& command, std::string_view bytes, bool sealed);
  [[nodiscard]] const Readings& readings() const { return readings_; }

 private:
  static constexpr std::string_view too_short_for = "the packet is too short for ";

  struct Place {
    std::size_t at = 0;
    std::size_t reached = 0;  ///< the furthest that `at` has been
    std::size_t tail = 0;     ///< where the entries start that are placed from the end
  };
  struct Outcome {
    std::uint32_t container = none;  ///< `none` if nothing matches
    bool failed = false;
  };

  void start(std::string_view bytes);
  bool run(std::span<const Step> steps, std::size_t origin);
  std::size_t run_quick(std::span<const Step> steps);
  bool run_step(const Step& step, std::span<const Step> body, std::size_t origin);
  bool run_repeat(const Step& step, std::span<const Step> body, std::size_t origin);
  bool run_to_end(std::span<const Step> body, std::size_t origin);
  bool run_from_end(const Step& step, std::span<const Step> body);
  bool read_field(const Step& step);
  bool read_deduced(const Step& step);
  bool read_raw(const Variable& variable, Value& raw);
  bool read_text(const Variable& variable, Value& raw);
  bool read_fixed(const Step& step);
  std::string_view take_bytes(std::size_t bits);
  bool move_to(std::size_t from, std::uint32_t amount);
  [[nodiscard]] bool has(std::size_t bits) const { return bits <= bytes_.size() * 8 - place_.at; }
  void advance(std::size_t bits) {
    place_.at += bits;
    place_.reached = std::max(place_.reached, place_.at);
  }
  /// Always false. `what` is followed by the name, if there is one.
  bool fail(std::string_view what, std::string_view name = {});

  Outcome enter(std::uint32_t index);
  bool check_crc();
  Outcome choose_child(const Container& parent);
  Outcome choose_among(const Container& parent);
  [[nodiscard]] bool may_match(const Container& container) const;
  void review();
  [[nodiscard]] bool is_as_assigned(const CommandPlan& command, std::size_t& fixed_bits);

  const Program* program_;
  Readings readings_;
  Alarms alarms_;
  std::string_view bytes_;
  Place place_;
  std::size_t work_ = 0;
  bool needs_review_ = false;
  bool sealed_ = false;
  const CommandPlan* command_ = nullptr;
  Likeness likeness_;
  std::vector<std::size_t> starts_;  ///< of each value of a command
  std::string_view container_name_;
  std::string problem_;
  Decoded result_;
};

}  // namespace modebench::adapters::dictionary
