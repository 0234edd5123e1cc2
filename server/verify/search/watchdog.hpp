#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <thread>

#include "server/verify/step/shared.hpp"

namespace modebench::verify {

struct Progress {
  std::int64_t states = 0;
  std::int64_t cycle = 0;  ///< all states up to this one are known
  std::size_t memory = 0;  ///< the bytes of the whole process
};

/// What a search may spend.
struct Budget {
  unsigned threads = 1;
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();
  std::size_t memory = SIZE_MAX;
  std::int64_t states = INT64_MAX;
  /// Called many times a second, from another thread.
  std::function<void(const Progress&)> progress;
};

/// Half of what the machine has, or of what the process's control group allows.
std::size_t usual_memory_limit();

/// From a thread of its own, stops a search that has run out of time or memory.
class Watchdog {
 public:
  /// All must outlive it. Once it is gone, `complaint` says which limit was passed, if one was.
  Watchdog(const Budget& budget, Shared& shared, std::function<Progress()> look, std::string& complaint);

 private:
  void watch(const std::stop_token& done);

  const Budget* budget_;
  Shared* shared_;
  std::function<Progress()> look_;
  std::string* complaint_;
  std::jthread thread_;
};

}  // namespace modebench::verify
