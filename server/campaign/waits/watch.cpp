#include "server/campaign/waits/watch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace modebench::campaign {
namespace {

using Aim = Expectation::Kind;

const char* truth_text(Value truth) {
  if (!truth.known()) return "has no value";
  return truth.is_true() ? "is true" : "is false";
}

/// In cycles; 0 if it has no `held`.
std::int64_t longest_hold(const model::Probe& probe) {
  std::int64_t longest = 0;
  for (const model::Memory& memory : probe.model.memories) longest = std::max(longest, memory.limit);
  return longest;
}

}  // namespace

void Expectation::set_duration(const model::Model& model, Duration duration) {
  cycles = kind == Aim::expect ? duration / model.cycle : model.cycles_in(duration);
  if (kind == Aim::expect && cycles == 0)
    throw Error(Failure::invalid, "BAD_VALUE", "a deadline is at least one cycle, " + format_duration(model.cycle));
  if (std::ranges::any_of(conditions, [&](const auto& probe) { return longest_hold(*probe) > cycles; }))
    throw Error(Failure::invalid, "BAD_VALUE",
                "held() counts from the wait's start, and asks for longer than it lasts");
}

std::string Expectation::text() const {
  std::vector<std::string> texts;
  texts.reserve(conditions.size());
  for (const auto& probe : conditions) texts.push_back(probe->condition.text);
  constexpr std::array names{"expect", "always", "never", "wait"};
  return words({names.at(static_cast<std::size_t>(kind)), join(texts, ", then ")});
}

Watch::Watch(const Vocabulary& vocabulary, Expectation expectation, Start start, const Standings& standings)
    : vocabulary_(&vocabulary), expectation_(std::move(expectation)), start_(std::move(start)), cycle_(start_.cycle) {
  // A window may be about the time before a fault that was scheduled.
  if (expectation_.kind != Aim::expect && std::exchange(start_.may_begin_later, false) &&
      start_.kind == Start::Kind::command)
    start_.kind = Start::Kind::moment;
  for (const auto& probe : expectation_.conditions) {
    gauges_.emplace_back(vocabulary, probe, start_, standings);
    for (const model::Probe::Tap& tap : probe->taps) subjects_.push_back(vocabulary.subject_of(tap.signal));
  }
  std::erase(subjects_, "");
  is_left_over_ = was_true_at_start_ = gauges_.size() == 1 && gauges_.front().look().truth.is_true();
}

void Watch::issue() {
  issued_ = true;
  if (!finding_) finding_ = left_over_;
}

void Watch::look_at_start() { seek(0, gauges_.front().look()); }

void Watch::observe(const db::Batch& batch) {
  if (finding_) return;
  cycle_ = batch.cycles;
  note_records(batch);
  for (std::size_t index = 0; index < gauges_.size(); ++index) {
    // `held` is a window too, and one packet must not vouch for all of it.
    if (const std::int64_t hold = longest_hold(gauges_[index].probe()); hold > 0 && expectation_.kind == Aim::expect)
      gauges_[index].freshness().demand_since(cycle_ - hold / 2, true);
    gauges_[index].take(batch, [this, index](const Gauge::Look& look) {
      if (!finding_) expectation_.kind == Aim::expect ? seek(index, look) : guard(look);
    });
  }
  if (finding_ || left_over_ || cycle_ - start_.cycle < expectation_.cycles) return;
  expectation_.kind == Aim::expect ? time_out() : end_window();
}

void Watch::note_records(const db::Batch& batch) {
  constexpr std::size_t most_errors = 6;
  for (const auto& [seq, cycle, event] : batch.events) {
    if (event.kind != db::Kind::transition && event.kind != db::Kind::error) continue;
    const std::string_view component = batch.text(event.component);
    if (std::ranges::count(subjects_, component) > 0) last_about_subjects_ = seq;
    if (event.kind != db::Kind::error || errors_.size() > most_errors) continue;
    errors_.push_back(errors_.size() == most_errors
                          ? "..."
                          : words({std::string(component), std::string(batch.text(event.name)), "at", time_of(cycle)}));
  }
}

void Watch::seek(std::size_t index, const Gauge::Look& look) {
  const std::pair moment(cycle_, look.order);
  if (index != matches_.size() || (index > 0 && moment <= matches_.back())) return;
  if (look.trap) {
    fail(gauges_[index], look.trap.describe(), true);
  } else if (!look.truth.is_true()) {
    is_left_over_ = false;
    left_over_.reset();
  } else if (!look.is_fresh && !expectation_.allows_stale) {
    was_true_when_stale_ = true;
  } else if (!left_over_) {
    if (cycle_ - start_.cycle > expectation_.cycles) return;
    if (is_left_over_ && !issued_) {
      left_over_ = success(gauges_[index]);
      return;
    }
    matches_.push_back(moment);
    if (matches_.size() == gauges_.size()) {
      finding_ = success(gauges_[index]);
    } else {
      gauges_[index + 1].freshness().demand_since(cycle_, false);
    }
  }
}

void Watch::guard(const Gauge::Look& look) {
  const Gauge& gauge = gauges_.front();
  if (look.trap) {
    fail(gauge, look.trap.describe(), true);
  } else if (expectation_.kind == Aim::always ? !look.truth.is_true() : !look.truth.is_false()) {
    const std::string part = expectation_.kind == Aim::always && look.truth.known() ? gauge.failing_part() : "";
    fail(gauge, fmt::format("{} {}{}", part.empty() ? "it" : "'" + part + "'", truth_text(look.truth),
                            look.order == INT64_MAX ? "" : ", for a reading that a later one of that cycle replaced"));
  }
}

void Watch::end_window() {
  // Otherwise one packet would vouch for a unit that has been dead ever since.
  for (Gauge& gauge : gauges_) gauge.freshness().demand_since(cycle_ - (cycle_ - start_.cycle) / 2, true);
  if (gauges_.empty()) {
    finding_ = {.met = true, .cycle = cycle_};
  } else if (cycle_ == start_.cycle) {
    fail(gauges_.front(), "no cycle has passed, so nothing was judged");
  } else if (!gauges_.front().look().is_fresh && !expectation_.allows_stale) {
    fail(gauges_.front(), "it has held only on stale telemetry; the unit is silent, or the window too short");
  } else {
    finding_ = success(gauges_.front());
  }
}

void Watch::time_out() {
  Gauge& gauge = gauges_[matches_.size()];
  const Gauge::Look look = gauge.look();
  std::string part = look.truth.known() ? gauge.failing_part() : "";
  if (part.empty() && gauges_.size() > 1) part = gauge.probe().condition.text;
  std::string found = fmt::format("{} {}", part.empty() ? "it" : "'" + part + "'", truth_text(look.truth));
  if (look.truth.is_true()) found += look.is_fresh ? ", but too late" : ", but only on telemetry from before";
  if (!look.truth.is_true() && (was_true_at_start_ || was_true_when_stale_)) {
    found += was_true_at_start_ ? "; that it was true at the start does not count"
                                : "; it was true earlier, but on stale telemetry, which only allow_stale accepts";
  }
  if (!matches_.empty()) {
    found = fmt::format("{} of {} conditions have been met, the last at {}, and {}", matches_.size(), gauges_.size(),
                        time_of(matches_.back().first), found);
  }
  fail(gauge, found);
}

void Watch::close(const std::string& reason) {
  if (finding_) return;
  if (expectation_.cycles == Expectation::until_closed) {
    end_window();
  } else if (gauges_.empty()) {
    finding_ = {.cycle = cycle_, .detail = reason};
  } else {
    fail(gauges_[matches_.size()], reason);
  }
}

Finding Watch::success(const Gauge& gauge) const {
  const bool seeks = expectation_.kind == Aim::expect;
  const std::string span = format_duration(vocabulary_->model().cycle * (cycle_ - start_.cycle));
  return {
      .met = true,
      .cycle = cycle_,
      .detail = fmt::format("{} {}, at {} (cycle {}){}: {}", seeks ? "met after" : "held for", span, time_of(cycle_),
                            cycle_, seeks && is_left_over_ ? ", and true from the start" : "", gauge.describe_values()),
      .cause = std::max(last_about_subjects_, start_.action.empty() ? no_seq : start_.seq),
      .values = gauge.values()};
}

void Watch::fail(const Gauge& gauge, const std::string& found, bool trapped) {
  const bool seeks = expectation_.kind == Aim::expect;
  const std::string text = expectation_.text();
  const std::string span =
      expectation_.cycles == Expectation::until_closed
          ? ""
          : (seeks ? "within " : "for ") + format_duration(vocabulary_->model().cycle * expectation_.cycles);
  const std::string history = gauge.describe_history();
  const std::string expected =
      words({"expected:", seeks ? text.substr(text.find(' ') + 1) + "," : text + ",", span, "from",
             start_.action.empty() ? "" : start_.action + " at", time_of(start_.cycle)});
  const Seq action = start_.action.empty() ? no_seq : start_.seq;
  const Seq cause = last_about_subjects_ != no_seq ? last_about_subjects_ : std::max(gauge.last_packet(), action);
  finding_ = {.trapped = trapped,
              .cycle = cycle_,
              .detail = words({expected, fmt::format("found: at {} (cycle {}), {}", time_of(cycle_), cycle_, found),
                               "values: " + gauge.describe_values(), history.empty() ? "" : "meanwhile: " + history,
                               errors_.empty() ? "" : "errors: " + join(errors_)},
                              "\n"),
              .cause = cause,
              .values = gauge.values()};
}

std::string Watch::time_of(std::int64_t cycle) const { return format_time(cycle * vocabulary_->model().cycle.count()); }

}  // namespace modebench::campaign
