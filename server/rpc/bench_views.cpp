#include "server/rpc/bench_views.hpp"

#include "server/engine/supervision.hpp"
#include "server/rpc/translate.hpp"
#include "support/text.hpp"

namespace modebench::rpc {
namespace {

using model::Component;
using model::no_id;

void add_all(google::protobuf::RepeatedPtrField<std::string>* field, const std::vector<std::string>& names) {
  field->Add(names.begin(), names.end());
}

template <typename Description>
void describe_typed(Description& description, const std::string& name, const model::Type& type) {
  description.set_name(name);
  description.set_type(type.name());
  if (type.enumeration) add_all(description.mutable_values(), type.enumeration->literals);
}

template <typename Message>
void identify(Message& message, const model::Model& model, const Component& component) {
  message.set_name(component.name);
  message.set_kind(component.kind_name());
  if (component.parent != no_id) message.set_parent(model.components[component.parent].name);
}

void describe_component(v1::ComponentDescription& description, const bench::Setup& setup, const Component& component) {
  const auto add_command = [&](const std::string& name, const std::vector<model::Parameter>& parameters) {
    v1::CommandDescription& command = *description.add_commands();
    command.set_name(name);
    for (const model::Parameter& parameter : parameters) {
      v1::ArgumentDescription& argument = *command.add_arguments();
      describe_typed(argument, parameter.name, parameter.type);
      if (parameter.usual.get().known())
        *argument.mutable_default_value() = to_message(model::to_datum(parameter.type, parameter.usual.get()));
    }
    return &command;
  };
  identify(description, *setup.model, component);
  if (component.modes() != nullptr) add_all(description.mutable_modes(), component.modes()->literals);
  add_all(description.mutable_errors(), component.errors.names);
  for (const model::Fault& fault : setup.model->faults) {
    if (fault.target == component.id) description.add_faults(fault.name);
  }
  if (const auto* machine = component.as<model::Machine>()) {
    for (const model::Event& command : machine->commands) add_command(command.name, command.parameters);
  } else if (const auto* unit = component.as<model::Unit>()) {
    for (std::uint32_t index = 0; index <= unit->raw_index(); ++index) {
      const model::UnitCommand& command = unit->command(index);
      v1::CommandDescription& added = *add_command(command.name, command.arguments);
      added.set_significance(command.significance);
      if (command.armed != no_id) added.set_armed_for_ns(command.armed_cycles * setup.model->cycle.count());
      added.set_when(command.when.text);
      added.set_confirm(command.confirm.text);
    }
    const bench::Wiring::Unit& wired = *setup.wiring.find(component.id);
    description.set_placement(name_of(wired.placement));
    description.set_link(setup.wiring.links[wired.link].name);
  }
}

/// Adds a component and then all below it.
class StateWriter {
 public:
  StateWriter(const model::Model& model, const model::Store& values, v1::GetStateResponse& response)
      : model_(&model), values_(&values), response_(&response), type_at_(values.size()) {
    for (const model::Signal& signal : model.signals) {
      const model::Node& node = model.code[signal.value];
      if (node.op == model::Op::load) type_at_[node.slot] = &signal.type;
    }
  }

  void add(const Component& component) {
    v1::ComponentState& state = *response_->add_components();
    identify(state, *model_, component);
    state.set_error(text(component.errors.first));
    state.set_health(text(component.retries.health));
    if (const auto* fms = component.as<model::Fms>()) {
      state.set_mode(text(fms->mode));
      state.set_status(text(fms->status));
    } else if (const auto* unit = component.as<model::Unit>()) {
      state.set_mode(text(unit->mode));
      state.set_next_target(text(unit->target));
      const Component& named = unit->spare_of != no_id ? model_->components[unit->spare_of] : component;
      state.set_standing_by(&engine::in_use(*model_, *values_, named) != &component);
      if (unit->spare != no_id) add(model_->components[unit->spare]);
    } else if (const auto* manager = component.as<model::Manager>()) {
      state.set_mode(text(manager->last));
      state.set_previous_target(text(manager->previous));
      state.set_next_target(text(manager->next));
      state.set_goal(text(manager->goal));
      state.set_status(text(manager->status));
      state.set_halted(manager->halted != no_id && (*values_)[manager->halted].is_true());
      for (const model::Child& child : manager->children) add(model_->components[child.component]);
    }
  }

 private:
  [[nodiscard]] std::string text(model::SlotId slot) const {
    return slot == no_id ? "" : to_text(model::to_datum(*type_at_[slot], (*values_)[slot]));
  }

  const model::Model* model_;
  const model::Store* values_;
  v1::GetStateResponse* response_;
  std::vector<const model::Type*> type_at_;
};

}  // namespace

v1::BenchStatus to_message(const model::Model& model, const campaign::Status& status) {
  v1::BenchStatus message;
  message.set_bench(model.name);
  message.set_phase(static_cast<v1::Phase>(static_cast<int>(status.phase) + 1));
  message.set_run(status.run);
  message.set_virtual_time(status.virtual_time);
  message.set_cycle(status.cycle);
  message.set_time_ns(status.cycle * model.cycle.count());
  message.set_cycle_ns(model.cycle.count());
  message.set_last_seq(status.seq);
  message.set_overruns(status.overruns);
  message.set_violations(status.violations);
  message.set_slips(status.slips);
  message.set_failures(status.failures);
  message.set_holder(storable(status.holder));
  message.set_campaign(status.campaign);
  message.set_outcome(status.outcome);
  message.set_problem(storable(status.problem));
  return message;
}

v1::DescribeBenchResponse describe(const bench::Setup& setup) {
  const model::Model& model = *setup.model;
  v1::DescribeBenchResponse response;
  response.set_bench(model.name);
  response.set_description(model.description);
  response.set_cycle_ns(model.cycle.count());
  for (const Component& component : model.components) {
    if (!component.is_emulation()) describe_component(*response.add_components(), setup, component);
  }
  for (const model::Signal& signal : model.signals) {
    v1::SignalDescription& description = *response.add_signals();
    describe_typed(description, signal.name, signal.type);
    description.set_unit(signal.unit);
  }
  for (const model::Sensor& sensor : model.sensors) {
    v1::SignalDescription& description = *response.mutable_signals(static_cast<int>(sensor.signal));
    description.set_input(sensor.source == model::Sensor::Source::input);
    const model::ComponentId owner = model.signals[sensor.signal].owner;
    if (owner == no_id || !model.components[owner].is_emulation())
      add_all(description.mutable_faults(), bench::sensor_faults(sensor));
  }
  for (const bench::LinkSignal& signal : link_signals(setup.wiring))
    describe_typed(*response.add_signals(), signal.name, signal.type);
  for (const bench::Wiring::Link& link : setup.wiring.links) {
    v1::LinkDescription& description = *response.add_links();
    description.set_name(link.name);
    description.set_kind(link.kind);
    description.set_framing(bench::name_of(link.framing.kind));
    description.set_place(storable(link.place()));
    add_all(description.mutable_faults(), link_faults(link));
  }
  return response;
}

v1::GetStateResponse state_of(campaign::Station& bench, const std::vector<std::string>& signals) {
  const model::Model& model = *bench.setup().model;
  const std::vector<bench::LinkSignal> of_links = link_signals(bench.setup().wiring);
  std::vector<std::string> names = model::names_of(model.signals);
  for (const bench::LinkSignal& signal : of_links) names.push_back(signal.name);
  const std::vector<std::size_t> chosen = select_names(signals, names, "signal of " + model.name);
  const auto [status, snapshot] = bench.snapshot();
  v1::GetStateResponse response;
  *response.mutable_status() = to_message(model, status);

  StateWriter writer(model, snapshot.values, response);
  for (const Component& component : model.components) {
    const bool is_spare = component.as<model::Unit>() != nullptr && component.get<model::Unit>().spare_of != no_id;
    if (component.parent == no_id && !is_spare && !component.is_emulation()) writer.add(component);
  }
  model::Evaluator evaluator(model.code, snapshot.values);
  for (const std::size_t index : chosen) {
    v1::SignalState& state = *response.add_signals();
    state.set_name(names[index]);
    if (index >= model.signals.size()) {
      const bench::LinkSignal& signal = of_links[index - model.signals.size()];
      *state.mutable_value() = to_message(
          model::to_datum(signal.type, snapshot.links.empty() ? Value{} : signal.read(snapshot.links[signal.link])));
      continue;
    }
    const model::Signal& signal = model.signals[index];
    state.set_unit(signal.unit);
    *state.mutable_value() =
        to_message(model::to_datum(signal.type, snapshot.observable[index] ? evaluator.run(signal.value) : Value{}));
  }
  for (const bench::ScheduledFault& fault : snapshot.faults) {
    v1::FaultState& state = *response.add_faults();
    state.set_seq(fault.fault.seq);
    state.set_target(fault.target);
    state.set_fault(fault.name);
    state.set_active(fault.active);
    state.set_start_time_ns(fault.start * model.cycle.count());
    if (fault.end != INT64_MAX) state.set_end_time_ns(fault.end * model.cycle.count());
  }
  for (const bench::LinkState& link : snapshot.links) {
    v1::LinkState& state = *response.add_links();
    state.set_name(link.name);
    state.set_up(link.up);
    state.set_problem(storable(link.problem));
    state.set_packets_in(link.packets_in);
    state.set_packets_out(link.packets_out);
    state.set_packets_rejected(link.rejected);
    state.set_packets_lost(link.lost);
    state.set_packets_unsent(link.unsent);
    state.set_breaks(link.breaks);
  }
  return response;
}

}  // namespace modebench::rpc
