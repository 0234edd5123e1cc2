#pragma once

#include <bitset>
#include <map>
#include <set>
#include <vector>

#include "adapters/packets/pus.hpp"
#include "server/bench/commanding/stage.hpp"
#include "server/bench/run/scribe.hpp"
#include "server/bench/speech/tampering.hpp"

namespace modebench::bench {

/// Follows telecommands through their stages, by service 1 reports, replies and telemetry, and logs each stage and the
/// outcome. Every outcome of a command is logged through it. It belongs to the run's thread.
///
/// A command is `done` only by a completion or a confirmation, and a failure that comes even later still overrules
/// that. A closed one is kept until its request id is used again, so that memory is bounded by the 16,384 ids of an
/// APID.
class Tracker {
 public:
  Tracker(const model::Model& model, Scribe& scribe);

  /// A caller's command, which has no outcome yet.
  void expect(Seq seq, const Tampering& tampering) { unanswered_[seq] = tampering; }
  [[nodiscard]] Tampering tampering_of(Seq seq) const {
    return unanswered_.contains(seq) ? unanswered_.at(seq) : Tampering{};
  }
  /// It is about to go to its driver. Nothing is kept of one that has no reports, reply or confirmation.
  void begin(const engine::Telecommand& command, Seq seq);
  /// It has gone to the link as these bytes.
  void sent(Seq seq, std::string_view message, Seq packet);
  /// Logs an outcome, but holds back a `done` that has yet to be confirmed. A failure is that of
  /// its reply only if it comes `from_driver`.
  void conclude(Seq seq, std::string_view component, std::string_view name, std::string_view outcome,
                std::string_view reason, bool from_driver = false);

  void hear_report(const model::Component& unit, std::uint8_t subtype, const adapters::Verification& report,
                   Seq packet);
  void hear_reading(const engine::Reading& reading);
  /// Confirmations and timeouts.
  void end_cycle(const model::Store& values);
  /// The run is over.
  void close();

  /// The open command whose reports would be taken for those of a packet that starts so; none if there is none.
  [[nodiscard]] Seq holder_of(model::ComponentId unit, std::uint32_t request_id) const;
  /// Whether a new command should do without this id. That of one which has timed out is passed over once more, since
  /// its late report could otherwise complete another.
  bool withholds(model::ComponentId unit, std::uint32_t request_id);

  /// Something that it asks for has yet to come or time out.
  [[nodiscard]] bool is_awaited(Seq seq) const;
  /// That, or a failure could still be on its way.
  [[nodiscard]] bool is_open(Seq seq) const { return unanswered_.contains(seq) || open_.contains(seq); }

 private:
  using Stages = std::bitset<stage_names.size()>;
  using Key = std::pair<model::ComponentId, std::uint32_t>;
  static constexpr std::int64_t never = INT64_MAX;

  struct Followed {
    Seq seq = no_seq;
    const model::Component* unit = nullptr;
    const model::UnitCommand* command = nullptr;
    std::vector<model::OwnedValue> arguments;  ///< only for a confirmation
    bool is_safing = false;
    bool awaits_reply = false;  ///< whose driver has a timeout of its own
    bool has_id = false;
    std::string reply;
    std::string_view outcome;  ///< empty until it is done, has failed or has timed out
    bool was_passed_over = false;

    Stages awaited;
    Stages reached;
    Stages failed;
    Stages owed;  ///< reports that a later one has overtaken
    std::vector<std::uint64_t> steps;
    std::int64_t deadline = never;
    std::int64_t owed_until = never;
    // Only telemetry from after both of these can confirm it:
    Seq since = no_seq;
    std::int64_t since_cycle = 0;
  };
  struct Heard {
    Seq packet = no_seq;
    std::int64_t cycle = 0;  ///< in which it came, or its poll left
  };

  // tracker.cpp
  static Key key_of(model::ComponentId unit, std::uint32_t request_id);
  /// After a stage: it is done, or the next one's time begins.
  void go_on(Followed& each);
  void end(Followed& each, std::string_view outcome, const std::string& reason, Seq cause);
  void close(Followed& each);
  void attend(Followed& each, const model::Store& values);
  [[nodiscard]] bool is_confirmed(const Followed& each, const model::Store& values);
  void time_out(Followed& each);
  Seq log_stage(const Followed& each, Stage stage, std::string_view result, const StageParticulars& particulars = {});
  void log_outcome(const Followed& each, std::string_view outcome, std::string_view reason);
  void complain(const model::Component& unit, std::string_view error, const std::string& detail, Seq cause);

  // tracker_reports.cpp
  void hear_success(Followed& each, Stage stage, StageParticulars particulars);
  void hear_failure(Followed& each, Stage stage, StageParticulars particulars);

  const model::Model* model_;
  Scribe* scribe_;
  std::map<Seq, Tampering> unanswered_;
  std::map<Seq, Followed> followed_;
  std::set<Seq> open_;
  std::map<Key, Seq> ids_;
  std::vector<Heard> heard_;  ///< for each sensor

  // Kept for their room:
  std::vector<Seq> due_;
  std::vector<Value> arguments_;
};

}  // namespace modebench::bench
