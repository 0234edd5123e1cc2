#include "server/engine/terminal/downlink.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "server/engine/report.hpp"

namespace modebench::engine {

Downlink::Downlink(Step& step, const model::Component& device)
    : step_(&step),
      device_(&device),
      emulation_(&step.component(device.get<model::Unit>().emulation)),
      unit_(&device.get<model::Unit>()),
      terminal_(unit_->terminal.get()) {}

bool Downlink::take_room(std::uint32_t process, const TerminalAct* failure) {
  Value& waiting = step_->values[terminal_->telemetry];
  if (waiting.as_integer() < terminal_->telemetry_room) {
    waiting = Value::integer(waiting.as_integer() + 1);
    return true;
  }
  step_->journal.act(*device_, {.kind = TerminalAct::Kind::lose, .process = process});
  // A telecommand must not fail without a trace, so those reports are each accounted for.
  if (step_->is_news(terminal_) || failure != nullptr) {
    std::string detail = fmt::format("its pool of {} report(s) is full", terminal_->telemetry_room);
    if (failure != nullptr)
      detail += fmt::format(", so (1,{}) with the code {} is lost", failure->subtype, failure->code);
    step_->journal.error({device_, "REPORTS_LOST", detail, no_seq});
  }
  return false;
}

void Downlink::offer(const TerminalAct& act) {
  const bool is_failure = act.kind == TerminalAct::Kind::verify && act.subtype % 2 == 0;
  if (take_room(act.process, is_failure ? &act : nullptr)) step_->journal.act(*device_, act);
}

void Downlink::send(std::uint32_t report) {
  const model::Terminal::Report& declared = terminal_->reports[report];
  auto& fields = step_->workspace.outgoing;
  fields.assign(unit_->telemetry.size(), {});
  fields[terminal_->name_field] = Value::integer(report);
  for (std::uint32_t index = declared.first_field; index < declared.first_field + declared.fields; ++index) {
    const std::optional<Value> value = emulated_value(*step_, *device_, unit_->telemetry[index]);
    if (!value) return;
    fields[index] = *value;
  }
  if (!take_room(declared.process)) return;
  const std::string problem = step_->journal.report(*device_, fields);
  if (!problem.empty() && step_->is_news(&declared))
    step_->journal.violation(nullptr, {emulation_, "OUT_OF_RANGE", declared.name + ": " + problem, no_seq});
}

bool Downlink::is_due(const model::Terminal::Report& report) {
  if (report.period == 0 && !report.when.present()) return false;
  const bool is_enabled = report.enabled == no_id || step_->values[report.enabled].is_true();
  const bool holds = step_->holds(report.when, *emulation_);
  Value& timer = step_->values[report.timer];
  if (report.period == 0) return !std::exchange(timer, Value::boolean(holds)).is_true() && holds && is_enabled;
  const bool is_time = timer.as_integer() == 0;
  const std::int64_t left = is_time ? report.period - 1 : timer.as_integer() - 1;
  timer = Value::integer(is_enabled && holds ? left : 0);
  return is_time && is_enabled && holds;
}

void Downlink::end_cycle() {
  for (std::uint32_t index = 0; index < terminal_->reports.size(); ++index) {
    if (is_due(terminal_->reports[index])) send(index);
  }
  Value& waiting = step_->values[terminal_->telemetry];
  const std::int64_t leaving = std::min(waiting.as_integer(), terminal_->telemetry_rate);
  waiting = Value::integer(waiting.as_integer() - leaving);
  if (leaving > 0)
    step_->journal.act(*device_, {.kind = TerminalAct::Kind::release, .number = static_cast<std::uint64_t>(leaving)});
}

}  // namespace modebench::engine
