#include "server/verify/step/packing.hpp"

#include <algorithm>
#include <bit>

#include "support/error.hpp"

namespace modebench::verify {
namespace {

constexpr std::uint32_t word_bits = 32;

[[noreturn]] void does_not_fit() {
  throw Error(Failure::broken, "CHECK_FAILED", "a value lies outside the range that the checker planned for it");
}

std::uint32_t bits_for(const Field& field) {
  if (field.kind == Field::Kind::text) return word_bits;
  return field.kind == Field::Kind::wide ? 2 : static_cast<std::uint32_t>(std::bit_width(field.count));
}

}  // namespace

Packing::Packing(const std::vector<Field>& fields, Texts& texts) : texts_(&texts) {
  std::vector<std::uint32_t> taken;
  std::size_t first_open = 0;
  for (const Field& field : fields) {
    const std::uint32_t bits = bits_for(field);
    while (first_open < taken.size() && taken[first_open] + 1 >= word_bits) ++first_open;
    std::size_t word = first_open;
    while (word < taken.size() && taken[word] + bits > word_bits) ++word;
    if (word == taken.size()) taken.push_back(0);
    places_.push_back({field.slot, static_cast<std::uint32_t>(word), taken[word], ~Word{0} >> (word_bits - bits),
                       field.low, field.count, field.kind});
    taken[word] += bits;
    if (field.kind != Field::Kind::wide) continue;
    places_.back().low = std::ssize(taken);
    taken.insert(taken.end(), 2, word_bits);
  }
  width_ = std::max<std::size_t>(1, taken.size());
  in_word_.resize(width_);
  const auto is_ranged = [](const Place& each) { return each.kind == Field::Kind::ranged; };
  ranged_ = static_cast<std::size_t>(std::ranges::stable_partition(places_, is_ranged).begin() - places_.begin());
  for (std::uint32_t index = 0; index < places_.size(); ++index) {
    place_of_.resize(std::max<std::size_t>(place_of_.size(), places_[index].slot + 1), no_id);
    const Place& place = places_[index];
    place_of_[place.slot] = index;
    if (index < ranged_) ranged_slots_.push_back(place.slot);
    in_word_[place.word].push_back(index);
    for (std::int64_t half = 0; place.kind == Field::Kind::wide && half < 2; ++half)
      in_word_[place.low + half].push_back(index);
  }
}

void Packing::pack(const model::Store& values, std::span<Word> words) const {
  std::fill_n(words.begin(), width_, 0);
  for (const Place& place : places_)
    put(words, place, place.kind == Field::Kind::text ? values.text(place.slot) : values[place.slot]);
}

void Packing::repack(const model::Store& old_values, Words old_words, const model::Store& values,
                     std::span<Word> words) const {
  for (std::size_t word = 0; word < width_; ++word) words[word] = old_words[word];
  for (const SlotId slot : ranged_slots_) {
    const Value now = values[slot];
    const Value old = old_values[slot];
    if (now.as_integer() != old.as_integer() || now.kind() != old.kind()) [[unlikely]]
      set(words, slot, now);
  }
  for (const Place& place : std::span(places_).subspan(ranged_))
    set(words, place.slot, place.kind == Field::Kind::text ? values.text(place.slot) : values[place.slot]);
}

void Packing::put(std::span<Word> words, const Place& place, Value value) const {
  if (!value.known()) return;
  const auto bits = static_cast<std::uint64_t>(value.as_integer());
  std::uint64_t code = 0;
  if (place.kind == Field::Kind::text) {
    code = texts_->number(value.as_text()) + 1;
  } else if (place.kind == Field::Kind::wide) {
    code = static_cast<std::uint64_t>(value.kind());
    words[place.low] = static_cast<Word>(bits);
    words[place.low + 1] = static_cast<Word>(bits >> word_bits);
  } else {
    code = (place.kind == Field::Kind::set ? std::rotl(bits, 1) : bits - static_cast<std::uint64_t>(place.low)) + 1;
    if (code == 0 || code > place.count || value.kind() != Value::Kind::integer) does_not_fit();
  }
  words[place.word] |= static_cast<Word>(code) << place.shift;
}

Value Packing::get(Words words, const Place& place) {
  const std::uint64_t code = (words[place.word] >> place.shift) & place.mask;
  if (code == 0) return {};
  if (place.kind == Field::Kind::set) return Value::integer(static_cast<std::int64_t>(std::rotr(code - 1, 1)));
  if (place.kind != Field::Kind::wide) return Value::integer(place.low + static_cast<std::int64_t>(code - 1));
  const std::uint64_t bits = words[place.low] | std::uint64_t{words[place.low + 1]} << word_bits;
  const auto kind = static_cast<Value::Kind>(code);
  if (kind == Value::Kind::real) return Value::real(std::bit_cast<double>(bits));
  return kind == Value::Kind::large ? Value::wide(bits) : Value::integer(static_cast<std::int64_t>(bits));
}

void Packing::unpack(Words words, const Place& place, model::Store& values) const {
  const Value value = get(words, place);
  if (place.kind == Field::Kind::text && value.known()) {
    values.set(place.slot, Value::text(texts_->text(static_cast<Word>(value.as_integer()))));
  } else {
    values[place.slot] = value;
  }
}

void Packing::unpack(Words words, model::Store& values) const {
  for (const Place& place : places_) unpack(words, place, values);
}

void Packing::unpack_changes(Words old_words, Words words, model::Store& values) const {
  for (std::size_t word = 0; word < width_; ++word) {
    const Word changed = old_words[word] ^ words[word];
    if (changed == 0) continue;
    for (const std::uint32_t index : in_word_[word]) {
      const Place& place = places_[index];
      if (place.word != word || ((changed >> place.shift) & place.mask) != 0) unpack(words, place, values);
    }
  }
}

void Packing::set(std::span<Word> words, SlotId slot, Value value) const {
  const Place& place = places_[place_of_[slot]];
  words[place.word] &= ~(place.mask << place.shift);
  if (place.kind == Field::Kind::wide) words[place.low] = words[place.low + 1] = 0;
  put(words, place, value);
}

void Packing::mark(std::span<Word> words, SlotId slot) const {
  const Place& place = places_[place_of_[slot]];
  words[place.word] |= place.mask << place.shift;
  if (place.kind == Field::Kind::wide) words[place.low] = words[place.low + 1] = ~Word{0};
}

}  // namespace modebench::verify
