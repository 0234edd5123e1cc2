// The header of a command.

#include <fmt/core.h>

#include <algorithm>

#include "adapters/dictionary/codec/bits.hpp"
#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/mib/commands.hpp"

namespace modebench::adapters::mib {
namespace {

/// The column of ccf that gives the elements of a type their value; empty if none does.
std::string_view column_for(char type) {
  switch (type) {
    case 'A': return "APID";
    case 'T': return "TYPE";
    case 'S': return "STYPE";
    case 'K': return "ACK";
    default: return "";
  }
}

char element_type(const Row& element) { return element.letter("TYPE", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"); }

std::size_t element_bits(const Row& element) { return static_cast<std::size_t>(element.integer("LEN", 1, 4096)); }

}  // namespace

std::uint64_t Commands::header_value(const Row& element, char type) {
  if (type != 'F' && !element.has("VALUE")) return 0;
  const Row* const parameter = type == 'F' ? nullptr : tables_["pcpc"].find(element.text("PNAME"));
  const bool is_signed = parameter != nullptr && parameter->letter("CODE", "IU", 'U') == 'I';
  const char stated = is_signed ? 'D' : element.letter("RADIX", "DHO", 'H');
  const Value value = element.number("VALUE", type == 'F' ? 'H' : stated);
  if (type == 'F' && stated != 'H' && value.as_wide() > 9)
    tables_.warn(element.message("VALUE", "is read as hexadecimal, as in any fixed area, and not in its PCDF_RADIX"));
  const Layout layout{.form = is_signed ? Layout::Form::twos_complement : Layout::Form::unsigned_integer,
                      .bits = static_cast<std::uint32_t>(std::min<std::size_t>(element_bits(element), 64))};
  const auto bits = dictionary::encode_number(layout, value);
  if (!bits) element.refuse("VALUE", fmt::format("does not fit its {} bits", layout.bits));
  return *bits;
}

void Commands::add_header(const Row& row) {
  const Rows elements = tables_["pcdf"].sorted(row.name("PKTID"), "BIT");
  // These are the data of a frame, or events for the ground station.
  const bool is_packet = row.text("CTYPE").size() != 1 || row.text("CTYPE").find_first_of("RFTN") != 0;
  if (elements.empty() && is_packet && (row.has("APID") || tables_["tcp"].all(row.text("PKTID")).empty()))
    row.refuse("PKTID", "has no rows in pcdf.dat");

  // Several elements of one type share its value, as four flags of one bit do.
  std::map<char, std::size_t> bits_left;
  for (const Row* element : elements) bits_left[element_type(*element)] += element_bits(*element);
  const bool has_service = bits_left.contains('T') && bits_left.contains('S');
  for (const auto& [type, bits] : bits_left) {
    const std::string_view column = column_for(type);
    if (column.empty() || (type == 'K' && !row.has(column))) continue;
    (void)row.integer(column, 0, static_cast<std::int64_t>(dictionary::low_bits(std::min<std::size_t>(bits, 63))));
  }

  std::size_t at = 0;
  for (const Row* element : elements) {
    const char type = element_type(*element);
    const std::size_t bits = element_bits(*element);
    if (static_cast<std::size_t>(element->integer("BIT", 0, INT32_MAX)) != at)
      element->refuse("BIT", fmt::format("is not {}, where the element before it ends", at));
    const std::string_view column = column_for(type);
    if (column.empty() && type != 'F' && type != 'P')
      tables_.warn(element->message("TYPE", "is none of the ICD's, so PCDF_VALUE is sent"));
    bits_left[type] -= bits;
    const std::uint64_t value = !column.empty() && row.has(column)
                                    ? static_cast<std::uint64_t>(row.integer(column, 0, INT64_MAX)) >>
                                          std::min<std::size_t>(bits_left[type], 63)
                                    : header_value(*element, type);
    // It is the same command whatever reports it asks for, and whoever has sent it.
    const bool is_after_service = has_service && bits_left['T'] == 0 && bits_left['S'] == 0;
    const bool identifies = type == 'F' ? !is_after_service : type != 'K' && !column.empty();
    plan_.steps.push_back(constant_step(program_, identifies ? Step::Action::fixed : Step::Action::usual, value, bits));
    plan_.space_packet = plan_.space_packet || (is_packet && at == 32 && bits == 16);
    at += bits;
  }
  plan_.has_crc = plan_.space_packet && row.text("CTYPE") != "S";
}

}  // namespace modebench::adapters::mib
