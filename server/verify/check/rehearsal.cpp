#include "server/verify/check/rehearsal.hpp"

#include "server/verify/step/mail.hpp"

namespace modebench::verify {

Rehearsal::Rehearsal(const Plan& plan, const Script& script, std::uint64_t seed)
    : plan_(&plan),
      cues_(script.cues),
      memories_(plan.model->memories),
      engine_(*plan.model),
      choices_(seed),
      observer_(plan),
      notes_(*plan.model),
      state_{plan.initial} {
  memories_.insert(memories_.end(), plan.memories.begin(), plan.memories.end());
  engine_.explore(memories_, nullptr);
  engine_.start(choices_, notes_);
  observer_.judge(state_.values, {plan.model->code, state_.values}, notes_, true);
}

void Rehearsal::take_cue(const Cue& cue) {
  // A fault's record is its number + 1.
  for (const model::FaultId id : cue.ended) inputs_.ended_faults.push_back(id + 1);
  for (const model::FaultId id : cue.begun) inputs_.begun_faults.push_back({.seq = id + 1, .declared = id});
  inputs_.readings.insert(inputs_.readings.end(), cue.readings.begin(), cue.readings.end());
  inputs_.requests.insert(inputs_.requests.end(), cue.requests.begin(), cue.requests.end());
}

bool Rehearsal::step() {
  if (!violation().property.empty()) return false;
  ++cycle_;
  inputs_.clear();
  if (!cues_.empty() && cues_.front().cycle == cycle_) {
    take_cue(cues_.front());
    cues_ = cues_.subspan(1);
  }
  deliver(*plan_->model, notes_.mail, inputs_);
  notes_.clear();
  observer_.pass_time(state_.values);
  engine_.step(state_, inputs_, choices_, notes_);
  observer_.judge(state_.values, {plan_->model->code, state_.values}, notes_, false);
  return violation().property.empty();
}

}  // namespace modebench::verify
