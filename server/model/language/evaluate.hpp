#pragma once

#include <optional>
#include <span>
#include <string>

#include "server/model/language/code.hpp"

namespace modebench::model {

/// The only source of choice. A run seeds it; an explorer enumerates it.
class Choices {
 public:
  virtual ~Choices() = default;
  /// One of 0..count-1.
  virtual std::uint64_t pick(std::uint64_t count) = 0;
  /// In [0, 1).
  virtual double fraction() = 0;
  /// True while a step goes the very way that the last one went from the same state, so that its work can be reused.
  [[nodiscard]] virtual bool repeats() const { return false; }
};

/// Answers for the values that an explorer leaves open. A run has none.
class OpenValues {
 public:
  virtual ~OpenValues() = default;
  /// An operation on a real number, or nothing if it is to be computed as usual. A unary one has no `right`.
  virtual std::optional<Value> compute(Op op, Value left, Value right) = 0;
  /// Whether a `held` whose condition is true, and whose counter is short of its time, has expired all the same.
  virtual bool expires(const Node& held) = 0;
};

/// Why an expression had no result.
struct Trap {
  enum class Kind : std::uint8_t { none, division_by_zero, bad_index, overflow };

  Kind kind = Kind::none;
  Value index;
  std::int64_t size = 0;

  explicit operator bool() const { return kind != Kind::none; }
  [[nodiscard]] const char* name() const;
  [[nodiscard]] std::string describe() const;
};

/// Computes compiled expressions in three-valued logic. It looks up no name and does not allocate.
class Evaluator {
 public:
  Evaluator(const Code& code, const Store& store, Choices* choices = nullptr, OpenValues* open = nullptr)
      : code_(&code), store_(&store), choices_(choices), open_(open) {}

  /// The values of the event's parameters, which must stay alive until the next call.
  void bind(std::span<const Value> arguments) { arguments_ = arguments; }

  /// No value if the expression traps.
  Value run(NodeId root) {
    trap_.kind = Trap::Kind::none;
    const Value value = operand(root);
    return trap_ ? Value{} : value;
  }
  /// The trap of the last run.
  [[nodiscard]] const Trap& trap() const { return trap_; }

 private:
  /// Most operands are leaves; taking them here saves a call for each.
  [[gnu::always_inline]] Value operand(NodeId id) {
    const Node& node = (*code_)[id];
    if (node.op == Op::load) return (*store_)[node.slot];
    return node.op == Op::constant ? node.value : compute(node);
  }

  Value compute(const Node& node);
  Value compute_rest(const Node& node);
  Value element(const Node& node);
  Value unary(Op op, Value value);
  Value binary(Op op, Value left, Value right);
  Value integer_arithmetic(Op op, Wide left, Wide right);
  Value real_arithmetic(Op op, double left, double right);
  Value whole(Wide number);
  Value fail(Trap trap);

  const Code* code_;
  const Store* store_;
  Choices* choices_;
  OpenValues* open_;
  std::span<const Value> arguments_;
  Trap trap_;
};

}  // namespace modebench::model
