#pragma once

#include <string>
#include <vector>

#include "server/verify/promela/form.hpp"

namespace modebench::verify::promela {

/// A sequence of Promela statements, a line at a time.
class Script {
 public:
  void add(const std::string& statement, const std::string& remark = "");
  void add(const Script& script);
  void remark(const std::string& text);
  /// Asserts that `when` is false. The remark is what a run would log, and where.
  void forbid(const Phrase& when, const std::string& error, const model::Location& where);
  void forbid_hazards(const Form& form, const model::Location& where);

  /// As one indivisible step that waits for `guard`. Its statements make no choice.
  [[nodiscard]] Script step(const Phrase& guard = truth(true), const std::string& remark = "") const;
  /// Runs one of the options that can start, or else `otherwise` if there is one.
  void choose(const std::vector<Script>& options, const Script* otherwise = nullptr);
  /// Runs `then` if the condition is true.
  void add_if(const Phrase& condition, const Script& then);

  [[nodiscard]] bool empty() const { return lines_.empty(); }
  [[nodiscard]] std::size_t size() const { return lines_.size(); }
  [[nodiscard]] std::string text(const std::string& indent) const;

 private:
  void add_indented(const Script& script, const char* first, const char* rest);

  std::vector<std::string> lines_;
};

}  // namespace modebench::verify::promela
