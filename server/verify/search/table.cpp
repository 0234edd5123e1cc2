#include "server/verify/search/table.hpp"

#include <algorithm>
#include <thread>

namespace modebench::verify {
namespace {

constexpr unsigned half = 32;
/// Leaves room for the threads that are about to take a number.
constexpr Word most_entries = UINT32_MAX - 65'536;

void grow(std::vector<std::uint64_t>& slots) {
  std::vector<std::uint64_t> larger(2 * slots.size());
  for (const std::uint64_t slot : slots) {
    if (slot == 0) continue;
    std::size_t at = slot >> half;
    while (larger[at & (larger.size() - 1)] != 0) ++at;
    larger[at & (larger.size() - 1)] = slot;
  }
  slots = std::move(larger);
}

}  // namespace

std::uint64_t hash_of(Words words) {
  std::uint64_t hash = 0;
  for (const Word word : words) {
    hash = (hash + word + 1) * 0x9E3779B97F4A7C15U;
    hash ^= hash >> half;
  }
  hash *= 0xBF58476D1CE4E5B9U;
  return hash ^ (hash >> half);
}

void Table::Shard::lock() {
  while (is_taken.exchange(true, std::memory_order_acquire)) std::this_thread::yield();
}

Table::Table(std::size_t key_words, std::size_t extra_words)
    : key_words_(key_words),
      record_words_(key_words + extra_words),
      shards_(1U << shard_bits),
      chunks_(std::size_t{1} << (half - chunk_bits)) {}

std::uint64_t& Table::slot_for(Shard& shard, Words key, std::uint64_t hash) const {
  for (std::size_t at = hash >> half;; ++at) {
    std::uint64_t& slot = shard.slots[at & (shard.slots.size() - 1)];
    if (slot == 0) return slot;
    if (slot >> half != hash >> half) continue;
    if (are_equal(key, this->key(static_cast<Word>(slot) - 1))) return slot;
  }
}

Word Table::append(Words key, Words extra) {
  if (size() >= most_entries) throw Stopped();
  const Word id = size_.fetch_add(1, std::memory_order_relaxed);
  std::atomic<Word*>& chunk = chunks_[id >> chunk_bits];
  if (chunk.load(std::memory_order_acquire) == nullptr) {
    const std::scoped_lock lock(allocating_);
    if (chunk == nullptr) {
      // NOLINTNEXTLINE(*-avoid-c-arrays)
      chunk = owned_.emplace_back(std::make_unique_for_overwrite<Word[]>(record_words_ << chunk_bits)).get();
    }
  }
  std::ranges::copy(extra, std::ranges::copy(key, record(id)).out);
  return id;
}

Table::Entry Table::insert(Words key, Words extra) {
  const std::uint64_t hash = hash_of(key);
  Shard& shard = shards_[hash & ((1U << shard_bits) - 1)];
  const std::scoped_lock lock(shard);
  std::uint64_t& slot = slot_for(shard, key, hash);
  if (slot != 0) return {static_cast<Word>(slot) - 1, false};
  const Word id = append(key, extra);
  slot = hash >> half << half | (id + 1);
  if (++shard.count * 4 > shard.slots.size() * 3) grow(shard.slots);
  return {id, true};
}

std::optional<Word> Table::find(Words key) {
  const std::uint64_t hash = hash_of(key);
  Shard& shard = shards_[hash & ((1U << shard_bits) - 1)];
  const std::scoped_lock lock(shard);
  const std::uint64_t slot = slot_for(shard, key, hash);
  return slot == 0 ? std::nullopt : std::optional(static_cast<Word>(slot) - 1);
}

}  // namespace modebench::verify
