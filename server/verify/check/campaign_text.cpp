#include "server/verify/check/campaign_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/model/checking.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

using model::Property;

std::string yaml_value(const model::Type& type, Value value) {
  if (!value.known()) return "";
  return type.is_text() ? json_string(format_value(type, value)) : format_value(type, value);
}

std::string request_step(const model::Model& model, const engine::Request& request) {
  using Kind = engine::Request::Kind;
  const model::Component& target = model.components[request.component];
  if (request.kind == Kind::reset) return "reset: " + target.name;
  if (request.kind == Kind::mode)
    return fmt::format("mode: {{{}: {}}}", target.name, target.modes()->literals[request.index]);
  const auto* machine = target.as<model::Machine>();
  const model::UnitCommand* const of_unit =
      machine != nullptr ? nullptr : &target.get<model::Unit>().command(request.index);
  const std::string name =
      target.name + "." + (machine != nullptr ? machine->commands[request.index].name : of_unit->name);
  if (request.kind != Kind::command) return (request.kind == Kind::arm ? "arm: " : "disarm: ") + name;
  const auto& parameters = machine != nullptr ? machine->commands[request.index].parameters : of_unit->arguments;
  std::vector<std::string> given;
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const std::string& key = parameters[index].name;
    given.push_back((key.ends_with(']') ? json_string(key) : key) + ": " +
                    yaml_value(parameters[index].type, request.arguments[index].get()));
  }
  return "send: " + (given.empty() ? name : fmt::format("{{{}: {{{}}}}}", name, join(given)));
}

/// Long enough for a sound bench to get on by itself.
std::int64_t patience(const model::Model& model) {
  std::int64_t cycles = 1000;
  for (const model::Memory& memory : model.memories) cycles += memory.limit;
  for (const model::Component& each : model.components) {
    const auto* manager = each.as<model::Manager>();
    for (std::size_t mode = 0; manager != nullptr && mode < manager->modes.size(); ++mode)
      cycles += manager->modes[mode].deadline;
  }
  return cycles;
}

class CampaignWriter {
 public:
  CampaignWriter(const model::Model& model, const Counterexample& found) : model_(&model), found_(&found) {
    const auto& properties = model.checking->properties;
    const auto named = std::ranges::find(properties, found.violation.property, &Property::name);
    if (named != properties.end()) property_ = &*named;
  }

  std::string steps() {
    const std::int64_t end = found_->script.cycles;
    if (is(Property::Kind::always)) check("always", property_->condition.text);
    if (found_->kind == Counterexample::Kind::step && property_ == nullptr) check("never", "errors.VIOLATION");
    bool awaits_trigger = is(Property::Kind::response);
    const auto pass_trigger = [&](std::int64_t cycle) {
      if (!awaits_trigger || cycle < end - property_->cycles) return;
      awaits_trigger = false;
      wait_until(end - property_->cycles);
      check("never", fmt::format("held({}, {})", unanswered(), time(property_->cycles)));
    };
    for (const Cue& cue : found_->script.cues) {
      pass_trigger(cue.cycle - 1);
      wait_until(cue.cycle - 1);
      write(cue);
    }
    pass_trigger(end);
    conclude(end);
    return text_;
  }

 private:
  [[nodiscard]] bool is(Property::Kind kind) const { return property_ != nullptr && property_->kind == kind; }
  [[nodiscard]] std::string time(std::int64_t cycles) const { return format_duration(model_->cycle * cycles); }

  void step(const std::string& text) { text_ += "      - " + text + "\n"; }
  void key(const std::string& text) { text_ += "        " + text + "\n"; }
  void wait_until(std::int64_t cycle) {
    if (cycle > now_) step("wait: " + time(cycle - now_));
    now_ = std::max(now_, cycle);
  }
  void check(const char* kind, const std::string& condition) {
    step(fmt::format("{}: {}", kind, json_string(condition)));
    key("name: " + json_string(found_->violation.property));
    key("allow_stale: true");
  }

  [[nodiscard]] std::string unanswered() const {
    const auto lacks = [](const model::Expression& each) {
      return fmt::format("not (valid({0}) and ({0}))", each.text);
    };
    return lacks(property_->response) + (property_->unless.present() ? " and " + lacks(property_->unless) : "");
  }

  void write(const Cue& cue) {
    for (const auto& [faults, verb] : {std::pair(&cue.ended, "clear"), std::pair(&cue.begun, "inject")}) {
      for (const model::FaultId id : *faults)
        step(fmt::format("{}: {{{}: {}}}", verb, model_->components[model_->faults[id].target].name,
                         model_->faults[id].name));
    }
    std::vector<std::string> inputs;
    for (const engine::Reading& reading : cue.readings) {
      const model::Sensor& sensor = model_->sensors[reading.sensor];
      inputs.push_back((sensor.name.ends_with(']') ? json_string(sensor.name) : sensor.name) + ": " +
                       yaml_value(sensor.type, reading.value.get()));
    }
    if (!inputs.empty()) step("set: {" + join(inputs) + "}");
    for (const engine::Request& request : cue.requests) {
      step(request_step(*model_, request));
      // To refuse it may be just how a sound bench stays sound.
      if (request.kind == engine::Request::Kind::command || request.kind == engine::Request::Kind::mode)
        key("outcome: any");
    }
  }

  void conclude(std::int64_t end) {
    wait_until(std::max<std::int64_t>(end, found_->kind == Counterexample::Kind::step ? 1 : 0));
    if (found_->kind == Counterexample::Kind::step) return;
    std::vector<std::string> moved;
    for (const auto& [id, value] : found_->last_state) {
      const model::Signal& signal = model_->signals[id];
      moved.push_back(value.known() ? signal.name + " != " + format_value(signal.type, value)
                                    : "valid(" + signal.name + ")");
    }
    text_ += "      # A sound bench passes if it gets on by itself. If it needs an operator, add those steps here.\n";
    check("expect", is(Property::Kind::reachable) ? property_->condition.text : "any(false, " + join(moved) + ")");
    key("since: now");
    key("within: " + time(patience(*model_)));
  }

  const model::Model* model_;
  const Counterexample* found_;
  const Property* property_ = nullptr;
  std::string text_;
  std::int64_t now_ = 0;
};

}  // namespace

std::string campaign_text(const model::Model& model, const Counterexample& found, const std::string& bench) {
  std::string text(campaign_heading);
  text += found.unreproduced.empty() ? " It fails for as long as the bench has the flaw.\n"
                                     : fmt::format("\n# NOT REPRODUCED: {}.\n", printable(found.unreproduced));
  text += fmt::format("modebench: 1\nbench: {}\n", json_string(bench));
  std::vector<std::string> constants;
  constants.reserve(model.overrides.size());
  for (const auto& [name, value] : model.overrides) constants.push_back(name + ": " + json_string(value));
  if (!constants.empty()) text += "constants: {" + join(constants) + "}\n";
  if (found.script.seed != 0) text += fmt::format("seed: {}\n", found.script.seed);
  const std::string label = found.unreproduced.empty() ? "" : "NOT REPRODUCED. ";
  return text + fmt::format("\ncases:\n  counterexample:\n    description: {}\n    steps:\n{}",
                            json_string(label + found.violation.property + ": " + found.violation.detail),
                            CampaignWriter(model, found).steps());
}

}  // namespace modebench::verify
