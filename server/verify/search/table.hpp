#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "server/verify/step/shared.hpp"

namespace modebench::verify {

std::uint64_t hash_of(Words words);

/// For two of one width. Most are too short to be worth a call of memcmp.
inline bool are_equal(Words one, Words other) {
  for (std::size_t at = 0; at < one.size(); ++at) {
    if (one[at] != other[at]) return false;
  }
  return true;
}

/// A set of keys of one width, numbered from 0 in the order in which they come. Any thread may use it, and what it
/// holds never moves.
class Table {
 public:
  struct Entry {
    Word id;
    bool is_new;
  };

  explicit Table(std::size_t key_words, std::size_t extra_words = 0);

  /// `extra` is kept only with a new key. Throws Stopped if the numbers run out.
  Entry insert(Words key, Words extra = {});
  std::optional<Word> find(Words key);

  [[nodiscard]] Words key(Word id) const { return {record(id), key_words_}; }
  [[nodiscard]] Words extra(Word id) const { return {record(id) + key_words_, record_words_ - key_words_}; }
  [[nodiscard]] Word size() const { return size_.load(std::memory_order_relaxed); }

 private:
  static constexpr unsigned shard_bits = 8;
  static constexpr unsigned chunk_bits = 16;

  /// Each grows by itself, so that no thread has to wait for all the others. A slot has half of a hash, and an id + 1.
  struct alignas(64) Shard {
    void lock();
    void unlock() { is_taken.store(false, std::memory_order_release); }

    std::atomic<bool> is_taken = false;
    std::size_t count = 0;
    std::vector<std::uint64_t> slots = std::vector<std::uint64_t>(4);
  };

  [[nodiscard]] Word* record(Word id) const {
    return chunks_[id >> chunk_bits].load(std::memory_order_acquire) + (id & ((1U << chunk_bits) - 1)) * record_words_;
  }
  std::uint64_t& slot_for(Shard& shard, Words key, std::uint64_t hash) const;
  Word append(Words key, Words extra);

  std::size_t key_words_;
  std::size_t record_words_;
  std::vector<Shard> shards_;
  std::vector<std::atomic<Word*>> chunks_;
  std::mutex allocating_;
  std::vector<std::unique_ptr<Word[]>> owned_;  // NOLINT(*-avoid-c-arrays): a vector would touch every page at once
  alignas(64) std::atomic<Word> size_ = 0;
};

}  // namespace modebench::verify
