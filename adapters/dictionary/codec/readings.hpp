#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "adapters/dictionary/dictionary.hpp"
#include "adapters/dictionary/program.hpp"

namespace modebench::adapters::dictionary {

enum class Truth : std::uint8_t { no, yes, unknown };

/// Whether two values that are ordered so pass a comparison.
bool passes(Condition::Test test, std::partial_ordering order);

/// The values of the packet at hand, and those remembered from earlier ones: all that a condition or size can ask for.
class Readings {
 public:
  explicit Readings(const Program& program);

  void clear() {
    count_ = 0;
    texts_used_ = 0;
  }
  /// Forgets all but the first `count`.
  void truncate(std::size_t count);
  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] std::span<DecodedValue> all() { return {values_.data(), count_}; }
  [[nodiscard]] std::span<const DecodedValue> all() const { return {values_.data(), count_}; }

  void add(std::uint32_t variable, std::uint32_t element, Value raw, Value value);
  /// The element that a listed variable comes to next.
  [[nodiscard]] std::uint32_t next_element(std::uint32_t variable) const;
  /// An empty string that stays in place until `clear`.
  std::string& storage();
  void remember(const DecodedValue& value);

  /// The latest in this packet, or null.
  [[nodiscard]] const DecodedValue* find(std::uint32_t variable) const {
    const std::size_t at = places_[variable];
    return at < count_ && values_[at].field == variable ? &values_[at] : nullptr;
  }
  /// Makes this the one that `find` gives.
  void point_at(const DecodedValue& value) {
    places_[value.field] = static_cast<std::uint32_t>(&value - values_.data());
  }

  /// Makes `get` give this raw value for the variable, which is about to be encoded. No value ends that.
  void suppose(const Variable& variable, Value raw) {
    supposed_ = raw.known() ? static_cast<std::uint32_t>(&variable - program_->variables.data()) : none;
    supposed_raw_ = raw;
  }

  [[nodiscard]] Value get(const Operand& operand) const;
  /// `none` holds.
  [[nodiscard]] Truth test(std::uint32_t condition) const;
  /// The variable that a deduced one is like in this packet, or null.
  [[nodiscard]] const Variable* model_of(const Variable& deduced) const;
  /// Nothing unless it is a whole number.
  [[nodiscard]] std::optional<std::int64_t> amount(std::uint32_t index) const;

 private:
  friend class Reader;  // fills in quick fields without a call for each

  struct Memory {
    Constant raw;
    Constant value;
  };

  void make_room(std::size_t more) {
    if (values_.size() < count_ + more) values_.resize(2 * (count_ + more));
  }
  [[nodiscard]] Truth test_comparison(const Condition& condition) const;

  const Program* program_;
  std::vector<DecodedValue> values_;
  std::size_t count_ = 0;
  std::vector<std::uint32_t> places_;  ///< never cleared: a place counts only if the value there agrees
  std::vector<Memory> memory_;
  std::deque<std::string> texts_;
  std::size_t texts_used_ = 0;
  std::uint32_t supposed_ = none;
  Value supposed_raw_;
};

}  // namespace modebench::adapters::dictionary
