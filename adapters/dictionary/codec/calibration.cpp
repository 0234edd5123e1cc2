#include "adapters/dictionary/codec/calibration.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "adapters/dictionary/codec/coding.hpp"

namespace modebench::adapters::dictionary {
namespace {

std::optional<double> along_spline(const Calibrator& spline, double raw) {
  const auto& points = spline.points;
  if (std::isnan(raw)) return raw;
  if (!spline.extrapolate && (raw < points.front().raw || raw > points.back().raw)) return std::nullopt;
  if (raw == points.back().raw) return points.back().value;
  const auto to = std::ranges::upper_bound(points.begin() + 1, points.end() - 1, raw, {}, &Calibrator::Point::raw);
  const Calibrator::Point& from = *(to - 1);
  if (from.flat || from.raw == to->raw) return raw >= to->raw ? to->value : from.value;
  return from.value + (raw - from.raw) * (to->value - from.value) / (to->raw - from.raw);
}

std::optional<double> back_along_spline(const Calibrator& spline, double value) {
  const auto& points = spline.points;
  const auto on = [&](std::size_t segment, double least, double most) -> std::optional<double> {
    const Calibrator::Point& from = points[segment];
    const Calibrator::Point& to = points[segment + 1];
    if (value == from.value) return from.raw;
    if (value == to.value) return to.raw;
    const double part = (value - from.value) / (to.value - from.value);
    if (!from.flat && std::isfinite(part) && part >= least && part <= most)
      return from.raw + part * (to.raw - from.raw);
    return std::nullopt;
  };
  for (std::size_t segment = 0; segment + 1 < points.size(); ++segment) {
    if (const auto raw = on(segment, 0, 1)) return raw;
  }
  if (!spline.extrapolate) return std::nullopt;
  const auto before = on(0, -HUGE_VAL, 0);
  return before ? before : on(points.size() - 2, 1, HUGE_VAL);
}

/// The loader has checked the depth of the stack.
std::optional<double> by_formula(const Calibrator& calibrator, double raw, const Readings& readings) {
  using Kind = Calibrator::Operation::Kind;
  std::array<double, Calibrator::most_stack> stack{};
  std::size_t size = 0;
  const auto push = [&](double number) { stack[size++] = number; };
  for (const Calibrator::Operation& operation : calibrator.formula) {
    switch (operation.kind) {
      case Kind::number: push(operation.number); break;
      case Kind::self: push(raw); break;
      case Kind::operand: {
        const Value value = readings.get(operation.operand);
        if (!value.known() || value.kind() == Value::Kind::text) return std::nullopt;
        push(value.as_real());
        break;
      }
      case Kind::unary: stack[size - 1] = operation.function(stack[size - 1], 0); break;
      case Kind::binary:
        --size;
        stack[size - 1] = operation.function(stack[size - 1], stack[size]);
        break;
      case Kind::swap: std::swap(stack[size - 1], stack[size - 2]); break;
      case Kind::drop: --size; break;
      case Kind::duplicate: push(stack[size - 1]); break;
      case Kind::over: push(stack[size - 2]); break;
    }
  }
  return stack[0];
}

template <typename Miss>
std::optional<double> bisect(double near, double far, const Miss& miss) {
  const double at_near = miss(near);
  const double at_far = miss(far);
  if (at_near == 0) return near;
  if (at_far == 0) return far;
  if (std::isnan(at_near) || std::isnan(at_far) || (at_near < 0) == (at_far < 0)) return std::nullopt;
  for (int round = 0; round < 100; ++round) {
    const double middle = near / 2 + far / 2;
    ((miss(middle) < 0) == (at_near < 0) ? near : far) = middle;
  }
  // The sign changes at a pole or a step too.
  const double spread = std::min(std::abs(at_near), std::abs(at_far));
  const double best = std::abs(miss(near)) <= std::abs(miss(far)) ? near : far;
  return std::abs(miss(best)) <= std::max(1e-6 * spread, 1e-9) ? std::optional(best) : std::nullopt;
}

/// Looks outwards from zero, in steps that grow by a few percent, for a place where the curve crosses the value.
template <typename Miss>
std::optional<double> search_outwards(double limit, double first, const Miss& miss) {
  double near = 0;
  while (std::abs(near) < std::abs(limit)) {
    const double far =
        std::copysign(std::min(std::abs(limit), std::max(std::abs(near) * 1.04, std::abs(near) + first)), limit);
    if (const auto raw = bisect(near, far, miss)) return raw;
    near = far;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> calibrate(const Calibrator& calibrator, double raw, const Readings& readings) {
  if (calibrator.kind == Calibrator::Kind::spline) return along_spline(calibrator, raw);
  if (calibrator.kind == Calibrator::Kind::formula) return by_formula(calibrator, raw, readings);
  const bool is_logarithmic = calibrator.kind == Calibrator::Kind::logarithmic;
  if (is_logarithmic && raw <= 0) return std::nullopt;
  if (is_logarithmic) raw = std::log(raw);
  double sum = 0;
  for (const auto& [coefficient, exponent] : calibrator.terms) {
    if (exponent == 0) {
      sum += coefficient;
    } else {
      sum += coefficient * (exponent == 1 ? raw : std::pow(raw, exponent));
    }
  }
  return is_logarithmic ? 1 / sum : sum;
}

std::optional<double> uncalibrate(const Calibrator& calibrator, const Layout& layout, double value,
                                  const Readings& readings) {
  if (calibrator.kind == Calibrator::Kind::spline) return back_along_spline(calibrator, value);
  const auto is_linear = [](const auto& term) { return term.first == 0 || term.second == 0 || term.second == 1; };
  if (calibrator.kind == Calibrator::Kind::polynomial && std::ranges::all_of(calibrator.terms, is_linear)) {
    double slope = 0;
    double intercept = 0;
    for (const auto& [coefficient, exponent] : calibrator.terms) (exponent == 0 ? intercept : slope) += coefficient;
    if (slope == 0) return value == intercept ? std::optional(0.0) : std::nullopt;
    const double raw = (value - intercept) / slope;
    return std::isfinite(raw) == std::isfinite(value) ? std::optional(raw) : std::nullopt;
  }
  const auto miss = [&](double raw) { return calibrate(calibrator, raw, readings).value_or(std::nan("")) - value; };
  const bool whole = !layout.is_real() && !layout.is_text();
  const double high = whole ? static_cast<double>(raw_limits(layout).second) : 1e38;
  const double low = whole ? static_cast<double>(raw_limits(layout).first) : -1e38;
  const auto raw = search_outwards(high, whole ? 1 : 1e-12, miss);
  return raw ? raw : search_outwards(low, whole ? 1 : 1e-12, miss);
}

}  // namespace modebench::adapters::dictionary
