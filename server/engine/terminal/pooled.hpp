#pragma once

#include "server/engine/terminal/downlink.hpp"

namespace modebench::engine {

/// One telecommand in a terminal's pool, for one cycle.
class Pooled {
 public:
  Pooled(Step& step, const model::Component& device, const model::Terminal::Place& place, Downlink& downlink);

  /// Early by the core software, and then late by the recipient.
  void validate();
  [[nodiscard]] bool is_immediate() const { return command().is_immediate; }
  void start();
  void follow();

 private:
  [[nodiscard]] const model::Terminal::Command& command() const { return terminal_->commands[index()]; }
  [[nodiscard]] std::uint32_t index() const { return step_->mode(place_->command); }
  [[nodiscard]] std::uint64_t number(model::SlotId slot) const { return step_->members(slot); }
  [[nodiscard]] TerminalAct act(TerminalAct::Kind kind) const;

  void set(model::PoolStatus status);
  void succeed(Verification stage);
  void fail(Verification stage, std::uint64_t code);
  void bind_arguments();
  bool lacks_mode();
  /// False if its machine or manager refuses.
  bool execute();
  void serve();
  /// Null unless it asks for a mode.
  [[nodiscard]] const model::Manager* its_manager() const;
  [[nodiscard]] ModeId wanted_mode() const;
  /// The value whose changes are its steps; none if it has none.
  Value position();
  std::optional<std::uint64_t> failure();
  bool is_done();

  Step* step_;
  const model::Component* device_;
  const model::Unit* unit_;
  const model::Component* emulation_;
  const model::Terminal* terminal_;
  const model::Terminal::Place* place_;
  Downlink* downlink_;
};

}  // namespace modebench::engine
