#include "server/verify/search/watchdog.hpp"

#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <fstream>

namespace modebench::verify {
namespace {

std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

std::size_t resident_bytes() {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * page_bytes();
}

}  // namespace

std::size_t usual_memory_limit() {
  std::size_t bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  for (const char* const path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (std::size_t allowed = 0; std::ifstream(path) >> allowed) bytes = std::min(bytes, allowed);
  }
  return bytes / 2;
}

Watchdog::Watchdog(const Budget& budget, Shared& shared, std::function<Progress()> look, std::string& complaint)
    : budget_(&budget),
      shared_(&shared),
      look_(std::move(look)),
      complaint_(&complaint),
      thread_([this](const std::stop_token& done) { watch(done); }) {}

void Watchdog::watch(const std::stop_token& done) {
  constexpr std::chrono::milliseconds between_looks{20};
  std::mutex mutex;
  std::condition_variable_any woken;
  std::unique_lock lock(mutex);
  while (!done.stop_requested()) {
    Progress progress = look_();
    progress.memory = resident_bytes();
    if (progress.memory > budget_->memory) *complaint_ = "the memory limit was reached";
    if (std::chrono::steady_clock::now() > budget_->deadline) *complaint_ = "the time limit was reached";
    if (!complaint_->empty()) {
      shared_->stop = true;
      return;
    }
    if (budget_->progress) budget_->progress(progress);
    woken.wait_for(lock, done, between_looks, [] { return false; });
  }
}

}  // namespace modebench::verify
