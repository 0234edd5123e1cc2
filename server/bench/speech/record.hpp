#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "adapters/dictionary/dictionary.hpp"
#include "server/model/unit.hpp"

namespace modebench::bench {

/// A row of scalars that the bench file itself lays out: a command's arguments, telemetry or a register.
class Record {
 public:
  explicit Record(const std::vector<Encoding>& encodings);
  static Record of(std::span<const model::Parameter> parameters);
  /// Of the fields that are values, which come first.
  static Record of(std::span<const model::TelemetryField> fields);

  /// Gives what is wrong, or an empty string.
  std::string append(std::string& out, std::span<const Value> values);
  /// Nothing unless the bytes are just this record, and up to `padding` zeros. It lasts until the next call.
  std::optional<std::span<const adapters::DecodedValue>> read(std::string_view bytes, std::size_t padding = 0);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// If no field is a text.
  [[nodiscard]] std::size_t bytes() const { return (bits_ + 7) / 8; }

 private:
  std::size_t size_;
  std::size_t bits_ = 0;
  std::vector<bool> is_real_;  ///< for each field
  std::shared_ptr<const adapters::Dictionary> dictionary_;
  adapters::Encoder encoder_;
  adapters::Decoder decoder_;
  std::vector<adapters::Encoder::Given> given_;
  std::string encoded_;
};

/// False if the bytes are not these arguments, each within its range.
bool read_arguments(Record& record, std::span<const model::Parameter> parameters, std::string_view bytes,
                    std::size_t padding, std::vector<model::OwnedValue>& arguments);

}  // namespace modebench::bench
