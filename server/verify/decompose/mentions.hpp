#pragma once

#include <functional>
#include <string>
#include <vector>

namespace modebench::verify {

/// A name in the text of an expression: of a signal, a constant, a literal, a function or an operation.
struct Mention {
  std::size_t offset = 0;
  std::string name;

  auto operator<=>(const Mention&) const = default;
};

/// In their order, without the variables of its own loops. None if the text is no expression.
std::vector<Mention> mentions(const std::string& text);

/// The text with each mention replaced by what `rename` makes of it.
std::string renamed(std::string text, const std::function<std::string(const std::string&)>& rename);

/// The operands of its top-level `and`, as the compiler lists them. `name` is the operand's text.
std::vector<Mention> conjuncts_of(const std::string& text);

}  // namespace modebench::verify
