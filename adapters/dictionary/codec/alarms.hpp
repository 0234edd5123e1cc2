#pragma once

#include <optional>
#include <vector>

#include "adapters/dictionary/codec/readings.hpp"

namespace modebench::adapters::dictionary {

/// Judges values against their alarm rules, and counts violations from packet to packet.
class Alarms {
 public:
  explicit Alarms(const Program& program) : program_(&program), streaks_(program.variables.size()) {}

  /// Nothing where the level depends on a parameter that has no value.
  std::optional<Alarm> judge(const DecodedValue& value, const Readings& readings);

 private:
  struct Streak {
    std::uint32_t violations = 0;
    std::uint32_t conformances = 0;
    Alarm level = Alarm::normal;
    DecodedValue last;  ///< only its numbers may be read
  };

  const Program* program_;
  std::vector<std::vector<Streak>> streaks_;  ///< by variable and element
};

}  // namespace modebench::adapters::dictionary
