// Limit, status and delta checks.

#include <algorithm>

#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/mib/telemetry.hpp"
#include "support/text.hpp"

namespace modebench::adapters::mib {
namespace {

dictionary::Range range_of(const Row& row) {
  const dictionary::Range range{row.has("LVALU") ? row.number("LVALU") : Value{},
                                row.has("HVALU") ? row.number("HVALU") : Value{}};
  if (!range.low.known() && !range.high.known()) row.refuse("LVALU", "is empty, and so is OCP_HVALU");
  if (std::is_gt(dictionary::compare(range.low, range.high))) row.refuse("HVALU", "is below OCP_LVALU");
  return range;
}

void add_check(dictionary::AlarmRules& rules, const Variable& variable, const Row& row, char type) {
  const bool is_status = variable.shape.kind == ValueShape::Kind::enumeration;
  const Alarm level = type == 'H' ? Alarm::critical : Alarm::warning;
  if (type == 'D') {
    if (is_status && !rules.is_raw) row.refuse("TYPE", "is a delta check, which labels cannot have");
    rules.changes.push_back(range_of(row));
  } else if (is_status && !rules.is_raw) {
    const auto& labels = variable.shape.labels;
    const auto found = std::ranges::find(labels, row.name("LVALU"));
    if (found == labels.end()) row.refuse("LVALU", "is none of its labels" + suggestion(row.text("LVALU"), labels));
    rules.expected[level].push_back(Value::integer(found - labels.begin()));
  } else if (is_status || !row.has("HVALU")) {
    // A limit always has both ends, so one value alone is an expected status.
    rules.expected[level].push_back(row.number("LVALU"));
  } else {
    rules.bands.push_back({level, range_of(row)});
  }
}

}  // namespace

/// Soft, hard and delta checks are chosen apart, so that a soft limit for one mode does not lift a hard one for all.
void Telemetry::add_limits(Variable& variable) {
  const Row& row = *tables_["ocf"].find(variable.name);
  if (variable.layout.is_text()) row.refuse("NAME", "is no number");
  tables_.check_count(row, "NBOOL", tables_["ocp"]);
  const bool is_raw = row.letter("INTER", "UC") == 'U';
  const auto violations = static_cast<std::uint32_t>(std::max<std::int64_t>(row.integer("NBCHCK", 0, INT32_MAX, 1), 1));
  variable.is_sampled = true;

  constexpr std::string_view types = "SHDCE";
  std::map<std::tuple<char, std::string_view, std::int64_t>, std::uint32_t> sets;
  for (const Row* check : tables_["ocp"].sorted(variable.name, "POS")) {
    const char type = check->letter("TYPE", types);
    if (type == 'C' || type == 'E') {
      tables_.warn(check->message("TYPE", "is a consistency or event check, which has no effect"));
      continue;
    }
    const bool has_condition = check->has("RLCHK");
    const std::tuple set(type, check->text("RLCHK"),
                         has_condition ? check->integer("VALPAR", INT64_MIN, INT64_MAX, 1) : 0);
    if (!sets.contains(set)) {
      if (sets.contains({type, "", 0}))
        tables_.warn(check->message("RLCHK", "has no effect, because an earlier check of its type always applies"));
      sets[set] = add(variable.alarms, {.context = has_condition ? condition_of(*check, "RLCHK") : none,
                                        .family = static_cast<std::uint8_t>(1U << types.find(type)),
                                        .is_raw = is_raw,
                                        .violations = violations});
    }
    add_check(variable.alarms[sets[set]], variable, *check, type);
  }
  if (variable.layout.is_real() || row.letter("CODIN", "RIA", 'I') == 'R') {
    const auto expects = [](const dictionary::AlarmRules& rules) { return !rules.expected.empty(); };
    if (variable.shape.kind == ValueShape::Kind::real && std::ranges::any_of(variable.alarms, expects))
      row.refuse("NAME", "is a real with a limit in ocp.dat that lacks its OCP_HVALU");
  }
}

}  // namespace modebench::adapters::mib
