#pragma once

#include <map>
#include <memory>
#include <optional>

#include "adapters/dictionary/mib/types.hpp"

namespace modebench::adapters::mib {

/// Compiles the commands, after the telemetry. commands.cpp has their elements, headers.cpp their headers, and
/// arguments.cpp the meaning of a parameter's values.
class Commands {
 public:
  Commands(Tables& tables, Program& program) : tables_(tables), program_(program) {}

  void compile();

 private:
  void read_command(const Row& row);
  void add_header(const Row& row);
  std::uint64_t header_value(const Row& element, char type);
  void add_elements(std::span<const Row* const> rows, std::uint32_t depth);
  /// Each gives the raw value of what is fixed, and no value for an argument.
  Value add_area(const Row& row);
  Value add_parameter(const Row& element, std::uint32_t depth);
  Value add_fixed(const Row& row, const Variable& variable, Value raw);
  void check_place(const Row& row, std::optional<std::size_t> bits);
  void close_open_ends();

  Variable argument_of(const Row& row);
  void add_aliases(Variable& variable, const Row& row);
  void add_ranges(Variable& variable, const Row& row);
  void set_usual(Variable& variable, const Row& element, const Row& row);
  /// From the element, or from its parameter if it says so. No value if there is none. A text lies in `storage`.
  Value stated_raw(const Variable& variable, const Row& element, const Row& row, std::string& storage);

  Tables& tables_;
  Program& program_;
  std::shared_ptr<const std::map<std::string, Wide, std::less<>>> identifiers_;

  /// Of the command at hand.
  dictionary::CommandPlan plan_;
  std::uint32_t identifier_ = none;  ///< the parameter that holds the identifier of one in telemetry
  std::optional<std::size_t> at_;    ///< after the header, with each group once
};

}  // namespace modebench::adapters::mib
