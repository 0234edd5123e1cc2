#include "server/bench/speech/record.hpp"

namespace modebench::bench {

Record::Record(const std::vector<Encoding>& encodings)
    : size_(encodings.size()),
      dictionary_(adapters::make_record(encodings)),
      encoder_(*dictionary_),
      decoder_(*dictionary_) {
  for (const Encoding encoding : encodings) {
    bits_ += encoding.bits;
    is_real_.push_back(encoding.kind == Encoding::Kind::floating);
  }
}

Record Record::of(std::span<const model::Parameter> parameters) {
  std::vector<Encoding> encodings;
  for (const model::Parameter& parameter : parameters) encodings.push_back(parameter.encoding);
  return Record(encodings);
}

Record Record::of(std::span<const model::TelemetryField> fields) {
  std::vector<Encoding> encodings;
  for (const model::TelemetryField& field : fields) {
    if (field.part == model::TelemetryField::Part::value) encodings.push_back(field.encoding);
  }
  return Record(encodings);
}

std::string Record::append(std::string& out, std::span<const Value> values) {
  if (size_ == 0) return "";
  given_.clear();
  for (std::uint32_t field = 0; field < size_; ++field) {
    const bool is_unchecked = values[field].is_real() && !is_real_[field];
    given_.push_back(
        {field, 0, is_unchecked ? Value::integer(static_cast<std::int64_t>(values[field].as_real())) : values[field]});
  }
  std::string problem = encoder_.packet(encoded_, 0, given_);
  out += encoded_;
  return problem;
}

std::optional<std::span<const adapters::DecodedValue>> Record::read(std::string_view bytes, std::size_t padding) {
  std::span<const adapters::DecodedValue> values;
  if (size_ > 0) {
    const adapters::Decoded& decoded = decoder_.decode(bytes);
    if (!decoded.packet) return std::nullopt;
    values = decoded.values;
    bytes = bytes.substr(bytes.size() - decoded.unused_bits / 8);
  }
  if (bytes.size() > padding || bytes.find_first_not_of('\0') != std::string_view::npos) return std::nullopt;
  return values;
}

bool read_arguments(Record& record, std::span<const model::Parameter> parameters, std::string_view bytes,
                    std::size_t padding, std::vector<model::OwnedValue>& arguments) {
  const auto values = record.read(bytes, padding);
  if (!values) return false;
  arguments.clear();
  for (const adapters::DecodedValue& each : *values) {
    if (!parameters[each.field].type.holds(each.value)) return false;
    arguments.emplace_back(each.value);
  }
  return true;
}

}  // namespace modebench::bench
