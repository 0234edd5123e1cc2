#include "server/rpc/translate.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "db/record_text.hpp"
#include "server/bench/commanding/stage.hpp"
#include "support/limits.hpp"
#include "support/numbers.hpp"

namespace modebench::rpc {
namespace {

using Event = db::EventOf<std::string>;

void fill(v1::Transition& message, const Event& event) {
  message.set_component(event.component);
  message.set_last_mode(event.last_mode);
  message.set_previous_target(event.previous_target);
  message.set_next_target(event.next_target);
  message.set_status(event.status);
}

void fill(v1::Error& message, const Event& event) {
  message.set_component(event.component);
  message.set_error(event.name);
  message.set_detail(event.detail);
}

void fill(v1::Command& message, const Event& event) {
  message.set_who(event.who);
  message.set_action(event.action);
  message.set_component(event.component);
  message.set_command(event.name);
  message.set_arguments_json(event.detail);
  message.set_outcome(event.status);
  message.set_request_id(event.request_id);
  message.set_options_json(event.particulars());
}

void fill(v1::Stage& message, const Event& event) {
  const auto particulars = bench::StageParticulars::parse(event.particulars());
  message.set_component(event.component);
  message.set_command(event.name);
  message.set_stage(event.status);
  message.set_result(event.action);
  if (particulars.step) message.set_step(*particulars.step);
  if (particulars.code) message.set_code(*particulars.code);
  message.set_code_name(particulars.code_name);
  message.set_details(particulars.details);
  message.set_remark(particulars.remark);
  message.set_packet_seq(particulars.packet);
}

void fill(v1::Fault& message, const Event& event) {
  message.set_who(event.who);
  message.set_target(event.component);
  message.set_fault(event.name);
  message.set_parameters_json(event.detail);
  message.set_request_id(event.request_id);
}

void fill(v1::Verdict& message, const Event& event) {
  message.set_who(event.who);
  message.set_name(event.name);
  message.set_outcome(event.status);
  message.set_detail(event.detail);
}

void fill(v1::Outcome& message, const Event& event) {
  message.set_component(event.component);
  message.set_name(event.name);
  message.set_outcome(event.status);
  message.set_reason(event.detail);
}

void fill(v1::Packet& message, const Event& event) {
  message.set_link(event.component);
  message.set_direction(event.name);
  message.set_data(event.detail);
  message.set_protocol(event.status);
}

void fill(v1::Samples& message, const std::vector<db::Sample>& samples) {
  for (const db::Sample& sample : samples) {
    v1::Sample& added = *message.add_samples();
    added.set_signal(sample.signal);
    *added.mutable_value() = to_message(sample.value);
    added.set_packet_seq(sample.packet);
  }
}

}  // namespace

v1::Value to_message(const Datum& datum) {
  v1::Value value;
  if (const auto* truth = std::get_if<bool>(&datum)) value.set_bool_value(*truth);
  if (const auto* whole = std::get_if<std::int64_t>(&datum)) value.set_int_value(*whole);
  if (const auto* large = std::get_if<std::uint64_t>(&datum)) value.set_uint_value(*large);
  if (const auto* real = std::get_if<double>(&datum)) value.set_real_value(*real);
  if (const auto* text = std::get_if<std::string>(&datum)) value.set_text_value(*text);
  return value;
}

Datum to_datum(const v1::Value& value) {
  switch (value.kind_case()) {
    case v1::Value::kBoolValue: return value.bool_value();
    case v1::Value::kIntValue: return value.int_value();
    case v1::Value::kUintValue: return value.uint_value();
    case v1::Value::kRealValue: return value.real_value();
    case v1::Value::kTextValue: return value.text_value();
    default: return {};
  }
}

v1::Record to_message(const db::RunRow& run, const db::Record& record) {
  v1::Record message;
  message.set_run(run.run);
  message.set_seq(record.seq);
  message.set_cycle(record.cycle);
  message.set_time_ns(record.cycle * run.cycle_ns);
  message.set_cause_seq(record.event.cause);
  message.set_summary(db::summary_of(record));
  switch (record.event.kind) {
    case db::Kind::transition: fill(*message.mutable_transition(), record.event); break;
    case db::Kind::error: fill(*message.mutable_error(), record.event); break;
    case db::Kind::command: fill(*message.mutable_command(), record.event); break;
    case db::Kind::fault: fill(*message.mutable_fault(), record.event); break;
    case db::Kind::verdict: fill(*message.mutable_verdict(), record.event); break;
    case db::Kind::outcome: fill(*message.mutable_outcome(), record.event); break;
    case db::Kind::packet: fill(*message.mutable_packet(), record.event); break;
    case db::Kind::stage: fill(*message.mutable_stage(), record.event); break;
    case db::Kind::samples: fill(*message.mutable_samples(), record.samples); break;
  }
  return message;
}

void add_causes(google::protobuf::RepeatedPtrField<v1::Record>& causes, const db::Reader& reader, db::RunId run,
                Seq seq) {
  constexpr std::size_t longest = 24;
  if (seq == no_seq) return;
  const db::RunRow row = reader.run(run);
  for (const db::Record& record : reader.chain(run, seq, longest)) {
    if (!causes.empty() || record.event.kind != db::Kind::verdict) *causes.Add() = to_message(row, record);
  }
}

db::Filter to_filter(const db::Reader& reader, const db::RunRow& run, const v1::RecordFilter& filter) {
  using db::Kind;
  db::Filter result{.components = {filter.components().begin(), filter.components().end()}};
  for (const int kind : filter.kinds()) {
    if (kind == v1::RECORD_KIND_UNSPECIFIED || !v1::RecordKind_IsValid(kind)) {
      throw Error(Failure::invalid, "BAD_VALUE", fmt::format("{} is no kind of record", kind));
    }
    result.kinds.push_back(static_cast<Kind>(kind - 1));
  }
  std::vector<std::string> signals(filter.signals().begin(), filter.signals().end());
  if (signals.empty() && std::ranges::count(result.kinds, Kind::samples) > 0) signals.emplace_back("*");
  if (result.kinds.empty())
    result.kinds = {Kind::transition, Kind::error,   Kind::command, Kind::fault,
                    Kind::verdict,    Kind::outcome, Kind::stage};
  if (!signals.empty()) {
    result.kinds.push_back(Kind::samples);
    result.signals = reader.signals(run.run, signals);
    // Two patterns may match one signal, which must still come once.
    std::ranges::sort(result.signals, {}, &db::StoredSignal::id);
    result.signals.erase(std::ranges::unique(result.signals, {}, &db::StoredSignal::id).begin(), result.signals.end());
  }
  if (filter.has_start_time_ns() && not_negative(filter.start_time_ns(), "start_time_ns") > 0) {
    result.first_cycle = (filter.start_time_ns() - 1) / run.cycle_ns + 1;
  }
  if (filter.has_end_time_ns()) result.last_cycle = not_negative(filter.end_time_ns(), "end_time_ns") / run.cycle_ns;
  return result;
}

std::size_t page_size(std::int32_t requested) {
  const auto size = static_cast<std::size_t>(not_negative(requested, "page_size"));
  return size == 0 ? limits::page_size : std::min(size, limits::page_size);
}

std::int64_t page_position(const std::string& token, std::int64_t otherwise) {
  if (token.empty()) return otherwise;
  const auto position = parse_integer(token);
  if (position && *position >= 0 && *position <= INT64_MAX) return static_cast<std::int64_t>(*position);
  throw Error(Failure::invalid, "BAD_PAGE_TOKEN", "the page token did not come from this server");
}

std::int64_t not_negative(std::int64_t number, const char* field) {
  if (number < 0) throw Error(Failure::invalid, "BAD_VALUE", fmt::format("{} cannot be negative", field));
  return number;
}

}  // namespace modebench::rpc
