#include "adapters/dictionary/codec/reader.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstring>
#include <iterator>
#include <utility>

namespace modebench::adapters::dictionary {

void Reader::start(std::string_view bytes) {
  bytes_ = bytes;
  place_ = {.tail = bytes.size() * 8};
  work_ = 0;
  needs_review_ = false;
  readings_.clear();
}

bool Reader::fail(std::string_view what, std::string_view name) {
  // Most commands that are tried do not match, and nobody asks why.
  if (command_ != nullptr) return false;
  problem_.clear();
  fmt::format_to(std::back_inserter(problem_), "{} at bit {}: {}{}", container_name_, place_.at, what, name);
  return false;
}

bool Reader::run(std::span<const Step> steps, std::size_t origin) {
  work_ += steps.size() + 1;
  if (work_ > most_work) return fail("too many entries");
  while (!steps.empty()) {
    if (steps.front().quick != Step::Quick::no) {
      steps = steps.subspan(run_quick(steps));
      if (steps.empty()) break;
    }
    const Step& step = steps.front();
    if (!run_step(step, steps.subspan(1, step.body), origin)) return false;
    steps = steps.subspan(1 + step.body);
  }
  return true;
}

/// Takes as many steps as are quick and lie within the packet. Each is one load, which is moved back near the end.
std::size_t Reader::run_quick(std::span<const Step> steps) {
  if (bytes_.size() < 8 || command_ != nullptr) return 0;
  readings_.make_room(steps.size());
  const char* const data = bytes_.data();
  const std::size_t last_load = bytes_.size() - 8;
  const std::size_t end = bytes_.size() * 8;
  DecodedValue* const values = readings_.values_.data();
  std::uint32_t* const places = readings_.places_.data();
  std::size_t count = readings_.count_;
  std::size_t at = place_.at;
  for (const Step& step : steps) {
    const Step::Quick quick = step.quick;
    const std::uint32_t field = step.index;
    const std::size_t bits = step.extra;
    if (quick == Step::Quick::no || at + bits > end) break;
    const std::size_t byte = std::min(at / 8, last_load);
    std::uint64_t word = 0;
    std::memcpy(&word, data + byte, sizeof word);
    if constexpr (std::endian::native == std::endian::little) word = __builtin_bswap64(word);
    word <<= at - byte * 8;
    const auto number = static_cast<std::int64_t>(word >> (64 - bits));
    DecodedValue& out = values[count];
    const auto store = [&out](Value raw, Value value) {
      out.raw = raw;
      out.value = value;
    };
    if (quick == Step::Quick::unsigned_integer) {
      store(Value::integer(number), Value::integer(number));
    } else if (quick == Step::Quick::single) {
      const double real = std::bit_cast<float>(static_cast<std::uint32_t>(number));
      store(Value::real(real), Value::real(real));
    } else if (quick == Step::Quick::signed_integer) {
      const std::int64_t extended = static_cast<std::int64_t>(word) >> (64 - bits);
      store(Value::integer(extended), Value::integer(extended));
    } else {
      store(Value::integer(number), Value::real(static_cast<double>(number)));
    }
    out.field = field;
    out.element = 0;
    out.alarm = Alarm::normal;
    places[field] = static_cast<std::uint32_t>(count++);
    at += bits;
  }
  advance(at - place_.at);
  return count - std::exchange(readings_.count_, count);
}

bool Reader::run_step(const Step& step, std::span<const Step> body, std::size_t origin) {
  switch (step.action) {
    case Step::Action::field: return read_field(step);
    case Step::Action::fixed:
    case Step::Action::usual: return read_fixed(step);
    case Step::Action::to_end: return run_to_end(body, origin);
    case Step::Action::skip: return move_to(place_.at, step.index);
    case Step::Action::seek: return move_to(origin, step.index);
    case Step::Action::from_end: return run_from_end(step, body);
    case Step::Action::repeat: return run_repeat(step, body, origin);
    case Step::Action::when: {
      const Truth included = readings_.test(step.index);
      if (included == Truth::unknown) return fail("an include condition names a parameter that has no value yet");
      return included == Truth::no || run(body, origin);
    }
    case Step::Action::group: {
      const std::size_t first = place_.at;
      if (!run(body, first)) return false;
      const std::size_t last = place_.at;
      return step.index == none ||
             (move_to(first, step.index) && (place_.at >= last || fail("a container outgrows its size")));
    }
    default: return fail(program_->texts[step.index]);
  }
}

bool Reader::move_to(std::size_t from, std::uint32_t amount) {
  const auto bits = readings_.amount(amount);
  if (!bits) return fail("a location has no value");
  const std::int64_t to = static_cast<std::int64_t>(from) + *bits;
  if (to < 0 || static_cast<std::size_t>(to) > bytes_.size() * 8) return fail("a location is outside the packet");
  place_.at = static_cast<std::size_t>(to);
  advance(0);
  return true;
}

bool Reader::run_repeat(const Step& step, std::span<const Step> body, std::size_t origin) {
  const auto count = readings_.amount(step.index);
  if (!count || *count < 0) return fail("a count is negative or has no value");
  for (std::int64_t round = 0; round < *count; ++round) {
    if (round > 0) {
      if (!has(step.extra)) return fail(too_short_for, "a repeat");
      advance(step.extra);
    }
    if (!run(body, origin)) return false;
  }
  return true;
}

bool Reader::run_to_end(std::span<const Step> body, std::size_t origin) {
  while (place_.at + 8 <= place_.tail) {
    if (!run(body, origin)) return false;
  }
  return true;
}

bool Reader::run_from_end(const Step& step, std::span<const Step> body) {
  const Place before = place_;
  if (step.index > bytes_.size() * 8) return fail(too_short_for, "its last entries");
  const std::size_t first = bytes_.size() * 8 - step.index;
  place_.at = first;
  if (!run(body, 0)) return false;
  // An entry that is not included takes no room.
  place_ = {before.at, before.reached, place_.at == first ? before.tail : std::min(before.tail, first)};
  return true;
}

}  // namespace modebench::adapters::dictionary
