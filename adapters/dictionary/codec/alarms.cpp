#include "adapters/dictionary/codec/alarms.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/codec/conversion.hpp"

namespace modebench::adapters::dictionary {
namespace {

/// `before` is the last of the same variable.
Alarm level_by(const AlarmRules& rules, const DecodedValue& now, const DecodedValue& before, const Readings& readings) {
  const Value value = rules.is_raw ? now.raw : now.value;
  const Value last = rules.is_raw ? before.raw : before.value;
  Alarm level = Alarm::normal;
  for (const Range& allowed : rules.changes) {
    if (last.known() && (!value.known() || !contains(allowed, Value::real(std::abs(value.as_real() - last.as_real())))))
      level = Alarm::warning;
  }
  for (const auto& [raised, values] : rules.expected) {
    if (std::ranges::none_of(values, [&](Value each) { return std::is_eq(compare(each, value)); }))
      level = std::max(level, raised);
  }
  // What cannot be shown to be within its limits is not.
  const bool unordered = !value.known() || (value.is_real() && std::isnan(value.as_real()));
  for (const AlarmRules::Band& band : rules.bands) {
    if (unordered || contains(band.range, value) == band.inside) level = std::max(level, band.level);
  }
  if (!rules.by_label.empty()) {
    level = std::max(
        level, value.known() ? rules.by_label[value.as_integer()] : std::max(rules.by_label.back(), Alarm::warning));
  }
  for (const auto& [raised, condition] : rules.conditions) {
    if (readings.test(condition) == Truth::yes) level = std::max(level, raised);
  }
  return level;
}

/// Whether a context or a condition that cannot be tested yet might raise an alarm.
bool is_in_doubt(const Variable& variable, const DecodedValue& now, const DecodedValue& before,
                 const Readings& readings) {
  const auto is_open = [&](const auto& each) { return readings.test(each.second) == Truth::unknown; };
  unsigned settled = 0;
  for (const AlarmRules& rules : variable.alarms) {
    const Truth applies = (settled & rules.family) == 0 ? readings.test(rules.context) : Truth::no;
    if (applies == Truth::no) continue;
    if (std::ranges::any_of(rules.conditions, is_open)) return true;
    if (applies == Truth::yes) {
      settled |= rules.family;
    } else if (level_by(rules, now, before, readings) != Alarm::normal) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::optional<Alarm> Alarms::judge(const DecodedValue& value, const Readings& readings) {
  const Variable& variable = program_->variables[value.field];
  if (!value.value.known() && lacks_context(variable, readings)) {
    const bool is_bad = variable.valid_is_raw && !is_valid(variable, value.raw, {});
    return is_bad ? std::optional(Alarm::warning) : std::nullopt;
  }
  const Alarm least = is_valid(variable, value.raw, value.value) ? Alarm::normal : Alarm::warning;
  if (variable.alarms.empty()) return least;
  std::vector<Streak>& streaks = streaks_[value.field];
  const std::uint32_t element = variable.is_sampled ? 0 : value.element;
  if (streaks.size() <= element) streaks.resize(element + 1);
  Streak& streak = streaks[element];
  const DecodedValue before = std::exchange(streak.last, value);

  const AlarmRules* rules = nullptr;
  Alarm level = Alarm::normal;
  unsigned settled = 0;
  for (const AlarmRules& each : variable.alarms) {
    if ((settled & each.family) != 0 || readings.test(each.context) != Truth::yes) continue;
    settled |= each.family;
    level = std::max(level, level_by(each, value, before, readings));
    rules = &each;
  }
  if (rules == nullptr) {
    streak = {.last = value};
  } else if (level == Alarm::normal) {
    streak.violations = 0;
    streak.conformances = std::min(streak.conformances + 1, rules->conformances);
    if (streak.conformances == rules->conformances) streak.level = level;
  } else {
    streak.conformances = 0;
    streak.violations = std::min(streak.violations + 1, rules->violations);
    if (streak.violations == rules->violations || streak.level != Alarm::normal) streak.level = level;
  }
  const Alarm worst = std::max(least, streak.level);
  if (worst == Alarm::normal && is_in_doubt(variable, value, before, readings)) return std::nullopt;
  return worst;
}

}  // namespace modebench::adapters::dictionary
