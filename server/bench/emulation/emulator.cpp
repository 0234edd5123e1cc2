#include "server/bench/emulation/emulator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace modebench::bench {
namespace {

/// Of one cycle. The rest are only counted, since noise on a line can make thousands.
constexpr std::int64_t rejections_told = 16;

std::vector<bool> emulations_on(const Setup& setup, std::size_t link) {
  std::vector present(setup.model->components.size(), false);
  for (const Wiring::Unit* unit : setup.wiring.on_link(link, Placement::emulator))
    present[setup.unit(*unit).get<model::Unit>().emulation] = true;
  return present;
}

}  // namespace

Emulator::Emulator(const Setup& setup, std::size_t index, std::unique_ptr<adapters::Link> link, std::uint64_t seed,
                   Listener listener)
    : model_(setup.model.get()),
      seed_(seed),
      fingerprint_(fingerprint_of(setup)),
      listener_(std::move(listener)),
      units_(setup, index, Placement::emulator, std::move(link),
             {[this](const Control& control) { hear(control); },
              [this](std::string_view problem) {
                if (rejected_++ < rejections_told) listener_(fmt::format("a frame was rejected: {}", problem));
              }}),
      engine_(*model_, emulations_on(setup, index)),
      choices_(seed) {
  restart();
}

void Emulator::restart() {
  choices_ = engine::SeededChoices(seed_);
  inputs_.clear();
  changes_.clear();
  first_violation_ = 0;
  units_.restart();
  state_ = engine_.start(choices_, *this);
}

void Emulator::hear(const Control& control) {
  const bool agrees = control.fingerprint.interface == fingerprint_.interface;
  if (control.token != heard_.token) {
    listener_(agrees ? "a run has begun; the units start afresh"
                     : "a run has begun with another cycle, or other faults or telemetry; it will ignore these units");
    restart();
  }
  if (std::exchange(heard_, control) != control && agrees) changes_.push_back(control.faults);
  answer();
}

void Emulator::answer() { units_.answer({heard_.token, fingerprint_, heard_.faults, first_violation_}); }

void Emulator::apply_faults(const std::vector<bool>& wanted) {
  for (model::FaultId id = 0; id < std::min(wanted.size(), model_->faults.size()); ++id) {
    const auto active = std::ranges::find(state_.faults, id, &engine::Fault::declared);
    if (wanted[id] == (active != state_.faults.end())) continue;
    if (wanted[id]) inputs_.begun_faults.push_back({++last_fault_, id});
    if (!wanted[id]) inputs_.ended_faults.push_back(active->seq);
    const model::Fault& fault = model_->faults[id];
    listener_(fmt::format("the fault {}.{} {}", model_->components[fault.target].name, fault.name,
                          wanted[id] ? "begins" : "ends"));
  }
}

void Emulator::cycle() {
  rejected_ = 0;
  units_.receive(inputs_);
  if (rejected_ > rejections_told)
    listener_(fmt::format("{} more frame(s) were rejected", rejected_ - rejections_told));
  if (!changes_.empty()) {
    apply_faults(changes_.front());
    changes_.pop_front();
  }
  const std::uint16_t told = first_violation_;
  engine_.step(state_, inputs_, choices_, *this);
  // The run may end before the bench asks again.
  if (first_violation_ != told && heard_.token != 0) answer();
  units_.end_cycle();
  inputs_.clear();
}

Seq Emulator::error(const engine::Finding& finding) {
  listener_(fmt::format("{} {}: {}", finding.component->name, finding.error, finding.detail));
  return no_seq;
}

void Emulator::violation(const model::Invariant* invariant, const engine::Finding& finding) {
  ++violations_;
  const std::ptrdiff_t place =
      invariant == nullptr ? Control::unnamed_violation : invariant - model_->invariants.data() + 1;
  if (first_violation_ == 0)
    first_violation_ = static_cast<std::uint16_t>(std::min<std::ptrdiff_t>(place, Control::unnamed_violation));
  listener_(fmt::format("{}: {}", finding.error, finding.detail));
}

}  // namespace modebench::bench
