#include "server/bench/analysis/behaviour.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <span>

#include "db/record_text.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

using db::Kind;

// An operator's notes and the bench's own `connect` are done at once. A seq means nothing in another run. What a unit
// replied is behaviour, whereas the reason for a refusal quotes the bench file.
constexpr const char* select_deeds = R"sql(
  SELECT seq, cycle, time_ns, kind, component,
    CASE kind
      WHEN 'error' THEN name
      WHEN 'verdict' THEN name || ' ' || status
      WHEN 'stage' THEN name || ' ' || action || ' ' || status || coalesce(': ' || nullif(detail, ''), '')
      WHEN 'outcome' THEN name || ' ' || status || iif(status = 'done', coalesce(': ' || detail, ''), '')
      ELSE name || coalesce(' ' || nullif(iif(action IN ('clear', 'cancel') AND json_valid(detail), json_remove(detail, '$.seq'), detail), '{}'), '')
    END,
    iif(kind IN ('error', 'verdict') OR (kind = 'outcome' AND status != 'done'), detail, NULL),
    kind != 'verdict' OR action IS NOT NULL OR status = 'failed', status, last_mode, previous_target, next_target
  FROM stored_timed
  WHERE run = ?1 AND seq <= ?2 AND kind IN (SELECT value FROM json_each(?3))
    AND NOT (kind = 'command' AND status = 'done') AND NOT (kind = 'outcome' AND status = 'hit')
    AND NOT (kind = 'verdict' AND ?4 AND (action IS NOT NULL OR status != 'failed'))
  UNION ALL
  SELECT seq, cycle, time_ns, 'packet', link, lower(hex(spacewire_header) || hex(bytes)), NULL, 1, NULL, NULL, NULL, NULL
  FROM packets
  WHERE run = ?1 AND seq <= ?2 AND instr(?3, '"packet"') AND direction = 'out' AND protocol != 'control'
  ORDER BY seq)sql";

/// Bounds the search for the place at which two lanes agree again. It affects only how short the list is.
constexpr std::size_t farthest_look = 64;

/// The deeds of one kind and one component, in each run.
struct Lane {
  std::vector<Deed> left;
  std::vector<Deed> right;
};

bool agree(const Deed& one, const Deed& other, Duration tolerance) {
  return one.what == other.what && (!one.is_timed || std::abs(one.time_ns - other.time_ns) <= tolerance.count());
}

std::size_t distance_to_match(const Deed& wanted, std::span<const Deed> deeds, Duration tolerance) {
  for (std::size_t index = 0; index < std::min(deeds.size(), farthest_look); ++index) {
    if (agree(wanted, deeds[index], tolerance)) return index;
  }
  return farthest_look;
}

Lane without_agreement(Lane lane, Duration tolerance) {
  Lane rest;
  std::span<Deed> left = lane.left;
  std::span<Deed> right = lane.right;
  while (!left.empty() || !right.empty()) {
    bool left_is_odd = right.empty();
    if (!left.empty() && !right.empty()) {
      const std::size_t in_right = distance_to_match(left.front(), right, tolerance);
      if (in_right == 0) {
        left = left.subspan(1);
        right = right.subspan(1);
        continue;
      }
      const std::size_t in_left = distance_to_match(right.front(), left, tolerance);
      left_is_odd = in_left == in_right ? left.front().time_ns <= right.front().time_ns : in_left < in_right;
    }
    std::span<Deed>& odd = left_is_odd ? left : right;
    (left_is_odd ? rest.left : rest.right).push_back(std::move(odd.front()));
    odd = odd.subspan(1);
  }
  return rest;
}

/// The same deed on both sides has only moved.
void pair_up(Lane rest, std::vector<Divergence>& found) {
  std::map<std::string, std::deque<Deed>> waiting;
  for (Deed& deed : rest.right) waiting[deed.what].push_back(std::move(deed));
  for (Deed& deed : rest.left) {
    std::deque<Deed>& alike = waiting[deed.what];
    found.push_back({std::move(deed)});
    if (alike.empty()) continue;
    found.back().right = std::move(alike.front());
    alike.pop_front();
  }
  for (auto& [what, alike] : waiting) {
    for (Deed& deed : alike) found.push_back({std::nullopt, std::move(deed)});
  }
}

}  // namespace

std::vector<Deed> read_deeds(const db::Connection& log, db::RunId run, const DeedFilter& filter) {
  db::Statement row(log, select_deeds);
  row.with(run, filter.last_seq, json_array(filter.kinds, db::name_of), Datum(filter.only_violations));
  std::vector<Deed> deeds;
  while (row.step()) {
    const auto kind = static_cast<Kind>(std::ranges::find(db::kind_names, row.text(3)) - db::kind_names.begin());
    deeds.push_back({kind, row.text(4), row.text(5), row.text(6), row.integer(0), row.integer(1), row.integer(2),
                     row.integer(7) != 0});
    if (kind != Kind::transition) continue;
    deeds.back().what = db::summary_of({.event = {.kind = kind,
                                                  .status = row.text(8),
                                                  .last_mode = row.text(9),
                                                  .previous_target = row.text(10),
                                                  .next_target = row.text(11)}});
  }
  return deeds;
}

const Deed& Divergence::deed() const {
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): one side is always there
  return !left || (right && right->time_ns < left->time_ns) ? *right : *left;
}

std::vector<Divergence> compare_deeds(std::vector<Deed> left, std::vector<Deed> right, Duration tolerance) {
  std::map<std::pair<Kind, std::string>, Lane> lanes;
  // Verdicts have no component, and their order follows that of the invariants in the file.
  const auto lane_of = [&](const Deed& deed) -> Lane& {
    return lanes[{deed.kind, deed.kind == Kind::verdict ? deed.what : deed.component}];
  };
  for (Deed& deed : left) lane_of(deed).left.push_back(std::move(deed));
  for (Deed& deed : right) lane_of(deed).right.push_back(std::move(deed));
  std::vector<Divergence> found;
  for (auto& [key, lane] : lanes) pair_up(without_agreement(std::move(lane), tolerance), found);
  std::ranges::stable_sort(found, {},
                           [](const Divergence& each) { return std::pair(each.deed().time_ns, each.deed().seq); });
  return found;
}

}  // namespace modebench::bench
