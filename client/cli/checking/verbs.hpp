#pragma once

#include "client/cli/options.hpp"

namespace modebench::cli {

struct CheckOptions {
  static constexpr std::int64_t most_uses = 1'000'000;
  static constexpr std::int64_t most_threads = 256;

  std::string scope;
  std::string timing;
  std::string reals;
  std::optional<std::int64_t> faults;
  std::vector<std::string> uses;
  std::optional<std::int64_t> threads;
  std::optional<Duration> time_limit;
  std::optional<std::int64_t> megabytes;
  std::string campaign;
};

Exit check(const Options& options, const CheckOptions& own);

}  // namespace modebench::cli
