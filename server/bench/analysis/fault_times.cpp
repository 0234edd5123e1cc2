#include "server/bench/analysis/fault_times.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

namespace modebench::bench {
namespace {

using db::Kind;

// A chain of causes can lead through a packet.
constexpr const char* with_packets = R"sql(
  WHERE run = ?1 UNION ALL
  SELECT seq, cycle, 'packet', cause_seq, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL
  FROM stored_packets WHERE run = ?1 AND cause_seq IS NOT NULL ORDER BY seq)sql";

/// Takes a run's records in their order.
class FaultFollower {
 public:
  FaultFollower(const model::Model& model, std::set<Seq> violations) : violations_(std::move(violations)) {
    for (const model::Component& component : model.components) {
      if (component.is_root_manager()) roots_.try_emplace(component.name);
      if (component.is_emulation()) aboard_.insert(component.name);
    }
  }

  void take(const db::Record& record) {
    const auto& event = record.event;
    if (event.kind == Kind::fault) {
      origins_[record.seq] = faults.size();
      faults.push_back({.seq = record.seq, .target = event.component, .fault = event.name, .result = "never_began"});
    } else if (const auto found = origins_.find(event.cause); found != origins_.end()) {
      const std::size_t index = found->second;
      origins_[record.seq] = index;
      follow(index, record);
    }
    const auto root = roots_.find(event.component);
    if (root == roots_.end()) return;
    if (event.kind == Kind::transition) move(root->second, record);
    if (event.kind == Kind::error && (event.name == "HALTED" || event.name == "SAFED")) halt(root->second);
  }

  std::vector<FaultTimes> faults;

 private:
  /// A fault whose error has reached a root.
  struct Waiting {
    std::size_t fault;
    std::int64_t cycle;
    std::string lost_mode;
  };
  struct Root {
    std::string aim;  ///< its target, but during a move down the one before that
    bool is_stable = true;
    std::vector<Waiting> waiting;
  };

  void follow(std::size_t index, const db::Record& record) {
    FaultTimes& fault = faults[index];
    const auto& event = record.event;
    if (event.kind == Kind::outcome && event.cause == fault.seq && event.status == "active") {
      fault.start = record.cycle;
      fault.result = "undetected";
    }
    if (event.kind != Kind::error || !fault.start || violations_.contains(record.seq)) return;
    // What a unit finds out by itself, the controller has not detected yet.
    if (aboard_.contains(event.component)) return;
    if (!fault.detection) {
      fault.detection = record.cycle - *fault.start;
      fault.detected_as = event.component + " " + event.name;
      fault.result = "no_rollback";
    }
    // It may be found again once the unit is tried again, and then end worse.
    if (event.name == "HALTED") mark_halted(fault);
    const auto root = roots_.find(event.component);
    if (root == roots_.end() || fault.result != "no_rollback") return;
    std::erase_if(root->second.waiting, [&](const Waiting& each) { return each.fault == index; });
    root->second.waiting.push_back({index, record.cycle, root->second.aim});
    if (!root->second.is_stable) fault.result = "unrecovered";
  }

  void move(Root& root, const db::Record& record) {
    const std::string& target = record.event.next_target;
    if (record.event.status != "DECREASING") root.aim = target;
    root.is_stable = record.event.status == "STABLE";
    // A stable root that rolls back does so in the cycle of the error.
    std::erase_if(root.waiting, [&](const Waiting& each) {
      const FaultTimes& fault = faults[each.fault];
      return fault.restoration || fault.result == "halted" ||
             (fault.result == "no_rollback" && each.cycle < record.cycle);
    });
    for (const Waiting& each : root.waiting) {
      FaultTimes& fault = faults[each.fault];
      const std::int64_t elapsed = record.cycle - fault.start.value_or(0);
      if (!fault.recovery) fault.result = root.is_stable ? "recovered" : "unrecovered";
      if (!root.is_stable) continue;
      if (target == each.lost_mode) fault.restoration = elapsed;
      if (fault.recovery) continue;
      fault.recovery = elapsed;
      fault.recovered_in = target;
    }
  }

  /// The stable mode that follows a halt is no recovery, whichever fault caused it.
  void halt(Root& root) {
    for (const Waiting& each : root.waiting) {
      if (faults[each.fault].result == "unrecovered") mark_halted(faults[each.fault]);
    }
    root.waiting.clear();
  }

  static void mark_halted(FaultTimes& fault) {
    fault.result = "halted";
    fault.recovery = fault.restoration = std::nullopt;
    fault.recovered_in.clear();
  }

  std::set<Seq> violations_;
  std::map<std::string, Root> roots_;
  std::set<std::string> aboard_;
  std::unordered_map<Seq, std::size_t> origins_;  ///< for each record that stems from a fault, which
};

}  // namespace

std::vector<FaultTimes> fault_times(const db::Connection& log, db::RunId run, const model::Model& model) {
  std::set<Seq> violations;
  db::Statement violation(log,
                          "SELECT cause_seq FROM stored_events WHERE run = ? AND kind = 'verdict' AND action IS NULL");
  for (violation.with(run); violation.step();) violations.insert(violation.integer(0));
  FaultFollower follower(model, std::move(violations));
  db::Statement row(log, std::string(db::select_events) + with_packets);
  for (row.with(run); row.step();) follower.take(db::read_record(row));
  return std::move(follower.faults);
}

}  // namespace modebench::bench
