// Where each value of a command comes from: the dictionary, the sender, or the size of something else.

#include <fmt/core.h>

#include <algorithm>

#include "adapters/dictionary/argument_shape.hpp"
#include "adapters/dictionary/codec/conversion.hpp"
#include "adapters/dictionary/shapes.hpp"
#include "adapters/dictionary/xtce/compiler.hpp"
#include "support/text.hpp"

namespace modebench::adapters::xtce {
namespace {

/// The variables that stand in the packet and that follow from the size of something else there.
std::set<std::uint32_t> sizing_variables(const dictionary::Program& program, const Steps& steps) {
  std::set<std::uint32_t> sizing;
  for (const Step& step : steps) {
    const std::uint32_t size = step.action == Step::Action::field ? program.variables[step.index].layout.size : none;
    if (size != none) sizing.insert(program.amounts[size].operand.variable);
  }
  return sizing;
}

bool is_restricted(const dictionary::Program& program, std::uint32_t index, std::uint32_t variable) {
  const Condition& condition = program.conditions[index];
  return condition.left.variable == variable || std::ranges::any_of(condition.parts, [&](std::uint32_t part) {
           return is_restricted(program, part, variable);
         });
}

bool is_filled_in(const dictionary::Program& program, const dictionary::CommandPlan& plan, std::uint32_t variable) {
  return program.variables[variable].layout.check || std::ranges::any_of(plan.restrictions, [&](std::uint32_t each) {
           return is_restricted(program, each, variable);
         });
}

/// Whether it is a space packet's sequence count or length.
bool is_sealed_over(const dictionary::Program& program, const dictionary::CommandPlan& plan, std::uint32_t variable) {
  const auto is_at = [&](std::size_t bit) {
    const Step* step = dictionary::step_at(program, plan.steps, bit);
    return step != nullptr && step->action == Step::Action::field && step->index == variable;
  };
  return plan.space_packet && program.variables[variable].shape.kind == ValueShape::Kind::integer &&
         (is_at(18) || is_at(32));
}

}  // namespace

void Compiler::read_assignments(dictionary::CommandPlan& plan, const std::vector<Node>& commands) {
  for (const Node command : commands) {
    for (const Node node :
         command.child("BaseMetaCommand").child("ArgumentAssignmentList").children("ArgumentAssignment")) {
      const std::string name = member_path(attribute(node, "argumentName"));
      if (node.attribute("argumentValue").empty())
        document_.refuse(node, "<ArgumentAssignment> needs an argumentValue");
      bool found = arguments_.contains(name);
      spend(node, argument_parts_.size());
      for (const auto& [part, index] : argument_parts_) {
        const Variable& variable = program_.variables[index];
        const std::string_view rest =
            std::string_view(variable.name).substr(std::min(name.size(), variable.name.size()));
        if (!variable.name.starts_with(name) || part.path.ends_with("[]") ||
            (!rest.empty() && rest[0] != '.' && rest[0] != '['))
          continue;
        const auto text = part_of_value(node.attribute("argumentValue").value(), rest);
        std::string storage;
        const Value value = text ? dictionary::parse_value(variable, *text, storage) : Value{};
        if (!value.known())
          document_.refuse(node,
                           fmt::format("'{}' is no value for '{}'", attribute(node, "argumentValue"), variable.name));
        std::erase_if(plan.assignments, [wanted = index](const auto& each) { return each.variable == wanted; });
        plan.assignments.push_back({index, dictionary::Constant(value)});
        // A condition may name an argument that is not sent.
        program_.variables[index].initial.set(value);
        program_.variables[index].own_initial = found = true;
      }
      if (!found) document_.refuse(node, fmt::format("there is no argument '{}'", name));
    }
  }
}

void Compiler::list_arguments(dictionary::CommandPlan& plan, CommandShape& shape, Node command) {
  const std::set<std::uint32_t> sizing = sizing_variables(program_, plan.steps);
  for (const Node argument : command.child("ArgumentList").children("Argument")) {
    spend(argument, argument_parts_.size() / 4);
    bool used = arguments_.find(attribute(argument, "name"))->second != argument;
    for (const auto& [part, index] : argument_parts_) {
      if (part.holder != argument || part.path.ends_with("[]")) continue;
      used = true;
      Variable& variable = program_.variables[index];
      if (std::ranges::count(plan.assignments, index, &dictionary::Assignment::variable) > 0) continue;
      if (!progress_.placed.contains(index))
        document_.refuse(argument, "an argument that steers the command but is not sent must be assigned");
      if (sizing.contains(index) || is_filled_in(program_, plan, index)) continue;
      // Sealing fills these in, so nobody need give them.
      if (is_sealed_over(program_, plan, index) && !variable.initial.get().known()) {
        variable.valid.clear();
        variable.initial.set(Value::integer(0));
      }
      plan.arguments.push_back(index);
      shape.arguments.push_back(dictionary::argument_shape(variable));
    }
    if (!used)
      document_.warn(argument,
                     fmt::format("the argument '{}' is in no entry, so it is not sent", attribute(argument, "name")));
  }
}

/// A parameter in a command has its initial value. Beyond a space packet's header, that is part of what the command is.
void Compiler::fix_parameters(dictionary::CommandPlan& plan, Node command) {
  const std::set<std::uint32_t> sizing = sizing_variables(program_, plan.steps);
  std::set<const Step*> header;
  for (std::size_t bit = 0; plan.space_packet && bit < 48; ++bit)
    header.insert(dictionary::step_at(program_, plan.steps, bit));
  for (const Step& step : plan.steps) {
    if (step.action != Step::Action::field || header.contains(&step) || sizing.contains(step.index)) continue;
    const Variable& variable = program_.variables[step.index];
    if (variable.is_argument || is_filled_in(program_, plan, step.index)) continue;
    if (variable.initial.get().known()) {
      plan.assignments.push_back({step.index, variable.initial});
    } else {
      document_.warn(command,
                     fmt::format("the parameter '{}' has no initial value, and is sent as zero", variable.name));
    }
  }
}

}  // namespace modebench::adapters::xtce
