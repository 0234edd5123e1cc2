#pragma once

#include <functional>
#include <string>
#include <vector>

#include "server/engine/engine.hpp"

namespace modebench::verify {

/// A property that does not hold.
struct Violation {
  std::string property;  ///< its name, or the model error with its component; empty if there is none
  std::string detail;
};

/// What one step did, in place of a run's log and links.
class Notes final : public engine::Journal, public engine::Witness {
 public:
  struct Firing {
    const model::Component* machine;
    const model::Event* event;
  };
  /// Something for a story.
  struct Line {
    const model::Component* machine = nullptr;  ///< that fired an event; null for anything else
    std::string text;
  };

  explicit Notes(const model::Model& model) : model_(&model) {}

  void clear();
  /// Only the first counts.
  void violate(const std::string& property, std::string_view detail);

  Seq transition(const model::Component& manager, const engine::Transition& transition, Seq cause) override;
  Seq error(const engine::Finding& finding) override;
  void violation(const model::Invariant* invariant, const engine::Finding& finding) override;
  void outcome(const engine::Request& request, std::string_view refusal) override;
  void received(model::SignalId /*signal*/, Value /*value*/, const engine::Reading& /*reading*/) override {}
  void command(const engine::Telecommand& command) override;
  void refused(const engine::Telecommand& command, std::string_view reason) override;
  std::string report(const model::Component& unit, std::span<const Value> fields) override;
  void turn(const model::Component& component) override;
  void fired(const model::Component& machine, const model::Event& event, std::span<const Value> parameters) override;

  bool tells = false;  ///< it keeps `lines`
  std::function<void(const model::Component&)> on_turn;

  Violation violated;
  bool was_refused = false;  ///< something that the operator asked for
  bool has_moved = false;    ///< a manager
  std::vector<Firing> firings;
  std::vector<Line> lines;
  std::string mail;

 private:
  const model::Model* model_;
};

/// NAME(PARAMETER = VALUE, ...), or the name alone.
std::string describe_call(const std::string& name, const std::vector<model::Parameter>& parameters,
                          std::span<const Value> values);
/// As `format_value`, and `?` for an open real.
std::string describe_value(const model::Type& type, Value value);

}  // namespace modebench::verify
