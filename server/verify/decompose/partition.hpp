#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "server/model/model.hpp"
#include "server/verify/decompose/outline.hpp"

namespace modebench::verify {

/// A part as the user asks for it. A name that ends in `*` is a pattern, and a lone `*` takes what is left.
struct PartRequest {
  std::string name;
  std::vector<std::string> variables;
};

/// Says where each name of a machine goes: to one of the parts, or else it stays with the machine.
class Partition {
 public:
  /// A position among the parts, or `whole`.
  using Home = std::size_t;
  static constexpr Home whole = SIZE_MAX;
  using Locals = std::set<std::string>;
  /// For each part that is touched, the names of its variables that are.
  using Touched = std::map<Home, std::set<std::string>>;

  /// `machine` is as the file has it. Throws Error unless each variable is in exactly one part.
  Partition(const model::Model& model, Outline machine, std::vector<PartRequest> requests);

  [[nodiscard]] std::size_t size() const { return parts_.size(); }
  [[nodiscard]] const std::string& name(Home home) const { return home == whole ? machine_.key : parts_[home].name; }
  /// Of a variable, a definition or an operation, by its short name.
  [[nodiscard]] Home home_of(const std::string& own) const;
  [[nodiscard]] const Outline& variable(const std::string& own) const { return *machine_.find("variables")->find(own); }

  /// Through definitions and operations too.
  [[nodiscard]] Touched touched(const std::string& expression, const Locals& locals = {}) const;
  [[nodiscard]] Touched touched(const Outline& outline, const Locals& locals) const;
  static Home home_for(const Touched& touched) { return touched.size() == 1 ? touched.begin()->first : whole; }

  /// An expression of the machine, as it must read at its new home.
  [[nodiscard]] std::string moved(const std::string& expression, Home home, const Locals& locals = {}) const;
  void move(Outline& outline, Home home, const Locals& locals = {}) const;
  /// Puts right the names in something outside the machine.
  void follow(Outline& outline) const;

  /// The parameters and the results of calls of an event, a command or an operation.
  static Locals locals_of(const Outline& event);

 private:
  void check_names(const model::Model& model) const;
  void share_out();
  /// The short name, if it is one of the machine's; else empty.
  [[nodiscard]] std::string own_name(const std::string& name, const Locals& locals) const;
  const Touched& touched_by(const std::string& own) const;

  Outline machine_;
  std::vector<PartRequest> parts_;
  mutable std::map<std::string, Touched> touched_;  ///< by the variables, and by what else has been asked about
};

}  // namespace modebench::verify
