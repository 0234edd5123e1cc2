#include "server/bench/speech/codec.hpp"

namespace modebench::bench {

void add_pus_header(const model::Unit& unit, const adapters::PusHeader& header, const Report& report) {
  const auto& pus = unit.speech.pus;
  if (!pus) return;
  const std::optional<TimeFormat>& time = pus->tailoring.time;
  // They are the last of its fields.
  const auto fields = std::span(unit.telemetry).last(time ? 3 : 2);
  report.add(fields[0].sensor, Value::integer(header.service));
  report.add(fields[1].sensor, Value::integer(header.subtype));
  if (time) report.add(fields[2].sensor, Value::real(adapters::to_seconds(*time, header.time)));
}

adapters::TimeCode emulated_time(const PusTailoring& tailoring, Duration since_start) {
  const std::optional<TimeFormat>& format = tailoring.time;
  if (!format) return {};
  return adapters::to_time_code(*format, std::chrono::seconds(format->epoch_seconds - format->leap_seconds),
                                since_start);
}

}  // namespace modebench::bench
