#pragma once

#include <map>
#include <set>
#include <tuple>

#include "adapters/dictionary/mib/types.hpp"

namespace modebench::adapters::mib {

/// Compiles the packets. parameters.cpp has pcf, calibrations.cpp and limits.cpp what goes with it, packets.cpp the
/// identification and the fixed packets, and structures.cpp the variable ones.
class Telemetry {
 public:
  Telemetry(Tables& tables, Program& program) : tables_(tables), program_(program) {}

  void compile();

 private:
  /// Where in a variable packet some rows are.
  struct Setting {
    std::vector<std::string_view> structures;  ///< from the packet's own to the one at hand
    std::size_t depth = 0;                     ///< of groups
    std::uint32_t identifier = none;           ///< the last parameter that holds another's identifier
  };

  /// The variable of the parameter that a column names. Throws Refusal.
  std::uint32_t parameter(const Row& from, std::string_view column);
  std::uint32_t variable_of(const Row& row);
  void complete(std::uint32_t index, const Row& row);
  void add_validity(Variable& variable, const Row& row);
  /// That the parameter in `column` is valid and has the raw value in VALPAR. Throws Refusal.
  std::uint32_t condition_of(const Row& row, std::string_view column, std::size_t depth = 0);
  std::uint32_t equality(std::uint32_t variable, std::int64_t raw, dictionary::Operand::Reach reach);
  std::size_t padding_before(const Row& row, const Layout& layout);
  void warn_of_synthetic();
  void list_identified();

  void add_calibrations(Variable& variable, const Row& row);
  Calibrator numerical_calibration(const Row& from, std::string_view column);
  void add_labels(Variable& variable, const Row& from, std::string_view column, std::uint32_t context);

  void add_limits(Variable& variable);

  void add_packet(const Row& row);
  /// `problem` is set if the packet has a value for a key that has no place.
  std::vector<dictionary::Key> further_keys(const Row& row, std::string& problem);
  std::uint32_t branch(std::uint32_t parent, std::vector<dictionary::Key> keys);
  void add_fixed_part(Steps& steps, const Row& row);
  void add_location(Steps& steps, const Row& row, std::size_t& at);
  [[nodiscard]] bool is_the_crc(const Row& packet, const Row& location) const;

  void add_structure(Steps& steps, std::string_view structure, Setting setting);
  void add_elements(Steps& steps, std::span<const Row* const> rows, Setting& setting);
  std::uint32_t add_element(Steps& steps, const Row& row, Setting& setting);
  void add_choice(Steps& steps, const Row& row, std::uint32_t chooser, const Setting& setting);
  Step refusing(const std::string& reason);

  Tables& tables_;
  Program& program_;
  std::map<const Row*, std::uint32_t> variables_;
  std::vector<const Row*> rows_;  ///< of each variable
  std::map<std::tuple<std::uint32_t, std::size_t, std::uint64_t>, std::uint32_t> branches_;
  std::map<std::vector<std::int64_t>, const Row*> identities_;
  std::set<std::int64_t> apids_with_services_;
  std::set<std::int64_t> own_structures_;  ///< those that a packet starts with
  std::size_t elements_ = 0;
};

}  // namespace modebench::adapters::mib
