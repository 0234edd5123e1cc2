#include "adapters/dictionary/dictionary.hpp"

#include "adapters/dictionary/codec/conversion.hpp"
#include "adapters/dictionary/codec/reader.hpp"
#include "adapters/dictionary/codec/writer.hpp"
#include "support/text.hpp"

namespace modebench::adapters {

const DictionaryShape& Dictionary::shape() const { return program_->shape; }

const std::vector<std::string>& Dictionary::warnings() const { return program_->warnings; }

std::span<const std::string> Dictionary::truth_labels(std::uint32_t field) const {
  const ValueShape& shape = program_->variables[field].shape;
  if (shape.kind != ValueShape::Kind::boolean) return {};
  return shape.labels;
}

std::span<const std::uint32_t> Dictionary::lists(std::uint32_t packet) const { return program_->packets[packet].lists; }

bool Dictionary::is_space_packet(std::uint32_t command) const { return program_->commands[command].space_packet; }

Value Dictionary::parse_argument(std::uint32_t command, std::size_t argument, std::string_view text,
                                 std::string& storage) const {
  const dictionary::Variable& variable = program_->variables[program_->commands[command].arguments[argument]];
  const ValueShape& shape = program_->shape.commands[command].arguments[argument].value;
  if (variable.depth > 0) {
    // The encoder says what is wrong with a list.
    const auto list = variable.is_octets ? from_hex(text) : std::string(text);
    return list ? Value::text(storage = *list) : Value{};
  }
  const Value value = dictionary::parse_given(variable, text, storage);
  if (!value.known()) return {};
  if (shape.kind == ValueShape::Kind::integer && (value.as_wide() < shape.low || value.as_wide() > shape.high))
    return {};
  if (value.kind() == Value::Kind::text && value.as_text().size() > shape.high) return {};
  return variable.valid_is_raw || dictionary::is_valid(variable, {}, value) ? value : Value{};
}

Decoder::Decoder(const Dictionary& dictionary) : reader_(std::make_unique<dictionary::Reader>(dictionary.program())) {}
Decoder::Decoder(Decoder&& other) noexcept = default;
Decoder& Decoder::operator=(Decoder&& other) noexcept = default;
Decoder::~Decoder() = default;

const Decoded& Decoder::decode(std::string_view bytes) { return reader_->decode(bytes); }

const Decoded& Decoder::peek(std::string_view bytes) { return reader_->peek(bytes); }

Encoder::Encoder(const Dictionary& dictionary) : writer_(std::make_unique<dictionary::Writer>(dictionary.program())) {}
Encoder::Encoder(Encoder&& other) noexcept = default;
Encoder& Encoder::operator=(Encoder&& other) noexcept = default;
Encoder::~Encoder() = default;

std::string Encoder::command(std::string& out, std::uint32_t command, std::span<const Value> arguments,
                             bool unchecked) {
  return writer_->command(out, command, arguments, unchecked);
}

std::string Encoder::packet(std::string& out, std::uint32_t packet, std::span<const Given> values) {
  return writer_->packet(out, packet, values);
}

void Encoder::seal(std::string& out, std::uint16_t count, std::size_t trailer_bytes) {
  writer_->seal(out, count, trailer_bytes);
}

}  // namespace modebench::adapters
