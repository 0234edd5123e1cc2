// The built-in functions.

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

#include "server/model/language/compiler.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

using Kind = Syntax::Kind;

constexpr std::size_t any_number = 0;

/// Each function with its number of arguments.
const std::map<std::string, std::size_t>& functions() {
  static const std::map<std::string, std::size_t> table{
      {"abs", 1},          {"age", 1},   {"all", any_number}, {"any", any_number}, {"count", any_number},
      {"finite", 1},       {"floor", 1}, {"held", 2},         {"in_use", 1},       {"len", 1},
      {"max", any_number}, {"old", 1},   {"min", any_number}, {"random", 2},       {"round", 1},
      {"sqrt", 1},         {"valid", 1}, {"sum", any_number}};
  return table;
}

Op reducing_op(const std::string& function) {
  if (function == "all") return Op::logical_and;
  if (function == "any") return Op::logical_or;
  if (function == "min") return Op::minimum;
  return function == "max" ? Op::maximum : Op::add;
}

bool mentions(const Syntax& syntax, std::string_view name) {
  return (syntax.kind == Kind::name && syntax.text == name) ||
         std::ranges::any_of(syntax.operands, [&](const Syntax& each) { return mentions(each, name); });
}

}  // namespace

Term Compiler::call(const Syntax& syntax, const Type* hint) {
  const std::string& function = syntax.text;
  const auto found = functions().find(function);
  if (found == functions().end()) {
    if (function.find('.') != std::string::npos)
      return fail(syntax, fmt::format("an operation is called under 'call', as in call: {{answer: {}()}}", function));
    std::vector<std::string> names;
    for (const auto& [each, arity] : functions()) names.push_back(each);
    return fail(syntax, fmt::format("unknown function '{}'{}", function, suggestion(function, names)));
  }
  if (found->second == any_number) return aggregate(syntax);
  if (syntax.operands.size() != found->second) {
    return fail(syntax, fmt::format("{}() takes {}", function, found->second == 1 ? "one argument" : "two arguments"));
  }
  if (function == "old") return frame_.scope.concludes != nullptr ? before_call(syntax, hint) : old(syntax, hint);
  if (function == "held") return held(syntax);
  if (function == "age") return age(syntax);
  if (function == "in_use") return in_use(syntax, hint);
  if (function != "valid" && function != "len") return numeric_call(syntax);

  const Syntax& operand = syntax.operands[0];
  const Symbol* const symbol = operand.kind == Kind::name ? symbols_->find(operand.text, frame_.scope) : nullptr;
  if (function == "len" && symbol != nullptr && symbol->size > 0) {
    return literal(Type::any_integer(), Value::integer(symbol->size));
  }
  const Term value = term(operand);
  if (!value.valid()) return {};
  if (function == "valid") return {emitter_.apply(Op::valid, value.node), Type::boolean()};
  if (!value.type.is_text()) return fail(operand, "len() needs an array, a string or bytes");
  return {emitter_.apply(Op::length, value.node), Type::any_integer()};
}

Term Compiler::numeric_call(const Syntax& syntax) {
  const std::string& function = syntax.text;
  const Term value = term(syntax.operands[0]);
  if (!value.valid()) return {};
  if (!value.type.is_number() && !(function == "abs" && value.type.is(Type::Kind::duration))) {
    return fail(syntax.operands[0], fmt::format("{}() needs a number, not {}", function, value.type.name()));
  }
  if (function == "abs") {
    return {emitter_.apply(Op::absolute, value.node),
            value.type.is(Type::Kind::integer) ? Type::any_integer() : value.type};
  }
  if (function == "finite") return {emitter_.apply(Op::finite, value.node), Type::boolean()};
  if (function == "sqrt") return {emitter_.apply(Op::square_root, value.node), Type::real()};
  if (function != "random") {
    return {emitter_.apply(function == "floor" ? Op::floor : Op::round, value.node), Type::any_integer()};
  }
  if (!frame_.scope.allows_random) return fail(syntax, "random() can stand only in a value under 'do'");
  const Term high = typed(syntax.operands[1], Type::real());
  return high.valid() ? Term{emitter_.apply(Op::random, value.node, high.node), Type::real()} : Term{};
}

std::optional<std::vector<Term>> Compiler::members(const Syntax& domain, const Type* hint) {
  std::vector<Term> terms;
  if (domain.kind == Kind::list) {
    std::vector<std::string> literals;
    for (const Syntax& item : domain.operands) {
      if (const auto open = open_literals(item, frame_.scope))
        literals.insert(literals.end(), open->begin(), open->end());
    }
    const auto shared = hint != nullptr || literals.empty() ? std::nullopt : symbols_->type_with(literals);
    for (const Syntax& item : domain.operands) terms.push_back(term(item, shared ? &*shared : hint));
  } else if (domain.kind == Kind::range) {
    const auto low = fixed(domain.operands[0], typed(domain.operands[0], Type::any_integer()));
    const auto high = fixed(domain.operands[1], typed(domain.operands[1], Type::any_integer()));
    if (!low || !high) return std::nullopt;
    if (high->as_wide() - low->as_wide() >= limits::array_size) throw std::length_error("the loop is too long");
    for (Wide each = low->as_wide(); each <= high->as_wide(); ++each) {
      terms.push_back(literal(Type::any_integer(), Value::wide(each)));
    }
  } else {
    const Symbol* const symbol = array(domain);
    if (symbol == nullptr) return std::nullopt;
    for (SlotId offset = 0; offset < symbol->size; ++offset) {
      terms.push_back({emitter_.load(symbol->slot + offset, symbol->type), symbol->type});
    }
  }
  return terms;
}

std::optional<std::vector<Compiler::Item>> Compiler::generate(const Syntax& generator) {
  const auto domain = members(generator.operands[1], nullptr);
  if (!domain) return std::nullopt;
  const bool outer = std::exchange(frame_.may_be_dead, true);
  std::vector<Item> items;
  bool valid = true;
  for (const Term& member : *domain) {
    frame_.scope.locals.emplace_back(generator.text, member);
    const Term filter = generator.operands.size() > 2 ? typed(generator.operands[2], Type::boolean())
                                                      : literal(Type::boolean(), Value::boolean(true));
    const Term value = term(generator.operands[0]);
    frame_.scope.locals.pop_back();
    valid = filter.valid() && value.valid();
    if (!valid) break;
    const auto decided = emitter_.constant_value(filter.node);
    if (!decided || !decided->is_false()) items.push_back({value, decided && decided->is_true() ? no_id : filter.node});
  }
  frame_.may_be_dead = outer;
  return valid ? std::optional(items) : std::nullopt;
}

Term Compiler::aggregate(const Syntax& syntax) {
  const std::vector<Syntax>& operands = syntax.operands;
  if (operands.empty()) return fail(syntax, fmt::format("{}() needs an argument", syntax.text));
  if (operands.size() == 1 && operands[0].kind == Kind::generator) {
    const auto items = generate(operands[0]);
    return items ? accumulate(syntax, *items) : Term{};
  }
  std::vector<Item> items;
  if (operands.size() > 1) {
    for (const Syntax& operand : operands) items.push_back({term(operand)});
  } else if (const auto terms = members(operands[0], nullptr)) {
    for (const Term& each : *terms) items.push_back({each});
  } else {
    return {};
  }
  return accumulate(syntax, items);
}

Term Compiler::accumulate(const Syntax& syntax, const std::vector<Item>& items) {
  const std::string& function = syntax.text;
  const bool logical = function == "all" || function == "any";
  const bool extreme = function == "min" || function == "max";
  Type type = logical ? Type::boolean() : Type::any_integer();
  const NodeId neutral = emitter_.constant(Value::integer(function == "all" ? 1 : 0));
  std::vector<NodeId> nodes;
  for (const auto& [value, filter] : items) {
    if (!value.valid()) return {};
    const bool boolean = value.type.is(Type::Kind::boolean);
    const bool duration = value.type.is(Type::Kind::duration);
    const bool quantity =
        (duration || value.type.is_number()) && (nodes.empty() || duration == type.is(Type::Kind::duration));
    if (!(boolean ? !extreme : quantity && !logical && function != "count")) {
      return fail(syntax, fmt::format("{}() does not apply to {} here", function, value.type.name()));
    }
    if (extreme && filter != no_id) return fail(syntax, fmt::format("the 'if' in {}() must be constant", function));
    if (duration || value.type.is(Type::Kind::real)) type = value.type;
    nodes.push_back(filter == no_id ? value.node : emitter_.apply(Op::select, filter, value.node, neutral));
  }
  if (nodes.empty()) return extreme ? fail(syntax, fmt::format("{}() of nothing", function)) : Term{neutral, type};

  const NodeId node = emitter_.reduce(reducing_op(function), nodes);
  return {type.is(Type::Kind::real) ? emitter_.apply(Op::to_real, node) : node, type};
}

Term Compiler::lasting(const Syntax& syntax, Term value) {
  if (!value.valid()) return {};
  if (frame_.scope.constant) return fail(syntax, fmt::format("{}() is not constant", syntax.text));
  if (!emitter_.is_fleeting(value.node)) return value;
  return fail(syntax,
              fmt::format("{}() cannot follow an event's parameter or random() from cycle to cycle", syntax.text));
}

Term Compiler::old(const Syntax& syntax, const Type* hint) {
  const Term value = lasting(syntax, term(syntax.operands[0], hint));
  if (!value.valid()) return {};
  if (value.type.is_text()) return fail(syntax, "old() does not apply to a string or bytes");
  return {emitter_.emit({.op = Op::recall, .slot = emitter_.remember(Memory::Kind::old, value.node)}), value.type};
}

Term Compiler::before_call(const Syntax& syntax, const Type* hint) {
  Operation& concluded = *frame_.scope.concludes;
  if (concluded.result_type.valid() && mentions(syntax, "result"))
    return fail(syntax, "old() looks back to the start of the call, when there is no result yet");
  frame_.scope.concludes = nullptr;
  const Term value = term(syntax.operands[0], hint);
  frame_.scope.concludes = &concluded;
  if (!value.valid()) return {};
  concluded.olds.push_back(finish(value, *frame_.source, frame_.scope));
  concluded.olds.back().text = spelling(syntax);
  const auto local = static_cast<SlotId>(concluded.result_local() + concluded.olds.size());
  return {emitter_.emit({.op = Op::argument, .slot = local}), value.type};
}

Term Compiler::held(const Syntax& syntax) {
  const Term condition = lasting(syntax, typed(syntax.operands[0], Type::boolean()));
  const auto time = fixed(syntax.operands[1], typed(syntax.operands[1], Type::duration()));
  if (!condition.valid() || !time) return {};
  if (!time->known() || time->as_integer() < 0) return fail(syntax.operands[1], "expected a duration of zero or more");
  const std::int64_t cycles = model_->cycles_in(Duration(time->as_integer()));
  const SlotId counter = emitter_.remember(Memory::Kind::held, condition.node, cycles);
  return {emitter_.emit({.op = Op::held, .a = condition.node, .slot = counter, .value = Value::integer(cycles)}),
          Type::boolean()};
}

NodeId Compiler::arrival_age(NodeId id) {
  const Node node = model_->code[id];
  if (node.op == Op::select) {
    const NodeId first = arrival_age(node.b);
    const NodeId second = arrival_age(node.c);
    if (first == no_id && second == no_id) return no_id;
    const NodeId fresh = emitter_.constant(Value::integer(0));
    return emitter_.apply(Op::select, node.a, first == no_id ? fresh : first, second == no_id ? fresh : second);
  }
  std::vector<NodeId> ages;
  for (const NodeId operand : {node.a, node.b}) ages.push_back(operand == no_id ? no_id : arrival_age(operand));
  std::erase(ages, no_id);
  const auto slots = static_cast<SlotId>(node.op == Op::element ? node.value.as_integer() : 1);
  for (Sensor& sensor : model_->sensors) {
    if (node.op != Op::load && node.op != Op::load_text && node.op != Op::element) break;
    if (sensor.source == Sensor::Source::computed || sensor.slot < node.slot || sensor.slot >= node.slot + slots)
      continue;
    if (sensor.age == no_id)
      sensor.age = emitter_.remember(Memory::Kind::since_arrival, model_->signals[sensor.signal].value);
    ages.push_back(emitter_.load(sensor.age, Type::duration()));
  }
  return ages.empty() ? no_id : emitter_.reduce(Op::maximum, ages);
}

Term Compiler::age(const Syntax& syntax) {
  const Term value = lasting(syntax, term(syntax.operands[0]));
  if (!value.valid()) return {};
  const Type type = Type::duration();
  if (const NodeId oldest = arrival_age(value.node); oldest != no_id) return {oldest, type};
  const NodeId gap = emitter_.load(emitter_.remember(Memory::Kind::since_valid, value.node), type);
  const NodeId known = emitter_.apply(Op::valid, value.node);
  return {emitter_.apply(Op::select, known, emitter_.constant(Value::integer(0)), gap), type};
}

Term Compiler::in_use(const Syntax& syntax, const Type* hint) {
  Syntax operand = syntax.operands[0];
  std::string& signal = operand.kind == Kind::index ? operand.operands[0].text : operand.text;
  Term primary = term(operand, hint);
  if (!primary.valid()) return {};
  const Symbol* const symbol = symbols_->find(signal, frame_.scope);
  const std::string full = symbol == nullptr ? "" : symbol->name;
  const Symbol* on_spare = nullptr;
  std::size_t dot = 0;
  while (on_spare == nullptr && (dot = full.find('.', dot + 1)) != std::string::npos)
    on_spare = symbols_->exact(full.substr(0, dot) + ".on_spare");
  if (on_spare == nullptr || !on_spare->type.is(Type::Kind::boolean)) {
    return fail(operand, "in_use() takes a signal of a unit that has a spare, as in in_use(gps.state)");
  }
  signal = fmt::format(".{}_spare{}", full.substr(0, dot), full.substr(dot));
  const Term spare = term(operand, hint);
  return spare.valid() ? Term{emitter_.apply(Op::select, on_spare->node, spare.node, primary.node), primary.type}
                       : Term{};
}

}  // namespace modebench::model
