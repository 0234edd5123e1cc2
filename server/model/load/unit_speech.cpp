// A unit's protocol, and the settings that go with it.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "server/model/load/unit_parts.hpp"
#include "server/model/terminal.hpp"
#include "server/model/yaml/words.hpp"
#include "support/limits.hpp"

namespace modebench::model {
namespace {

void reject_foreign_keys(Loader& loader, const yaml::Fields& fields, Protocol protocol) {
  const bool packets = protocol == Protocol::packets;
  const bool has_dictionary = fields["dictionary"] != nullptr;
  const auto only = [&](yaml::Words keys, bool applies, const char* kind) {
    for (const std::string_view key : keys) {
      if (!applies && fields[key] != nullptr)
        loader.read.error(*fields[key], fmt::format("'{}' is only for a unit {}", key, kind));
    }
  };
  only({"apid", "checksum", "check_sequence", "check_type", "reassemble", "pus", "segment_bytes"}, packets,
       "that speaks in space packets");
  only({"dictionary"}, packets || protocol == Protocol::raw, "whose protocol is packets or raw");
  only({"poll", "reply_timeout"}, protocol == Protocol::text || protocol == Protocol::rmap,
       "whose protocol is text or rmap");
  only({"key"}, protocol == Protocol::rmap, "whose protocol is rmap");
  only({"root"}, has_dictionary, "with a dictionary");
  only({"telemetry", "segment_bytes"}, !has_dictionary, "without a dictionary");
  only({"segment_bytes"}, fields["pus"] == nullptr, "without 'pus'");
}

void load_apids(Loader& loader, Component& device, const yaml::Node* node, bool has_dictionary) {
  auto& apids = std::get<Unit>(device.body).speech.apids;
  for (const yaml::Node* item : has_dictionary ? yaml::Reader::items(node) : std::vector{node}) {
    const auto apid = loader.integer(item, 0, highest_unit_apid + (has_dictionary ? 1 : 0));
    if (!apid) continue;
    apids.push_back(static_cast<std::uint16_t>(*apid));
    // Units with dictionaries have links of their own unless they are wired together, where this is checked.
    for (const Component& other : loader.model.components) {
      const auto* const unit = other.as<Unit>();
      if (has_dictionary || &other == &device || unit == nullptr || unit->speech.dictionary != no_id) continue;
      if (unit->speech.apids == apids)
        loader.read.error(*item, fmt::format("APID {} belongs to {}", *apid, other.name));
    }
  }
}

void load_checksums(Loader& loader, Speech& speech, const yaml::Node* node, Checksum usual) {
  if (node == nullptr || !node->is_map()) {
    speech.command_checksum = speech.telemetry_checksum = yaml::checksum(loader.read, node).value_or(usual);
    return;
  }
  const yaml::Fields fields = loader.read.fields(*node, "the checksums", {"commands", "telemetry"});
  speech.command_checksum = yaml::checksum(loader.read, fields["commands"]).value_or(usual);
  speech.telemetry_checksum = yaml::checksum(loader.read, fields["telemetry"]).value_or(usual);
}

std::optional<TimeFormat> load_time(Loader& loader, const yaml::Fields& fields) {
  const auto name = loader.read.text(fields["time"]);
  std::optional<TimeFormat> format = name ? parse_time_format(*name) : std::nullopt;
  if (name && !format) loader.read.error(*fields["time"], "expected a time code such as cuc4.2, cuc4.3+p or cds2.0");
  for (const char* key : {"epoch", "leap_seconds"}) {
    if (!name && fields[key] != nullptr) loader.read.error(*fields[key], fmt::format("'{}' needs 'time'", key));
  }
  if (!format) return std::nullopt;
  format->leap_seconds = loader.integer(fields["leap_seconds"], -1000, 1000).value_or(0);
  if (const auto text = loader.read.text(fields["epoch"])) {
    const auto epoch = parse_timestamp(*text);
    if (!epoch) loader.read.error(*fields["epoch"], "expected a date such as 2000-01-01T12:00:00Z");
    const std::int64_t seconds = std::chrono::floor<std::chrono::seconds>(epoch.value_or(Duration{})).count();
    format->agency_epoch = std::exchange(format->epoch_seconds, seconds) != seconds;
  }
  return format;
}

/// PUS-A numbers the first six flaws itself, and a terminal has a code for each.
void load_failure_names(Loader& loader, Pus& pus, const yaml::Node* node, bool is_terminal) {
  constexpr std::size_t standard = 6;
  const std::size_t usual = pus.tailoring.issue == PusTailoring::Issue::a ? standard : 0;
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    const auto code = loader.integer(value, 0, (std::int64_t{1} << (8 * pus.tailoring.code_bytes)) - 1);
    if (code && !pus.failure_names.emplace(*code, key->text).second)
      loader.read.error(*value, fmt::format("this code is {} already", pus.failure_names.at(*code)));
  }
  for (std::size_t code = 0; code < (is_terminal ? flaw_names.size() : usual); ++code) {
    if (node != nullptr && node->find(flaw_names.at(code)) != nullptr) continue;
    if (!pus.failure_names.emplace(code, flaw_names.at(code)).second && is_terminal) {
      loader.read.error(
          *node, fmt::format("the code {} is that of {}, unless that is given another", code, flaw_names.at(code)));
    }
  }
}

Pus load_pus(Loader& loader, const yaml::Node& node, bool is_terminal) {
  const yaml::Fields fields = loader.read.fields(
      node, "a PUS tailoring",
      {"issue", "source_bytes", "counter_bytes", "destination_bytes", "command_spare_bytes", "telemetry_spare_bytes",
       "time", "epoch", "leap_seconds", "source", "acknowledge", "service", "subtype", "structure_id",
       "structure_id_bytes", "step_bytes", "code_bytes", "failure_codes"});
  const auto small = [&](const char* key, std::int64_t most, std::int64_t usual) {
    return static_cast<std::uint8_t>(loader.integer(fields[key], 0, most).value_or(usual));
  };
  const auto fitting = [&](const char* key, std::size_t bytes) {
    return static_cast<std::uint64_t>(loader.integer(fields[key], 0, (std::int64_t{1} << (8 * bytes)) - 1).value_or(0));
  };
  const bool is_a = loader.read.one_of(fields.require("issue"), "issue of PUS", {"A", "C"}) == 0;
  const std::int64_t usual = is_a ? 0 : 2;
  Pus pus{.tailoring = {.issue = is_a ? PusTailoring::Issue::a : PusTailoring::Issue::c,
                        .source_bytes = small("source_bytes", 4, usual),
                        .telecommand_spare_bytes = small("command_spare_bytes", 8, 0),
                        .counter_bytes = small("counter_bytes", 4, usual),
                        .destination_bytes = small("destination_bytes", 4, usual),
                        .time = load_time(loader, fields),
                        .telemetry_spare_bytes = small("telemetry_spare_bytes", 8, 0),
                        .step_bytes = small("step_bytes", 4, 1),
                        .code_bytes = small("code_bytes", 4, 1)},
          .acknowledge = small("acknowledge", 15, 0),
          .service = small("service", UINT8_MAX, Pus{}.service),
          .subtype = small("subtype", UINT8_MAX, Pus{}.subtype)};
  pus.source = fitting("source", pus.tailoring.source_bytes);
  std::size_t bytes = small("structure_id_bytes", 4, fields["structure_id"] == nullptr ? 0 : 1);
  for (const std::uint64_t id = fitting("structure_id", bytes); bytes-- > 0;)
    pus.structure_id += static_cast<char>(id >> (8 * bytes));
  load_failure_names(loader, pus, fields["failure_codes"], is_terminal);
  return pus;
}

}  // namespace

void load_speech(Loader& loader, Component& device, const yaml::Fields& fields, const yaml::Node* apid) {
  Speech& speech = std::get<Unit>(device.body).speech;
  speech.protocol = static_cast<Protocol>(
      loader.read.one_of(fields["protocol"], "protocol", {"packets", "raw", "text", "rmap"}).value_or(0));
  reject_foreign_keys(loader, fields, speech.protocol);

  // A reply needs a cycle to come back, and the in-memory link takes another.
  constexpr std::int64_t least_timeout = 3;
  speech.poll_period = loader.cycles(fields["poll"]).value_or(1);
  speech.reply_timeout = std::max(
      least_timeout, loader.cycles(fields["reply_timeout"]).value_or(loader.model.cycles_in(std::chrono::seconds(1))));
  speech.key = static_cast<std::uint8_t>(loader.integer(fields["key"], 0, UINT8_MAX).value_or(0));
  if (speech.protocol != Protocol::packets) return;

  const bool has_dictionary = fields["dictionary"] != nullptr;
  load_apids(loader, device, apid, has_dictionary);
  load_checksums(loader, speech, fields["checksum"], has_dictionary ? Checksum::none : Checksum::crc16);
  if (fields["pus"] != nullptr) speech.pus = load_pus(loader, *fields["pus"], fields["kind"]->text == "terminal");
  speech.segment_bytes = loader.integer(fields["segment_bytes"], 1, limits::packet_bytes - 10).value_or(0);
  speech.reassembles = loader.read.boolean(fields["reassemble"]).value_or(!has_dictionary);
  speech.checks_type = loader.read.boolean(fields["check_type"]).value_or(true);
  speech.checks_sequence = loader.read.boolean(fields["check_sequence"]).value_or(true);
}

}  // namespace modebench::model
