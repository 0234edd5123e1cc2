#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <exception>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>

namespace modebench::verify {

using Word = std::uint32_t;
using Words = std::span<const Word>;

/// Numbers for texts, so that a state has a fixed size. The empty text is 0. Any thread may use it.
class Texts {
 public:
  Word number(std::string_view text) {
    if (text.empty()) return 0;
    const std::scoped_lock lock(mutex_);
    if (const auto found = numbers_.find(text); found != numbers_.end()) return found->second;
    texts_.emplace_back(text);
    return numbers_[texts_.back()] = static_cast<Word>(texts_.size());
  }
  std::string_view text(Word number) {
    if (number == 0) return {};
    const std::scoped_lock lock(mutex_);
    return texts_[number - 1];
  }

 private:
  std::mutex mutex_;
  std::deque<std::string> texts_;
  std::unordered_map<std::string_view, Word> numbers_;
};

/// Thrown out of a step once `Shared::stop` is set, since one state can have more successors than there is time for.
class Stopped : public std::exception {};

/// What the threads of one search have in common.
struct Shared {
  Texts texts;
  std::atomic<bool> stop = false;
  std::atomic<bool> has_guessed = false;  ///< a free real was used in a way for which there is no free choice

  void go_on() const {
    if (stop.load(std::memory_order_relaxed)) throw Stopped();
  }
};

}  // namespace modebench::verify
