#pragma once

#include <string>
#include <string_view>

#include "adapters/dictionary/codec/readings.hpp"

/// Raw values to engineering values and back. Each gives no value where there is no answer.
namespace modebench::adapters::dictionary {

Value to_engineering(const Variable& variable, Value raw, Readings& readings);
Value to_raw(const Variable& variable, Value value, Readings& readings);
/// Whether its calibration needs another parameter that has no value. That says nothing against the variable itself.
bool lacks_context(const Variable& variable, const Readings& readings);

/// An integer in any of XTCE's bases, or a real.
Value parse_number(std::string_view text);
/// An engineering value as a person or a dictionary writes it. Ranges are not checked.
Value parse_value(const Variable& variable, std::string_view text, std::string& storage);
/// As `parse_value`, for what the sender of a command has typed.
Value parse_given(const Variable& variable, std::string_view text, std::string& storage);

/// Whether it is within the variable's valid ranges, if it has any.
bool is_valid(const Variable& variable, Value raw, Value value);

/// For messages.
std::string describe(const Variable& variable, Value value);

}  // namespace modebench::adapters::dictionary
