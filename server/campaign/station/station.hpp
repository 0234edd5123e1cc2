#pragma once

#include "server/campaign/station/conductor.hpp"
#include "server/campaign/station/lease.hpp"
#include "server/campaign/station/open_checks.hpp"
#include "server/campaign/station/open_waits.hpp"
#include "server/campaign/station/worker.hpp"

namespace modebench::campaign {

struct Status : bench::Status {
  std::string holder;
  db::CampaignId campaign = 0;
};

/// A bench with all who use it: the holder of its lease, the waits of scripts, and its campaigns.
///
/// Any thread may call. The work is done on the bench's own thread between two cycles, and a call that logs returns
/// only when its record is on the disk. One that takes a caller needs the lease if there is one, but for `note`.
class Station {
 public:
  using GaveUp = std::function<bool()>;

  Station(bench::Setup setup, db::Log& log);
  Station(const Station&) = delete;
  Station& operator=(const Station&) = delete;
  ~Station() { shut_down(); }

  [[nodiscard]] const bench::Setup& setup() const { return setup_; }
  [[nodiscard]] const Vocabulary& vocabulary() const { return vocabulary_; }
  Status status();
  std::pair<Status, bench::Snapshot> snapshot();

  // Runs (station.cpp). A campaign has the bench to itself, but `stop` ends it too.
  Status start(const bench::StartOptions& options);
  Status pause(const bench::Caller& caller);
  Status resume(const bench::Caller& caller);
  /// Returns when the cycles are done, or when nobody waits for them any more.
  Status step(const bench::Caller& caller, std::int64_t cycles, const GaveUp& gave_up);
  Status stop(const bench::Caller& caller);
  /// The status's `seq` is that of the action.
  Status act(const bench::Caller& caller, const std::function<void(bench::Run&)>& action);
  Status note(const bench::Caller& caller, const std::string& text);

  /// Takes nothing new, and aborts the campaigns. Once their teardown is done, the status has none.
  void wind_down();
  /// Ends the run now.
  void shut_down();

  // Leases, waits and campaigns (station_users.cpp).
  Lease take_lease(const bench::Caller& caller, Duration duration, bool force);
  Lease renew_lease(const bench::Caller& caller);
  void release_lease(const bench::Caller& caller);

  WaitResult wait(const bench::Caller& caller, WaitOrder order, const GaveUp& gave_up);

  db::CampaignId submit(Submission submission);
  /// Gives what `work` gives: the id of the campaign.
  db::CampaignId conduct(const bench::Caller& caller, const std::function<db::CampaignId(Conductor&)>& work);
  db::CampaignId step_campaign(const bench::Caller& caller, db::CampaignId id, const GaveUp& gave_up);
  db::CampaignId abort(const bench::Caller& caller, db::CampaignId id, const std::string& reason);
  std::optional<Progress> progress(db::CampaignId id);

  // Commands (station_commands.cpp).
  CheckResult verify(const bench::Caller& caller, const CheckOrder& order, const GaveUp& gave_up);
  /// With whether that command of the status's run has yet to get a reply, a report or a confirmation.
  std::pair<Status, bool> status_of(Seq command);

 private:
  /// Runs `work` on the bench's thread. With `durable`, waits for all that has been logged by then.
  Status call(const std::function<void()>& work, bool durable = true);

  // On the bench's thread:
  bench::Clock::time_point turn();
  void admit(const bench::Caller& caller);
  void refuse_during_campaign() const;
  void refuse_once_closed() const;
  void note_lease(const bench::Caller& caller, const char* event);
  /// Nobody is in charge any more.
  void abandon(const std::string& reason);
  void lose_lease(const bench::Caller& caller, const std::string& reason);

  bench::Setup setup_;
  Vocabulary vocabulary_;
  db::Log* log_;

  // The bench's thread alone touches these.
  bench::Bench bench_;
  LeaseKeeper keeper_;
  OpenWaits waits_;
  OpenChecks checks_;
  Conductor conductor_;
  bool closed_ = false;

  Worker worker_;
};

}  // namespace modebench::campaign
