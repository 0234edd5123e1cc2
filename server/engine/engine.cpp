#include "server/engine/engine.hpp"

#include <algorithm>

#include "server/engine/dispatch.hpp"
#include "server/engine/effects.hpp"
#include "server/engine/fms.hpp"
#include "server/engine/invariants.hpp"
#include "server/engine/machine.hpp"
#include "server/engine/manager.hpp"
#include "server/engine/memories.hpp"
#include "server/engine/report.hpp"
#include "server/engine/requests.hpp"
#include "server/engine/sensors.hpp"
#include "server/engine/supervision.hpp"
#include "server/engine/terminal/terminal.hpp"
#include "server/engine/terminal/uplink.hpp"
#include "server/engine/transitions.hpp"
#include "server/engine/unit.hpp"

namespace modebench::engine {
namespace {

using model::Component;

/// One cycle has gone by.
void count_cycle(Step& step, std::span<const Component* const> components) {
  advance_memories(step.workspace.remembered, step.model.cycle, step.values, step.evaluator, step.workspace.memories);
  for (const Component* component : components) {
    if (const auto* manager = component->as<model::Manager>()) {
      tick(step.values, manager->timer, manager->modes[step.mode(manager->next)].deadline);
    } else if (const auto* unit = component->as<model::Unit>()) {
      tick(step.values, unit->silence, unit->timeout);
      if (!unit->modes.empty()) tick(step.values, unit->timer, unit->modes[step.mode(unit->target)].deadline);
    }
  }
}

void hear_link(Step& step, const LinkNews& news) {
  const model::SlotId slot = step.component(news.unit).get<model::Unit>().link_up;
  const bool is_back = news.up && step.values[slot].is_false();
  step.set(slot, news.up, news.cause);
  const auto is_halted = [&](const Component& each) {
    return each.is_root_manager() && step.values[each.get<model::Manager>().halted].is_true();
  };
  // The unit may have missed the safing sequence.
  if (is_back && std::ranges::any_of(step.model.components, is_halted))
    send_safing_sequence(step, news.cause, news.unit);
}

std::string serve(Step& step, const Component& component, const Request& request) {
  if (request.kind == Request::Kind::mode) return request_mode(step, component, request.index, request.seq);
  if (request.kind == Request::Kind::reset) {
    reset(step, component, request.seq);
    return "";
  }
  if (const auto* const machine = component.as<model::Machine>())
    return (machine->emulates != no_id ? hear_telecommand : command_machine)(step, component, request);
  command_unit(step, component, request);
  return "";
}

void take_step(Step& step, const Component& component) {
  if (component.as<model::Machine>() != nullptr) {
    step_machine(step, component);
  } else if (component.as<model::Unit>() != nullptr) {
    step_unit(step, component);
  } else if (component.as<model::Fms>() != nullptr) {
    step_fms(step, component);
  } else {
    step_manager(step, component);
  }
}

}  // namespace

Engine::Engine(const model::Model& model, std::vector<bool> present)
    : model_(&model), present_(std::move(present)), workspace_(std::make_unique<Workspace>(model)) {
  bool has_controller = model.components.empty();
  for (const ComponentId id : model.order) {
    const ComponentId aboard = model.components[id].aboard;
    if (aboard != no_id) present_[id] = present_[model.components[aboard].get<model::Unit>().emulation];
    if (!present_[id]) continue;
    order_.push_back(&model.components[id]);
    has_controller = has_controller || !order_.back()->is_emulation();
  }
  for (model::InvariantId id = 0; id < model.invariants.size(); ++id) {
    const model::Invariant& invariant = model.invariants[id];
    if (!invariant.of_manager && (invariant.owner == no_id ? has_controller : present_[invariant.owner]))
      invariants_.push_back(id);
  }
}

Engine::~Engine() = default;

bool Engine::has_judged(model::InvariantId id) const { return workspace_->judged[id]; }

void Engine::show(Witness* witness) { workspace_->witness = witness; }

void Engine::explore(std::span<const model::Memory> memories, Abstraction* abstraction) {
  workspace_->explores = true;
  workspace_->causes.stop_tracing();
  workspace_->remembered = memories;
  workspace_->abstraction = abstraction;
}

bool Engine::doubts(model::InvariantId id) const { return workspace_->breaches[id].has_value(); }

void Engine::doubt(model::InvariantId id, bool is_doubted) {
  auto& breach = workspace_->breaches[id];
  breach.reset();
  if (!is_doubted) return;
  const std::string detail = model_->invariants[id].name + ": it was broken while an error was on its way up";
  breach = {"INVARIANT_BROKEN", detail, no_seq};
}

State Engine::start(model::Choices& choices, Journal& journal) {
  State state{model_->initial};
  Step step(*model_, state, *workspace_, choices, journal);
  for (const Component* component : order_) {
    if (component->as<model::Manager>() != nullptr) record_transition(step, *component, no_seq);
  }
  for (const model::InvariantId id : invariants_) judge(step, id, true);
  return state;
}

bool Engine::finish(State& state, model::Choices& choices, Journal& journal) {
  Step step(*model_, state, *workspace_, choices, journal);
  return send_safing_sequence(step, no_seq);
}

void Engine::step(State& state, const Inputs& inputs, model::Choices& choices, Journal& journal) {
  pass_time(state, choices, journal);
  act(state, inputs, choices, journal);
  judge_cycle(state, choices, journal);
}

void Engine::pass_time(State& state, model::Choices& choices, Journal& journal) {
  Step step(*model_, state, *workspace_, choices, journal);
  count_cycle(step, order_);
}

void Engine::act(State& state, const Inputs& inputs, model::Choices& choices, Journal& journal) {
  Step step(*model_, state, *workspace_, choices, journal);
  ++workspace_->cycle;
  step.causes.begin_cycle();
  for (const LinkNews& news : inputs.links) hear_link(step, news);
  latch(step, inputs);
  for (const ComponentId id : inputs.heard) hear_unit(step, step.component(id));

  for (const Request& request : inputs.requests) {
    if (is_served_first(inputs.requests, request))
      journal.outcome(request, serve(step, step.component(request.component), request));
    if (request.component != no_id) continue;
    for (const Component* component : order_) {
      if (component->parent == no_id && component->as<model::Machine>() == nullptr && !component->is_emulation())
        reset(step, *component, request.seq);
    }
    journal.outcome(request, "");
  }
  for (const Component* component : order_) {
    if (workspace_->witness != nullptr) workspace_->witness->turn(*component);
    for (const Request& request : inputs.requests) {
      if (request.component == component->id && !is_served_first(inputs.requests, request))
        journal.outcome(request, serve(step, *component, request));
    }
    take_step(step, *component);
    if (!component->reports) continue;
    const Component& device = step.component(component->aboard);
    (device.get<model::Unit>().terminal ? step_terminal : report)(step, device);
  }
}

void Engine::judge_cycle(State& state, model::Choices& choices, Journal& journal) {
  Step step(*model_, state, *workspace_, choices, journal);
  for (const model::InvariantId id : invariants_) judge(step, id);
  for (const auto& [owner, value] : model_->unread_definitions) {
    if (present_[owner]) step.evaluate(value, &step.component(owner));
  }
}

}  // namespace modebench::engine
