#include "server/model/probe/probe.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "server/model/language/compiler.hpp"
#include "support/limits.hpp"

namespace modebench::model {
namespace {

/// The names of a bench, declared anew in another model.
class Namesake {
 public:
  Namesake(const Model& bench, Model& own, Diagnostics& diagnostics)
      : compiler(own, symbols, diagnostics), bench_(&bench), own_(&own) {
    own.cycle = bench.cycle;
    for (const auto& enumeration : bench.enumerations) {
      symbols.adopt(enumeration);
      if (is_identifier(enumeration->name)) compiler.declare_literals(Type::of(enumeration));
    }
    const auto source = [&](const std::string& text) {
      return Source{text, [&bench](std::size_t) { return Location{bench.file.path}; }};
    };
    for (const auto& [name, text] : bench.constants) {
      Definition& definition = symbols.add({.name = name, .source = source(text), .scope = {.constant = true}});
      definition.syntax = compiler.parse(definition.source);
      if (bench.overrides.contains(name)) definition.replacement = source(bench.overrides.at(name));
      symbols.add(name, {.definition = &definition, .constant = true});
    }
  }

  /// The elements of an array come one after another, from its first.
  void declare(SignalId id, const Signal& signal) {
    const Type& type = signal.type;
    const SlotId slot =
        type.is_text() ? own_->initial.add_text(std::min(static_cast<std::size_t>(type.high), limits::packet_bytes))
                       : own_->initial.add({});
    const NodeId node = compiler.emitter().load(slot, type);
    declared.push_back({.signal = id, .name = signal.name, .type = type, .slot = slot});
    own_->signals.push_back({.name = signal.name, .type = type, .value = node});
    if (const auto sensor = std::ranges::find(bench_->sensors, id, &Sensor::signal); sensor != bench_->sensors.end()) {
      declared.back().source = sensor->source;
      own_->sensors.push_back(
          {.source = sensor->source, .slot = slot, .signal = static_cast<SignalId>(own_->signals.size() - 1)});
    }
    const bool hidden = signal.owner != no_id && bench_->components[signal.owner].is_emulation();
    Symbol symbol{.type = type, .node = node, .slot = slot, .emulation = hidden ? "emulation" : ""};
    if (!signal.name.ends_with(']')) {
      symbols.add(signal.name, symbol);
    } else if (signal.name.ends_with("[0]")) {
      const std::string array = signal.name.substr(0, signal.name.rfind('['));
      const auto is_element = [&](const Signal& each) { return !each.raw && each.name.starts_with(array + "["); };
      const auto rest = std::span(bench_->signals).subspan(id);
      symbol.size = static_cast<std::uint32_t>(std::ranges::find_if_not(rest, is_element) - rest.begin());
      symbols.add(array, symbol);
    }
  }

  Symbols symbols;
  Compiler compiler;
  std::vector<Probe::Tap> declared;

 private:
  const Model* bench_;
  Model* own_;
};

/// A time since an arrival is news in itself, so it does not count as reading the value.
std::set<SlotId> slots_behind(const Model& bench, NodeId root) {
  std::set<SlotId> slots;
  std::set<NodeId> seen{no_id};
  for (std::vector waiting{root}; !waiting.empty();) {
    const NodeId id = waiting.back();
    waiting.pop_back();
    if (!seen.insert(id).second) continue;
    const Node& node = bench.code[id];
    waiting.insert(waiting.end(), {node.a, node.b, node.c});
    if (node.op == Op::recall) waiting.push_back(std::ranges::find(bench.memories, node.slot, &Memory::slot)->source);
    if (node.op == Op::load || node.op == Op::load_text) slots.insert(node.slot);
    for (SlotId offset = 0; node.op == Op::element && offset < node.value.as_integer(); ++offset)
      slots.insert(node.slot + offset);
  }
  return slots;
}

std::vector<std::vector<SignalId>> telemetry_behind(const Model& bench, const Signal& signal) {
  const std::set<SlotId> slots = slots_behind(bench, signal.value);
  std::map<std::pair<ComponentId, std::size_t>, std::vector<SignalId>> fields;
  for (const Component& component : bench.components) {
    const auto* const unit = component.as<Unit>();
    for (std::size_t index = 0; unit != nullptr && index < unit->telemetry.size(); ++index) {
      const Sensor& sensor = bench.sensors[unit->telemetry[index].sensor];
      auto key = std::pair(unit->spare_of == no_id ? component.id : unit->spare_of, index);
      if (slots.contains(sensor.slot)) fields[key].push_back(sensor.signal);
      if (slots.contains(sensor.raw_slot)) fields[key].push_back(sensor.raw_signal);
    }
  }
  std::vector<std::vector<SignalId>> groups;
  groups.reserve(fields.size());
  for (auto& [key, signals] : fields) groups.push_back(std::move(signals));
  return groups;
}

/// The variable, input or field that lives there, and not a definition that merely repeats it.
SignalId signal_at(const Model& bench, SlotId slot) {
  if (const auto sensor = std::ranges::find(bench.sensors, slot, &Sensor::slot); sensor != bench.sensors.end())
    return sensor->signal;
  const auto found = std::ranges::find_if(bench.signals, [&](const Signal& each) {
    const Node& node = bench.code[each.value];
    return (node.op == Op::load || node.op == Op::load_text) && node.slot == slot;
  });
  return found == bench.signals.end() ? no_id : static_cast<SignalId>(found - bench.signals.begin());
}

/// None for code that has a memory or a computed index.
NodeId copy_code(const Model& bench, NodeId id, Namesake& names, std::map<NodeId, NodeId>& copied) {
  if (const auto known = copied.find(id); known != copied.end()) return known->second;
  Node node = bench.code[id];
  if (node.slot != no_id) {
    const SignalId signal = node.op == Op::load || node.op == Op::load_text ? signal_at(bench, node.slot) : no_id;
    if (signal == no_id) return no_id;
    if (std::ranges::count(names.declared, signal, &Probe::Tap::signal) == 0)
      names.declare(signal, bench.signals[signal]);
    node.slot = std::ranges::find(names.declared, signal, &Probe::Tap::signal)->slot;
  }
  for (NodeId* const operand : {&node.a, &node.b, &node.c}) {
    if (*operand == no_id) continue;
    *operand = copy_code(bench, *operand, names, copied);
    if (*operand == no_id) return no_id;
  }
  Emitter& emitter = names.compiler.emitter();
  return copied[id] = node.op == Op::constant ? emitter.constant(node.value) : emitter.emit(node);
}

/// Gives the slots that the copied definitions read.
std::set<SlotId> copy_definitions(const Model& bench, Namesake& names, const std::vector<SlotId>& reads) {
  std::set<SlotId> further;
  std::map<NodeId, NodeId> copied;
  for (std::size_t index = 0, count = names.declared.size(); index < count; ++index) {
    const Probe::Tap tap = names.declared[index];
    if (tap.signal >= bench.signals.size() || tap.source != Sensor::Source::computed ||
        !std::ranges::binary_search(reads, tap.slot))
      continue;
    const std::set<SlotId> slots = slots_behind(bench, bench.signals[tap.signal].value);
    const auto arrives = [&](const Sensor& each) {
      return each.source != Sensor::Source::computed && slots.contains(each.slot);
    };
    if (std::ranges::none_of(bench.sensors, arrives)) continue;
    const NodeId copy = copy_code(bench, bench.signals[tap.signal].value, names, copied);
    names.declared[index].definition = copy;
    std::ranges::copy(names.compiler.emitter().reads(copy), std::inserter(further, further.end()));
  }
  return further;
}

std::shared_ptr<const Probe> compile_among(const Model& bench, std::span<const Signal> extra, const Source& source,
                                           Diagnostics& diagnostics, bool all_names) {
  auto probe = std::make_shared<Probe>();
  Namesake names(bench, probe->model, diagnostics);
  SignalId id = 0;
  for (const std::span<const Signal> signals : {std::span(bench.signals), extra}) {
    for (const Signal& signal : signals) {
      // in_use() reads a spare that the text does not name, but the last word of a name is always there.
      const std::string_view name = std::string_view(signal.name).substr(0, signal.name.find('['));
      const std::string_view word = name.substr(name.rfind('.') + 1);
      if (all_names || word == "on_spare" || source.text.find(word) != std::string::npos) names.declare(id, signal);
      ++id;
    }
  }
  const Type boolean = Type::boolean();
  probe->condition = names.compiler.compile(source, {}, &boolean);
  if (!probe->condition.present()) return nullptr;
  const std::set<SlotId> further = copy_definitions(bench, names, probe->condition.reads);
  std::ranges::sort(names.declared, {}, &Probe::Tap::signal);
  for (Probe::Tap& tap : names.declared) {
    if (!std::ranges::binary_search(probe->condition.reads, tap.slot) && !further.contains(tap.slot)) continue;
    const auto sensor = std::ranges::find(probe->model.sensors, tap.slot, &Sensor::slot);
    if (sensor != probe->model.sensors.end()) tap.age = sensor->age;
    if (tap.signal < bench.signals.size()) tap.rests_on = telemetry_behind(bench, bench.signals[tap.signal]);
    probe->taps.push_back(std::move(tap));
  }
  return probe;
}

}  // namespace

std::shared_ptr<const Probe> compile_probe(const Model& bench, std::span<const Signal> extra, const Source& source,
                                           Diagnostics& diagnostics) {
  // Only a message needs every name, for the near miss.
  Diagnostics unheard;
  auto probe = compile_among(bench, extra, source, unheard, false);
  if (!probe) probe = compile_among(bench, extra, source, diagnostics, true);
  if (!probe || !probe->taps.empty()) return probe;
  diagnostics.error(source.locate(0), "this condition depends on no signal, so it checks nothing");
  return nullptr;
}

std::optional<Value> compute_constant(const Model& bench, const Source& source, const Type& type,
                                      Diagnostics& diagnostics) {
  Model own;
  const auto constant = Namesake(bench, own, diagnostics).compiler.constant(source, &type);
  return constant ? std::optional(constant->value) : std::nullopt;
}

}  // namespace modebench::model
