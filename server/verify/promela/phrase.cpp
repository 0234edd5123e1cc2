#include "server/verify/promela/phrase.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "support/text.hpp"

namespace modebench::verify::promela {
namespace {

using Level = Phrase::Level;

/// Beyond this, SPIN and the C compiler would take minutes over one expression.
constexpr std::size_t most_leaves = 100'000;

Phrase joined(std::string text, Level level, std::size_t weight) {
  if (weight > most_leaves) throw Untranslatable("written out in Promela, this is too large");
  return {std::move(text), level, std::nullopt, weight};
}

Phrase logic(const Phrase& left, bool decisive, const Phrase& right) {
  if (left.constant) return left.is_true() == decisive ? truth(decisive) : right;
  if (right.constant) return right.is_true() == decisive ? truth(decisive) : left;
  if (left.text == right.text) return left;
  const Level level = decisive ? Level::disjunction : Level::conjunction;
  const auto side = [&](const Phrase& each) {
    return each.level == level ? each.text : each.within(Level::comparison);
  };
  return joined(side(left) + (decisive ? " || " : " && ") + side(right), level, left.weight + right.weight);
}

Phrase computed(std::int64_t left, std::string_view symbol, std::int64_t right) {
  if (symbol == "+") return number(left + right);
  if (symbol == "-") return number(left - right);
  if (symbol == "*") return number(left * right);
  if (symbol == "/") return number(left / right);
  if (symbol == "%") return number(left % right);
  if (symbol == "!=") return truth(left != right);
  if (left == right) return truth(symbol.ends_with('='));
  return truth(symbol.starts_with(left < right ? '<' : '>'));
}

}  // namespace

Phrase number(std::int64_t value) {
  return {fmt::format(fmt::runtime(value < 0 ? "({})" : "{}"), value), Level::atom, value};
}

Phrase truth(bool value) { return {value ? "true" : "false", Level::atom, value ? 1 : 0}; }

Phrase both(const Phrase& left, const Phrase& right) { return logic(left, false, right); }

Phrase either(const Phrase& left, const Phrase& right) { return logic(left, true, right); }

Phrase negation(const Phrase& phrase) {
  if (phrase.constant) return truth(phrase.is_false());
  // Brackets also keep `!!`, which is an operator of its own, from forming.
  return joined("!" + phrase.within(Level::atom), Level::sign, phrase.weight);
}

Phrase conditional(const Phrase& condition, const Phrase& yes, const Phrase& no) {
  if (condition.constant) return condition.is_true() ? yes : no;
  if (yes.text == no.text) return yes;
  return joined(fmt::format("({} -> {} : {})", condition.text, yes.text, no.text), Level::atom,
                condition.weight + yes.weight + no.weight);
}

Phrase infix(const Phrase& left, std::string_view symbol, const Phrase& right) {
  if (left.constant && right.constant) return computed(*left.constant, symbol, *right.constant);
  const bool adds = symbol == "+" || symbol == "-";
  if (adds && right.constant == 0) return left;
  const bool multiplies = symbol == "*" || symbol == "/" || symbol == "%";
  const Level tight = adds ? Level::sum : Level::product;
  const Level level = adds || multiplies ? tight : Level::comparison;
  const auto tighter = static_cast<Level>(static_cast<int>(level) + 1);
  return joined(
      fmt::format("{} {} {}", left.within(level == Level::comparison ? tighter : level), symbol, right.within(tighter)),
      level, left.weight + right.weight);
}

Phrase macro(std::string_view name, const Phrase& left, const Phrase& right) {
  const std::size_t copies = name.starts_with("FLOOR") ? 4 : 2;
  return joined(fmt::format("{}({}, {})", name, left.text, right.text), Level::atom,
                copies * (left.weight + right.weight));
}

std::string macros(std::string_view body) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> known{{
      {"MIN(", "((a) < (b) -> (a) : (b))"},
      {"MAX(", "((a) > (b) -> (a) : (b))"},
      {"FLOOR_DIV(", "((a) / (b) - ((a) % (b) != 0 && ((a) < 0) != ((b) < 0) -> 1 : 0))"},
      {"FLOOR_MOD(", "((a) % (b) + ((a) % (b) != 0 && ((a) < 0) != ((b) < 0) -> (b) : 0))"},
  }};
  std::string text;
  if (body.find("NO_VALUE") != std::string_view::npos) text += fmt::format("#define NO_VALUE {}\n", greatest + 1);
  for (const auto& [name, definition] : known) {
    if (body.find(name) != std::string_view::npos) text += fmt::format("#define {}a, b) {}\n", name, definition);
  }
  return text;
}

std::string comment(std::string_view text) {
  std::string safe = printable(text);
  for (std::size_t at = safe.find("*/"); at != std::string::npos; at = safe.find("*/", at)) safe.insert(at + 1, " ");
  return "/* " + safe + " */";
}

}  // namespace modebench::verify::promela
