#include "server/verify/step/openness.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace modebench::verify {
namespace {

using model::Op;

/// The upper half of a name, and of a pair of regions in a stored state.
constexpr std::uint64_t name_tag = 0x7FE5'A5A5;
constexpr std::uint64_t regions_tag = 0x7FE5'A5A6;
constexpr std::uint32_t first_in_mail = 0x8000'0000;
constexpr double endless = std::numeric_limits<double>::infinity();

Value tagged(std::uint64_t tag, std::uint32_t rest) { return Value::real(std::bit_cast<double>(tag << 32U | rest)); }
bool has_tag(Value value, std::uint64_t tag) {
  return value.is_real() && static_cast<std::uint64_t>(value.as_integer()) >> 32U == tag;
}
double just_below(double number) { return std::nextafter(number, -endless); }
double just_above(double number) { return std::nextafter(number, endless); }

}  // namespace

bool is_open(Value value) { return has_tag(value, name_tag) || has_tag(value, regions_tag); }
Value open_in_mail(std::uint32_t position) { return tagged(name_tag, first_in_mail + position); }

Value Openness::fresh(Bounds bounds) {
  const Bounds widest;
  const Value name = tagged(name_tag, names_++);
  bounds_.emplace_back(name, Bounds{std::max(bounds.low, widest.low), std::min(bounds.high, widest.high)});
  return name;
}

Openness::Bounds& Openness::bounds(Value open) {
  const auto found = std::ranges::find(bounds_, open, &std::pair<Value, Bounds>::first);
  return found != bounds_.end() ? found->second : bounds_.emplace_back(open, Bounds{}).second;
}

/// Region 2i is cut i, and region 2i + 1 lies between that and the next.
std::uint32_t Openness::region(double number) const {
  const auto cut = std::ranges::lower_bound(plan_->cuts, number);
  return 2 * static_cast<std::uint32_t>(cut - plan_->cuts.begin()) - (*cut == number ? 0 : 1);
}

void Openness::open() {
  bounds_.clear();
  answers_.clear();
  running_.clear();
  names_ = 0;
  for (const SlotId slot : part_->reals) {
    Value& value = (*values_)[slot];
    if (!has_tag(value, regions_tag)) continue;
    const auto low = static_cast<std::uint32_t>(value.as_integer()) >> 16U;
    const auto high = static_cast<std::uint32_t>(value.as_integer()) & 0xFFFFU;
    const std::vector<double>& cuts = plan_->cuts;
    value = fresh({low % 2 == 0 ? cuts[low / 2] : just_above(cuts[low / 2]),
                   high % 2 == 0 ? cuts[high / 2] : just_below(cuts[high / 2 + 1])});
  }
}

void Openness::close() {
  for (const auto& [slot, allowed] : plan_->open_counts) {
    if ((*values_)[slot].as_integer() <= allowed) (*values_)[slot] = Value::integer(0);
  }
  for (const SlotId slot : part_->reals) {
    Value& value = (*values_)[slot];
    if (!value.is_real() || !std::isfinite(value.as_real())) continue;
    const Bounds known = is_open(value) ? bounds(value) : Bounds{value.as_real(), value.as_real()};
    const std::uint32_t low = region(known.low);
    const std::uint32_t high = region(known.high);
    value = low == high && low % 2 == 0 ? Value::real(known.low) : tagged(regions_tag, low << 16U | high);
  }
}

std::optional<Value> Openness::compute(Op op, Value left, Value right) {
  if (!plan_->has_free_reals()) return std::nullopt;
  if (op == Op::random) {
    if (is_open(left) || is_open(right)) return fresh();
    return fresh({std::min(left.as_real(), right.as_real()), std::max(left.as_real(), right.as_real())});
  }
  if (!is_open(left) && !is_open(right)) return std::nullopt;
  for (const Answer& each : answers_) {
    if (each.op == op && each.left == left && each.right == right) return each.result;
  }
  const Value result = answer(op, left, right);
  answers_.push_back({op, left, right, result});
  return result;
}

Value Openness::answer(Op op, Value left, Value right) {
  const Value other = is_open(left) ? right : left;
  const bool compares = op == Op::equal || op == Op::less || op == Op::less_equal;
  if (other.is_real() && std::isnan(other.as_real())) return compares ? Value{} : other;
  if (compares) return compare(op, left, right);
  switch (op) {
    case Op::to_real: return left;
    // NOLINTNEXTLINE(readability-suspicious-call-argument): of two equals it gives the left, as a run does
    case Op::minimum: return compare(Op::less, right, left).is_true() ? right : left;
    case Op::maximum: return compare(Op::less, left, right).is_true() ? right : left;
    case Op::absolute: return bounds(left).low >= 0 ? left : fresh({.low = 0});
    case Op::square_root: return lies_within(left, {.low = 0}) ? fresh({.low = 0}) : Value::real(std::nan(""));
    case Op::floor:
    case Op::round:
      return guess(
          Value::integer(std::llround(std::clamp(std::clamp(0.0, bounds(left).low, bounds(left).high), -1e18, 1e18))));
    default: return other.is_real() && std::isinf(other.as_real()) ? guess(other) : fresh();
  }
}

Value Openness::guess(Value result) {
  shared_->has_guessed = true;
  return result;
}

Value Openness::compare(Op op, Value left, Value right) {
  if (is_open(left) && is_open(right)) {
    if (left == right) return Value::boolean(op != Op::less);
    // One pick orders the two for every comparison, whichever way round it is written.
    const bool is_swapped = left.as_integer() > right.as_integer();
    if (is_swapped) std::swap(left, right);
    auto found = std::ranges::find_if(answers_, [&](const Answer& each) {
      return each.op == Op::select && each.left == left && each.right == right;
    });
    if (found == answers_.end()) {
      const auto order = static_cast<std::int64_t>(choices_->pick(3)) - 1;
      found = answers_.insert(found, {Op::select, left, right, Value::integer(order)});
    }
    const std::int64_t order = found->result.as_integer() * (is_swapped ? -1 : 1);
    return Value::boolean(op == Op::equal ? order == 0 : order < (op == Op::less ? 0 : 1));
  }
  const Value open = is_open(left) ? left : right;
  const double limit = (is_open(left) ? right : left).as_real();
  if (op == Op::equal) return Value::boolean(lies_within(open, {limit, limit}));
  if (is_open(left)) return Value::boolean(lies_within(open, {.high = op == Op::less ? just_below(limit) : limit}));
  return Value::boolean(lies_within(open, {.low = op == Op::less ? just_above(limit) : limit}));
}

bool Openness::lies_within(Value open, Bounds wanted) {
  Bounds& known = bounds(open);
  const Bounds both{std::max(known.low, wanted.low), std::min(known.high, wanted.high)};
  if (both.low > both.high) return false;
  const bool may_be_below = known.low < both.low;
  const bool may_be_above = known.high > both.high;
  if ((!may_be_below && !may_be_above) || choices_->pick(2) == 0) {
    known = both;
    return true;
  }
  if (!may_be_below) known.low = just_above(both.high);
  if (!may_be_above) known.high = just_below(both.low);
  return false;
}

bool Openness::expires(const model::Node& held) {
  Value& counter = (*values_)[held.slot];
  if (!plan_->has_open_timers || counter.as_integer() < plan_->scope.counted) return false;
  if (std::ranges::find(running_, held.slot) != running_.end()) return false;
  if (choices_->pick(2) == 0) {
    running_.push_back(held.slot);
    return false;
  }
  counter = held.value;
  return true;
}

bool Openness::is_spent(SlotId count) {
  return std::ranges::count(plan_->open_counts, count, &std::pair<SlotId, std::int64_t>::first) > 0 &&
         choices_->pick(2) == 1;
}

std::optional<engine::Abstraction::Verdict> Openness::judge(const model::Component& fms) {
  using model::FmsStatus;
  const std::optional<LooseFms>& loose = plan_->by_status[fms.id];
  if (!loose) return std::nullopt;
  for (const LooseFms::Signal& signal : loose->signals) {
    const auto count = static_cast<std::uint64_t>(signal.type.high - signal.type.low) + 1;
    const std::uint64_t index = choices_->pick(count + (signal.may_be_none ? 1 : 0));
    (*values_)[signal.slot] = index == count ? Value{} : Value::wide(signal.type.low + index);
  }
  const bool is_frozen =
      (*values_)[fms.get<model::Fms>().mode].as_integer() == static_cast<int>(model::FmsMode::freeze);
  constexpr std::array statuses{FmsStatus::ok, FmsStatus::confirmed, FmsStatus::suspected};
  const std::uint64_t ways = loose->shows_suspicion ? 3 : 2;
  return Verdict{statuses.at(choices_->pick(is_frozen || loose->is_trusted ? 1 : ways)),
                 fresh({loose->low, loose->high})};
}

}  // namespace modebench::verify
