#pragma once

#include <map>
#include <utility>
#include <vector>

#include "server/bench/run/scribe.hpp"

namespace modebench::bench {

/// The time-tagged commands that wait, and when each arming expires.
class Timetable {
 public:
  Timetable(const model::Model& model, Scribe& scribe) : model_(&model), scribe_(&scribe) {}

  [[nodiscard]] std::size_t size() const { return tagged_.size(); }
  void add(std::int64_t cycle, engine::Request request) { tagged_.emplace(cycle, std::move(request)); }
  [[nodiscard]] bool holds(Seq seq) const;
  /// The one with that seq, or all, will never be due.
  void cancel(Seq seq = no_seq);
  std::vector<engine::Request> take_cancelled() { return std::exchange(cancelled_, {}); }

  /// The request takes effect in the next cycle.
  void arm(const engine::Request& request);
  /// Every arming ends in the next cycle.
  void disarm();

  /// Puts what is due in the scribe's cycle ahead of the other requests.
  void advance(const model::Store& values, std::vector<engine::Request>& requests);

 private:
  const model::Model* model_;
  Scribe* scribe_;
  std::multimap<std::int64_t, engine::Request> tagged_;
  std::vector<engine::Request> cancelled_;
  std::map<std::pair<model::ComponentId, std::uint32_t>, std::pair<std::int64_t, Seq>> armings_;
};

}  // namespace modebench::bench
