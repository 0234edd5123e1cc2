#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "client/cli/messages.hpp"
#include "server/rpc/translate.hpp"
#include "support/text.hpp"

namespace modebench::cli {
namespace {

std::string value_text(const v1::Value& value) {
  return value.kind_case() == v1::Value::KIND_NOT_SET ? "none" : to_text(rpc::to_datum(value));
}

std::string packet_text(const v1::Packet& packet) {
  return words({packet.direction(), packet.protocol(),
                packet.protocol() == "text" ? printable(packet.data()) : to_hex(packet.data())});
}

std::string mode_text(const v1::ComponentState& component) {
  const bool moving = !component.next_target().empty() &&
                      (component.next_target() != component.mode() || component.status() == "DECREASING");
  return moving ? component.mode() + " -> " + component.next_target() : component.mode();
}

std::string remarks(const v1::ComponentState& component) {
  const bool short_of_goal = !component.goal().empty() && component.goal() != component.next_target();
  return words({component.halted() ? "HALTED" : "", component.error().empty() ? "" : "error " + component.error(),
                short_of_goal ? "goal " + component.goal() : "", component.standing_by() ? "standing by" : ""},
               ", ");
}

}  // namespace

v1::RecordFilter record_filter(const Options& options) {
  const std::vector<std::string> kinds(db::kind_names.begin(), db::kind_names.end());
  v1::RecordFilter filter;
  for (const std::string& name : options.kinds) {
    const auto found =
        std::ranges::find_if(kinds, [&](const std::string& kind) { return name == kind || name == kind + "s"; });
    if (found == kinds.end()) throw unknown_name(name, kinds, "kind of record");
    filter.add_kinds(static_cast<v1::RecordKind>(found - kinds.begin() + 1));
  }
  // In a table, a command that failed must not look like any other.
  if (!options.json && std::ranges::count(filter.kinds(), v1::RECORD_KIND_COMMAND) > 0)
    filter.add_kinds(v1::RECORD_KIND_OUTCOME);
  if (options.kinds.empty()) {
    for (const auto kind : {v1::RECORD_KIND_TRANSITION, v1::RECORD_KIND_ERROR, v1::RECORD_KIND_FAULT})
      filter.add_kinds(kind);
  }
  filter.mutable_components()->Add(options.components.begin(), options.components.end());
  filter.mutable_signals()->Add(options.signals.begin(), options.signals.end());
  if (options.since) filter.set_start_time_ns(options.since->count());
  if (options.until) filter.set_end_time_ns(options.until->count());
  return filter;
}

Table record_table() { return Table({"seq", "time", "cause", "kind", "component     ", "what"}); }

void add_record(Table& table, const v1::Record& record) {
  const auto add = [&](const char* kind, const std::string& component, const std::string& what) {
    table.add({fmt::format("{:<6}", record.seq()), fmt::format("{:<8}", format_time(record.time_ns())),
               fmt::format("{:<6}", record.cause_seq() == 0 ? "" : std::to_string(record.cause_seq())),
               fmt::format("{:<10}", kind), component, what});
  };
  if (record.has_transition()) add("transition", record.transition().component(), record.summary());
  if (record.has_error()) add("error", record.error().component(), record.summary());
  if (record.has_command()) add("command", record.command().component(), record.summary());
  if (record.has_fault()) add("fault", record.fault().target(), record.summary());
  if (record.has_verdict()) add("verdict", "", record.summary());
  if (record.has_outcome()) add("outcome", record.outcome().component(), record.summary());
  if (record.has_stage()) add("stage", record.stage().component(), record.summary());
  if (record.has_packet()) add("packet", record.packet().link(), packet_text(record.packet()));
  for (const v1::Sample& sample : record.samples().samples())
    add("sample", "", sample.signal() + " = " + value_text(sample.value()));
}

std::string causes_text(const google::protobuf::RepeatedPtrField<v1::Record>& causes, const std::string& indent) {
  if (causes.empty()) return "";
  Table table = record_table();
  for (const v1::Record& record : causes) add_record(table, record);
  return indent + "why:\n" + printable_lines(table.take(), indent + "  ");
}

std::string status_line(const v1::BenchStatus& status) {
  const std::string users =
      printable(words({status.campaign() == 0 ? "" : fmt::format("campaign {}", status.campaign()),
                       status.holder().empty() ? "" : "held by " + status.holder()},
                      ", "));
  if (status.run() == 0) return words({status.bench() + ": idle", users}, ", ");
  std::string phase = status.phase() == v1::PHASE_RUNNING ? "running" : "paused";
  if (status.phase() == v1::PHASE_IDLE) phase = status.outcome();
  const auto counted = [](std::int64_t count, const char* what) {
    return count == 0 ? "" : fmt::format("{} {}", count, what);
  };
  return printable(
      words({fmt::format("{}: run {} {}", status.bench(), status.run(), phase), fmt::format("cycle {}", status.cycle()),
             fmt::format("{} {} time", format_time(status.time_ns()), status.virtual_time() ? "virtual" : "real"),
             counted(status.violations(), "violation(s)"), counted(status.failures(), "failed verdict(s)"),
             counted(status.overruns(), "overrun(s)"), users, status.problem()},
            ", "));
}

std::string state_text(const v1::GetStateResponse& state) {
  std::string text = status_line(state.status()) + "\n\n";
  Table tree({"component", "kind", "mode", "status", "health", ""});
  std::map<std::string, std::size_t> depths;
  for (const v1::ComponentState& each : state.components()) {
    const std::size_t depth = depths[each.name()] = each.parent().empty() ? 0 : depths[each.parent()] + 1;
    tree.add({std::string(2 * depth, ' ') + each.name(), each.kind(), mode_text(each), each.status(), each.health(),
              remarks(each)});
  }
  text += tree.take();

  Table faults({"fault", "target", "seq", "state", "from", "until"});
  for (const v1::FaultState& each : state.faults()) {
    faults.add({each.fault(), each.target(), std::to_string(each.seq()), each.active() ? "active" : "waiting",
                format_time(each.start_time_ns()), each.has_end_time_ns() ? format_time(each.end_time_ns()) : ""});
  }
  if (!state.faults().empty()) text += "\n" + faults.take();

  Table links({"link", "state", "in", "out", "rejected", "lost", "unsent", "breaks", ""});
  for (const v1::LinkState& each : state.links()) {
    links.add({each.name(), each.up() ? "up" : "DOWN", std::to_string(each.packets_in()),
               std::to_string(each.packets_out()), std::to_string(each.packets_rejected()),
               std::to_string(each.packets_lost()), std::to_string(each.packets_unsent()),
               std::to_string(each.breaks()), each.problem()});
  }
  if (!state.links().empty()) text += "\n" + links.take();

  Table signals({"signal", "value", "unit"});
  for (const v1::SignalState& each : state.signals()) {
    // A sensor's true reading is of interest only while a fault hides it.
    if (!each.name().ends_with(".raw") || each.value().kind_case() != v1::Value::KIND_NOT_SET)
      signals.add({each.name(), value_text(each.value()), each.unit()});
  }
  if (!state.signals().empty()) text += "\n" + signals.take();
  return text;
}

}  // namespace modebench::cli
