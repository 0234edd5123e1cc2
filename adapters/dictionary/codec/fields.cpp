// How the reader takes the value of one field.

#include "adapters/dictionary/codec/bits.hpp"
#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/codec/conversion.hpp"
#include "adapters/dictionary/codec/reader.hpp"
#include "adapters/packets/space_packet.hpp"

namespace modebench::adapters::dictionary {
namespace {

/// Cuts a buffer at its terminator, which starts at a whole character.
std::string_view before_terminator(std::string_view bytes, std::string_view terminator, std::size_t width) {
  for (std::size_t at = 0; at < bytes.size(); at += width) {
    if (bytes.substr(at).starts_with(terminator)) return bytes.substr(0, at);
  }
  return bytes;
}

std::string_view without_padding(std::string_view bytes, std::size_t width) {
  while (bytes.ends_with(std::string_view("\0\0", width))) bytes.remove_suffix(width);
  return bytes;
}

}  // namespace

bool Reader::read_raw(const Variable& variable, Value& raw) {
  const Layout& layout = variable.layout;
  if (layout.is_text()) return read_text(variable, raw);
  if (!has(layout.bits)) return fail(too_short_for, variable.name);
  raw = decode_number(layout, get_bits(bytes_, place_.at, layout.bits));
  if (layout.check &&
      (place_.at % 8 != 0 || raw != Value::wide(check_value(layout, bytes_.substr(0, place_.at / 8))))) {
    return fail("bad checksum in ", variable.name);
  }
  advance(layout.bits);
  return true;
}

bool Reader::read_field(const Step& step) {
  const Variable& variable = program_->variables[step.index];
  if (command_ != nullptr) starts_.push_back(place_.at);
  needs_review_ = needs_review_ || variable.reviewed;
  if (variable.deduced_by != none) return read_deduced(step);
  Value raw;
  if (!read_raw(variable, raw)) return false;
  // The raw value goes in first, because a calibrator's context may name it.
  readings_.add(step.index, step.listed ? readings_.next_element(step.index) : 0, raw, {});
  readings_.all().back().value = to_engineering(variable, raw, readings_);
  return true;
}

/// Its values are reals, whatever it is like: a status gives its raw value, and a text none.
bool Reader::read_deduced(const Step& step) {
  const Variable& variable = program_->variables[step.index];
  const Variable* const model = readings_.model_of(variable);
  const auto padding = model == nullptr ? std::nullopt : padding_of(variable, *model);
  if (!padding) return fail("no parameter that fits has the identifier that goes with ", variable.name);
  if (!has(*padding)) return fail(too_short_for, variable.name);
  advance(*padding);
  Value raw;
  if (!read_raw(*model, raw)) return false;
  const Value value = model->shape.kind == ValueShape::Kind::real ? to_engineering(*model, raw, readings_) : raw;
  const auto as_real = [&](Value number) {
    return number.known() && !model->layout.is_text() ? Value::real(number.as_real()) : Value{};
  };
  readings_.add(step.index, step.listed ? readings_.next_element(step.index) : 0, as_real(raw), as_real(value));
  return true;
}

/// Bits that do not fill their bytes are padded at the front, as a number would be.
std::string_view Reader::take_bytes(std::size_t bits) {
  const std::size_t from = place_.at;
  advance(bits);
  work_ += bits / 64;
  if (from % 8 == 0 && bits % 8 == 0) return bytes_.substr(from / 8, bits / 8);
  std::string& copy = readings_.storage();
  copy.resize(whole_bytes(bits));
  copy_bits(copy, copy.size() * 8 - bits, bytes_, from, bits);
  return copy;
}

bool Reader::read_text(const Variable& variable, Value& raw) {
  const Layout& layout = variable.layout;
  const std::size_t width = character_bytes(layout.characters);
  const std::size_t first = place_.at;
  if (!has(layout.tag_bits)) return fail(too_short_for, variable.name);
  const std::uint64_t tag = from_wire_order(layout, get_bits(bytes_, first, layout.tag_bits), layout.tag_bits);
  const std::size_t tagged_bits = std::min<std::uint64_t>(tag, most_bits) * 8;

  std::size_t bits = layout.tag_bits + tagged_bits;
  if (layout.size != none) {
    const auto size = readings_.amount(layout.size);
    if (!size || *size < 0) return fail("there is no size, or a negative one, for ", variable.name);
    if (static_cast<std::size_t>(*size) < bits) return fail("the leading size outgrows the buffer of ", variable.name);
    bits = static_cast<std::size_t>(*size);
  } else if (layout.is_packet) {
    if (!has(primary_header_bytes * 8)) return fail(too_short_for, variable.name);
    bits = (primary_header_bytes + 1 + get_bits(bytes_, first + 32, 16)) * 8;
  } else if (layout.leaves != none) {
    if (!has(layout.leaves)) return fail(too_short_for, variable.name);
    bits = (bytes_.size() * 8 - first - layout.leaves) / 8 * 8;
  } else if (layout.tag_bits == 0) {
    const std::size_t ending = layout.terminator.size() * 8;
    const std::uint64_t wanted = get_bits(layout.terminator, 0, ending);
    while (has(bits + ending) && get_bits(bytes_, first + bits, ending) != wanted) bits += width * 8;
    bits += ending;
  }
  if (!has(bits)) return fail(too_short_for, variable.name);
  if (bits > layout.bits) return fail("the greatest size is exceeded by ", variable.name);
  if (layout.form == Layout::Form::string && (bits - layout.tag_bits) % 8 != 0)
    return fail("there is part of a byte in ", variable.name);

  advance(layout.tag_bits);
  std::string_view content = take_bytes(bits - layout.tag_bits);
  if (layout.tag_bits != 0) {
    content = content.substr(0, tag);
  } else if (!layout.terminator.empty()) {
    content = before_terminator(content, layout.terminator, width);
  } else if (layout.form == Layout::Form::string) {
    content = without_padding(content, width);
  }
  raw = decode_characters(layout.characters, content, readings_.storage());
  return true;
}

}  // namespace modebench::adapters::dictionary
