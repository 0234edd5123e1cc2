// Which container, or which command, some bytes are.

#include <algorithm>
#include <tuple>

#include "adapters/dictionary/codec/bits.hpp"
#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/codec/conversion.hpp"
#include "adapters/dictionary/codec/reader.hpp"
#include "adapters/packets/checksum.hpp"

namespace modebench::adapters::dictionary {
namespace {

/// The bits of a space packet's header that sealing fills in.
constexpr std::size_t first_sealed_bit = 18;
constexpr std::size_t header_end = 48;

}  // namespace

const Decoded& Reader::peek(std::string_view bytes) {
  start(bytes);
  const Outcome outcome = choose_child(program_->containers.front());
  result_.packet.reset();
  result_.values = {};
  result_.unused_bits = 0;
  result_.problem = program_->no_root;
  if (outcome.container == none) return result_;
  if (outcome.failed || (place_.reached > place_.tail && !fail("the packet is too short for its last entries"))) {
    result_.problem = problem_;
    return result_;
  }
  result_.packet = program_->containers[outcome.container].packet;
  result_.values = readings_.all();
  result_.unused_bits = place_.tail - place_.reached;
  return result_;
}

const Decoded& Reader::decode(std::string_view bytes) {
  if (peek(bytes).packet && needs_review_) review();
  return result_;
}

/// A context or a validity condition may name a parameter that comes later in the packet. In a repeat it names the one
/// of the same round, so each value is made the latest as it is passed.
void Reader::review() {
  const auto each_reviewed = [this](const auto& visit) {
    for (DecodedValue& value : readings_.all()) {
      readings_.point_at(value);
      if (const Variable& variable = program_->variables[value.field]; variable.reviewed) visit(variable, value);
    }
  };
  const auto& lists = program_->packets[result_.packet.value_or(0)].lists;
  const auto rewind = [&] {
    for (const DecodedValue& value : readings_.all()) {
      if (value.element == 0 && std::ranges::binary_search(lists, value.field)) readings_.point_at(value);
    }
  };
  rewind();
  each_reviewed([&](const Variable& variable, DecodedValue& value) {
    if (!variable.calibrators.empty() || variable.is_time) value.value = to_engineering(variable, value.raw, readings_);
  });
  rewind();
  each_reviewed([&](const Variable& variable, DecodedValue& value) {
    const Truth valid = readings_.test(variable.validity);
    if (valid == Truth::no || (valid == Truth::unknown && variable.needs_validity)) {
      value.value = {};
      value.alarm.reset();
    } else {
      value.alarm = alarms_.judge(value, readings_);
    }
    if (variable.remembered) readings_.remember(value);
  });
}

bool Reader::may_match(const Container& container) const {
  for (const Key& key : container.keys) {
    if (key.at + key.bits > bytes_.size() * 8 || get_bits(bytes_, key.at, key.bits) != key.value) return false;
  }
  return container.refusal.empty() && (container.tested_late || readings_.test(container.restriction) == Truth::yes);
}

bool Reader::check_crc() {
  if (!ends_in_checksum(bytes_, Checksum::crc16)) return fail("bad checksum at the end of the packet");
  place_.tail = (bytes_.size() - crc_bytes) * 8;
  return true;
}

Reader::Outcome Reader::enter(std::uint32_t index) {
  const Container& container = program_->containers[index];
  container_name_ = container.name;
  if (container.packet != none && program_->shape.packets[container.packet].has_crc && !check_crc())
    return {index, true};
  const bool read = container.steps.empty() || run(container.steps, 0);
  if (container.tested_late && readings_.test(container.restriction) != Truth::yes) return {};
  if (!read) return {index, true};
  if (!container.children.empty()) {
    const Place place = place_;
    const std::size_t count = readings_.size();
    if (const Outcome below = choose_child(container); below.container != none) return below;
    place_ = place;
    readings_.truncate(count);
    container_name_ = container.name;
  }
  return {container.packet == none ? none : index};
}

Reader::Outcome Reader::choose_child(const Container& parent) {
  std::uint32_t only = none;
  std::uint32_t refused = none;
  std::size_t matches = 0;
  work_ += parent.children.size();
  for (const std::uint32_t child : parent.children) {
    const Container& container = program_->containers[child];
    if (!container.refusal.empty()) refused = child;
    if (!may_match(container)) continue;
    only = child;
    ++matches;
  }
  Outcome outcome;
  if (matches > 0) outcome = matches == 1 ? enter(only) : choose_among(parent);
  if (outcome.container != none || refused == none) return outcome;
  // It may be that one, so it must not pass for its parent.
  container_name_ = program_->containers[refused].name;
  return {refused, !fail(program_->containers[refused].refusal)};
}

/// Tries each child that matches. The most derived wins, then the most restricted, then one that fits. A draw is
/// refused.
Reader::Outcome Reader::choose_among(const Container& parent) {
  const Place place = place_;
  const std::size_t count = readings_.size();
  std::tuple<std::uint32_t, std::uint32_t, bool, bool> best_rank;
  std::uint32_t best_child = none;
  std::uint32_t best = none;
  std::uint32_t rival = none;
  for (const std::uint32_t child : parent.children) {
    work_ += count + 1;
    if (work_ > most_work) return {child, !fail("too many containers match")};
    if (!may_match(program_->containers[child])) continue;
    if (const Outcome outcome = enter(child); outcome.container != none) {
      const Container& found = program_->containers[outcome.container];
      const std::tuple rank(found.depth, found.demands, !outcome.failed,
                            !outcome.failed && place_.reached + 8 > place_.tail);
      if (best != none && rank == best_rank && !outcome.failed) rival = outcome.container;
      if (best == none || rank > best_rank)
        std::tie(best_rank, best_child, best, rival) = std::tuple(rank, child, outcome.container, none);
    }
    place_ = place;
    readings_.truncate(count);
  }
  if (best == none) return {};
  if (rival == none) return enter(best_child);
  container_name_ = program_->containers[best].name;
  return {best, !fail("the packet matches just as well ", program_->containers[rival].name)};
}

bool Reader::read_fixed(const Step& step) {
  if (!has(step.extra)) return fail("the packet is too short for a fixed value");
  const std::string& wanted = program_->texts[step.index];
  const std::size_t first = wanted.size() * 8 - step.extra;
  bool is_same = true;
  for (std::size_t bit = 0; is_same && bit < step.extra; ++bit) {
    const std::size_t at = place_.at + bit;
    is_same = (sealed_ && at >= first_sealed_bit && at < header_end) ||
              get_bits(bytes_, at, 1) == get_bits(wanted, first + bit, 1);
  }
  const bool is_fixed = step.action == Step::Action::fixed;
  if (is_fixed && !is_same) return fail("a fixed value differs");
  if (is_same) (is_fixed ? likeness_.fixed_bits : likeness_.usual_bits) += step.extra;
  advance(step.extra);
  return true;
}

bool Reader::is_as_assigned(const CommandPlan& command, std::size_t& fixed_bits) {
  for (const Assignment& assignment : command.assignments) {
    const DecodedValue* found = readings_.find(assignment.variable);
    if (found == nullptr) continue;
    const Variable& variable = program_->variables[assignment.variable];
    const Layout& layout = variable.layout;
    const std::size_t at = starts_[static_cast<std::size_t>(found - readings_.all().data())];
    if (sealed_ && at < header_end && at + layout.bits > first_sealed_bit) continue;
    const Value raw = to_raw(variable, assignment.value.get(), readings_);
    if (layout.is_text() ? raw != found->raw : encode_number(layout, raw) != get_bits(bytes_, at, layout.bits))
      return false;
    fixed_bits += layout.is_text() ? 8 * raw.as_text().size() : layout.bits;
  }
  return true;
}

std::optional<Reader::Likeness> Reader::match(const CommandPlan& command, std::string_view bytes, bool sealed) {
  start(bytes);
  command_ = &command;
  sealed_ = sealed;
  likeness_ = {};
  starts_.clear();
  if (!command.refusal.empty() || !run(command.steps, 0) || place_.reached > place_.tail) return std::nullopt;
  // A space packet has a byte of data even if its command has none.
  const std::size_t padded = std::max(command.least_bits, sealed ? header_end + 8 : 0);
  if (place_.tail - place_.reached >= 8 && bytes.size() > whole_bytes(padded)) return std::nullopt;
  for (const std::uint32_t restriction : command.restrictions) {
    if (readings_.test(restriction) != Truth::yes) return std::nullopt;
    ++likeness_.fixed_bits;
  }
  return is_as_assigned(command, likeness_.fixed_bits) ? std::optional(likeness_) : std::nullopt;
}

}  // namespace modebench::adapters::dictionary
