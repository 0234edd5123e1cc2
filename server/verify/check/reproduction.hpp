#pragma once

#include "server/verify/check/counterexample.hpp"
#include "server/verify/plan/plan.hpp"
#include "server/verify/search/watchdog.hpp"

namespace modebench::verify {

/// Gives the counterexample a script and a seed with which a run shows it, or says why there is none.
void reproduce(const Plan& plan, const Budget& budget, Counterexample& found);

}  // namespace modebench::verify
