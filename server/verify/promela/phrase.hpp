#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace modebench::verify::promela {

/// The greatest magnitude of a value. Promela's `int` has 32 bits, and its last value stands for none.
inline constexpr std::int64_t greatest = INT32_MAX - 1;

/// Why something has no exact translation. Whoever catches it knows the place in the file.
class Untranslatable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A Promela expression. The functions that join phrases work out constants, and keep the order of evaluation.
struct Phrase {
  enum class Level : std::uint8_t { disjunction, conjunction, comparison, sum, product, sign, atom };

  std::string text;
  Level level = Level::atom;
  std::optional<std::int64_t> constant;
  std::size_t weight = 1;  ///< its leaves, once macros are expanded

  [[nodiscard]] bool is_true() const { return constant.value_or(0) != 0; }
  [[nodiscard]] bool is_false() const { return constant == 0; }
  /// In brackets if it binds more loosely than `least`.
  [[nodiscard]] std::string within(Level least) const { return level < least ? "(" + text + ")" : text; }
};

Phrase number(std::int64_t value);
Phrase truth(bool value);
Phrase both(const Phrase& left, const Phrase& right);
Phrase either(const Phrase& left, const Phrase& right);
Phrase negation(const Phrase& phrase);
Phrase conditional(const Phrase& condition, const Phrase& yes, const Phrase& no);
/// `symbol` is a comparison, or one of + - * / %. The last two are C's, which round towards zero.
Phrase infix(const Phrase& left, std::string_view symbol, const Phrase& right);
/// A use of one of `macros`.
Phrase macro(std::string_view name, const Phrase& left, const Phrase& right);

/// The definitions of the macros that `body` uses.
std::string macros(std::string_view body);

/// Any text, made safe to stand as a comment.
std::string comment(std::string_view text);

}  // namespace modebench::verify::promela
