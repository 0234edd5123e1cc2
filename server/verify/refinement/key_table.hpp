#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>

#include "support/value.hpp"

namespace modebench::verify {

/// Numbers byte strings in the order in which they are first met. It keeps them whole, so no two are ever confused.
class KeyTable {
 public:
  using Id = std::uint32_t;

  Id add(std::string_view key);
  [[nodiscard]] std::string_view operator[](Id id) const { return keys_[id]; }
  [[nodiscard]] std::size_t size() const { return keys_.size(); }
  /// An estimate of the memory that it takes.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  std::deque<std::string> keys_;
  std::unordered_map<std::string_view, Id> ids_;
  std::size_t bytes_ = 0;
};

/// A small integer takes one byte.
void append_to_key(std::string& key, Value value);
/// Removes the first value, which is no text, and gives it.
Value take_from_key(std::string_view& key);

}  // namespace modebench::verify
