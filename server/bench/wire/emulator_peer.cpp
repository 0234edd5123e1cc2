#include "server/bench/wire/emulator_peer.hpp"

#include <random>
#include <utility>

namespace modebench::bench {
namespace {

constexpr std::chrono::seconds reminder_period{1};
constexpr std::int64_t most_unanswered = 5;

}  // namespace

Control fresh_greeting(const Setup& setup) {
  std::random_device device;
  return {(std::uint64_t{device()} << 32U) | device() | 1U, fingerprint_of(setup)};
}

EmulatorPeer::EmulatorPeer(const Setup& setup, std::size_t link, const Control& greeting)
    : model_(setup.model.get()),
      wanted_{greeting.token, greeting.fingerprint, std::vector<bool>(model_->faults.size())} {
  for (model::FaultId id = 0; id < model_->faults.size(); ++id) {
    const Wiring::Unit* const unit = setup.wiring.find(model_->faults[id].target);
    if (unit != nullptr && unit->link == link && unit->placement == Placement::emulator) faults_.push_back(id);
  }
}

void EmulatorPeer::connection_changed() {
  confirmed_ = reported_mismatch_ = false;
  next_reminder_ = unanswered_ = 0;
}

void EmulatorPeer::follow_faults(const model::Store& values, std::int64_t cycle) {
  for (const model::FaultId id : faults_) {
    const bool active = values[model_->faults[id].active].is_true();
    if (wanted_.faults[id] != active) next_reminder_ = 0;
    if (active && !wanted_.faults[id]) unconfirmed_.try_emplace(id, cycle + 2 * model_->cycles_in(reminder_period) + 2);
    wanted_.faults[id] = active;
  }
}

std::vector<std::string> EmulatorPeer::take_unconfirmed(std::int64_t until) {
  std::vector<std::string> names;
  for (const auto& [id, due] : unconfirmed_) {
    if (due <= until)
      names.push_back(model_->components[model_->faults[id].target].name + "." + model_->faults[id].name);
  }
  std::erase_if(unconfirmed_, [&](const auto& each) { return each.second <= until; });
  return names;
}

bool EmulatorPeer::reminded(std::int64_t cycle) {
  const bool was_periodic = next_reminder_ != 0;
  next_reminder_ = cycle + model_->cycles_in(reminder_period);
  return was_periodic && ++unanswered_ == most_unanswered;
}

EmulatorPeer::News EmulatorPeer::hear(const Control& answer, Seq packet) {
  if (answer.token != wanted_.token) return News::none;
  unanswered_ = 0;
  if (answer.fingerprint.interface != wanted_.fingerprint.interface) {
    confirmed_ = false;
    return std::exchange(reported_mismatch_, true) ? News::none : News::mismatch;
  }
  std::erase_if(unconfirmed_,
                [&](const auto& each) { return each.first < answer.faults.size() && answer.faults[each.first]; });
  if (answer.violation != 0 && !std::exchange(has_violated_, true)) {
    const bool is_named = answer.fingerprint == wanted_.fingerprint && answer.violation != Control::unnamed_violation &&
                          answer.violation <= model_->invariants.size();
    violation_ = {is_named ? &model_->invariants[answer.violation - 1] : nullptr, packet};
  }
  const bool is_another = std::exchange(heard_source_, answer.fingerprint.source) != answer.fingerprint.source;
  if (std::exchange(confirmed_, true) && !is_another) return News::none;
  return answer.fingerprint == wanted_.fingerprint ? News::confirmed : News::confirmed_with_other_source;
}

}  // namespace modebench::bench
