// Curves, polynomials, logarithms and labels of telemetry, and the choice among several.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/mib/telemetry.hpp"

namespace modebench::adapters::mib {
namespace {

Calibrator read_polynomial(const Row& row, Calibrator::Kind kind) {
  Calibrator polynomial{.kind = kind, .terms = {{row.number("POL1").as_real(), 0}}};
  for (int exponent = 1; exponent <= 4; ++exponent) {
    const std::string column = fmt::format("POL{}", exponent + 1);
    const double coefficient = row.has(column) ? row.number(column).as_real() : 0;
    if (coefficient != 0) polynomial.terms.emplace_back(coefficient, exponent);
  }
  return polynomial;
}

struct LabelledRange {
  const Row* row = nullptr;
  Value low;
  Value high;
  std::uint32_t label = 0;
};

/// Leads from raw values to the positions of labels, and between the ranges to NaN, which is no state.
Calibrator as_steps(const std::vector<LabelledRange>& ranges, std::uint32_t context) {
  Calibrator steps{.kind = Calibrator::Kind::spline, .context = context};
  for (const LabelledRange& range : ranges) {
    const double beyond = std::nextafter(range.high.as_real(), HUGE_VAL);
    steps.points.push_back({range.low.as_real(), static_cast<double>(range.label), true});
    steps.points.push_back({beyond, std::nan(""), true});
  }
  return steps;
}

}  // namespace

void Telemetry::add_calibrations(Variable& variable, const Row& row) {
  const bool is_status = row.letter("CATEG", "NST", 'N') == 'S';
  const Rows choices = tables_["cur"].sorted(variable.name, "POS");
  if (choices.empty() && !row.has("CURTX")) {
    if (is_status) tables_.warn(row.message("CURTX", "is empty though this is a status, so it has no labels"));
    return;
  }
  if (!is_plain_number(row)) {
    tables_.warn(row.message("a text, time or deduced parameter has no calibration; this one's is not used"));
    return;
  }
  if (!choices.empty() && row.has("CURTX"))
    tables_.warn(row.message("CURTX", "is used only where no row of cur.dat applies"));
  variable.shape = {.kind = is_status ? ValueShape::Kind::enumeration : ValueShape::Kind::real};
  variable.needs_calibrator = !row.has("CURTX");
  const auto take = [&](const Row& from, std::string_view column, std::uint32_t context) {
    if (is_status) {
      add_labels(variable, from, column, context);
      return;
    }
    variable.calibrators.push_back(numerical_calibration(from, column));
    variable.calibrators.back().context = context;
  };
  for (const Row* choice : choices) take(*choice, "SELECT", condition_of(*choice, "RLCHK"));
  if (row.has("CURTX")) take(row, "CURTX", none);
}

Calibrator Telemetry::numerical_calibration(const Row& from, std::string_view column) {
  const std::string_view name = from.name(column);
  const Row* const curve = tables_["caf"].find(name);
  const Row* const polynomial = tables_["mcf"].find(name);
  const Row* const logarithm = tables_["lgf"].find(name);
  const auto missing = std::ranges::count(Rows{curve, polynomial, logarithm}, nullptr);
  if (missing == 3) from.refuse(column, "is in none of caf.dat, mcf.dat and lgf.dat");
  if (missing < 2) from.refuse(column, "is in more than one of caf.dat, mcf.dat and lgf.dat");
  if (polynomial != nullptr) return read_polynomial(*polynomial, Calibrator::Kind::polynomial);
  if (logarithm != nullptr) return read_polynomial(*logarithm, Calibrator::Kind::logarithmic);
  Calibrator calibrator = read_curve(tables_, *curve, tables_["cap"], "XVALS", "YVALS");
  calibrator.extrapolate = curve->letter("INTER", "PF", 'F') == 'P';
  return calibrator;
}

void Telemetry::add_labels(Variable& variable, const Row& from, std::string_view column, std::uint32_t context) {
  const Row& set = tables_["txf"].follow(from, column);
  tables_.check_count(set, "NALIAS", tables_["txp"]);
  std::vector<LabelledRange> ranges;
  Labels labels(variable);
  for (const Row* row : tables_["txp"].all(set.text("NUMBR"))) {
    const Value low = row->number("FROM");
    ranges.push_back({row, low, row->has("TO") ? row->number("TO") : low, labels.position_of(row->name("ALTXT"))});
    if (std::is_gt(dictionary::compare(low, ranges.back().high))) row->refuse("TO", "is below TXP_FROM");
  }
  if (ranges.empty()) set.refuse("NUMBR", "has no rows in txp.dat");
  std::ranges::sort(ranges, {}, [](const LabelledRange& range) { return std::pair(range.low.as_real(), range.row); });
  const auto overlap = std::ranges::adjacent_find(ranges, [](const auto& left, const auto& right) {
    return std::is_gteq(dictionary::compare(left.high, right.low));
  });
  const auto is_whole = [](const LabelledRange& range) { return !range.low.is_real() && !range.high.is_real(); };

  if (context == none && variable.calibrators.empty() && !variable.layout.is_real() &&
      std::ranges::all_of(ranges, is_whole)) {
    if (overlap != ranges.end())
      tables_.warn((overlap + 1)->row->message("FROM", "lies in another range, whose label is used there"));
    for (const LabelledRange& range : ranges)
      variable.states.push_back({range.low.as_wide(), range.high.as_wide(), range.label});
    return;
  }
  if (overlap != ranges.end()) (overlap + 1)->row->refuse("FROM", "lies in another range");
  variable.calibrators.push_back(as_steps(ranges, context));
  for (auto label = static_cast<std::uint32_t>(variable.states.size()); label < variable.shape.labels.size(); ++label)
    variable.states.push_back({label, label, label});
}

}  // namespace modebench::adapters::mib
