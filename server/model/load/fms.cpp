#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/fms_tests.hpp"
#include "server/model/load/parts.hpp"

namespace modebench::model {
namespace {

/// `gyro.rate[0]` gives `gyro_rate_0`.
std::string channel_name(std::string_view signal) {
  std::string name;
  for (const char each : signal) {
    if (each == '.' || each == '[' || each == '(') {
      name += '_';
    } else if (each != ']' && each != ')') {
      name += each;
    }
  }
  return name;
}

void load_counter(Loader& loader, Fms& fms, const yaml::Node* node) {
  if (node == nullptr) return;
  const yaml::Fields fields = loader.read.fields(*node, "a counter", {"up", "down", "confirm_at", "max_cycles"});
  fms.up = loader.integer(fields.require("up"), 1, INT32_MAX).value_or(1);
  fms.down = loader.integer(fields.require("down"), 0, INT32_MAX).value_or(1);
  fms.confirm_at = loader.integer(fields.require("confirm_at"), 1, INT32_MAX).value_or(1);
  fms.max_cycles = loader.integer(fields.require("max_cycles"), 1, INT32_MAX).value_or(1);
}

std::vector<ChannelSpec> read_channels(Loader& loader, const yaml::Fields& fields) {
  const std::vector<yaml::Entry> shared = loader.read.named_entries(fields["tests"]);
  const yaml::Node* const sensors = fields.require("sensors");
  if (sensors != nullptr && sensors->is_list() && sensors->items.empty())
    loader.read.error(*sensors, "expected at least one sensor");

  std::vector<ChannelSpec> channels;
  for (const yaml::Node* item : yaml::Reader::items(sensors)) {
    ChannelSpec channel{.signal = item, .tests = shared};
    if (item->is_map()) {
      const yaml::Fields sensor = loader.read.fields(*item, "a sensor", {"signal", "name", "tests"});
      channel.signal = sensor.require("signal");
      channel.name = loader.read.name(sensor["name"]).value_or("");
      for (const yaml::Entry& own : loader.read.named_entries(sensor["tests"])) {
        std::erase_if(channel.tests, [&](const yaml::Entry& each) { return each.key->text == own.key->text; });
        channel.tests.push_back(own);
      }
    }
    const auto signal = loader.read.text(channel.signal);
    if (!signal) continue;
    if (channel.name.empty()) channel.name = channel_name(*signal);
    if (!is_identifier(channel.name)) {
      loader.read.error(*item, "a computed sensor needs a name, as in {name: left, signal: a * 2}");
    } else if (std::ranges::any_of(channels, [&](const ChannelSpec& each) { return each.name == channel.name; })) {
      loader.read.error(*item, fmt::format("the sensor '{}' is repeated", channel.name));
    } else {
      channels.push_back(std::move(channel));
    }
  }
  return channels;
}

/// A reading that is no input or telemetry field becomes a sensor of its own, so that faults can be injected there too.
void connect(Loader& loader, Component& component, FmsChannel& channel, const ChannelSpec& spec, Expression reading) {
  const Node& node = loader.model.code[reading.root];
  const auto& sensors = loader.model.sensors;
  const auto found = std::ranges::find(sensors, node.slot, &Sensor::slot);
  if (node.op == Op::load && found != sensors.end()) {
    channel.sensor = static_cast<SensorId>(found - sensors.begin());
    return;
  }
  const SignalId signal =
      loader.add_variable(*spec.signal, channel.name + ".reading", &component, {reading.type}, false);
  channel.sensor = loader.add_sensor(signal, Sensor::Source::computed);
  channel.source = std::move(reading);
}

void connect_sensors(Loader& loader, Component& component, const std::vector<ChannelSpec>& specs) {
  auto& fms = std::get<Fms>(component.body);
  std::optional<bool> boolean;
  std::string unit;
  for (std::size_t index = 0; index < specs.size(); ++index) {
    const yaml::Node& signal = *specs[index].signal;
    Expression reading = loader.expression(&signal, {.emulation = Loader::scope_of(component).emulation}, nullptr);
    if (!reading.present()) continue;
    const bool is_boolean = reading.type.is(Type::Kind::boolean);
    if (!is_boolean && !reading.type.is_number()) {
      loader.read.error(
          signal, fmt::format("a sensor is a number or a bool, but '{}' is {}", signal.text, reading.type.name()));
    } else if (boolean.value_or(is_boolean) != is_boolean) {
      loader.read.error(signal, "the sensors of one FMS are all numbers or all bools");
    } else {
      boolean = is_boolean;
      connect(loader, component, fms.channels[index], specs[index], std::move(reading));
      const SensorId sensor = fms.channels[index].sensor;
      if (std::ranges::count(fms.channels, sensor, &FmsChannel::sensor) > 1)
        loader.read.error(signal, "this sensor would vote twice");
      if (unit.empty()) unit = loader.model.signals[loader.model.sensors[sensor].signal].unit;
    }
  }
  fms.boolean = boolean.value_or(false);
  fms.output = loader.add_signal(component, "output", fms.boolean ? Type::boolean() : Type::real());
  loader.model.signals.back().unit = unit;
}

}  // namespace

void load_fms(Loader& loader, const yaml::Node& key, const yaml::Node& node) {
  const yaml::Fields fields = loader.read.fields(
      node, "an FMS", {"kind", "description", "sensors", "tests", "counter", "drop_dissenters", "when", "retries"});
  Component& component = loader.add_component(key, key.text);
  Fms& fms = component.body.emplace<Fms>();
  fms.drops_dissenters = loader.read.boolean(fields["drop_dissenters"]).value_or(false);
  load_counter(loader, fms, fields.require("counter"));

  const Value zero = Value::integer(0);
  fms.status = loader.add_signal(component, "status", loader.symbols.enumeration("", {"OK", "SUSPECTED", "CONFIRMED"}));
  fms.mode =
      loader.add_signal(component, "mode", loader.symbols.enumeration("", {"NORMAL", "RECOVER", "FREEZE"}), zero);
  fms.count = loader.add_signal(component, "count", Type::range(0, fms.confirm_at + fms.up), zero);
  fms.cycles = loader.add_signal(component, "cycles", Type::range(0, fms.max_cycles), zero);
  load_errors(loader, component, {"CONFIRMED"}, nullptr);
  load_retries(loader, component, fields["retries"]);

  const std::vector<ChannelSpec> specs = read_channels(loader, fields);
  declare_fms_tests(loader, component, specs);
  loader.later(Loader::Stage::sensors, [&loader, &component, specs] { connect_sensors(loader, component, specs); });
  loader.later(Loader::Stage::expressions, [&loader, &component, &fms, fields, specs] {
    fms.when = loader.condition(fields["when"], Loader::scope_of(component));
    compile_fms_tests(loader, component, specs);
  });
}

}  // namespace modebench::model
