#include "server/model/load/operations.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/parts.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

constexpr std::size_t deepest_call = 32;
constexpr std::size_t most_calls = 10'000;

void compile_operation(Loader& loader, const Component& owner, Operation& operation, const yaml::Fields& fields) {
  Scope contract = Loader::scope_of(owner);
  for (const Parameter& parameter : operation.parameters)
    add_local(loader, contract, parameter.name, parameter.type, contract.locals.size());
  operation.pre = loader.condition(fields["pre"], contract);

  Scope body = contract;
  add_effects(loader, owner, body, fields, operation.parameters.size(), operation.effects);
  operation.returned = loader.expression(fields["return"], body, &operation.result_type);

  if (fields["result"] != nullptr || fields["return"] != nullptr)
    add_local(loader, contract, "result", operation.result_type, operation.result_local());
  contract.concludes = &operation;
  operation.post = loader.condition(fields["post"], contract);
}

/// Null, and reported, if it names no operation.
const Operation* compile_call(Loader& loader, const yaml::Node& node, const Scope& scope, Call& call) {
  const auto source = loader.source(&node);
  const auto syntax = source ? loader.compiler.parse(*source) : std::nullopt;
  if (!syntax) return nullptr;
  if (syntax->kind != Syntax::Kind::call && syntax->kind != Syntax::Kind::name) {
    loader.read.error(node, "expected the call of one operation, as in queue.push(3)");
    return nullptr;
  }
  const auto target = loader.target(node, syntax->text, scope, loader.operations, "operation");
  if (!target) return nullptr;
  call.component = target->component;
  call.operation = target->index;
  const Operation& operation = loader.model.components[call.component].get<Machine>().operations[call.operation];
  if (syntax->operands.size() != operation.parameters.size()) {
    loader.read.error(node, fmt::format("expected {}({}), found {} argument(s)", syntax->text,
                                        join(names_of(operation.parameters)), syntax->operands.size()));
    return &operation;
  }
  for (const Syntax& operand : syntax->operands) {
    const Source argument{node.text.substr(operand.begin, operand.end - operand.begin),
                          [&node, begin = operand.begin](std::size_t offset) { return node.where(begin + offset); },
                          node.instance};
    call.arguments.push_back(
        loader.compiler.compile(argument, scope, &operation.parameters[call.arguments.size()].type));
  }
  return &operation;
}

void name_result(Loader& loader, const yaml::Node& key, const Operation* operation, Scope& scope, const Call& call) {
  if (!loader.read.name(&key)) return;
  if (operation != nullptr && !operation->result_type.valid() && loader.diagnostics.count() == 0)
    loader.read.error(key, fmt::format("{} gives no result", operation->name));
  const auto is_same = [&](const auto& local) { return local.first == key.text; };
  if (std::ranges::any_of(scope.locals, is_same) || loader.symbols.exact(scope.owner + "." + key.text) != nullptr) {
    loader.read.error(
        key, fmt::format("the name '{}' is taken; give the result a new one, and assign that under 'do'", key.text));
    return;
  }
  add_local(loader, scope, key.text, operation == nullptr ? Type{} : operation->result_type, call.result);
}

class CallFollower {
 public:
  explicit CallFollower(Loader& loader) : loader_(&loader) {}

  /// What running some effects comes to.
  struct Extent {
    std::size_t calls = 0;
    std::size_t depth = 0;
  };

  Extent follow(Effects& effects) {
    if (effects.calls.empty()) return {};
    if (const auto known = extents_.find(&effects); known != extents_.end()) return known->second;
    Extent extent;
    Effects inherited;
    for (const Call& call : effects.calls) {
      if (call.component == no_id) continue;
      Component& owner = loader_->model.components[call.component];
      Operation& operation = std::get<Machine>(owner.body).operations[call.operation];
      const std::string name = owner.name + "." + operation.name;
      if (const auto again = std::ranges::find(chain_, name); again != chain_.end())
        refuse(call,
               fmt::format("an operation cannot call itself: {} -> {}", join({again, chain_.end()}, " -> "), name));
      chain_.push_back(name);
      const Extent inner = chain_.size() > deepest_call ? Extent{0, deepest_call} : follow(operation.effects);
      chain_.pop_back();
      extent = {extent.calls + inner.calls + 1, std::max(extent.depth, inner.depth + 1)};
      if (extent.depth > deepest_call) refuse(call, fmt::format("calls are nested deeper than {}", deepest_call));
      if (extent.calls > most_calls) refuse(call, fmt::format("this comes to more than {} calls", most_calls));
      std::ranges::copy(operation.effects.resets, std::back_inserter(inherited.resets));
      std::ranges::copy(operation.effects.requests, std::back_inserter(inherited.requests));
    }
    effects.resets.insert(effects.resets.begin(), inherited.resets.begin(), inherited.resets.end());
    effects.requests.insert(effects.requests.begin(), inherited.requests.begin(), inherited.requests.end());
    return extents_[&effects] = extent;
  }

 private:
  void refuse(const Call& call, const std::string& message) const {
    loader_->diagnostics.error(call.where, message);
    loader_->diagnostics.throw_if_any();
  }

  Loader* loader_;
  std::vector<std::string> chain_;
  std::map<const Effects*, Extent> extents_;
};

}  // namespace

void load_operations(Loader& loader, Component& machine, const yaml::Node* node) {
  auto& operations = std::get<Machine>(machine.body).operations;
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    const yaml::Fields fields = loader.read.fields(
        *value, "an operation",
        {"description", "arguments", "result", "pre", "call", "do", "send", "request", "reset", "return", "post"});
    Operation operation{key->text, loader.parameters(fields["arguments"], {"type", "unit", "max_length"})};
    if (fields["result"] != nullptr || fields["return"] != nullptr) {
      (void)fields.require("return");
      if (const yaml::Node* const result = fields.require("result"))
        operation.result_type = loader.declaration(*result, {"type", "unit", "max_length"}).type;
      if (std::ranges::count(operation.parameters, "result", &Parameter::name) > 0)
        loader.read.error(*fields["arguments"], "an argument cannot be named 'result'");
    }
    const auto index = static_cast<std::uint32_t>(operations.size());
    loader.operations[machine.name + "." + key->text] = {machine.id, index};
    operations.push_back(std::move(operation));
    loader.later(Loader::Stage::expressions, [&loader, &machine, &operations, fields, index] {
      compile_operation(loader, machine, operations[index], fields);
    });
  }
}

void add_calls(Loader& loader, const yaml::Node* node, Scope& scope, std::size_t parameters, std::vector<Call>& calls) {
  for (const yaml::Node* item : yaml::Reader::items(node)) {
    for (const auto& [key, value] : item->is_map() ? item->entries : std::vector<yaml::Entry>{{nullptr, item}}) {
      Call call{.result = static_cast<std::uint32_t>(parameters + calls.size()), .where = value->where()};
      if (key != nullptr && value->is_map()) {
        loader.read.error(*key, fmt::format("arguments are given in their order, as in {}(1, 2)", key->text));
        continue;
      }
      const Operation* const operation = compile_call(loader, *value, scope, call);
      if (key != nullptr) name_result(loader, *key, operation, scope, call);
      calls.push_back(std::move(call));
    }
  }
}

void follow_calls(Loader& loader) {
  CallFollower follower(loader);
  for (Component& component : loader.model.components) {
    if (auto* const machine = std::get_if<Machine>(&component.body)) {
      for (Operation& operation : machine->operations) follower.follow(operation.effects);
      for (Event& event : machine->events) follower.follow(event.effects);
      for (Event& command : machine->commands) follower.follow(command.effects);
    } else if (auto* const manager = std::get_if<Manager>(&component.body)) {
      for (Mode& mode : manager->modes) {
        Effects& effects = mode.effects;
        follower.follow(effects);
        if (effects.calls.empty() || (effects.resets.empty() && effects.requests.empty())) continue;
        loader.diagnostics.error(effects.calls.front().where,
                                 "a mode is entered in mid-transition, so what it calls cannot 'request' or 'reset'");
      }
    }
  }
}

}  // namespace modebench::model
