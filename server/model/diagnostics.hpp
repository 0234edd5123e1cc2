#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "support/error.hpp"

namespace modebench::model {

/// Lines and columns count from 1.
struct Location {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
  std::string instance;  ///< for a place in a module, the instance that was being made

  [[nodiscard]] std::string text() const;
  auto operator<=>(const Location&) const = default;
};

struct Diagnostic {
  Location where;
  std::string message;

  auto operator<=>(const Diagnostic&) const = default;
};

/// Everything that is wrong with a file. The message has one line for each.
class LoadError : public Error {
 public:
  explicit LoadError(std::vector<Diagnostic> diagnostics);
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

/// Collects errors so that one pass reports them all, in file order and once each, however many instances of a
/// module have them.
class Diagnostics {
 public:
  void error(const Location& where, std::string message);
  /// Counts repeats too, so a caller can tell whether the work since its last look had any error.
  [[nodiscard]] std::size_t count() const { return count_; }
  void throw_if_any() const;

 private:
  struct Found {
    std::string message;
    std::vector<std::string> instances;
  };

  [[nodiscard]] std::vector<Diagnostic> all() const;

  std::multimap<Location, Found> found_;
  std::size_t count_ = 0;
};

}  // namespace modebench::model
