#pragma once

#include "server/verify/decompose/decompose.hpp"

namespace modebench::verify {

/// Splits one event or command among the parts.
class Splitter {
 public:
  Splitter(const model::Model& model, const Partition& partition, const Outline& event, bool is_command,
           std::vector<Straddle>& straddles);

  /// What the machine keeps, with its `join`, and what each part that is touched gets.
  std::map<Partition::Home, Outline> split();

 private:
  using Home = Partition::Home;
  struct Conjunct {
    std::string text;
    model::Location where;
    Home home = Partition::whole;
  };

  void split_actions();
  void split_calls();
  void split_guard();
  void place_guard();
  void order_parts();
  void share_parameters();
  void report(const model::Location& where, const char* kind, const std::string& text,
              const Partition::Touched& touched, Home reader);
  Outline& piece(Home home);

  const model::Model* model_;
  const Partition* partition_;
  const Outline* event_;
  bool is_command_;
  std::vector<Straddle>* straddles_;
  Partition::Locals locals_;
  std::vector<Conjunct> conjuncts_;
  std::vector<Home> order_;  ///< of the join
  std::map<Home, Outline> pieces_;
};

/// As in "door (state) and gear (position, lock)".
std::string describe_touched(const Partition& partition, const Partition::Touched& touched);

}  // namespace modebench::verify
