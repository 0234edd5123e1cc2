#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "support/numbers.hpp"

namespace modebench::cli {

enum class Exit : std::uint8_t { good, verdict_failed, bad_input, broken, incomplete };

/// Everything that the command line can say. Each verb sets and reads its own part.
struct Options {
  bool json = false;
  std::string format;

  // Files.
  std::vector<std::string> bench_files;
  std::vector<std::string> wiring_files;
  std::vector<std::string> constants;
  std::optional<Duration> cycle;
  std::string log;

  // A run.
  bool virtual_time = false;
  bool paused = false;
  std::optional<std::int64_t> cycles;
  std::uint64_t seed = 0;
  std::string input;
  std::string time_column;
  std::optional<double> fault_probability;

  // A server.
  std::string server;
  std::string bench;
  std::string request_id;
  bool no_wait = false;
  std::string lease;
  bool force = false;

  // Campaigns.
  std::vector<std::string> campaign_files;
  std::vector<std::string> cases;
  std::int64_t campaign = 0;
  bool real_time = false;
  std::string junit;
  std::string html;

  // A wait.
  bool from_now = false;
  bool allow_stale = false;
  bool observe_only = false;

  // What an action is about.
  std::string target;
  std::string name;
  std::vector<std::string> words;
  std::optional<std::string> value;
  std::optional<Duration> at;
  std::optional<Duration> after;
  std::optional<Duration> duration;
  std::optional<Duration> period;
  bool verify = false;
  bool no_increment = false;

  // How a command is sent, and what is to become of it.
  std::optional<std::int64_t> acknowledge;
  bool wrong_checksum = false;
  std::int64_t wrong_length = 0;
  bool unchecked_arguments = false;
  std::string outcome;
  std::string stage;
  std::string code;
  std::vector<std::string> stages;

  // Which frames.
  std::string direction;
  std::optional<std::int64_t> apid;
  std::string match;
  std::optional<std::int64_t> count;

  // Reading.
  std::int64_t run = 0;
  std::int64_t seq = 0;
  std::optional<std::int64_t> limit;
  bool packets = false;
  std::vector<std::string> kinds;
  std::vector<std::string> components;
  std::vector<std::string> signals;
  std::optional<Duration> since;
  std::optional<Duration> until;
};

}  // namespace modebench::cli
