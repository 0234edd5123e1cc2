#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/model/checking.hpp"
#include "server/verify/refinement/claim.hpp"

namespace modebench::verify {

struct RefinementLimits {
  std::optional<Duration> time;
  std::size_t bytes = std::size_t{2} << 30U;
  /// Hears of the number of states about once a second.
  std::function<void(std::size_t)> progress;
};

struct Refinement {
  enum class Result : std::uint8_t { ok, violation, incomplete };
  /// A concrete cycle.
  struct Step {
    std::vector<std::string> events;
    std::vector<std::string> changes;  ///< as in `door.state: SHUT -> OPEN`
  };

  Result result = Result::incomplete;
  std::size_t states = 0;  ///< of the concrete side, each with the abstract states that fit the run to it
  std::vector<std::string> glue;
  std::vector<std::string> new_events;
  std::vector<std::string> scope;  ///< the limits on what was tried
  std::vector<std::string> warnings;

  std::string cause;                 ///< unless it is ok
  std::vector<Step> counterexample;  ///< a shortest one
  std::vector<std::string> reasons;  ///< why the abstract side cannot follow its last step
};

/// Whether the abstract side can follow every run of the concrete one, so that the glue holds after each cycle.
/// For each concrete cycle it takes one of its own, or stands still.
///
/// It keeps all the abstract states that fit a run, so the answer is exact even where the glue allows several.
/// The claim's models have been loaded, and the scopes are the concrete one's. Throws LoadError or Error for a claim
/// that cannot be decided exactly.
Refinement check_refinement(const Claim& claim, std::span<const model::CheckScope> scopes,
                            const RefinementLimits& limits = {});

}  // namespace modebench::verify
