// The commands and telemetry of a unit that has a dictionary.

#include <fmt/core.h>

#include <utility>

#include "server/bench/speech/codec.hpp"

namespace modebench::bench {
namespace {

/// A dictionary may give the header as fixed bytes. Anything else would be overwritten by a count and a length.
bool awaits_sealing(std::string_view command) {
  if (command.size() < adapters::primary_header_bytes) return false;
  constexpr std::size_t longest_checksum = 4;
  const adapters::PrimaryHeader header = adapters::read_header(command);
  const bool has_length = adapters::primary_header_bytes + header.data_bytes - command.size() <= longest_checksum;
  return header.version == 0 && header.sequence_flags == adapters::unsegmented &&
         (header.data_bytes == 1 || has_length);
}

class DictionaryCodec final : public Codec {
 public:
  DictionaryCodec(const model::Model& model, const model::Unit& unit, const adapters::Dictionary& dictionary)
      : model_(&model),
        unit_(&unit),
        dictionary_(&dictionary),
        encoder_(dictionary),
        decoder_(dictionary),
        command_decoder_(dictionary),
        targets_(dictionary.shape().fields.size()),
        alarms_(unit.telemetry.size(), Alarm::normal) {
    using Part = model::TelemetryField::Part;
    for (const model::TelemetryField& field : unit.telemetry) {
      if (field.part == Part::container) {
        container_ = field.sensor;
        continue;
      }
      Target& target = targets_[field.in_dictionary];
      target.last_element = field.element;
      if (field.element > 0) continue;
      if (field.part == Part::value) target.value = field.sensor;
      if (field.part == Part::uncalibrated) target.uncalibrated = field.sensor;
      if (field.part == Part::alarm) target.alarm = field.sensor;
    }
  }

  std::string write_command(std::string& out, std::uint32_t index, std::span<const Value> arguments,
                            bool unchecked) override {
    std::string problem = encoder_.command(out, index, arguments, unchecked);
    if (!problem.empty() || unit_->speech.protocol == model::Protocol::raw || dictionary_->is_space_packet(index) ||
        awaits_sealing(out))
      return problem;
    return "the dictionary gives it no space packet header; is the unit's protocol raw?";
  }

  std::string_view read_command(std::string_view bytes, engine::Request& request) override {
    const adapters::DecodedCommand* const decoded = command_decoder_.decode(bytes);
    if (decoded == nullptr) return "it is none of the dictionary's commands";
    request.index = decoded->command;
    request.arguments.clear();
    for (const model::Parameter& parameter : unit_->commands[request.index].arguments) {
      const Value value = decoded->arguments[request.arguments.size()];
      if (!value.known() || !parameter.type.holds(value)) return "an argument is out of range";
      request.arguments.emplace_back(value);
    }
    return "";
  }

  [[nodiscard]] std::size_t packets_in_report() const override { return unit_->reporting.packets.size(); }

  std::string write_report(std::string& out, std::size_t which, std::span<const Value> fields,
                           Duration /*now*/) override {
    given_.clear();
    for (std::size_t index = 0; index < fields.size(); ++index) {
      if (fields[index].known())
        given_.push_back({unit_->telemetry[index].in_dictionary, unit_->telemetry[index].element, fields[index]});
    }
    return encoder_.packet(out, unit_->reporting.packets[which], given_);
  }

  std::string_view read_report(std::string_view bytes, Report& report) override {
    const adapters::Decoded& decoded = decoder_.decode(bytes);
    if (!decoded.packet) return decoded.problem.empty() ? "no container of the dictionary matches it" : decoded.problem;
    if (container_ != model::no_id) report.add(container_, Value::integer(*decoded.packet));
    for (const adapters::DecodedValue& each : decoded.values) {
      const Target& target = targets_[each.field];
      if (target.value == model::no_id) continue;
      // Where the length varies there is one signal, which takes the elements one after another.
      const std::uint32_t element = std::min(each.element, target.last_element);
      report.add(target.value + element, each.value);
      if (target.uncalibrated != model::no_id) report.add(target.uncalibrated + element, each.raw);
      if (target.alarm == model::no_id) continue;
      report.add(target.alarm + element, each.alarm ? Value::integer(static_cast<int>(*each.alarm)) : Value{});
      const Alarm level = each.alarm.value_or(Alarm::normal);
      if (std::exchange(alarms_[target.alarm + element - unit_->telemetry.front().sensor], level) != level &&
          level != Alarm::normal)
        report.alarms.push_back(describe(target, element, each, level));
    }
    return "";
  }

  [[nodiscard]] bool has_headers() const override { return true; }
  void seal(std::string& packet, std::uint16_t count, std::size_t trailer_bytes) override {
    encoder_.seal(packet, count, trailer_bytes);
  }

 private:
  /// The first sensor of each part of a field.
  struct Target {
    model::SensorId value = model::no_id;
    model::SensorId uncalibrated = model::no_id;
    model::SensorId alarm = model::no_id;
    std::uint32_t last_element = 0;
  };

  [[nodiscard]] std::string describe(const Target& target, std::uint32_t element, const adapters::DecodedValue& decoded,
                                     Alarm level) const {
    const model::Signal& signal = model_->signals[model_->sensors[target.value + element].signal];
    const std::string name(model_->sensors[target.alarm].type.literal(static_cast<std::size_t>(level)));
    if (!decoded.value.known() && target.uncalibrated != model::no_id) {
      return fmt::format("{}: {} has no value for the raw {}", name, signal.name,
                         format_value(model_->sensors[target.uncalibrated].type, decoded.raw));
    }
    return fmt::format("{}: {} is {}{}{}", name, signal.name, format_value(signal.type, decoded.value),
                       signal.unit.empty() ? "" : " ", signal.unit);
  }

  const model::Model* model_;
  const model::Unit* unit_;
  const adapters::Dictionary* dictionary_;
  adapters::Encoder encoder_;
  adapters::Decoder decoder_;
  adapters::CommandDecoder command_decoder_;
  std::vector<Target> targets_;  ///< for each field of the dictionary
  model::SensorId container_ = model::no_id;
  std::vector<Alarm> alarms_;  ///< for each of the unit's sensors
  std::vector<adapters::Encoder::Given> given_;
};

}  // namespace

std::unique_ptr<Codec> make_dictionary_codec(const model::Model& model, const model::Unit& unit,
                                             const adapters::Dictionary& dictionary) {
  return std::make_unique<DictionaryCodec>(model, unit, dictionary);
}

}  // namespace modebench::bench
