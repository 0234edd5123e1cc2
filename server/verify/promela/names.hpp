#pragma once

#include <map>
#include <set>
#include <string>

#include "server/model/type.hpp"
#include "server/verify/promela/phrase.hpp"

namespace modebench::verify::promela {

/// Gives the user's names their spelling in Promela, where a variable's name reaches the C compiler too.
///
/// Each has `__` in the middle, in place of a dot. No keyword has that, nor a macro of SPIN or of the C library.
class Names {
 public:
  /// One that has not been given out before. `dotted` has at least two words.
  std::string add(const std::string& dotted);

  /// A constant by its name, if its type has names. `type` may be null.
  Phrase constant(std::int64_t value, const model::Type* type);
  /// Defines a macro for each of its literals, unless that has been done. `user` names one that has no name.
  void declare(const model::Type& type, const std::string& user);
  [[nodiscard]] const std::string& literal_definitions() const { return definitions_; }

 private:
  std::set<std::string> taken_;
  std::map<const model::Enumeration*, std::vector<std::string>> literals_;
  std::string definitions_;
};

}  // namespace modebench::verify::promela
