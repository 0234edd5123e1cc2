#include "server/engine/fms.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "server/engine/sensors.hpp"
#include "server/engine/supervision.hpp"
#include "support/text.hpp"

namespace modebench::engine {
namespace {

using model::FailedTest;
using model::FmsChannel;
using model::FmsMode;
using model::FmsStatus;
using model::FmsTest;

bool is_finite(Value value) { return value.known() && std::isfinite(value.as_real()); }

/// Exact for integers that have no double of their own.
double distance(Value one, Value other) {
  if (one.is_real()) return std::abs(one.as_real() - other.as_real());
  return std::abs(static_cast<double>(one.as_wide() - other.as_wide()));
}

class Pipeline {
 public:
  Pipeline(Step& step, const model::Component& component)
      : step_(&step), values_(&step.values), component_(&component), fms_(&component.get<model::Fms>()) {}

  void run() {
    for (const FmsChannel& channel : fms_->channels) {
      if (!channel.source.present()) continue;
      feed(*step_, channel.sensor, step_->evaluate(channel.source, component_), step_->causes.of(channel.source));
    }
    if (!step_->holds(fms_->when, *component_)) {
      if (mode() != FmsMode::freeze) rest();
      return;
    }
    if (Abstraction* const abstraction = step_->workspace.abstraction) {
      if (const auto verdict = abstraction->judge(*component_)) {
        if (mode() != FmsMode::freeze) conclude(verdict->status, verdict->output, no_seq);
        return;
      }
    }
    test_readings();
    const Value input = vote();
    remember(input.known());
    if (mode() != FmsMode::freeze) judge(input);
  }

  /// As at the start: no verdict and no history.
  void rest() {
    at(fms_->output) = at(fms_->status) = {};
    at(fms_->mode) = at(fms_->count) = at(fms_->cycles) = Value::integer(0);
    for (const FmsChannel& channel : fms_->channels)
      at(channel.healthy) = at(channel.failed_test) = at(channel.previous) = {};
    forget_references();
  }

  void forget_references() {
    for (const FmsTest& test : fms_->tests) {
      if (test.reference != no_id) at(test.reference) = {};
    }
  }

 private:
  Value& at(model::SlotId slot) { return (*values_)[slot]; }
  [[nodiscard]] model::SlotId source(const FmsChannel& channel) const {
    return step_->model.sensors[channel.sensor].slot;
  }
  Value reading(const FmsChannel& channel) { return at(source(channel)); }
  FmsMode mode() { return static_cast<FmsMode>(at(fms_->mode).as_integer()); }

  void test_readings() {
    for (const FmsChannel& channel : fms_->channels) {
      std::optional<FailedTest> failed;
      if (!is_finite(reading(channel)))
        failed = reading(channel).known() ? FailedTest::not_finite : FailedTest::missing;
      if (at(channel.dropped).is_true()) failed = FailedTest::dropped;
      at(channel.failed_test) = failed ? Value::integer(static_cast<int>(*failed)) : Value{};
    }
    std::uint32_t level = 0;
    for (const FmsTest& test : fms_->tests) {
      // Complex tests measure from the median of the readings that the simple ones let through.
      if (std::exchange(level, test.level) == 0 && level > 0)
        median_ = gather_sound() > 0 || gather() > 0 ? std::optional(median()) : std::nullopt;
      const FmsChannel& channel = fms_->channels[test.channel];
      // An unknown result stays unknown, so that a test that negates it does not pass.
      const bool is_expression = test.passes.present() && is_finite(reading(channel));
      at(test.passed) =
          is_expression ? step_->evaluate(test.passes, component_) : Value::boolean(passes(test, channel));
      if (!at(test.passed).is_true() && test.top_level && !at(channel.failed_test).known())
        at(channel.failed_test) = Value::integer(test.label);
    }
    for (const FmsChannel& channel : fms_->channels) {
      step_->set(channel.healthy, !at(channel.failed_test).known(), step_->causes[source(channel)]);
    }
  }

  bool passes(const FmsTest& test, const FmsChannel& channel) {
    if (!is_finite(reading(channel))) {
      if (test.kind == FmsTest::Kind::stuck) at(test.reference) = {};
      return false;
    }
    const double x = reading(channel).as_real();
    switch (test.kind) {
      case FmsTest::Kind::magnitude: return test.low <= x && x <= test.high;
      case FmsTest::Kind::rate: {
        const Value before = at(test.against_last_good ? test.reference : channel.previous);
        return !is_finite(before) || distance(reading(channel), before) <= test.limit;
      }
      case FmsTest::Kind::stuck:
        if (at(test.reference).known() && distance(reading(channel), at(test.reference)) <= test.limit) {
          tick(*values_, test.counter, test.cycles);
        } else {
          at(test.reference) = reading(channel);
          at(test.counter) = Value::integer(0);
        }
        return at(test.counter).as_integer() < test.cycles;
      default: return median_ && std::abs(x - *median_) <= test.limit;
    }
  }

  /// Collects the readings that have failed no test so far.
  std::size_t gather() {
    auto& votes = step_->workspace.votes;
    votes.clear();
    for (const FmsChannel& channel : fms_->channels) {
      if (!at(channel.failed_test).known()) votes.push_back(reading(channel).as_real());
    }
    return votes.size();
  }

  /// As above, but also without those that failed a built-in simple test on which only another test decides.
  std::size_t gather_sound() {
    auto& votes = step_->workspace.votes;
    votes.clear();
    for (const FmsChannel& channel : fms_->channels) {
      const auto rejects = [&](const FmsTest& test) {
        return &fms_->channels[test.channel] == &channel && test.level == 0 && test.kind != FmsTest::Kind::expression &&
               !at(test.passed).is_true();
      };
      if (!at(channel.failed_test).known() && std::ranges::none_of(fms_->tests, rejects))
        votes.push_back(reading(channel).as_real());
    }
    return votes.size();
  }

  double median() {
    auto& votes = step_->workspace.votes;
    std::ranges::sort(votes);
    const std::size_t middle = votes.size() / 2;
    return votes.size() % 2 == 1 ? votes[middle] : std::midpoint(votes[middle - 1], votes[middle]);
  }

  /// No value if the input is faulty.
  Value vote() {
    if (2 * gather() <= fms_->channels.size()) return {};
    const double middle = median();
    if (!fms_->boolean) return Value::real(middle);
    return middle == 0.5 ? Value{} : Value::boolean(middle == 1);
  }

  void remember(bool input_is_good) {
    for (const FmsTest& test : fms_->tests) {
      const FmsChannel& channel = fms_->channels[test.channel];
      if (test.against_last_good && at(channel.healthy).is_true()) at(test.reference) = reading(channel);
    }
    for (const FmsChannel& channel : fms_->channels) {
      at(channel.previous) = reading(channel);
      const bool outvoted = fms_->boolean && input_is_good && reading(channel) != vote();
      const bool dissents = reading(channel).known() && (at(channel.healthy).is_false() || outvoted);
      if (fms_->drops_dissenters && input_is_good && dissents) at(channel.dropped) = Value::boolean(true);
    }
  }

  void judge(Value input) {
    FmsStatus status = FmsStatus::ok;
    Seq cause = mode() == FmsMode::recover ? step_->causes[fms_->status] : no_seq;
    for (const FmsChannel& channel : fms_->channels) {
      if (at(channel.healthy).is_true() == input.known())
        cause = step_->causes.best(cause, step_->causes[channel.healthy]);
    }
    if (mode() == FmsMode::recover || !input.known()) {
      const std::int64_t before = at(fms_->count).as_integer();
      const std::int64_t count = input.known() ? std::max<std::int64_t>(0, before - fms_->down) : before + fms_->up;
      const std::int64_t cycles = at(fms_->cycles).as_integer() + 1;
      if (count > 0) status = FmsStatus::suspected;
      if (cycles >= fms_->max_cycles || count >= fms_->confirm_at) status = FmsStatus::confirmed;
      step_->set(fms_->count, count, cause);
      step_->set(fms_->cycles, status == FmsStatus::ok ? 0 : cycles, cause);
    }
    conclude(status, input, cause);
  }

  void conclude(FmsStatus status, Value input, Seq cause) {
    if (status == FmsStatus::confirmed)
      cause = raise(*step_, *component_, model::built_in::confirmed, describe(), cause);
    step_->set(fms_->status, status, cause);
    step_->set(fms_->mode, status, cause);  // each status has the mode of the same rank
    if (status != FmsStatus::suspected) at(fms_->output) = status == FmsStatus::ok ? input : Value{};
    step_->causes[fms_->output] = cause;
  }

  std::string describe() {
    std::vector<std::string> failed;
    for (const FmsChannel& channel : fms_->channels) {
      if (!at(channel.failed_test).known()) continue;
      failed.push_back(fmt::format("{} = {} ({})", channel.name,
                                   format_value(step_->model.sensors[channel.sensor].type, reading(channel)),
                                   format_value(fms_->failed_test_type, at(channel.failed_test))));
    }
    return fmt::format("count {} of {} after {} of {} cycles{}{}", at(fms_->count).as_integer(), fms_->confirm_at,
                       at(fms_->cycles).as_integer(), fms_->max_cycles,
                       failed.empty() ? "" : "; faulty: ", join(failed));
  }

  Step* step_;
  model::Store* values_;
  const model::Component* component_;
  const model::Fms* fms_;
  std::optional<double> median_;
};

}  // namespace

void step_fms(Step& step, const model::Component& component) { Pipeline(step, component).run(); }

void restart_fms(Step& step, const model::Component& component, Seq cause) {
  const auto& fms = component.get<model::Fms>();
  for (const model::SlotId slot : {fms.mode, fms.count, fms.cycles}) step.set(slot, 0, cause);
  if (step.values[fms.status] != Value::integer(static_cast<int>(FmsStatus::ok))) step.values[fms.status] = {};
  for (const FmsChannel& channel : fms.channels) step.values[channel.dropped] = Value::boolean(false);
  // A last good reading from before the failure would hold a sensor that has moved since faulty for ever.
  Pipeline(step, component).forget_references();
}

}  // namespace modebench::engine
