#pragma once

#include <map>
#include <set>

#include "server/bench/run/run.hpp"
#include "server/campaign/case/verdict.hpp"
#include "server/campaign/file/campaign.hpp"

namespace modebench::campaign {

/// Looks out for what spoils a case although no step asks about it: a broken invariant, an action that was refused, a
/// fault that never acted, and trouble of the bench's own, after which no verdict on the unit would be sound.
class Overseer {
 public:
  /// Both must outlive it.
  Overseer(const bench::Run& run, bool allows_link_breaks, Grievances& grievances);

  void follow(Seq seq, const Step& step);
  void observe(const db::Batch& batch);

  [[nodiscard]] const Course& course_of(Seq action) const { return followed_.at(action).course; }
  /// None if that command has not been sent.
  [[nodiscard]] Seq seq_of(const Label& label) const {
    return labelled_.contains(&label) ? labelled_.at(&label) : no_seq;
  }
  /// A step judges how this action ends, so that is not to be complained of here; none when no step does.
  void leave_to_step(Seq action) { left_to_step_ = action; }
  /// Whether the end of an action is yet to be known. With `only_due`, that leaves out time-tagged commands, and the
  /// failures that nothing has asked to hear of.
  [[nodiscard]] bool awaits_outcomes(bool only_due);
  /// Before a pass: each fault must have acted, and the units must have been there.
  void demand_evidence();
  /// What was under way has been withdrawn.
  void forget();

  /// A failure is the bench's error if a link has been down through no injected fault.
  [[nodiscard]] std::pair<Verdict, std::string> blame(std::string detail) const;

 private:
  struct Followed {
    const Step* step;
    Course course;  ///< for a fault, only the outcome that shows it at work
  };

  void hear(Seq action, db::Record record);
  void follow_links(const db::Batch& batch, const db::Batch::EventRow& row);
  /// Empty if there has been none.
  [[nodiscard]] std::string link_trouble() const;

  const bench::Run* run_;
  Grievances* grievances_;
  std::map<Seq, Followed> followed_;
  std::map<const Label*, Seq> labelled_;
  std::set<Seq> unsettled_;
  Seq left_to_step_ = no_seq;
  std::int64_t slips_ = 0;
  bool allows_link_breaks_;
  std::string link_break_;
  std::map<std::string, std::string, std::less<>> never_up_;  ///< by link, why
};

}  // namespace modebench::campaign
