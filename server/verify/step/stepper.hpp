#pragma once

#include <functional>
#include <vector>

#include "server/verify/step/chooser.hpp"
#include "server/verify/step/observer.hpp"
#include "server/verify/step/openness.hpp"
#include "server/verify/step/timekeeper.hpp"

namespace modebench::verify {

/// What the operator and the world did to a part in one step.
struct Stimuli {
  std::vector<model::FaultId> faults;  ///< each has begun or ended
  std::uint32_t begun = 0;             ///< of those
  std::span<const engine::Reading> readings;
  std::span<const engine::Request> requests;
  bool are_any = false;  ///< free telemetry does not count
};

/// One way in which a step can go. It lasts as long as the call that shows it.
struct Successor {
  Words state;                 ///< empty after a violation
  const model::Store& values;  ///< with the memories advanced
  const Notes& notes;
  const Stimuli& stimuli;
};

/// What has happened at least once.
struct Coverage {
  std::vector<std::vector<bool>> events;  ///< for each component: its events, and then its commands
  std::vector<model::ModeSet> modes;      ///< for each component
  std::vector<bool> triggered;            ///< for each property

  void add(const Coverage& other);
};

/// Takes one part of a bench through every way in which the engine's step can go. One thread at a time may use it.
///
/// A state is taken once the memories have advanced, so that it holds no more of the past than the next step can ask.
/// Where the bench has emulations, its last word is the mail that the part has sent.
class Stepper {
 public:
  using Sink = std::function<void(const Successor&)>;

  /// The plan and `shared` must outlive it.
  Stepper(const Plan& plan, std::uint32_t part, Shared& shared);
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;

  [[nodiscard]] std::size_t width() const { return packed_.size(); }
  [[nodiscard]] const Part& part() const { return *part_; }
  [[nodiscard]] const Packing& packing() const { return packing_; }
  [[nodiscard]] const Timekeeper& timekeeper() const { return timekeeper_; }
  [[nodiscard]] Coverage coverage() const;

  /// Shows cycle 0.
  void start(const Sink& sink);
  /// Shows the steps without a stimulus first. A refused request makes no step. `elsewhere` faults have begun in the
  /// other parts.
  void expand(Words state, const Sink& sink, std::string_view mail = {}, Word elsewhere = 0);

  /// Ends `expand` with the step that is being shown.
  void show_no_more() { chooser_.restart(); }

  /// Most steps lead to a state that is known. If the state alone decides the invariants, `expand` leaves them to
  /// `judge` from now on, and this gives true.
  bool judge_later();
  /// Judges the step that is being shown.
  const Violation& judge();

  [[nodiscard]] model::Store unpack(Words state) const;
  [[nodiscard]] Word faults_begun(Words state) const;

  /// For a story: notes keep their lines, and what is no part of the state is taken from `values`.
  void tell_from(const model::Store& values);
  /// While telling: the picks of the step that is being shown, each with the component that made it.
  [[nodiscard]] std::vector<std::pair<ComponentId, Chooser::Pick>> machine_picks() const;

 private:
  void toggle_faults(Word elsewhere);
  void choose_readings();
  void choose_requests();
  [[nodiscard]] bool has_left(const Quota& quota) const;
  void use(const Quota& quota);
  model::OwnedValue value_at(const Domain& domain, std::size_t index);
  void finish(const Sink& sink, Words from);
  void cover();

  const Plan* plan_;
  const Part* part_;
  Shared* shared_;
  bool is_controller_;
  bool is_abstract_;
  bool counts_time_ = false;
  bool judges_later_ = false;
  Packing packing_;
  std::vector<Word> packed_;
  std::vector<Word> unpacked_;  ///< what `before_` has
  Timekeeper timekeeper_;
  engine::Engine engine_;
  model::Store before_;
  engine::State state_;
  engine::Inputs inputs_;
  Stimuli stimuli_;
  Chooser chooser_;
  Openness openness_;
  Observer observer_;
  Notes notes_;
  Coverage coverage_;
  std::vector<std::pair<ComponentId, SlotId>> modes_;
  std::vector<std::uint32_t> options_;
  std::vector<std::pair<ComponentId, std::size_t>> turns_;  ///< each with the picks that came before it
};

}  // namespace modebench::verify
