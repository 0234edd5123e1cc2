#include "server/verify/step/mail.hpp"

#include <cstring>

#include "server/verify/step/openness.hpp"

namespace modebench::verify {
namespace {

struct Heading {
  ComponentId unit;
  std::uint32_t command;  ///< none for a report
  std::uint32_t bytes;    ///< of the values that follow
};

/// What comes before each value. Most are small, and a small one is its own mark.
enum class Mark : std::uint8_t { none = 250, integer, large, real, text, open };

template <typename Plain>
void append_plain(std::string& mail, Plain plain) {
  const auto bytes = std::bit_cast<std::array<char, sizeof(Plain)>>(plain);
  mail.append(bytes.data(), bytes.size());
}

template <typename Plain>
Plain take_plain(std::string_view& mail) {
  Plain plain;
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): these are bytes, of a known size
  std::memcpy(&plain, mail.data(), sizeof plain);
  mail.remove_prefix(sizeof plain);
  return plain;
}

void append_value(std::string& mail, Value value, Encoding encoding) {
  const auto bits = static_cast<std::uint64_t>(value.as_integer());
  if (value.kind() == Value::Kind::integer && bits < static_cast<std::uint64_t>(Mark::none)) {
    mail.push_back(static_cast<char>(bits));
  } else if (!value.known() || is_open(value)) {
    append_plain(mail, value.known() ? Mark::open : Mark::none);
  } else if (value.kind() == Value::Kind::text) {
    append_plain(mail, Mark::text);
    append_plain(mail, value.as_text().size());
    mail.append(value.as_text());
  } else if (value.is_real()) {
    const bool is_single = encoding.kind == Encoding::Kind::floating && encoding.bits == 32;
    append_plain(mail, Mark::real);
    append_plain(mail, is_single ? static_cast<double>(static_cast<float>(value.as_real())) : value.as_real());
  } else {
    append_plain(mail, value.kind() == Value::Kind::large ? Mark::large : Mark::integer);
    append_plain(mail, bits);
  }
}

Value take_value(std::string_view& mail, std::uint32_t& opened) {
  const auto mark = take_plain<Mark>(mail);
  switch (mark) {
    case Mark::none: return {};
    case Mark::integer: return Value::integer(take_plain<std::int64_t>(mail));
    case Mark::large: return Value::wide(take_plain<std::uint64_t>(mail));
    case Mark::real: return Value::real(take_plain<double>(mail));
    case Mark::open: return open_in_mail(opened++);
    case Mark::text: {
      const auto size = take_plain<std::size_t>(mail);
      const Value text = Value::text(mail.substr(0, size));
      mail.remove_prefix(size);
      return text;
    }
  }
  return Value::integer(static_cast<std::int64_t>(mark));
}

/// Each of the `fields` has the encoding of its value.
template <typename Fields>
void post_letter(std::string& mail, Heading heading, std::span<const Value> values, const Fields& fields) {
  const std::size_t start = mail.size();
  append_plain(mail, heading);
  for (std::size_t index = 0; index < values.size(); ++index) append_value(mail, values[index], fields[index].encoding);
  heading.bytes = static_cast<std::uint32_t>(mail.size() - start - sizeof heading);
  std::memcpy(&mail[start], &heading, sizeof heading);
}

}  // namespace

void post_command(std::string& mail, const engine::Telecommand& command) {
  post_letter(mail, {command.unit->id, command.index, 0}, command.arguments,
              command.unit->get<model::Unit>().command(command.index).arguments);
}

void post_report(std::string& mail, const model::Component& unit, std::span<const Value> fields) {
  post_letter(mail, {unit.id, no_id, 0}, fields, unit.get<model::Unit>().telemetry);
}

std::string mail_of(std::string_view mail, model::ComponentId unit) {
  std::string own;
  while (!mail.empty()) {
    std::string_view rest = mail;
    const auto heading = take_plain<Heading>(rest);
    if (heading.unit == unit) own += mail.substr(0, sizeof heading + heading.bytes);
    mail = rest.substr(heading.bytes);
  }
  return own;
}

void deliver(const model::Model& model, std::string_view mail, engine::Inputs& inputs, const model::Store* known) {
  std::uint32_t opened = 0;
  while (!mail.empty()) {
    const auto heading = take_plain<Heading>(mail);
    const auto& unit = model.components[heading.unit].get<model::Unit>();
    if (heading.command == no_id) {
      inputs.heard.push_back(heading.unit);
      const bool awaits_news = known == nullptr || (unit.stale != no_id && (*known)[unit.stale].is_true());
      for (const model::TelemetryField& field : unit.telemetry) {
        const Value value = take_value(mail, opened);
        const model::Sensor& sensor = model.sensors[field.sensor];
        const bool is_news = awaits_news || sensor.age != no_id || (*known)[sensor.slot] != value;
        if (is_news && field.emulated.present()) inputs.readings.push_back({field.sensor, model::OwnedValue(value)});
      }
      continue;
    }
    engine::Request& request = inputs.requests.emplace_back();
    request.component = unit.emulation;
    request.index = heading.command;
    while (request.arguments.size() < unit.command(heading.command).arguments.size())
      request.arguments.emplace_back(take_value(mail, opened));
  }
}

}  // namespace modebench::verify
