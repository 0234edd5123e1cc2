#pragma once

#include <map>
#include <set>
#include <vector>

#include "server/model/load/loader.hpp"

namespace modebench::model {

/// Which faults can reach which values aboard a unit, through any chain of guards, assignments, calls and requests.
/// The emulation may run elsewhere, so this is all that the bench can know of a cause there.
class Reach {
 public:
  /// Everything aboard must have been compiled.
  Reach(const Loader& loader, const Component& device);

  [[nodiscard]] std::vector<FaultId> of(const Expression& expression) const;

 private:
  /// Each of `to` can depend on each of `from`.
  struct Flow {
    std::set<SlotId> from;
    std::set<SlotId> to;

    void read(const Expression& expression) { from.insert(expression.reads.begin(), expression.reads.end()); }
    void assign(const Assignment& assignment);
  };

  void add_event(const Event& event);
  void add_supervisor(const Component& component);
  void add_whole(const Effects& effects, Flow& flow, std::set<const Operation*>& seen);
  bool spread(const Flow& flow);

  const Model* model_;
  std::map<ComponentId, std::set<SlotId>> owned_;
  std::vector<Flow> flows_;
  std::map<SlotId, std::set<FaultId>> faults_;
};

}  // namespace modebench::model
