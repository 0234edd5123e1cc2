#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/model/checking.hpp"
#include "server/model/language/emitter.hpp"
#include "server/model/language/symbols.hpp"

namespace modebench::model {

struct Constant {
  Type type;
  Value value;
};

/// Type-checks expressions and turns them into code. It reports an error and goes on; the result is then absent.
///
/// The expected type flows down, because two enumerations may share a literal and only the context tells them apart.
class Compiler {
 public:
  Compiler(Model& model, Symbols& symbols, Diagnostics& diagnostics)
      : model_(&model), symbols_(&symbols), diagnostics_(&diagnostics), emitter_(model) {}

  /// With `wanted`, the result has that type, and a constant is checked against its range.
  Expression compile(const Source& source, const Scope& scope, const Type* wanted = nullptr);
  Expression compile(Definition& definition);
  std::optional<Constant> constant(const Source& source, const Type* wanted = nullptr);
  /// A type written as `low..high`.
  Type range(const Source& source);
  /// The left side of an assignment: one of the owner's variables, or an element of one.
  std::optional<Assignment> place(const Source& source, const Scope& scope);

  /// Makes `Type.LITERAL` a name for each value of an enumeration.
  void declare_literals(const Type& type);

  std::optional<Syntax> parse(const Source& source);
  Emitter& emitter() { return emitter_; }
  /// Every expression so far.
  [[nodiscard]] const std::vector<Use>& uses() const { return uses_; }

 private:
  /// The expression under way; a definition suspends its user's.
  struct Frame {
    const Source* source = nullptr;
    Scope scope;
    bool may_be_dead = false;  ///< in a loop or behind a constant condition, where a bad index may never be reached
  };
  using Literals = std::optional<std::vector<std::string>>;

  // compiler.cpp
  template <typename Work>
  Term within(const Source& source, const Scope& scope, Work work);
  Expression finish(const Term& term, const Source& source, const Scope& scope);
  Term term(const Syntax& syntax, const Type* hint = nullptr);
  Term typed(const Syntax& syntax, const Type& wanted);
  Term convert(const Syntax& syntax, Term value, const Type& wanted);
  std::optional<Value> fixed(const Syntax& syntax, const Term& value);
  Term fail(const Syntax& syntax, const std::string& message);
  Term literal(Type type, Value value) { return {emitter_.constant(value), std::move(type)}; }
  [[nodiscard]] std::string spelling(const Syntax& syntax) const;

  // names.cpp
  Term number(const Syntax& syntax);
  Term string(const Syntax& syntax, const Type* hint);
  Term name(const Syntax& syntax, const Type* hint);
  Term unknown_name(const Syntax& syntax, const Type* hint);
  const Symbol* usable(const Syntax& syntax, const Symbol* symbol);
  const Symbol* array(const Syntax& syntax);
  Term element(const Syntax& syntax);
  Term subscript(const Syntax& syntax, const Symbol& array);
  Term expand(Definition& definition, const Type* hint);
  Literals open_literals(const Syntax& syntax, const Scope& scope, std::size_t depth = 0);

  // operators.cpp
  Term operation(const Syntax& syntax);
  Term logic(const Syntax& syntax);
  Term guarded(const Syntax& syntax, const Term& condition, const Type& wanted);
  Term conditional(const Syntax& syntax, const Type* hint);
  std::pair<Term, Term> alike(const Syntax& left, const Syntax& right, const Type* hint);
  Term comparison(const Syntax& syntax);
  Term compare(const Syntax& syntax, std::string_view symbol, const Term& left, const Term& right);
  Term membership(const Syntax& syntax);
  Term arithmetic(const Syntax& syntax, std::string_view symbol, const Term& left, const Term& right);

  // calls.cpp
  struct Item {
    Term value;
    NodeId filter = no_id;
  };
  Term call(const Syntax& syntax, const Type* hint);
  Term numeric_call(const Syntax& syntax);
  Term aggregate(const Syntax& syntax);
  Term accumulate(const Syntax& syntax, const std::vector<Item>& items);
  std::optional<std::vector<Term>> members(const Syntax& domain, const Type* hint);
  std::optional<std::vector<Item>> generate(const Syntax& generator);
  Term lasting(const Syntax& syntax, Term value);
  Term old(const Syntax& syntax, const Type* hint);
  Term before_call(const Syntax& syntax, const Type* hint);
  Term held(const Syntax& syntax);
  /// That of the oldest received value from which the node is computed; none if there is no such value.
  NodeId arrival_age(NodeId id);
  Term age(const Syntax& syntax);
  Term in_use(const Syntax& syntax, const Type* hint);

  Model* model_;
  Symbols* symbols_;
  Diagnostics* diagnostics_;
  Emitter emitter_;
  Frame frame_;
  std::vector<Use> uses_;
  std::size_t depth_ = 0;
};

}  // namespace modebench::model
