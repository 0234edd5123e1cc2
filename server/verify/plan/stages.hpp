#pragma once

#include "server/verify/plan/flow.hpp"
#include "server/verify/plan/plan.hpp"

/// The stages in which a plan is made, in their order. Each fills its own members.
namespace modebench::verify {

/// The inputs, commands and free telemetry, with their values. Gives whether a real among them is only sampled.
bool plan_stimuli(Plan& plan, const Flow& flow);
/// The cuts, and which FMS are known by their status alone.
void plan_free_reals(Plan& plan, const Flow& flow);
/// Every timer, whichever part has it.
std::vector<Timer> find_timers(const Plan& plan, const Flow& flow);
/// The units whose repeated reports differ in nothing but their time.
void plan_repeats(Plan& plan);
/// Marks all that the component can evaluate in its turn. False if that is too hard to tell.
bool mark_turn(const Plan& plan, const model::Component& component, std::vector<bool>& marks);
void plan_parts(Plan& plan, const std::vector<Timer>& timers);

}  // namespace modebench::verify
