#include "server/verify/refinement/key_table.hpp"

#include <array>
#include <bit>

namespace modebench::verify {
namespace {

/// A byte from here on gives a value's kind; one below is an integer itself.
constexpr unsigned char first_kind = 0xF0;
using Payload = std::array<char, sizeof(std::int64_t)>;

}  // namespace

KeyTable::Id KeyTable::add(std::string_view key) {
  constexpr std::size_t overhead = 110;
  if (const auto known = ids_.find(key); known != ids_.end()) return known->second;
  bytes_ += key.size() + overhead;
  const auto id = static_cast<Id>(keys_.size());
  ids_.emplace(keys_.emplace_back(key), id);
  return id;
}

void append_to_key(std::string& key, Value value) {
  if (value.kind() == Value::Kind::integer && value.as_integer() >= 0 && value.as_integer() < first_kind) {
    key += static_cast<char>(value.as_integer());
    return;
  }
  key += static_cast<char>(first_kind + static_cast<int>(value.kind()));
  if (value.kind() == Value::Kind::text) {
    key += value.as_text();
  } else if (value.known()) {
    const auto payload = std::bit_cast<Payload>(value.as_integer());
    key.append(payload.data(), payload.size());
  }
}

Value take_from_key(std::string_view& key) {
  const auto first = static_cast<unsigned char>(key.front());
  key.remove_prefix(1);
  if (first < first_kind) return Value::integer(first);
  const auto kind = static_cast<Value::Kind>(first - first_kind);
  if (kind == Value::Kind::none) return {};
  Payload payload{};
  key.remove_prefix(key.copy(payload.data(), payload.size()));
  if (kind == Value::Kind::real) return Value::real(std::bit_cast<double>(payload));
  return kind == Value::Kind::large ? Value::wide(std::bit_cast<std::uint64_t>(payload))
                                    : Value::integer(std::bit_cast<std::int64_t>(payload));
}

}  // namespace modebench::verify
