#pragma once

#include <string>
#include <unordered_map>

#include "adapters/dictionary/mib/tables.hpp"
#include "adapters/dictionary/program.hpp"

/// What telemetry and commands share: types and curves. All throw Refusal.
namespace modebench::adapters::mib {

using dictionary::add;
using dictionary::Calibrator;
using dictionary::Layout;
using dictionary::none;
using dictionary::Program;
using dictionary::Step;
using dictionary::Steps;
using dictionary::Variable;

/// The parameter type codes (PTC) that need care.
enum class TypeCode : std::uint8_t { octets = 7, characters = 8, absolute_time = 9, relative_time = 10, deduced = 11 };

TypeCode type_code(const Row& row);

/// From a row of pcf or cpc, without its calibration. A time is in seconds. A text of varying length has no size yet,
/// and a deduced parameter no bits.
Variable typed_variable(Program& program, const Row& row);

/// Whether a curve or labels may be given to the type.
bool is_plain_number(const Row& row);

/// The radix of the raw values that go with a row of caf, cca or prf, whose `format` column says if they are unsigned.
char radix_of(const Row& row, std::string_view format);

/// From a row of caf or cca, and its points.
Calibrator read_curve(Tables& tables, const Row& row, const Table& points, std::string_view raw,
                      std::string_view value);

/// Adds to a variable's labels. A set may name every parameter of a spacecraft, so they are not searched one by one.
class Labels {
 public:
  explicit Labels(Variable& variable);

  /// A label that is new is added.
  std::uint32_t position_of(std::string_view text);

 private:
  std::vector<std::string>* labels_;
  std::unordered_map<std::string, std::uint32_t> positions_;
};

std::uint32_t fixed_amount(Program& program, std::int64_t number);

/// A step of the last `bits` of some bytes, or of a number.
Step constant_step(Program& program, Step::Action action, std::string bytes, std::size_t bits);
Step constant_step(Program& program, Step::Action action, std::uint64_t number, std::size_t bits);

/// The rows that the first of `rows` repeats.
std::span<const Row* const> group_of(std::span<const Row* const> rows, std::size_t depth);

}  // namespace modebench::adapters::mib
