#include "server/verify/plan/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "server/verify/plan/stages.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

using model::Op;
using model::Reals;
using model::Timing;

/// Timers are ticked through unasked while they can stand in at most this many ways together.
constexpr double most_timer_states = 1 << 21;
/// A stored real has 16 bits for each end of its interval.
constexpr std::size_t most_cuts = 32'000;

bool draws_at_random(const model::Model& model) {
  return std::ranges::count(model.code, Op::random, &model::Node::op) > 0;
}

/// Whether some arithmetic reads a real variable, which may then take ever new values.
bool computes_reals(const model::Model& model, const Flow& flow) {
  std::vector<bool> is_real(model.initial.size());
  for (const model::Signal& signal : model.signals) {
    const model::Node& node = model.code[signal.value];
    if (node.op == Op::load && signal.type.is(model::Type::Kind::real)) is_real[node.slot] = signal.owner != no_id;
  }
  std::vector<bool> reads_real(model.code.size());
  for (model::NodeId id = 0; id < model.code.size(); ++id) {
    const model::Node& node = model.code[id];
    const auto [first, count] = slots_of(node);
    const auto is_such = [&](model::NodeId operand) { return operand != no_id && reads_real[operand]; };
    reads_real[id] = (count > 0 && is_real[first]) || is_such(node.b) || is_such(node.c) ||
                     (node.op != Op::select && is_such(node.a));
    const bool computes =
        node.op == Op::add || node.op == Op::subtract || node.op == Op::multiply || node.op == Op::divide;
    if (computes && reads_real[id] && flow.uses(id)) return true;
  }
  return false;
}

Plan blank_plan(const model::Model& model, const model::CheckScope& scope, const Flow& flow) {
  Plan plan{.model = &model, .scope = scope, .initial = model.initial, .memories = flow.property_memories()};
  plan.is_read = flow.read_slots();
  plan.by_status.resize(model.components.size());
  plan.repeats_always.resize(model.components.size());
  if (scope.most_faults == 0) plan.scope.faults.clear();
  if (scope.timing == Timing::automatic) plan.scope.timing = Timing::exact;
  return plan;
}

bool are_long(const std::vector<Timer>& timers) {
  double states = 1;
  for (const Timer& timer : timers) states *= static_cast<double>(timer.length) + 1;
  return states > most_timer_states;
}

void refuse_terminals(const model::Model& model) {
  for (const model::Component& each : model.components) {
    const auto* unit = each.as<model::Unit>();
    if (unit == nullptr || unit->terminal == nullptr) continue;
    throw Error(Failure::invalid, "NOT_CHECKABLE",
                fmt::format("{}: {} is a PUS terminal, whose pools hold packets that the checker does not model, so "
                            "this bench cannot be checked; test it with campaigns",
                            each.where.text(), each.name));
  }
}

LooseFms loosen(const Plan& plan, const model::Fms& fms) {
  using model::Type;
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const bool is_watched = plan.is_read[fms.status] || plan.is_read[fms.mode] || plan.is_read[fms.output];
  LooseFms loose{false, is_watched && fms.up < fms.confirm_at && fms.max_cycles > 1, infinity, -infinity};
  const auto add = [&](SlotId slot, const Type& type, bool may_be_none) {
    if (plan.is_read[slot]) loose.signals.push_back({slot, type, may_be_none});
  };
  add(fms.count, Type::range(0, fms.confirm_at + fms.up), false);
  add(fms.cycles, Type::range(0, fms.max_cycles), false);
  for (std::uint32_t index = 0; index < fms.channels.size(); ++index) {
    add(fms.channels[index].healthy, Type::boolean(), false);
    add(fms.channels[index].failed_test, fms.failed_test_type, true);
    const auto bound = std::ranges::find_if(fms.tests, [&](const model::FmsTest& test) {
      return test.channel == index && test.top_level && test.kind == model::FmsTest::Kind::magnitude;
    });
    loose.low = std::min(loose.low, bound == fms.tests.end() ? -infinity : bound->low);
    loose.high = std::max(loose.high, bound == fms.tests.end() ? infinity : bound->high);
  }
  return loose;
}

void open_timers(Plan& plan, std::vector<Timer>& timers) {
  const std::int64_t counted = plan.scope.counted;
  const bool is_untimed = plan.scope.timing == Timing::untimed;
  for (Timer& timer : timers) {
    const bool is_timeout = timer.silence_of != no_id;
    // No unit can be heard in the first cycle.
    timer.counted = std::max<std::int64_t>(counted, is_timeout ? 2 : 1);
    timer.is_open =
        timer.is_open && timer.length > timer.counted && (is_untimed || (is_timeout && !plan.scope.counts_timeouts));
    if (timer.is_open) (is_untimed ? plan.has_open_timers : plan.has_open_timeouts) = true;
  }
  if (plan.has_open_timeouts) {
    plan.abstractions.emplace_back("the timeout of a silent unit may run out whenever a fault could begin, or never");
    plan.wider = "the timeouts are not counted";
  }
  if (plan.has_open_timers) {
    plan.abstractions.push_back(fmt::format("a running timer of more than {} may expire in any cycle",
                                            format_duration(plan.model->cycle * counted)));
    plan.wider = "the timers are not counted";
  }
  if (plan.is_timed()) {
    plan.abstractions.emplace_back(
        "timers take their nominal time; inputs, commands and faults come only in a cycle in which something "
        "changes, in the one after it, and when all is at rest");
  }
}

void open_retries(Plan& plan) {
  const auto open = [&](SlotId count, std::int64_t allowed) {
    if (count != no_id && allowed > 0 && !plan.is_read[count]) plan.open_counts.emplace_back(count, allowed);
  };
  for (const model::Component& each : plan.model->components) {
    if (each.parent != no_id) open(each.retries.failures, each.retries.allowed);
    if (const auto* manager = each.as<model::Manager>()) open(manager->setbacks, manager->retries);
  }
  if (plan.open_counts.empty()) return;
  plan.abstractions.emplace_back("the retries of a unit, an FMS or a manager may run out at any failure, or never");
  plan.wider = "the retries are not counted";
}

void note_links(Plan& plan) {
  std::vector<std::string> polled;
  std::vector<std::string> converted;
  for (const model::Component& each : plan.model->components) {
    const auto* unit = each.as<model::Unit>();
    if (unit == nullptr || unit->emulation == no_id) continue;
    if (!unit->speech.polls.empty()) polled.push_back(each.name);
    if (!unit->speech.polls.empty() && unit->timeout > 0 && unit->speech.poll_period >= unit->timeout)
      plan.narrower = each.name + " can time out between two polls, and that is not tried";
    if (unit->speech.dictionary != no_id) converted.push_back(each.name);
  }
  if (!polled.empty())
    plan.abstractions.push_back("polls are answered in every cycle, and no command waits for one: " + join(polled));
  if (!converted.empty())
    plan.abstractions.push_back("values cross the link as they are, without the dictionary's encoding: " +
                                join(converted));
}

bool can_decide(const Plan& plan, const model::Property& property) {
  if (property.kind == model::Property::Kind::reachable) return plan.wider.empty() && plan.narrower.empty();
  return property.kind == model::Property::Kind::always || !plan.has_open_timers;
}

}  // namespace

void plan_free_reals(Plan& plan, const Flow& flow) {
  const model::Model& model = *plan.model;
  constexpr double infinity = std::numeric_limits<double>::infinity();
  plan.cuts = {-infinity, 0, infinity};
  for (const Value cut : flow.all_cuts()) plan.cuts.push_back(cut.as_real());
  // So that a real which only takes the file's constants stays exact.
  for (const model::Node& node : model.code) {
    if (node.op == Op::constant && node.value.is_real()) plan.cuts.push_back(node.value.as_real());
  }
  for (SlotId slot = 0; slot < model.initial.size(); ++slot) {
    if (model.initial[slot].is_real()) plan.cuts.push_back(model.initial[slot].as_real());
  }
  std::erase_if(plan.cuts, [](double cut) { return std::isnan(cut); });
  std::ranges::sort(plan.cuts);
  plan.cuts.erase(std::ranges::unique(plan.cuts).begin(), plan.cuts.end());
  if (plan.cuts.size() > most_cuts) {
    throw Error(Failure::invalid, "NOT_CHECKABLE",
                fmt::format("reals can be free only in a bench with at most {} different numbers", most_cuts));
  }
  plan.abstractions.emplace_back(
      "a real that is computed or comes from outside is some finite number that fits its field, so no overflow is "
      "found, and conditions on it are free choices");
  plan.wider = "conditions on reals are free";

  const auto is_open = [&](const model::FmsChannel& channel) {
    const model::Sensor& sensor = model.sensors[channel.sensor];
    const auto source = std::ranges::find(plan.sources, channel.sensor, &Source::sensor);
    if (sensor.source == model::Sensor::Source::input) return source != plan.sources.end() && source->domain.has_open;
    return sensor.type.is(model::Type::Kind::real);
  };
  std::vector<std::string> names;
  std::vector<std::string> trusted;
  for (const model::Component& each : model.components) {
    const auto* fms = each.as<model::Fms>();
    if (fms == nullptr || std::ranges::none_of(fms->channels, is_open)) continue;
    LooseFms& loose = plan.by_status[each.id].emplace(loosen(plan, *fms));
    loose.is_trusted = std::ranges::count(plan.scope.trusted, each.id) > 0;
    (loose.is_trusted ? trusted : names).push_back(each.name);
  }
  if (!trusted.empty()) plan.abstractions.push_back("an FMS of reals is taken to stay OK: " + join(trusted));
  if (!names.empty())
    plan.abstractions.push_back("an FMS of reals may take any status, and its tests are not run: " + join(names));
}

Plan make_plan(const model::Model& model, const model::CheckScope& scope, bool keeps_periods) {
  refuse_terminals(model);
  const Flow flow(model, scope);
  Plan plan = blank_plan(model, scope, flow);
  const bool samples_reals = plan_stimuli(plan, flow);
  if (scope.reals == Reals::automatic && (samples_reals || draws_at_random(model))) {
    model::CheckScope freed = scope;
    freed.reals = Reals::free;
    return make_plan(model, freed, keeps_periods);
  }
  if (plan.has_free_reals()) {
    plan_free_reals(plan, flow);
  } else {
    plan.might_free_reals = scope.reals == Reals::automatic && computes_reals(model, flow);
    plan.scope.reals = Reals::exact;
    if (draws_at_random(model)) plan.narrower = "random() gives only the middle of its range";
  }

  std::vector<Timer> timers = find_timers(plan, flow);
  plan.has_long_timers = are_long(timers);
  open_timers(plan, timers);
  if (plan.is_timed() && !keeps_periods) plan_repeats(plan);
  if (!scope.counts_retries) open_retries(plan);
  note_links(plan);

  model::CheckScope decidable = scope;
  std::erase_if(decidable.properties,
                [&](std::uint32_t id) { return !can_decide(plan, model.checking->properties[id]); });
  if (decidable.properties != scope.properties) return make_plan(model, decidable, keeps_periods);
  plan_parts(plan, timers);
  return plan;
}

std::string name_of_fault(const model::Model& model, model::FaultId id) {
  return model.components[model.faults[id].target].name + "." + model.faults[id].name;
}

}  // namespace modebench::verify
