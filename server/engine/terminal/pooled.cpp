#include "server/engine/terminal/pooled.hpp"

#include <utility>

#include "server/engine/machine.hpp"
#include "server/engine/requests.hpp"
#include "server/engine/transitions.hpp"

namespace modebench::engine {

using model::Flaw;
using model::PoolStatus;
using Service = model::Terminal::Service;

Pooled::Pooled(Step& step, const model::Component& device, const model::Terminal::Place& place, Downlink& downlink)
    : step_(&step),
      device_(&device),
      unit_(&device.get<model::Unit>()),
      emulation_(&step.component(unit_->emulation)),
      terminal_(unit_->terminal.get()),
      place_(&place),
      downlink_(&downlink) {}

TerminalAct Pooled::act(TerminalAct::Kind kind) const {
  const bool by_core = step_->values[place_->exclusive].is_true();
  return {.kind = kind,
          .ticket = static_cast<std::uint32_t>(number(place_->ticket)),
          .process = by_core ? model::Terminal::core : step_->mode(place_->process),
          .number = number(place_->step)};
}

void Pooled::set(PoolStatus status) { step_->set(place_->status, status, no_seq); }

void Pooled::succeed(Verification stage) {
  TerminalAct report = act(TerminalAct::Kind::verify);
  report.subtype = static_cast<std::uint8_t>(stage);
  if (is_asked_for(stage, number(place_->acknowledge))) downlink_->offer(report);
}

void Pooled::fail(Verification stage, std::uint64_t code) {
  TerminalAct report = act(TerminalAct::Kind::verify);
  report.subtype = static_cast<std::uint8_t>(static_cast<int>(stage) + 1);
  report.code = code;
  // The step that has failed is the one after the last that was reported.
  ++report.number;
  downlink_->offer(report);
  set(stage == Verification::acceptance ? PoolStatus::rejected : PoolStatus::failed);
}

void Pooled::bind_arguments() {
  auto& arguments = step_->workspace.parameters;
  arguments.clear();
  if (command().service != Service::own) return;
  for (const model::Parameter& parameter : unit_->commands[index()].arguments) {
    const model::SlotId slot = place_->arguments[arguments.size()];
    arguments.push_back(parameter.type.is_text() ? step_->values.text(slot) : step_->values[slot]);
  }
  step_->evaluator.bind(arguments);
}

bool Pooled::lacks_mode() {
  return step_->values[place_->command].known() && command().is_private &&
         !step_->holds(terminal_->operational, *emulation_);
}

void Pooled::validate() {
  std::optional<Flaw> flaw;
  if (step_->values[place_->flaw].known()) flaw = static_cast<Flaw>(number(place_->flaw));
  // Its type is private, and its function unknown.
  if (flaw == Flaw::not_operational && step_->holds(terminal_->operational, *emulation_)) flaw = Flaw::bad_data;
  if (flaw.value_or(Flaw::bad_data) == Flaw::bad_data && lacks_mode()) flaw = Flaw::not_operational;
  step_->set(place_->exclusive, flaw && flaw != Flaw::bad_data, no_seq);
  if (!flaw) bind_arguments();
  if (!flaw && !step_->holds(command().accept, *emulation_)) flaw = Flaw::not_accepted;
  if (flaw) {
    fail(Verification::acceptance, code_of(*unit_, *flaw));
    return;
  }
  set(PoolStatus::accepted);
  succeed(Verification::acceptance);
}

const model::Manager* Pooled::its_manager() const {
  return command().target == no_id ? nullptr : step_->component(command().target).as<model::Manager>();
}

ModeId Pooled::wanted_mode() const {
  const std::optional<ModeId> fixed = command().mode;
  return fixed ? *fixed : step_->mode(place_->arguments.front());
}

bool Pooled::execute() {
  if (command().target == no_id) return true;
  const model::Component& target = step_->component(command().target);
  if (target.as<model::Manager>() != nullptr) return request_mode(*step_, target, wanted_mode(), no_seq).empty();
  bind_arguments();
  Request request{.component = target.id, .index = command().runs};
  for (const model::Parameter& parameter : target.get<model::Machine>().commands[request.index].parameters) {
    const Value value = step_->evaluate(command().arguments[request.arguments.size()], emulation_);
    if (!value.known() || !parameter.type.holds(value)) return false;
    request.arguments.emplace_back(value);
  }
  return command_machine(*step_, target, request).empty();
}

void Pooled::serve() {
  const Service service = command().service;
  const bool of_events = service == Service::enable_event || service == Service::disable_event;
  const auto& reports = of_events ? terminal_->events : terminal_->housekeeping;
  const bool enables = service == Service::enable_housekeeping || service == Service::enable_event;
  for (std::uint32_t member = 0; member < reports.size(); ++member) {
    if (!model::contains(number(place_->members), member)) continue;
    if (service == Service::report_housekeeping) {
      downlink_->send(reports[member]);
    } else {
      step_->set(terminal_->reports[reports[member]].enabled, enables, no_seq);
    }
  }
  if (service < Service::list_disabled_events) return;
  TerminalAct served = act(TerminalAct::Kind::serve);
  for (std::uint32_t member = 0; member < terminal_->events.size(); ++member) {
    if (step_->values[terminal_->reports[terminal_->events[member]].enabled].is_false())
      served.number |= model::only(member);
  }
  service == Service::load_memory ? step_->journal.act(*device_, served) : downlink_->offer(served);
}

void Pooled::start() {
  // The mode may have changed while it waited.
  const bool is_barred = lacks_mode();
  if (is_barred || !execute()) {
    fail(Verification::start, code_of(*unit_, is_barred ? Flaw::not_operational : Flaw::refused));
    return;
  }
  succeed(Verification::start);
  set(PoolStatus::executing);
  serve();
  bind_arguments();
  step_->values[place_->seen] = position();
  follow();
}

Value Pooled::position() {
  if (command().progress.present()) return step_->evaluate(command().progress, emulation_);
  const auto* const manager = its_manager();
  return manager == nullptr ? Value{} : step_->values[manager->last];
}

std::optional<std::uint64_t> Pooled::failure() {
  for (const auto& [code, when] : command().failures) {
    if (step_->holds(when, *emulation_)) return code;
  }
  const auto* const manager = its_manager();
  if (manager == nullptr) return std::nullopt;
  const bool is_diverted = step_->values[manager->rollback].known() || step_->values[manager->halted].is_true();
  const bool is_on_its_way =
      step_->mode(manager->goal) == wanted_mode() && (!is_diverted || step_->mode(manager->next) == wanted_mode());
  return is_on_its_way ? std::nullopt : std::optional(code_of(*unit_, Flaw::abandoned));
}

bool Pooled::is_done() {
  const auto* const manager = its_manager();
  if (manager != nullptr && (!is_stable(*step_, *manager) || step_->mode(manager->last) != wanted_mode())) return false;
  return step_->holds(command().done, *emulation_);
}

void Pooled::follow() {
  bind_arguments();
  const bool has_ended = is_done();
  const Value now = position();
  std::optional<std::uint64_t> code = failure();
  if (command().deadline > 0 && !has_ended && !code) {
    if (std::cmp_greater_equal(number(place_->timer), command().deadline)) code = code_of(*unit_, Flaw::too_slow);
    step_->set(place_->timer, number(place_->timer) + 1, no_seq);
  }
  if (code) {
    fail(now.known() && !has_ended ? Verification::progress : Verification::completion, *code);
  } else if (has_ended) {
    for (const std::uint32_t report : command().answers) downlink_->send(report);
    succeed(Verification::completion);
    set(PoolStatus::executed);
  } else if (std::exchange(step_->values[place_->seen], now) != now) {
    step_->set(place_->step, number(place_->step) + 1, no_seq);
    succeed(Verification::progress);
  }
}

}  // namespace modebench::engine
