#include "adapters/dictionary/codec/writer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "adapters/dictionary/codec/bits.hpp"
#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/codec/conversion.hpp"
#include "adapters/packets/checksum.hpp"
#include "adapters/packets/space_packet.hpp"

namespace modebench::adapters::dictionary {

bool Writer::fail(std::string problem) {
  problem_ = std::move(problem);
  return false;
}

bool Writer::advance(std::size_t bits) {
  if (bits > most_bits - at_) return fail("the packet would be too long");
  at_ += bits;
  reached_ = std::max(reached_, at_);
  bytes_.resize(whole_bytes(reached_));
  work_ += bits / 64;
  return true;
}

bool Writer::write_once(std::size_t least_bits) {
  readings_.clear();
  bytes_.clear();
  tails_.clear();
  checks_.clear();
  at_ = reached_ = work_ = 0;
  return std::ranges::all_of(parts_, [this](std::span<const Step> part) { return run(part, 0); }) &&
         run_tails(least_bits);
}

bool Writer::run(std::span<const Step> steps, std::size_t origin) {
  work_ += steps.size() + 1;
  if (work_ > most_work) return fail("the packet would have too many entries");
  for (; !steps.empty(); steps = steps.subspan(1 + steps.front().body)) {
    if (!run_step(steps.front(), steps.subspan(1, steps.front().body), origin)) return false;
  }
  return true;
}

bool Writer::run_step(const Step& step, std::span<const Step> body, std::size_t origin) {
  const std::size_t first = at_;
  switch (step.action) {
    case Step::Action::field: return write_field(step);
    case Step::Action::fixed:
    case Step::Action::usual: {
      const std::string& bits = program_->texts[step.index];
      if (!advance(step.extra)) return false;
      copy_bits(bytes_, first, bits, bits.size() * 8 - step.extra, step.extra);
      return true;
    }
    case Step::Action::skip: return move_to(at_, step.index);
    case Step::Action::seek: return move_to(origin, step.index);
    case Step::Action::from_end: tails_.push_back(&step); return true;
    case Step::Action::to_end:
    case Step::Action::repeat: return run_repeat(step, body, origin);
    case Step::Action::when: {
      const Truth included = readings_.test(step.index);
      if (included == Truth::unknown) return fail("an include condition names a parameter that has no value");
      return included == Truth::no || run(body, origin);
    }
    case Step::Action::group: {
      if (!run(body, first)) return false;
      const std::size_t last = at_;
      return step.index == none ||
             (move_to(first, step.index) && (at_ >= last || fail("a container outgrows its size")));
    }
    default: return fail(program_->texts[step.index]);
  }
}

bool Writer::move_to(std::size_t from, std::uint32_t amount) {
  const auto bits = readings_.amount(amount);
  if (!bits || static_cast<std::int64_t>(from) + *bits < 0) return fail("a location is negative or has no value");
  at_ = 0;
  return advance(from + static_cast<std::size_t>(*bits));
}

bool Writer::run_repeat(const Step& step, std::span<const Step> body, std::size_t origin) {
  const auto count = step.action == Step::Action::to_end ? std::optional<std::int64_t>(rounds_given(body))
                                                         : readings_.amount(step.index);
  if (!count || *count < 0) return fail("a count is negative or has no value");
  for (std::int64_t round = 0; round < *count; ++round) {
    if (!advance(round == 0 ? 0 : step.extra) || !run(body, origin)) return false;
  }
  return true;
}

/// The entries that are placed from the end come last, once it is known where that is.
bool Writer::run_tails(std::size_t least_bits) {
  std::erase_if(tails_, [this](const Step* tail) {
    const Step* first = tail + 1;
    return first->action == Step::Action::when && first->body + 1 == tail->body &&
           readings_.test(first->index) == Truth::no;
  });
  std::size_t longest = 0;
  for (const Step* tail : tails_) longest = std::max<std::size_t>(longest, tail->index);
  const std::size_t end = whole_bytes(std::max(reached_ + longest, least_bits)) * 8;
  at_ = 0;
  if (!advance(end)) return false;
  return std::ranges::all_of(tails_, [&](const Step* tail) {
    at_ = end - tail->index;
    return run({tail + 1, tail->body}, 0) && (at_ <= end || fail("an entry lies beyond the end of the packet"));
  });
}

bool Writer::write_field(const Step& step) {
  const Variable& variable = program_->variables[step.index];
  const Layout& layout = variable.layout;
  const std::uint32_t element = step.listed ? readings_.next_element(step.index) : 0;
  const std::size_t first = at_;
  if (variable.deduced_by != none) return write_deduced(step, element);
  Value raw = choose_raw(step.index, element);
  if (!raw.known()) return false;
  if (layout.is_text()) {
    if (!write_text(variable, raw)) return false;
  } else {
    const auto bits = encode_number(layout, raw);
    if (!bits) {
      const Choice choice = given(step.index, element);
      return fail(fmt::format("{}: {} does not fit its {} bits", variable.name,
                              describe(variable, choice.value.known() ? choice.value : raw), layout.bits));
    }
    if (layout.check && first % 8 != 0) return fail(variable.name + ": a checksum must start at a whole byte");
    if (layout.check) checks_.push_back({&layout, first});
    if (!advance(layout.bits)) return false;
    // Fields may overlap, and one that is left out must not wipe out one that is given.
    if (*bits != 0 || given(step.index, element).value.known()) put_bits(bytes_, first, layout.bits, *bits);
    raw = decode_number(layout, *bits);
  }
  readings_.add(step.index, element, raw, {});
  readings_.all().back().value = to_engineering(variable, raw, readings_);
  return true;
}

bool Writer::write_deduced(const Step& step, std::uint32_t element) {
  const Variable& variable = program_->variables[step.index];
  const Variable* const model = readings_.model_of(variable);
  const auto padding = model == nullptr ? std::nullopt : padding_of(variable, *model);
  if (!padding) return fail(variable.name + ": no parameter that fits has the identifier that goes with it");
  Value value = given(step.index, element).value;
  if (!value.known()) value = variable.initial.get();
  if (!value.known() && variable.is_argument) return fail(variable.name + ": a value is needed");
  const Layout& layout = model->layout;
  const Value raw = model->shape.kind == ValueShape::Kind::real ? to_raw(*model, value, readings_) : value;
  const auto bits = value.known() && !layout.is_text() ? encode_number(layout, raw) : std::nullopt;
  if (value.known() && !bits)
    return fail(fmt::format("{}: {} is no value for {}", variable.name, describe(variable, value), model->name));
  if (!advance(*padding + layout.bits)) return false;
  if (bits) put_bits(bytes_, at_ - layout.bits, layout.bits, *bits);
  readings_.add(step.index, element, raw, value);
  return true;
}

bool Writer::write_text(const Variable& variable, Value raw) {
  const Layout& layout = variable.layout;
  const auto refuse = [&](std::string_view why) {
    return fail(fmt::format("{}: {} {}", variable.name, describe(variable, raw), why));
  };
  const Value encoded = raw.kind() == Value::Kind::text
                            ? encode_characters(layout.characters, raw.as_text(), readings_.storage())
                            : Value{};
  if (!encoded.known()) return refuse("is not in its character set");
  const std::string_view content = encoded.as_text();
  for (std::size_t at = 0; !layout.terminator.empty() && at < content.size();
       at += character_bytes(layout.characters)) {
    if (content.substr(at).starts_with(layout.terminator)) return refuse("holds its own terminator");
  }
  const std::size_t needed = layout.tag_bits + content.size() * 8;
  std::size_t bits = needed + layout.terminator.size() * 8;
  if (layout.size != none) {
    const auto size = readings_.amount(layout.size);
    if (!size || *size < 0) return fail(variable.name + ": its size is negative or has no value");
    bits = static_cast<std::size_t>(*size);
  }
  // Bytes are never padded, unless there are none: nobody could tell the padding from the data.
  const bool exact =
      layout.form == Layout::Form::binary && layout.tag_bits == 0 && (!content.empty() || variable.is_argument);
  const std::size_t spare = exact && content.size() == whole_bytes(bits) ? needed - bits : 0;
  if (exact && content.size() != whole_bytes(bits))
    return refuse(fmt::format("is not {} bytes long", whole_bytes(bits)));
  if (needed - spare > bits || bits > layout.bits || get_bits(content, 0, spare) != 0 ||
      (layout.tag_bits != 0 && content.size() > low_bits(layout.tag_bits))) {
    return refuse("is too long");
  }
  const std::size_t first = at_;
  if (!advance(bits)) return false;
  put_bits(bytes_, first, layout.tag_bits, to_wire_order(layout, content.size(), layout.tag_bits));
  copy_bits(bytes_, first + layout.tag_bits, content, spare, content.size() * 8 - spare);
  if (needed + layout.terminator.size() * 8 <= bits)
    copy_bits(bytes_, first + needed, layout.terminator, 0, layout.terminator.size() * 8);
  return true;
}

void Writer::write_checks(std::string& out) const {
  for (const auto& [layout, at] : checks_) {
    if (at + layout->bits > out.size() * 8) continue;
    const std::uint64_t sum = check_value(*layout, std::string_view(out).substr(0, at / 8));
    put_bits(out, at, layout->bits, to_wire_order(*layout, sum, layout->bits));
  }
}

void Writer::seal(std::string& out, std::uint16_t count, std::size_t trailer_bytes) const {
  if (out.size() < primary_header_bytes) return;
  const bool appends_crc = has_crc_ && trailer_bytes == 0;
  if (appends_crc) trailer_bytes = crc_bytes;
  if (out.size() + trailer_bytes == primary_header_bytes) out += '\0';
  const std::size_t data_bytes = out.size() + trailer_bytes - primary_header_bytes;
  // As write_packet does: a length that has wrapped would be taken for another packet.
  if (data_bytes > most_data_field_bytes) {
    out.clear();
    return;
  }
  put_bits(out, 18, 14, count & sequence_count_mask);
  put_bits(out, 32, 16, data_bytes - 1);
  write_checks(out);
  if (appends_crc) append_checksum(out, Checksum::crc16);
}

}  // namespace modebench::adapters::dictionary
