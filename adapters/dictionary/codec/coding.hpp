#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

#include "adapters/dictionary/variable.hpp"

/// Bits to raw values and back.
namespace modebench::adapters::dictionary {

/// Between the order in a packet and that of significance.
std::uint64_t from_wire_order(const Layout& layout, std::uint64_t bits, std::size_t count);
std::uint64_t to_wire_order(const Layout& layout, std::uint64_t bits, std::size_t count);

/// No value for a digit above 9.
Value decode_number(const Layout& layout, std::uint64_t bits);
/// Nothing if it does not fit.
std::optional<std::uint64_t> encode_number(const Layout& layout, Value raw);

/// Of an integer layout.
std::pair<Wide, Wide> raw_limits(const Layout& layout);

/// The bits before a deduced variable's value when it is like `model`. Nothing if that does not fit its place.
std::optional<std::size_t> padding_of(const Variable& deduced, const Variable& model);

/// The integer that a value is exactly, if any.
std::optional<Wide> exact_integer(Value value);

/// Exact between integers and reals. Unordered for NaN, for no value, and between a text and a number.
std::partial_ordering compare(Value left, Value right);
bool contains(const Range& range, Value value);

/// To UTF-8, in `storage` if need be. No value for what is not UTF-16 though it should be.
Value decode_characters(Layout::Characters characters, std::string_view bytes, std::string& storage);
Value encode_characters(Layout::Characters characters, std::string_view text, std::string& storage);
std::size_t character_bytes(Layout::Characters characters);

/// What a check field should hold, given all the bytes before it.
std::uint64_t check_value(const Layout& layout, std::string_view before);

}  // namespace modebench::adapters::dictionary
