// Which slots are the state of which part, and how they are packed.
//
// A slot that nothing here knows is kept whole by every part, so a new one in the engine costs room and loses nothing.

#include <algorithm>
#include <set>

#include "server/model/language/evaluate.hpp"
#include "server/verify/plan/stages.hpp"

namespace modebench::verify {
namespace {

using model::Component;
using model::Memory;
using model::Op;
using model::Type;

class Partition {
 public:
  explicit Partition(Plan& plan) : plan_(&plan), model_(plan.model) {}

  void plan(const std::vector<Timer>& timers) {
    make_parts();
    slots_.resize(plan_->initial.size());
    for (const model::Signal& signal : model_->signals) add_signal(signal);
    for (const Component& each : model_->components) add_component(each);
    for (const Memory& memory : model_->memories) add_memory(memory, home_of(memory));
    add_scope();
    for (std::uint32_t index = 0; index < plan_->parts.size(); ++index) fill(index, timers);
  }

 private:
  struct Slot {
    enum class Holds : std::uint8_t { number, real, nothing };

    std::uint32_t part = no_id;
    Holds holds = Holds::number;  ///< `nothing` that lasts from one step to the next
    Field field;
  };
  using Holds = Slot::Holds;

  void make_parts() {
    const std::size_t count = model_->components.size();
    plan_->parts.push_back({.present = std::vector<bool>(count)});
    plan_->part_of.resize(count);
    for (const Component& each : model_->components) {
      const ComponentId unit = each.aboard;
      auto part = std::ranges::find(plan_->parts, unit, &Part::unit);
      if (part == plan_->parts.end()) part = plan_->parts.insert(part, {unit, std::vector<bool>(count)});
      part->present[each.id] = true;
      plan_->part_of[each.id] = static_cast<std::uint32_t>(part - plan_->parts.begin());
    }
  }

  void keep(SlotId slot, std::uint32_t part, Wide low, Wide high) {
    if (slot == no_id) return;
    const bool is_narrow = high - low < INT32_MAX && high <= INT64_MAX;
    slots_[slot] = {part};
    if (is_narrow)
      slots_[slot].field = {slot, Field::Kind::ranged, static_cast<std::int64_t>(low),
                            static_cast<std::uint32_t>(high - low + 1)};
  }
  void keep(SlotId slot, std::uint32_t part, const Type& type) {
    if (slot == no_id) return;
    if (type.is_text()) {
      slots_[slot] = {part, Holds::number, {slot, Field::Kind::text}};
      drop(slot + 1);
    } else if (type.is(Type::Kind::real)) {
      slots_[slot] = {part, plan_->has_free_reals() ? Holds::real : Holds::number};
    } else {
      keep(slot, part, type.low, type.high);
    }
  }
  void drop(SlotId slot) {
    if (slot != no_id) slots_[slot].holds = Holds::nothing;
  }
  void drop_unread(SlotId slot) {
    if (slot != no_id && !plan_->is_read[slot]) drop(slot);
  }

  void add_signal(const model::Signal& signal) {
    const model::Node& node = model_->code[signal.value];
    if (!is_stored(*model_, signal)) return;
    keep(node.slot, plan_->part(signal.owner), signal.type);
    if (signal.raw) drop(node.slot);
  }

  void add_component(const Component& component) {
    const std::uint32_t part = plan_->part(component.id);
    const model::Errors& errors = component.errors;
    for (const SlotId slot : {errors.pending, errors.passed, errors.holding})
      keep(slot, part, 0, (Wide{1} << errors.names.size()) - 1);
    drop_unread(errors.first);
    const auto is_failures = [&](const auto& open) { return open.first == component.retries.failures; };
    if (std::ranges::any_of(plan_->open_counts, is_failures)) drop(component.retries.failures);
    if (const auto* manager = component.as<model::Manager>()) {
      keep(manager->timer, part, 0, std::ranges::max(manager->modes, {}, &model::Mode::deadline).deadline);
    } else if (const auto* fms = component.as<model::Fms>()) {
      add_fms(component, *fms, part);
    } else if (const auto* unit = component.as<model::Unit>()) {
      add_unit(component, *unit);
    } else if (plan_->is_lean()) {
      const auto& machine = component.get<model::Machine>();
      for (const auto* events : {&machine.events, &machine.commands}) {
        for (const model::Event& event : *events) drop_unread_targets(event);
      }
    }
  }

  void drop_unread_targets(const model::Event& event) {
    for (const model::Assignment& each : event.effects.assignments) {
      for (SlotId offset = 0; offset < (each.index.present() ? each.size : 1); ++offset)
        drop_unread(each.slot + offset);
    }
  }

  void add_unit(const Component& device, const model::Unit& unit) {
    keep(unit.silence, 0, 0, unit.timeout);
    if (!unit.modes.empty()) {
      keep(unit.goal, 0, unit.mode_type);
      keep(unit.timer, 0, 0, std::ranges::max(unit.modes, {}, &model::UnitMode::deadline).deadline);
      const auto awaited = [](const model::UnitMode& mode) { return mode.awaited.size(); };
      keep(unit.stale, 0, 0, (Wide{2} << awaited(std::ranges::max(unit.modes, {}, awaited))) - 1);
      if (slots_[unit.stale].field.kind == Field::Kind::ranged) slots_[unit.stale].field.kind = Field::Kind::set;
    }
    if (unit.emulation == no_id) return;
    const std::uint32_t aboard = plan_->part(unit.emulation);
    const bool is_always_due = unit.reporting.period == 1 || plan_->repeats_always[device.id];
    keep(unit.reporting.countdown, aboard, 0, unit.reporting.period - 1);
    if (is_always_due) drop(unit.reporting.countdown);
    for (const model::TelemetryField& field : unit.telemetry) {
      const model::Sensor& sensor = model_->sensors[field.sensor];
      keep(field.last_sent, aboard, sensor.type);
      if (is_always_due) drop(field.last_sent);
      if (!plan_->is_lean()) continue;
      drop_unread(sensor.slot);
      const bool comes_anew = is_always_due && !unit.reporting.when.present() && field.emulated.present();
      if (comes_anew) drop(sensor.slot);
    }
  }

  void add_fms(const Component& component, const model::Fms& fms, std::uint32_t part) {
    using Kind = model::FmsTest::Kind;
    const bool by_status = plan_->by_status[component.id].has_value();
    for (const model::FmsChannel& channel : fms.channels) {
      keep(channel.dropped, part, Type::boolean());
      keep(channel.previous, part, model_->sensors[channel.sensor].type);
      // Its own tests need the very number.
      if (slots_[channel.previous].holds == Holds::real) slots_[channel.previous].holds = Holds::number;
      if (channel.source.present()) drop_unread(model_->sensors[channel.sensor].slot);
      drop_unread(channel.healthy);
      drop_unread(channel.failed_test);
      const bool has_rate = std::ranges::count(fms.tests, Kind::rate, &model::FmsTest::kind) > 0;
      if (by_status || (!has_rate && !plan_->is_read[channel.previous])) drop(channel.previous);
    }
    for (const model::FmsTest& test : fms.tests) {
      keep(test.passed, part, Type::boolean());
      drop_unread(test.passed);
      keep(test.counter, part, 0, test.cycles);
      if (test.reference != no_id) slots_[test.reference] = {part};
    }
    drop_unread(fms.output);
    if (plan_->is_lean() && rewrites_output_first(component, fms)) drop(fms.output);
  }

  /// Whether each cycle gives the FMS a new output before anything reads it.
  [[nodiscard]] bool rewrites_output_first(const Component& component, const model::Fms& fms) const {
    if (fms.up < fms.confirm_at && fms.max_cycles > 1) return false;
    std::vector<bool> early(model_->code.size());
    for (const ComponentId id : model_->order) {
      if (plan_->part(id) == plan_->part(component.id) && !mark_turn(*plan_, model_->components[id], early))
        return false;
      if (id == component.id) break;
    }
    for (model::NodeId id = 0; id < early.size(); ++id) {
      if (early[id] && model_->code[id].op == Op::load && model_->code[id].slot == fms.output) return false;
    }
    return true;
  }

  /// The part of whatever it reads, or else of all that reads it; none if there is no such part.
  [[nodiscard]] std::uint32_t home_of(const Memory& memory) const {
    std::vector<bool> operands(memory.source + 1);
    mark_operands(model_->code, memory.source, operands);
    for (model::NodeId id = 0; id < operands.size(); ++id) {
      const auto [first, count] = slots_of(model_->code[id]);
      if (operands[id] && count > 0 && slots_[first].part != no_id) return slots_[first].part;
    }
    std::set<std::uint32_t> readers;
    for (const model::Use& use : model_->checking->uses) {
      if (!reaches(use.root, memory.slot)) continue;
      readers.insert(use.emulation.empty() ? 0 : plan_->part(model_->component(use.emulation).id));
    }
    return readers.size() == 1 ? *readers.begin() : no_id;
  }

  [[nodiscard]] bool reaches(model::NodeId id, SlotId slot) const {
    if (id == no_id) return false;
    const model::Node& node = model_->code[id];
    if (node.op != Op::argument && node.slot == slot) return true;
    const auto memory = node.op == Op::argument || node.slot == no_id
                            ? model_->memories.end()
                            : std::ranges::find(model_->memories, node.slot, &Memory::slot);
    return reaches(node.a, slot) || reaches(node.b, slot) || reaches(node.c, slot) ||
           (memory != model_->memories.end() && reaches(memory->source, slot));
  }

  void add_memory(const Memory& memory, std::uint32_t part) {
    slots_[memory.slot] = {part};
    if (memory.kind == Memory::Kind::held) keep(memory.slot, part, 0, memory.limit);
    if (memory.kind != Memory::Kind::old) return;
    keep(memory.slot + 1, part, 0, static_cast<int>(model::Trap::Kind::overflow));
    const model::Node& source = model_->code[memory.source];
    if (source.op == Op::load && slots_[source.slot].field.kind == Field::Kind::ranged) {
      slots_[memory.slot].field = slots_[source.slot].field;
    } else if (plan_->has_free_reals()) {
      slots_[memory.slot].holds = Holds::real;
    }
  }

  void add_scope() {
    const model::Checking& checking = *model_->checking;
    for (const Memory& memory : checking.memories) {
      drop(memory.slot);
      if (memory.kind == Memory::Kind::old) drop(memory.slot + 1);
    }
    for (const Memory& memory : plan_->memories) add_memory(memory, 0);
    for (const model::Property& property : checking.properties) drop(property.waiting);
    for (const std::uint32_t id : plan_->scope.properties)
      keep(checking.properties[id].waiting, 0, 0, checking.properties[id].cycles);
    for (const model::Fault& fault : model_->faults) drop(fault.active);
    for (const model::FaultId id : plan_->scope.faults) {
      slots_[model_->faults[id].active].holds = Holds::number;
      plan_->parts[slots_[model_->faults[id].active].part].faults.push_back(id);
    }
    for (const Action& action : plan_->actions) keep(action.quota.used, 0, 0, action.quota.limit);
    for (const Source& source : plan_->sources) keep(source.quota.used, 0, 0, source.quota.limit);
    for (model::SensorId id = 0; id < model_->sensors.size(); ++id) {
      const auto source = std::ranges::find(plan_->sources, id, &Source::sensor);
      Slot& slot = slots_[model_->sensors[id].slot];
      const bool is_listed = source == plan_->sources.end() || !source->domain.has_open;
      if (model_->sensors[id].source == model::Sensor::Source::input && slot.holds == Holds::real && is_listed)
        slot.holds = Holds::number;
    }
    for (model::InvariantId id = 0; id < model_->invariants.size(); ++id) {
      const model::Invariant& invariant = model_->invariants[id];
      if (!invariant.of_manager || !invariant.condition.present()) continue;
      const std::uint32_t part = plan_->part(invariant.owner);
      plan_->parts[part].doubts.emplace_back(id, add_counter(part, 1));
    }
    for (std::uint32_t part = 0; part < plan_->parts.size(); ++part) {
      if (!plan_->parts[part].faults.empty() && plan_->scope.most_faults != model::any_number_of)
        plan_->parts[part].faults_begun = add_counter(part, plan_->scope.most_faults);
    }
    const auto goals = std::ranges::count_if(plan_->scope.properties, [&](std::uint32_t id) {
      return checking.properties[id].kind == model::Property::Kind::reachable;
    });
    if (goals > 0 || checking.at_rest.present()) plan_->goals = add_counter(0, (Wide{2} << goals) - 1);
  }

  SlotId add_counter(std::uint32_t part, Wide high) {
    const SlotId slot = plan_->initial.add(Value::integer(0));
    slots_.emplace_back();
    keep(slot, part, 0, high);
    return slot;
  }

  void fill(std::uint32_t index, const std::vector<Timer>& timers) {
    Part& part = plan_->parts[index];
    const auto has = [&](SlotId id) { return slots_[id].part == index || slots_[id].part == no_id; };
    for (SlotId id = 0; id < slots_.size(); ++id) {
      const Slot& slot = slots_[id];
      if (slot.holds == Holds::nothing || !has(id)) continue;
      part.fields.push_back(slot.field);
      part.fields.back().slot = id;
      if (slot.holds == Holds::real) part.reals.push_back(id);
    }
    std::ranges::copy_if(model_->memories, std::back_inserter(part.memories),
                         [&](const Memory& each) { return has(each.slot); });
    if (index == 0) part.memories.insert(part.memories.end(), plan_->memories.begin(), plan_->memories.end());
    std::ranges::copy_if(timers, std::back_inserter(part.timers), [&](const Timer& each) {
      return has(each.slot) && slots_[each.slot].holds != Holds::nothing;
    });
  }

  Plan* plan_;
  const model::Model* model_;
  std::vector<Slot> slots_;
};

}  // namespace

void plan_parts(Plan& plan, const std::vector<Timer>& timers) { Partition(plan).plan(timers); }

}  // namespace modebench::verify
