#pragma once

#include <vector>

#include "server/model/language/evaluate.hpp"

namespace modebench::verify {

/// Takes a step through every one of its ways, as an odometer does. The first way picks 0 each time.
class Chooser final : public model::Choices {
 public:
  struct Pick {
    std::uint64_t index = 0;
    std::uint64_t count = 0;
  };

  /// Work can be reused only if no pick is hidden in it.
  explicit Chooser(bool reuses_work) : reuses_work_(reuses_work) {}

  std::uint64_t pick(std::uint64_t count) override {
    if (count <= 1) return 0;
    if (at_ == picks_.size()) picks_.push_back({0, count});
    return picks_[at_++].index;
  }
  double fraction() override { return 0.5; }
  [[nodiscard]] bool repeats() const override { return reuses_work_ && at_ < kept_; }

  void restart() {
    picks_.clear();
    at_ = kept_ = 0;
  }
  /// False once all ways have been gone.
  bool next() {
    while (!picks_.empty() && ++picks_.back().index == picks_.back().count) picks_.pop_back();
    at_ = 0;
    kept_ = picks_.size();
    return kept_ > 0;
  }

  /// Those of this way so far.
  [[nodiscard]] std::span<const Pick> picks() const { return {picks_.data(), at_}; }

 private:
  bool reuses_work_;
  std::vector<Pick> picks_;
  std::size_t at_ = 0;
  std::size_t kept_ = 0;  ///< from the last way, the last of them changed
};

}  // namespace modebench::verify
