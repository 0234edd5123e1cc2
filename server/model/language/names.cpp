// The leaves of an expression: literals, names and array elements.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ranges>

#include "server/model/language/compiler.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

using Kind = Syntax::Kind;

const Term* local(const std::string& name, const Scope& scope) {
  for (const auto& [each, term] : std::views::reverse(scope.locals)) {
    if (each == name) return &term;
  }
  return nullptr;
}

}  // namespace

void Compiler::declare_literals(const Type& type) {
  for (std::int64_t index = 0; index <= type.high; ++index) {
    symbols_->add(type.name() + "." + type.literal(index),
                  {.type = type, .node = emitter_.constant(Value::integer(index)), .constant = true});
  }
}

Term Compiler::number(const Syntax& syntax) {
  const std::string& text = syntax.text;
  if (const auto whole = parse_integer(text)) return literal(Type::any_integer(), Value::wide(*whole));
  if (text.find_first_not_of("0123456789") == std::string::npos) {
    return fail(syntax, fmt::format("{} does not fit in 64 bits", text));
  }
  if (const auto real = parse_real(text); real && std::isfinite(*real))
    return literal(Type::real(), Value::real(*real));
  if (const auto time = parse_duration(text)) return literal(Type::duration(), Value::integer(time->count()));
  return fail(syntax, fmt::format("'{}' is neither a number nor a duration in ns, us, ms, s, min or h", text));
}

Term Compiler::string(const Syntax& syntax, const Type* hint) {
  constexpr Wide any_length = limits::yaml_file_bytes;
  // A dictionary's labels need not be names.
  if (hint != nullptr && hint->enumeration) {
    if (const auto index = hint->enumeration->find(syntax.text)) return literal(*hint, Value::integer(*index));
    return fail(syntax, fmt::format("'{}' is not a value of {}{}", syntax.text, hint->name(),
                                    suggestion(syntax.text, hint->enumeration->literals)));
  }
  if (hint == nullptr || !hint->is(Type::Kind::bytes)) {
    return literal(Type::text(Type::Kind::string, any_length), Value::text(syntax.text));
  }
  const auto bytes = from_hex(syntax.text);
  if (!bytes) return fail(syntax, "bytes are written as an even number of hexadecimal digits");
  return literal(Type::text(Type::Kind::bytes, any_length), Value::text(*bytes));
}

Term Compiler::name(const Syntax& syntax, const Type* hint) {
  const std::string& word = syntax.text;
  if (word == "true" || word == "True") return literal(Type::boolean(), Value::boolean(true));
  if (word == "false" || word == "False") return literal(Type::boolean(), Value::boolean(false));
  if (word == "none" || word == "None") {
    return hint != nullptr ? literal(*hint, {}) : fail(syntax, "the type of 'none' cannot be told here");
  }
  if (const Term* const found = local(word, frame_.scope)) return *found;

  const Symbol* const symbol = symbols_->find(word, frame_.scope);
  const auto index = hint != nullptr && hint->enumeration ? hint->enumeration->find(word) : std::nullopt;
  const bool shadowed = symbol != nullptr && symbol->type.enumeration && hint != nullptr && symbol->type.matches(*hint);
  if (index && !shadowed) return literal(*hint, Value::integer(*index));
  if (symbol == nullptr) return unknown_name(syntax, hint);
  if (usable(syntax, symbol) == nullptr) return {};
  if (symbol->definition != nullptr) {
    symbol->definition->is_read = true;
    return expand(*symbol->definition, hint);
  }
  if (symbol->size > 0) return fail(syntax, fmt::format("'{0}' is an array; name an element, as in {0}[0]", word));
  return {symbol->node, symbol->type};
}

Term Compiler::unknown_name(const Syntax& syntax, const Type* hint) {
  const std::string& word = syntax.text;
  if (hint != nullptr && !hint->valid()) return {};
  const bool wants_literal = hint != nullptr && hint->enumeration;
  const auto type = symbols_->type_with({word});
  if (type && !wants_literal) return literal(*type, Value::integer(type->enumeration->find(word).value_or(0)));
  const auto meant = near_miss(word, symbols_->visible(frame_.scope));
  if (wants_literal && (type || !meant || near_miss(word, hint->enumeration->literals))) {
    return fail(syntax, fmt::format("'{}' is not a value of {}{}", word, hint->name(),
                                    suggestion(word, hint->enumeration->literals)));
  }
  return fail(syntax,
              fmt::format("unknown name '{}'{}", word, meant ? fmt::format("; did you mean '{}'?", *meant) : ""));
}

const Symbol* Compiler::usable(const Syntax& syntax, const Symbol* symbol) {
  const std::string problem = symbols_->obstacle(syntax.text, *symbol, frame_.scope);
  if (problem.empty()) return symbol;
  fail(syntax, fmt::format("'{}' {}", syntax.text, problem));
  return nullptr;
}

const Symbol* Compiler::array(const Syntax& syntax) {
  const Symbol* const symbol = syntax.kind == Kind::name ? symbols_->find(syntax.text, frame_.scope) : nullptr;
  if (symbol != nullptr && symbol->size > 0) return usable(syntax, symbol);
  if (term(syntax).valid()) fail(syntax, fmt::format("'{}' is not an array", spelling(syntax)));
  return nullptr;
}

Term Compiler::subscript(const Syntax& syntax, const Symbol& array) {
  Term index = typed(syntax, Type::any_integer());
  const auto known = index.valid() ? emitter_.constant_value(index.node) : std::nullopt;
  if (known && !frame_.may_be_dead && !Type::range(0, array.size - 1).holds(*known)) {
    return fail(syntax, fmt::format("index {} is outside 0..{}", format_integer(known->as_wide()), array.size - 1));
  }
  return index;
}

Term Compiler::element(const Syntax& syntax) {
  const Symbol* const symbol = array(syntax.operands[0]);
  if (symbol == nullptr) return {};
  const Term index = subscript(syntax.operands[1], *symbol);
  if (!index.valid()) return {};
  const auto known = emitter_.constant_value(index.node);
  if (known && known->known() && Type::range(0, symbol->size - 1).holds(*known)) {
    return {emitter_.load(symbol->slot + static_cast<SlotId>(known->as_integer()), symbol->type), symbol->type};
  }
  const Node node{.op = Op::element, .a = index.node, .slot = symbol->slot, .value = Value::integer(symbol->size)};
  return {emitter_.emit(node), symbol->type};
}

Compiler::Literals Compiler::open_literals(const Syntax& syntax, const Scope& scope, std::size_t depth) {
  if (depth > limits::expression_depth) return std::nullopt;
  if (syntax.kind == Kind::string) return std::vector<std::string>{};
  if (syntax.kind == Kind::conditional) {
    Literals first = open_literals(syntax.operands[1], scope, depth + 1);
    const Literals second = first ? open_literals(syntax.operands[2], scope, depth + 1) : std::nullopt;
    if (!first || !second) return std::nullopt;
    for (const std::string& each : *second) {
      if (std::ranges::find(*first, each) == first->end()) first->push_back(each);
    }
    return first;
  }
  if (syntax.kind != Kind::name || local(syntax.text, scope) != nullptr) return std::nullopt;
  if (syntax.text == "none" || syntax.text == "None") return std::vector<std::string>{};
  if (is_keyword(syntax.text)) return std::nullopt;
  const Symbol* const symbol = symbols_->find(syntax.text, scope);
  if (symbol == nullptr) return std::vector{syntax.text};

  Definition* const definition = symbol->definition;
  if (definition == nullptr || definition->replacement || definition->type || !definition->syntax) return std::nullopt;
  if (!definition->examined) {
    definition->examined = true;
    definition->literals = open_literals(*definition->syntax, definition->scope, depth + 1);
  }
  return definition->literals;
}

}  // namespace modebench::model
