#pragma once

#include <fmt/core.h>

#include "server/engine/engine.hpp"
#include "server/verify/refinement/stepper.hpp"

namespace modebench::verify {

/// Keeps what a refinement needs of a cycle. Machines make none of the other records.
class Onlooker final : public engine::Journal, public engine::Witness {
 public:
  explicit Onlooker(const View& view) : view_(&view) {}

  void fired(const model::Component& machine, const model::Event& event, std::span<const Value> parameters) override {
    const auto own = parameters.first(event.parameters.size());
    seen.firings.push_back({{&machine, &event}, {own.begin(), own.end()}});
  }
  void violation(const model::Invariant* invariant, const engine::Finding& finding) override {
    if (seen.violation.empty() && (invariant == nullptr || view_->judges(*invariant)))
      seen.violation = fmt::format("{}: {}", finding.error, finding.detail);
  }
  Seq transition(const model::Component&, const engine::Transition&, Seq) override { return no_seq; }
  Seq error(const engine::Finding&) override { return no_seq; }
  void outcome(const engine::Request&, std::string_view refusal) override {
    has_refused = has_refused || !refusal.empty();
  }
  void received(model::SignalId, Value, const engine::Reading&) override {}
  void command(const engine::Telecommand&) override {}
  std::string report(const model::Component&, std::span<const Value>) override { return ""; }

  Happening seen;
  bool has_refused = false;

 private:
  const View* view_;
};

}  // namespace modebench::verify
