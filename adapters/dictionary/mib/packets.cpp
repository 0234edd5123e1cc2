// How packets are told apart, and where the parameters of a fixed one lie.

#include <fmt/core.h>

#include <algorithm>

#include "adapters/dictionary/codec/bits.hpp"
#include "adapters/dictionary/distinct_names.hpp"
#include "adapters/dictionary/mib/telemetry.hpp"
#include "adapters/dictionary/shapes.hpp"
#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::adapters::mib {
namespace {

using dictionary::Key;

/// Where a space packet and both issues of PUS have them. No table says so.
constexpr std::size_t secondary_flag_bit = 4;
constexpr std::size_t apid_bit = 5;
constexpr std::size_t version_bit = 48;
constexpr std::size_t service_bit = 56;
constexpr std::int64_t highest_apid = 2047;
constexpr std::int64_t any_apid = 99'999;

/// The tables give the issue of PUS only in the headers of commands, where C has a 2 in four bits and A a 1 in three.
std::uint64_t pus_version(const Table& headers) {
  const auto is_of_c = [](const Row& row) {
    return parse_integer(row.text("BIT")).value_or(0) + parse_integer(row.text("LEN")).value_or(0) == version_bit + 4 &&
           parse_integer(row.text("VALUE")) == 2;
  };
  return std::ranges::any_of(headers.rows, is_of_c) ? 2 : 1;
}

std::size_t first_bit(const Row& location) {
  return static_cast<std::size_t>(location.integer("OFFBY", 0, limits::packet_bytes) * 8 +
                                  location.integer("OFFBI", 0, 7, 0));
}

}  // namespace

void Telemetry::compile() {
  for (const Row& row : tables_["pid"].rows) {
    own_structures_.insert(static_cast<std::int64_t>(parse_integer(row.text("TPSD")).value_or(-1)));
    if (parse_integer(row.text("TYPE")) != 0)
      apids_with_services_.insert(static_cast<std::int64_t>(parse_integer(row.text("APID")).value_or(-1)));
  }
  warn_of_synthetic();
  program_.containers.emplace_back();
  for (const Row& row : tables_["pid"].rows) {
    try {
      if (row.letter("VALID", "YN", 'Y') == 'Y') add_packet(row);
    } catch (const Refusal& refusal) {
      tables_.warn(fmt::format("{}; the packet is left out", refusal.what()));
    }
  }
  const auto is_deduced = [](const Row& row) {
    return parse_integer(row.text("PTC")) == static_cast<int>(TypeCode::deduced);
  };
  if (std::ranges::any_of(tables_["pcf"].rows, is_deduced) || std::ranges::any_of(tables_["cpc"].rows, is_deduced))
    list_identified();
  for (std::uint32_t index = 0; index < rows_.size(); ++index) complete(index, *rows_[index]);

  std::vector<std::string> names(program_.shape.packets.size());
  std::ranges::transform(program_.shape.packets, names.begin(), &PacketShape::name);
  names = dictionary::distinct_names(names, std::vector<std::string>(names.size()));
  for (dictionary::Container& container : program_.containers) {
    if (container.packet != none)
      container.name = program_.shape.packets[container.packet].name = names[container.packet];
  }
  dictionary::finish_telemetry(program_);
}

void Telemetry::add_packet(const Row& row) {
  const std::int64_t apid = row.integer("APID", 0, highest_apid);
  const std::int64_t service = row.integer("TYPE", 0, UINT8_MAX) * 256 + row.integer("STYPE", 0, UINT8_MAX);
  const std::int64_t number = row.integer("SPID", 0, UINT32_MAX);
  const Row* const naming = tables_["tpcf"].find(row.text("SPID"));
  const PacketShape shape{.name = naming != nullptr && naming->has("NAME") ? std::string(naming->text("NAME"))
                                                                           : fmt::format("SPID_{}", number),
                          .apid = static_cast<std::uint16_t>(apid),
                          .has_crc = row.integer("CHECK", 0, 1, 0) == 1};
  const bool is_variable = row.integer("TPSD", -1, UINT32_MAX, -1) != -1;
  const std::int64_t header_bits =
      row.integer("DFHSIZE", 0, limits::packet_bytes, is_variable ? std::nullopt : std::optional(0)) * 8;
  std::string problem;
  dictionary::Container packet{.keys = further_keys(row, problem), .least_bits = static_cast<std::size_t>(header_bits)};

  const auto [earlier, is_new] = identities_.emplace(
      std::vector{apid, service, row.integer("PI1_VAL", 0, INT64_MAX, 0), row.integer("PI2_VAL", 0, INT64_MAX, 0)},
      &row);
  if (!is_new && earlier->second->cells() == row.cells()) return;
  if (!is_new)
    tables_.warn(row.message(
        "SPID", fmt::format("cannot be told from {}, so neither is decoded", earlier->second->text("SPID"))));

  // What an emulation's packet has in the headers: no segment, and any secondary header with its version.
  const std::uint64_t header = service == 0 ? 0x0000'C000'0000 : 0x0800'C000'0000;
  packet.steps.push_back(constant_step(program_, Step::Action::usual, header, version_bit));
  if (service != 0)
    packet.steps.push_back(constant_step(program_, Step::Action::usual, pus_version(tables_["pcdf"]), 4));
  add_fixed_part(packet.steps, row);
  const bool has_structure = !tables_["vpd"].all(row.text("TPSD")).empty();
  if (is_variable || header_bits > 0)
    packet.steps.push_back({.action = Step::Action::seek, .index = fixed_amount(program_, header_bits)});
  if (is_variable && has_structure) add_structure(packet.steps, row.text("TPSD"), {});
  if (is_variable && !has_structure) tables_.warn(row.message("TPSD", "has no rows in vpd.dat"));

  std::vector<Key> service_keys{{service_bit, 16, static_cast<std::uint64_t>(service)}};
  if (service == 0) {
    service_keys.clear();
    if (apids_with_services_.contains(apid)) service_keys.push_back({secondary_flag_bit, 1, 0});
    // Its data may look like a service and a subtype.
    packet.demands = 1;
  }
  if (!problem.empty()) {
    // Left out, its packets would pass for those of a row that has no such value.
    tables_.warn(problem + "; no packet that may be this one is decoded");
    packet.steps = {refusing(problem)};
    packet.demands = 2;
  }
  packet.parent = branch(branch(0, {{apid_bit, 11, static_cast<std::uint64_t>(apid)}}), service_keys);
  packet.packet = add(program_.shape.packets, shape);
  const std::uint32_t parent = packet.parent;
  const std::uint32_t index = add(program_.containers, std::move(packet));
  program_.containers[parent].children.push_back(index);
}

/// The abstract container below `parent` that has these keys, of which there is one at most.
std::uint32_t Telemetry::branch(std::uint32_t parent, std::vector<Key> keys) {
  const Key key = keys.empty() ? Key{} : keys.front();
  const auto [found, is_new] = branches_.emplace(std::tuple(parent, key.at, key.value), none);
  if (!is_new) return found->second;
  found->second = add(program_.containers, {.parent = parent, .keys = std::move(keys)});
  program_.containers[parent].children.push_back(found->second);
  return found->second;
}

/// A row of pic for the packet's own APID comes before one for any.
std::vector<Key> Telemetry::further_keys(const Row& row, std::string& problem) {
  const Row* places = nullptr;
  const auto apid_of = [](const Row& each) { return each.integer("APID", -1, any_apid, any_apid); };
  for (const std::int64_t apid : {row.integer("APID", 0, highest_apid), any_apid, std::int64_t{-1}}) {
    for (const Row* each : tables_["pic"].all(row.text("TYPE"))) {
      if (each->integer("STYPE", 0, UINT8_MAX) != row.integer("STYPE", 0, UINT8_MAX) || apid_of(*each) != apid)
        continue;
      if (places != nullptr && places->cells() != each->cells())
        each->refuse("STYPE", "has another row for the same packets");
      places = each;
    }
    if (places != nullptr) break;
  }
  std::vector<Key> keys;
  for (const std::string field : {"PI1", "PI2"}) {
    const auto value = static_cast<std::uint64_t>(row.integer(field + "_VAL", 0, INT64_MAX, 0));
    const std::int64_t byte = places == nullptr ? -1 : places->integer(field + "_OFF", -1, limits::packet_bytes, -1);
    const auto bits = static_cast<std::size_t>(byte == -1 ? 0 : places->integer(field + "_WID", 0, 64));
    if (bits == 0 && value != 0) problem = row.message(field + "_VAL", "has no place in pic.dat");
    if (bits > 0 && value > dictionary::low_bits(bits))
      row.refuse(field + "_VAL", fmt::format("does not fit the {} bits that pic.dat gives it", bits));
    if (bits > 0) keys.push_back({static_cast<std::size_t>(byte) * 8, bits, value});
  }
  return keys;
}

void Telemetry::add_fixed_part(Steps& steps, const Row& row) {
  // One that the variable part has too would come twice.
  std::set<std::string_view> taken;
  for (const Row* element : tables_["vpd"].all(row.text("TPSD"))) taken.insert(element->text("NAME"));
  std::size_t at = 0;
  std::map<std::string_view, const Row*> placed;
  for (const Row* location : tables_["plf"].all(row.text("SPID"))) {
    try {
      const auto [earlier, is_new] = placed.emplace(location->name("NAME"), location);
      if (!is_new && earlier->second->cells() != location->cells())
        location->refuse("NAME", "has another place in this packet");
      if (is_the_crc(row, *location)) location->refuse("NAME", "is taken for the CRC that PID_CHECK asks for");
      if (is_new && !taken.contains(location->text("NAME"))) add_location(steps, *location, at);
    } catch (const Refusal& refusal) {
      tables_.warn(fmt::format("{}; {} is left out there", refusal.what(), printable(location->text("NAME"))));
    }
  }
}

/// `at` is where the steps so far end, or 0.
void Telemetry::add_location(Steps& steps, const Row& row, std::size_t& at) {
  const std::uint32_t index = parameter(row, "NAME");
  const Layout& layout = program_.variables[index].layout;
  if (type_code(*rows_[index]) == TypeCode::deduced)
    row.refuse("NAME", "is deduced, which only a variable packet allows");
  const std::size_t first = first_bit(row);
  const std::int64_t count = std::max<std::int64_t>(row.integer("NBOCC", 0, limits::array_size, 1), 1);
  const std::int64_t stride = count == 1 ? layout.bits : row.integer("LGOCC", layout.bits, dictionary::most_bits);
  if (first != at || at == 0)
    steps.push_back({.action = Step::Action::seek, .index = fixed_amount(program_, static_cast<std::int64_t>(first))});
  if (count > 1) {
    steps.push_back({.action = Step::Action::repeat,
                     .index = fixed_amount(program_, count),
                     .extra = static_cast<std::uint32_t>(stride) - layout.bits,
                     .body = 1});
  }
  steps.push_back({.listed = count > 1, .index = index});
  at = count == 1 && layout.tag_bits == 0 ? first + layout.bits : 0;
}

/// Some MIBs have a parameter for it. A report may also end in the CRC of something else, so the size must agree too.
bool Telemetry::is_the_crc(const Row& packet, const Row& location) const {
  const Row* const sized = tables_["tpcf"].find(packet.text("SPID"));
  if (packet.integer("CHECK", 0, 1, 0) == 0 || sized == nullptr ||
      parse_integer(sized->text("SIZE")) != Wide{first_bit(location) / 8 + dictionary::crc_bytes})
    return false;
  const Row& row = tables_["pcf"].follow(location, "NAME");
  const std::string words = lower_case(fmt::format(" {} {}", row.text("NAME"), row.text("DESCR")));
  const auto says = [&](std::string_view word) { return words.find(word) != std::string::npos; };
  return says(" pec") || says("error control") || says(" packet crc") || words.ends_with(" crc");
}

}  // namespace modebench::adapters::mib
