#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/model/checking.hpp"
#include "server/model/model.hpp"
#include "server/verify/check/counterexample.hpp"
#include "server/verify/search/watchdog.hpp"

namespace modebench::verify {

/// From the best to the worst.
enum class Result : std::uint8_t { ok, incomplete, violation };
enum class Verdict : std::uint8_t { holds, undecided, violated };

struct Warning {
  enum class Kind : std::uint8_t { deadlock, dead_event, unreachable_mode, never_triggered, possible_violation };

  Kind kind;
  std::string subject;
};

/// What a check of one scope has found, and under which conditions that holds.
struct Finding {
  std::string scope;
  Result result = Result::ok;
  std::int64_t states = 0;
  std::int64_t depth = 0;  ///< every state up to this cycle was found
  model::Timing timing = model::Timing::exact;
  model::Reals reals = model::Reals::exact;
  std::vector<std::string> tried;         ///< each in a sentence
  std::vector<std::string> abstractions;  ///< likewise

  std::vector<std::pair<std::string, Verdict>> properties;
  std::vector<Warning> warnings;
  std::vector<std::string> reasons;              ///< why it is incomplete, or a violation without a counterexample
  std::optional<Counterexample> counterexample;  ///< a shortest one
};

/// Where the scope leaves time or reals open, takes the most exact treatment that fits. Throws Error for a bench that
/// cannot be checked.
Finding check(const model::Model& model, const model::CheckScope& scope, const Budget& budget);

}  // namespace modebench::verify
