#pragma once

#include <span>
#include <string>

#include "server/engine/step.hpp"

namespace modebench::engine {

/// Computes every value before any is stored. It works in the workspace, so there is one at a time.
/// Each call that gives false has reported a model error.
class Transaction {
 public:
  Transaction(Step& step, const model::Component& owner, Seq cause)
      : step_(&step), owner_(&owner), workspace_(&step.workspace), cause_(cause) {
    workspace_->writes.clear();
  }

  bool prepare(std::span<const model::Assignment> assignments, std::span<const model::Send> sends);
  /// One more value, which must fit the type.
  bool compute(const model::Expression& expression, const model::Type& type, const std::string& name);

  void store();
  void send(std::span<const model::Send> sends);

  /// Those of the assignments come first, then the sends' arguments, then any others.
  [[nodiscard]] Value value(std::size_t index) const { return workspace_->computed[index].get(); }
  [[nodiscard]] Value last_value() const { return value(count_ - 1); }

 private:
  bool prepare(const model::Assignment& assignment);
  bool prepare(const model::Send& send);
  bool fail(const model::Expression& expression, const char* error, const std::string& cause);

  Step* step_;
  const model::Component* owner_;
  Workspace* workspace_;
  Seq cause_;
  std::size_t count_ = 0;
};

/// Sends a command, whose arguments are the workspace's `outgoing`.
void send_outgoing(Step& step, const model::Component& sender, const model::Send& send, Seq cause);

}  // namespace modebench::engine
