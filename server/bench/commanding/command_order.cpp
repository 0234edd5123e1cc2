#include "server/bench/commanding/command_order.hpp"

#include <fmt/core.h>

#include "server/bench/replay/arguments.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

using engine::Request;
using model::Type;

[[noreturn]] void reject_order(const char* reason, const std::string& cause) {
  throw Error(Failure::invalid, reason, cause);
}

bool has_literals(const Type& type) { return type.is(Type::Kind::enumeration) || type.is(Type::Kind::boolean); }

Request find_command(const model::Model& model, const std::string& component, const std::string& command) {
  const model::Component& target = model.component(component);
  std::vector<std::string> names;
  if (const auto* unit = target.as<model::Unit>()) {
    names = model::names_of(unit->commands);
    names.push_back(unit->raw.name);
  } else if (const auto* machine = target.as<model::Machine>(); machine != nullptr && !target.is_emulation()) {
    names = model::names_of(machine->commands);
  }
  return {Request::Kind::command, target.id, model::index_of(command, names, "command of " + component)};
}

model::OwnedValue unchecked(const model::Parameter& parameter, const Datum& datum) {
  const Type& type = parameter.type;
  if (type.is_text()) return checked(parameter.name, Type::text(type.kind, UINT16_MAX), datum);
  if (type.is(Type::Kind::integer)) return checked(parameter.name, Type::any_integer(), datum);
  const std::string text = to_text(datum);
  const auto number = has_literals(type) ? parse_integer(text) : std::nullopt;
  if (!number || (type.enumeration && type.enumeration->find(text))) return checked(parameter.name, type, datum);
  const Value whole = checked(parameter.name, Type::range(INT32_MIN, UINT32_MAX), text).get();
  return model::OwnedValue(Value::real(whole.as_real()));
}

Tampering tampering_of(const model::Component& target, const Request& request, const CommandOptions& options) {
  const auto* const unit = target.as<model::Unit>();
  const bool is_named = unit != nullptr && request.index != unit->raw_index();
  if (options.unchecked_arguments && !is_named)
    reject_order("BAD_VALUE", "only a named command of a unit can go with unchecked arguments");
  if ((options.wrong_checksum || options.wrong_length != 0) &&
      (!is_named || unit->speech.protocol != model::Protocol::packets))
    reject_order("BAD_VALUE", "only a named command in a space packet can go with a wrong checksum or length");
  if (options.wrong_checksum && unit->speech.command_checksum == Checksum::none &&
      unit->speech.dictionary == model::no_id)
    reject_order("BAD_VALUE", fmt::format("the commands of {} have no checksum", target.name));
  if (options.wrong_length < -UINT16_MAX || options.wrong_length > UINT16_MAX)
    reject_order("BAD_VALUE", "a length field can be wrong by at most 65535");
  Tampering tampering{.checksum = options.wrong_checksum,
                      .length = static_cast<std::int32_t>(options.wrong_length),
                      .arguments = options.unchecked_arguments};
  if (!options.acknowledge) return tampering;
  if (!is_named || !unit->speech.pus || *options.acknowledge < 0 || *options.acknowledge > 15)
    reject_order("BAD_VALUE", "acknowledgement flags are 0 to 15, and for a named command of a unit with 'pus'");
  tampering.acknowledge = static_cast<std::uint8_t>(*options.acknowledge);
  return tampering;
}

std::int64_t due_cycle(const model::Model& model, const CommandOptions& options, std::int64_t next_cycle) {
  if (!options.at && !options.after) return 0;
  const Duration time = options.at.value_or(options.after.value_or(Duration{}));
  if ((options.at && options.after) || time.count() < 0 || time > std::chrono::years(50))
    reject_order("BAD_VALUE", "a time tag is either a time or a delay, not negative, and of at most 50 years");
  const std::int64_t due =
      options.at ? std::max<std::int64_t>(1, model.cycles_in(time)) : next_cycle + model.cycles_in(time);
  if (due >= next_cycle) return due;
  throw Error(Failure::refused, "START_PASSED",
              "that time has passed: the bench is at " + format_duration(model.cycle * (next_cycle - 1)));
}

}  // namespace

Arguments CommandOptions::as_arguments() const {
  Arguments all;
  if (at) all["time_ns"] = at->count();
  if (after) all["delay_ns"] = after->count();
  if (acknowledge) all["acknowledge"] = *acknowledge;
  if (wrong_checksum) all["wrong_checksum"] = true;
  if (wrong_length != 0) all["wrong_length"] = wrong_length;
  if (unchecked_arguments) all["unchecked_arguments"] = true;
  return all;
}

CommandOptions CommandOptions::from(const Arguments& logged) {
  return {.at = std::optional<Duration>(argument<std::int64_t>(logged, "time_ns")),
          .after = std::optional<Duration>(argument<std::int64_t>(logged, "delay_ns")),
          .acknowledge = argument<std::int64_t>(logged, "acknowledge"),
          .wrong_checksum = logged.contains("wrong_checksum"),
          .wrong_length = argument<std::int64_t>(logged, "wrong_length").value_or(0),
          .unchecked_arguments = logged.contains("unchecked_arguments")};
}

CommandOrder resolve_command(const model::Model& model, const std::string& component, const std::string& command,
                             const Arguments& arguments, const CommandOptions& options, std::int64_t next_cycle) {
  Request request = find_command(model, component, command);
  const Tampering tampering = tampering_of(model.components[request.component], request, options);
  const auto& parameters = parameters_of(model, request);
  for (const auto& [name, value] : arguments)
    model::index_of(name, model::names_of(parameters), "argument of " + command);
  for (const model::Parameter& parameter : parameters) {
    const auto given = arguments.find(parameter.name);
    if (given != arguments.end() && has_value(given->second)) {
      request.arguments.push_back(tampering.arguments ? unchecked(parameter, given->second)
                                                      : checked(parameter.name, parameter.type, given->second));
    } else if (parameter.usual.get().known()) {
      request.arguments.push_back(parameter.usual);
    } else {
      reject_order("MISSING_ARGUMENT", fmt::format("{} needs the argument '{}', which is {}", command, parameter.name,
                                                   parameter.type.name()));
    }
  }
  return {std::move(request), tampering, due_cycle(model, options, next_cycle), to_json(options.as_arguments())};
}

Request resolve_arming(const model::Model& model, const std::string& component, const std::string& command,
                       Request::Kind kind) {
  Request request = find_command(model, component, command);
  const auto* const unit = model.components[request.component].as<model::Unit>();
  if (unit == nullptr || unit->command(request.index).armed == model::no_id)
    reject_order("NOT_HAZARDOUS", fmt::format("{}.{} is not hazardous, and needs no arming", component, command));
  request.kind = kind;
  return request;
}

const std::vector<model::Parameter>& parameters_of(const model::Model& model, const Request& request) {
  const model::Component& target = model.components[request.component];
  if (const auto* unit = target.as<model::Unit>()) return unit->command(request.index).arguments;
  return target.get<model::Machine>().commands[request.index].parameters;
}

Datum argument_datum(const Type& type, Value value) {
  if (has_literals(type) && value.is_real()) return static_cast<std::int64_t>(value.as_real());
  return model::to_datum(type, value);
}

}  // namespace modebench::bench
