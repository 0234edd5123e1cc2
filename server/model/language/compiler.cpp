#include "server/model/language/compiler.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "server/model/language/evaluate.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

using Kind = Syntax::Kind;

void conjuncts(const Syntax& syntax, std::vector<const Syntax*>& found) {
  if (!syntax.is_operation("and")) {
    found.push_back(&syntax);
    return;
  }
  for (const Syntax& operand : syntax.operands) conjuncts(operand, found);
}

std::string one_line(std::string_view text) {
  std::string line;
  for (const char each : trim(text)) {
    const bool space = each == ' ' || each == '\n' || each == '\t';
    if (!space) {
      line += each;
    } else if (!line.ends_with(' ')) {
      line += ' ';
    }
  }
  return line;
}

}  // namespace

std::optional<Syntax> Compiler::parse(const Source& source) {
  try {
    return parse_expression(source.text);
  } catch (const SyntaxError& error) {
    diagnostics_->error(source.locate(error.offset()), error.what());
    return std::nullopt;
  }
}

template <typename Work>
Term Compiler::within(const Source& source, const Scope& scope, Work work) {
  Frame outer = std::exchange(frame_, Frame{&source, scope});
  frame_.scope.instance = source.instance;
  const std::size_t depth = depth_;
  Term result;
  try {
    result = work();
  } catch (const std::length_error& error) {
    diagnostics_->error(source.locate(0), error.what());
  }
  depth_ = depth;
  frame_ = std::move(outer);
  return result;
}

Expression Compiler::finish(const Term& term, const Source& source, const Scope& scope) {
  if (!term.valid()) return {};
  uses_.push_back({term.node, scope.emulation});
  return {.root = term.node,
          .type = term.type,
          .text = one_line(source.text),
          .where = source.locate(0),
          .reads = emitter_.reads(term.node)};
}

Expression Compiler::compile(const Source& source, const Scope& scope, const Type* wanted) {
  const auto syntax = parse(source);
  if (!syntax) return {};
  std::vector<Expression::Part> parts;
  const Term result = within(source, scope, [&]() -> Term {
    if (wanted == nullptr) return term(*syntax);
    if (!wanted->is(Type::Kind::boolean)) return typed(*syntax, *wanted);
    std::vector<const Syntax*> operands;
    conjuncts(*syntax, operands);
    std::vector<NodeId> nodes;
    for (const Syntax* operand : operands) {
      const Term part = typed(*operand, *wanted);
      if (!part.valid()) continue;
      frame_.may_be_dead = frame_.may_be_dead || emitter_.constant_value(part.node);
      nodes.push_back(part.node);
      parts.push_back({part.node, spelling(*operand)});
    }
    return nodes.size() == operands.size() ? Term{emitter_.reduce(Op::logical_and, nodes), *wanted} : Term{};
  });
  Expression expression = finish(result, source, scope);
  expression.parts = std::move(parts);
  return expression;
}

Expression Compiler::compile(Definition& definition) {
  return finish(expand(definition, nullptr), definition.source, definition.scope);
}

Term Compiler::expand(Definition& definition, const Type* hint) {
  if (!definition.syntax) return {};
  const Syntax& syntax = *definition.syntax;
  const bool open = hint != nullptr && !definition.type && open_literals(syntax, definition.scope);
  const Enumeration* const key = open ? hint->enumeration.get() : nullptr;
  if (const auto found = definition.compiled.find(key); found != definition.compiled.end()) return found->second;
  if (definition.busy) {
    diagnostics_->error(definition.source.locate(0),
                        fmt::format("'{}' is defined in terms of itself", definition.name));
    return {};
  }
  definition.busy = true;
  Term result = within(definition.source, definition.scope, [&]() -> Term {
    Term value = definition.type ? typed(syntax, *definition.type) : term(syntax, key != nullptr ? hint : nullptr);
    return !definition.scope.constant || fixed(syntax, value) ? value : Term{};
  });
  if (definition.replacement && result.valid()) {
    const Type wanted = result.type.is(Type::Kind::integer) ? Type::any_integer() : result.type;
    const auto replaced = constant(*definition.replacement, &wanted);
    result = replaced ? literal(replaced->type, replaced->value) : Term{};
  }
  definition.busy = false;
  return definition.compiled[key] = result;
}

std::optional<Constant> Compiler::constant(const Source& source, const Type* wanted) {
  const auto syntax = parse(source);
  if (!syntax) return std::nullopt;
  std::optional<Value> value;
  const Term result = within(source, {.constant = true}, [&] {
    Term computed = wanted == nullptr ? term(*syntax) : typed(*syntax, *wanted);
    value = fixed(*syntax, computed);
    return computed;
  });
  return value ? std::optional(Constant{result.type, *value}) : std::nullopt;
}

Type Compiler::range(const Source& source) {
  const auto syntax = parse(source);
  if (!syntax) return {};
  const auto bounds = [&]() -> Term {
    if (syntax->kind != Kind::range) return fail(*syntax, "expected a range such as 0..7");
    const auto low = fixed(syntax->operands[0], typed(syntax->operands[0], Type::any_integer()));
    const auto high = fixed(syntax->operands[1], typed(syntax->operands[1], Type::any_integer()));
    if (!low || !high) return {};
    if (!low->known() || !high->known()) return fail(*syntax, "a range needs two numbers");
    const Type type = Type::range(low->as_wide(), high->as_wide());
    return type.low <= type.high ? Term{no_id, type} : fail(*syntax, fmt::format("the range {} is empty", type.name()));
  };
  return within(source, {.constant = true}, bounds).type;
}

std::optional<Assignment> Compiler::place(const Source& source, const Scope& scope) {
  const auto syntax = parse(source);
  if (!syntax) return std::nullopt;
  Assignment assignment;
  const Term result = within(source, scope, [&]() -> Term {
    const bool indexed = syntax->kind == Kind::index;
    const Syntax& variable = indexed ? syntax->operands[0] : *syntax;
    if (variable.kind != Kind::name) return fail(*syntax, "expected a variable, or an element such as a[i]");
    const Symbol* const symbol = symbols_->find(variable.text, frame_.scope);
    if (symbol == nullptr) return unknown_name(variable, nullptr);
    if (!symbol->assignable || symbol->owner != scope.owner) {
      return fail(variable,
                  fmt::format("'{}' cannot be assigned: it is not a variable of {}", variable.text, scope.owner));
    }
    assignment = {.variable = spelling(*syntax), .type = symbol->type, .slot = symbol->slot, .size = symbol->size};
    if (!indexed) return name(variable, nullptr);
    if (array(variable) == nullptr) return {};
    const Term index = subscript(syntax->operands[1], *symbol);
    assignment.index = finish(index, source, scope);
    return index.valid() ? Term{no_id, symbol->type} : Term{};
  });
  return result.valid() ? std::optional(assignment) : std::nullopt;
}

Term Compiler::term(const Syntax& syntax, const Type* hint) {
  if (++depth_ > limits::expression_depth) throw std::length_error("with its definitions, this is nested too deeply");
  Term result;
  switch (syntax.kind) {
    case Kind::number: result = number(syntax); break;
    case Kind::string: result = string(syntax, hint); break;
    case Kind::name: result = name(syntax, hint); break;
    case Kind::operation: result = operation(syntax); break;
    case Kind::conditional: result = conditional(syntax, hint); break;
    case Kind::index: result = element(syntax); break;
    case Kind::call: result = call(syntax, hint); break;
    default:
      fail(syntax, "a list, a range or a loop can stand only after 'in', or inside a call such as all() or sum()");
  }
  --depth_;
  return result;
}

Term Compiler::typed(const Syntax& syntax, const Type& wanted) {
  return convert(syntax, term(syntax, &wanted), wanted);
}

Term Compiler::convert(const Syntax& syntax, Term value, const Type& wanted) {
  if (!value.valid() || !wanted.valid()) return {};
  if (wanted.is(Type::Kind::real) && value.type.is(Type::Kind::integer)) {
    return {emitter_.apply(Op::to_real, value.node), wanted};
  }
  if (!value.type.matches(wanted)) {
    const bool lacks_unit = wanted.is(Type::Kind::duration) && value.type.is_number();
    const bool has_fraction = wanted.is(Type::Kind::integer) && value.type.is(Type::Kind::real);
    const char* advice = has_fraction ? "; use //, floor() or round()" : "";
    if (lacks_unit) advice = "; write its unit, as in 200ms or 7s";
    return fail(syntax, fmt::format("expected {}, but '{}' is {}{}", wanted.name(), spelling(syntax), value.type.name(),
                                    advice));
  }
  if (const auto known = emitter_.constant_value(value.node); known && !wanted.holds(*known)) {
    if (wanted.is_text()) return fail(syntax, fmt::format("this is longer than {} bytes", format_integer(wanted.high)));
    return fail(syntax, fmt::format("{} is outside {}", format_integer(known->as_wide()), wanted.name()));
  }
  return value;
}

std::optional<Value> Compiler::fixed(const Syntax& syntax, const Term& value) {
  if (!value.valid()) return std::nullopt;
  if (const auto known = emitter_.constant_value(value.node)) return known;
  Evaluator evaluator(model_->code, model_->initial);
  if (!emitter_.is_fleeting(value.node) && emitter_.reads(value.node).empty()) evaluator.run(value.node);
  fail(syntax, evaluator.trap() ? evaluator.trap().describe() : fmt::format("'{}' must be constant", spelling(syntax)));
  return std::nullopt;
}

Term Compiler::fail(const Syntax& syntax, const std::string& message) {
  diagnostics_->error(frame_.source->locate(syntax.begin), message);
  return {};
}

std::string Compiler::spelling(const Syntax& syntax) const {
  return one_line(std::string_view(frame_.source->text).substr(syntax.begin, syntax.end - syntax.begin));
}

}  // namespace modebench::model
