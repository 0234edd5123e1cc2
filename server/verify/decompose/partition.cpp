#include "server/verify/decompose/partition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "server/model/language/syntax.hpp"
#include "server/verify/decompose/mentions.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

[[noreturn]] void reject_partition(const std::string& cause) { throw Error(Failure::invalid, "BAD_PARTITION", cause); }

const Outline* entry_of(const Outline& machine, const char* section, const std::string& name) {
  const Outline* const entries = machine.find(section);
  return entries == nullptr ? nullptr : entries->find(name);
}

/// Calls `visit` with each text that is an expression: the values, and the places that `do` assigns.
template <typename Tree, typename Visit>
void for_each_expression(Tree& outline, const Visit& visit, bool is_named_by_user = false) {
  constexpr std::array not_expressions{"arguments", "any", "result", "unit", "request", "reset", "join"};
  if (outline.kind == Outline::Kind::scalar) visit(outline.text);
  for (auto& child : outline.children) {
    if (!is_named_by_user && std::ranges::count(not_expressions, child.key) > 0) continue;
    if (outline.key == "do") visit(child.key);
    for_each_expression(child, visit, true);
  }
}

}  // namespace

Partition::Partition(const model::Model& model, Outline machine, std::vector<PartRequest> requests)
    : machine_(std::move(machine)), parts_(std::move(requests)) {
  if (parts_.size() < 2) reject_partition("give two parts or more, each as --part NAME=VARIABLE,VARIABLE");
  check_names(model);
  share_out();
}

void Partition::check_names(const model::Model& model) const {
  std::set<std::string> taken{"faults", "links"};
  for (const model::Component& component : model.components) taken.insert(component.name);
  for (const auto& enumeration : model.enumerations) taken.insert(enumeration->name);
  for (const PartRequest& part : parts_) {
    if (!model::is_identifier(part.name) || model::is_keyword(part.name))
      reject_partition(fmt::format("'{}' cannot be the name of a part", part.name));
    if (!taken.insert(part.name).second)
      reject_partition(fmt::format("the name '{}' is taken; each part is a new component", part.name));
  }
}

void Partition::share_out() {
  std::vector<std::string> variables;
  for (const Outline& variable : machine_["variables"].children) variables.push_back(variable.key);
  std::vector<Home> takers;
  for (Home home = 0; home < size(); ++home) {
    for (std::string wanted : parts_[home].variables) {
      if (wanted.starts_with(machine_.key + ".")) wanted.erase(0, machine_.key.size() + 1);
      if (wanted.ends_with(']')) reject_partition(fmt::format("'{}': an array goes to one part as a whole", wanted));
      if (entry_of(machine_, "definitions", wanted) != nullptr)
        reject_partition(fmt::format("'{}' is a definition; it goes where its variables go", wanted));
      if (wanted == "*") {
        takers.push_back(home);
        continue;
      }
      for (const std::size_t index : select_names({&wanted, 1}, variables, "variable of " + machine_.key)) {
        const Home first =
            touched_.emplace(variables[index], Touched{{home, {variables[index]}}}).first->second.begin()->first;
        if (first != home)
          reject_partition(fmt::format("'{}' is in both {} and {}", variables[index], name(first), name(home)));
      }
    }
  }
  std::erase_if(variables, [&](const std::string& each) { return touched_.contains(each); });
  if (takers.size() > 1) reject_partition("only one part can take the rest with '*'");
  if (takers.empty() && !variables.empty())
    reject_partition(fmt::format("no part has {}; a part given as NAME=* takes the rest", join(variables)));
  for (const std::string& variable : variables) touched_[variable] = {{takers.front(), {variable}}};
  for (Home home = 0; home < size(); ++home) {
    if (std::ranges::none_of(touched_, [home](const auto& each) { return each.second.contains(home); }))
      reject_partition(fmt::format("the part {} would have no variable", name(home)));
  }
}

std::string Partition::own_name(const std::string& name, const Locals& locals) const {
  if (locals.contains(name)) return "";
  const std::string own = name.starts_with(machine_.key + ".") ? name.substr(machine_.key.size() + 1) : name;
  const auto has = [&](const char* section) { return entry_of(machine_, section, own) != nullptr; };
  return own.starts_with("faults.") || has("variables") || has("definitions") || (own != name && has("operations"))
             ? own
             : "";
}

const Partition::Touched& Partition::touched_by(const std::string& own) const {
  if (const auto known = touched_.find(own); known != touched_.end()) return known->second;
  const Outline* entry = entry_of(machine_, "definitions", own);
  if (entry == nullptr) entry = entry_of(machine_, "operations", own);
  Touched found = entry == nullptr ? Touched{} : touched(*entry, locals_of(*entry));
  return touched_[own] = std::move(found);
}

Partition::Home Partition::home_of(const std::string& own) const { return home_for(touched_by(own)); }

Partition::Touched Partition::touched(const std::string& expression, const Locals& locals) const {
  Touched found;
  for (const Mention& mention : mentions(expression)) {
    for (const auto& [home, variables] : touched_by(own_name(mention.name, locals)))
      found[home].insert(variables.begin(), variables.end());
  }
  return found;
}

Partition::Touched Partition::touched(const Outline& outline, const Locals& locals) const {
  Touched found;
  for_each_expression(outline, [&](const std::string& text) {
    for (auto& [home, variables] : touched(text, locals)) found[home].merge(variables);
  });
  return found;
}

std::string Partition::moved(const std::string& expression, Home home, const Locals& locals) const {
  return renamed(expression, [&](const std::string& written) {
    const std::string own = own_name(written, locals);
    if (own.empty() || (own == written && home_of(own) == home)) return written;
    return name(home_of(own)) + "." + own;
  });
}

void Partition::move(Outline& outline, Home home, const Locals& locals) const {
  for_each_expression(outline, [&](std::string& text) { text = moved(text, home, locals); });
}

void Partition::follow(Outline& outline) const {
  const auto rename = [&](const std::string& written) {
    const std::string own = written.starts_with(machine_.key + ".") ? own_name(written, {}) : "";
    return own.empty() ? written : name(home_of(own)) + "." + own;
  };
  outline.key = renamed(outline.key, rename);
  outline.text = renamed(outline.text, rename);
  for (Outline& child : outline.children) follow(child);
}

Partition::Locals Partition::locals_of(const Outline& event) {
  Locals locals;
  if (event.find("result") != nullptr) locals.insert("result");
  for (const Outline& section : event.children) {
    if (section.key != "any" && section.key != "arguments" && section.key != "call") continue;
    for (const Outline& entry : section.children) {
      if (!entry.key.empty()) locals.insert(entry.key);
      if (entry.key.empty() && !entry.children.empty()) locals.insert(entry.children.front().key);
    }
  }
  return locals;
}

}  // namespace modebench::verify
