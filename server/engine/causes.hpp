#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "server/engine/inputs.hpp"

namespace modebench::engine {

/// For each value, the record that led to it. It explains a run and never steers one, so it is no part of the state.
///
/// Of several candidates, an active fault is taken first, then one that ended lately, then the newest record.
class Causes {
 public:
  explicit Causes(const model::Model& model);

  Seq& operator[](model::SlotId slot) { return slots_[slot]; }
  Seq& raised(ComponentId component, model::ErrorId error) { return raised_[component][error]; }

  [[nodiscard]] Seq best(Seq first, Seq second) const;
  [[nodiscard]] Seq of(const model::Expression& expression) const;
  /// `otherwise`, unless one of these declared faults is active or ended lately.
  [[nodiscard]] Seq among(std::span<const model::FaultId> faults, Seq otherwise) const;

  /// For an explorer, which keeps no records.
  void stop_tracing() { traces_ = false; }
  void begin_cycle();
  void fault_began(Seq seq) { live_.push_back({seq, active}); }
  void fault_ended(Seq seq);

 private:
  static constexpr std::int64_t active = -1;
  struct Live {
    Seq seq;
    std::int64_t ended_ago;
  };

  [[nodiscard]] int rank(Seq seq) const;

  const model::Model* model_;
  std::vector<Seq> slots_;
  std::vector<std::vector<Seq>> raised_;
  std::vector<Live> live_;
  std::int64_t lately_;
  bool traces_ = true;
};

}  // namespace modebench::engine
