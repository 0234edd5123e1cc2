#pragma once

#include <vector>

#include "server/model/language/evaluate.hpp"
#include "server/verify/promela/phrase.hpp"

namespace modebench::verify::promela {

/// What an expression of ours comes to in Promela, which knows neither "no value" nor model errors.
///
/// Each hazard can be evaluated if those before it are false, and the phrases if all are. `value` needs `known` too.
/// So the verifier never divides by zero or leaves an array.
struct Form {
  struct Hazard {
    Phrase when;
    model::Trap::Kind kind;
  };

  Phrase value = number(0);
  Phrase known = truth(false);
  Phrase yes = truth(false);  ///< of a condition: it is true
  Phrase no = truth(false);   ///< it is false; unknown is neither
  std::vector<Hazard> hazards;
  std::int64_t low = 0;
  std::int64_t high = 0;
  model::Type type;  ///< only to spell constants; often invalid

  /// Throws Untranslatable if the bounds are too wide.
  static Form of(const Phrase& value, const Phrase& known, Wide low, Wide high);
  static Form condition(const Phrase& yes, const Phrase& no, bool always_known);

  [[nodiscard]] bool is_total() const { return known.is_true(); }
  [[nodiscard]] Phrase traps() const;
  /// The value of a form that is a constant.
  [[nodiscard]] Value fixed() const { return known.is_true() ? Value::integer(value.constant.value_or(0)) : Value{}; }
  /// With no value in place of a model error.
  [[nodiscard]] Form unless_it_traps() const;
  /// Its value, or NO_VALUE, as a variable holds it.
  [[nodiscard]] Phrase stored(std::int64_t bias = 0) const;
  /// Takes on the hazards of an operand that is evaluated only `when`.
  void inherit(const Form& operand, const Phrase& when = truth(true));
  void risk(const Phrase& when, model::Trap::Kind kind);
};

Phrase no_value();

// Our operators. They throw Untranslatable.
Form apply_unary(model::Op op, const Form& operand);
Form apply_binary(model::Op op, const Form& left, const Form& right);
Form apply_logic(model::Op op, const Form& left, const Form& right);
Form apply_select(const Form& condition, const Form& yes, const Form& no);
/// True if `value`, which is known, lies outside `low..high`.
Phrase outside(const Form& value, std::int64_t low, std::int64_t high);

}  // namespace modebench::verify::promela
