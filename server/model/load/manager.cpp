#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/parts.hpp"
#include "server/model/load/scenario.hpp"
#include "support/limits.hpp"

namespace modebench::model {
namespace {

class ManagerLoader {
 public:
  ManagerLoader(Loader& loader, Component& component, yaml::Fields fields)
      : loader_(&loader),
        read_(&loader.read),
        self_(&component),
        manager_(&component.body.emplace<Manager>()),
        fields_(std::move(fields)) {}

  void declare() {
    const std::vector<yaml::Entry> modes = mode_entries(*loader_, fields_.require("modes"));
    manager_->mode_type = mode_type(*loader_, modes);
    declare_state();
    declare_errors();
    load_variables(*loader_, *self_, fields_["variables"]);
    load_definitions(*loader_, *self_, fields_["definitions"]);
    load_invariants(*loader_, self_, self_->name + ".", fields_["invariants"]);

    const auto usual = loader_->cycles(fields_.require("deadline"));
    for (const auto& [key, value] : modes) {
      const yaml::Fields& mode = modes_.emplace_back(
          read_->fields(*value, "a mode",
                        {"description", "children", "needs", "entry", "invariants", "call", "do", "send", "deadline"}));
      const std::string prefix = fmt::format("{}.{}.", self_->name, key->text);
      manager_->modes.push_back({.name = key->text,
                                 .invariants = load_invariants(*loader_, self_, prefix, mode["invariants"], true),
                                 .deadline = loader_->cycles(mode["deadline"]).value_or(usual.value_or(1))});
    }
    load_scenario(*loader_, *self_, modes, fields_["scenario"]);
    if (const auto goal = read_->one_of(fields_["goal"], "mode", names_of(manager_->modes))) {
      loader_->model.initial[manager_->goal] = Value::wide(*goal);
    }
  }

  void adopt_children() {
    for (const yaml::Node* item : yaml::Reader::items(fields_["children"])) {
      Component* const child = loader_->component(item, Loader::scope_of(*self_));
      if (child == nullptr || !may_adopt(*child, *item)) {
        refused_.push_back(item->text);
        continue;
      }
      child->parent = self_->id;
      const auto* unit = child->as<Unit>();
      if (unit != nullptr && unit->spare != no_id) loader_->model.components[unit->spare].parent = self_->id;
      manager_->children.push_back({child->id, std::vector(child->errors.names.size(), built_in::child_error)});
      child_names_.push_back(item->text);
    }
  }

  void map_children() {
    for (ModeId id = 0; id < modes_.size(); ++id) map_mode(id);
    for (const yaml::Entry& entry : read_->entries(fields_["error_map"])) map_errors(entry);
    if (self_->parent == no_id) {
      manager_->retries = loader_->integer(fields_["retries"], 0, INT32_MAX).value_or(manager_->retries);
      manager_->halted = loader_->add_signal(*self_, "halted", Type::boolean(), Value::boolean(false));
      manager_->setbacks =
          loader_->add_signal(*self_, "setbacks", Type::range(0, manager_->retries + 1), Value::integer(0));
      manager_->rollback = loader_->add_signal(*self_, "rollback", manager_->mode_type);
      return;
    }
    for (const char* key : {"rules", "goal", "retries"}) {
      if (fields_[key] == nullptr) continue;
      read_->error(*fields_[key], fmt::format("only a root manager has '{}'; {} moves when {} asks", key, self_->name,
                                              loader_->model.components[self_->parent].name));
    }
  }

  void compile() {
    const Scope scope = Loader::scope_of(*self_);
    for (ModeId id = 0; id < modes_.size(); ++id) {
      manager_->modes[id].entry = loader_->condition(modes_[id]["entry"], scope);
      manager_->modes[id].effects = compile_effects(*loader_, *self_, scope, modes_[id]);
    }
    for (const yaml::Node* item : yaml::Reader::items(fields_["rules"])) load_rule(*item, scope);
  }

  void trace_sources() {
    if (self_->parent != no_id) return;
    manager_->sources.resize(self_->errors.names.size());
    std::vector<ErrorId> identity(self_->errors.names.size());
    for (ErrorId id = 0; id < identity.size(); ++id) identity[id] = id;
    trace(*manager_, identity, 1);
  }

 private:
  void declare_state() {
    const Type& type = manager_->mode_type;
    const Value initial = Value::integer(initial_mode);
    manager_->last = loader_->add_signal(*self_, "last", type, initial);
    manager_->previous = loader_->add_signal(*self_, "prev", type, initial);
    manager_->next = loader_->add_signal(*self_, "next", type, initial);
    manager_->goal = loader_->add_signal(*self_, "goal", type, initial);
    const Type status = loader_->symbols.enumeration("", {"STABLE", "INCREASING", "DECREASING"});
    manager_->status = loader_->add_signal(*self_, "status", status, Value::integer(0));
    manager_->timer = loader_->model.initial.add({});
    manager_->consistency = static_cast<InvariantId>(loader_->model.invariants.size());
    loader_->model.invariants.push_back(
        {.name = self_->name + ".mode_consistency", .owner = self_->id, .of_manager = true});
  }

  /// A manager's errors are the built-in ones, those that its map names, and its own conditions.
  void declare_errors() {
    std::vector<std::string> names{"TIMEOUT", "ENTRY_LOST", "CHILD_ERROR", "SAFED"};
    const auto add = [&](const yaml::Node* node) {
      const auto name = read_->name(node);
      if (name && std::ranges::find(names, *name) == names.end()) names.push_back(*name);
    };
    for (const auto& [child, mapped] : read_->entries(fields_["error_map"])) {
      if (!mapped->is_map()) add(mapped);
      for (const yaml::Entry& entry : mapped->entries) add(entry.value);
    }
    load_errors(*loader_, *self_, std::move(names), fields_["errors"]);
  }

  [[nodiscard]] bool may_adopt(const Component& child, const yaml::Node& item) const {
    const auto& components = loader_->model.components;
    std::string problem;
    for (ComponentId above = self_->id; above != no_id; above = components[above].parent) {
      if (above == child.id) problem = "would be its own ancestor";
    }
    if (child.parent != no_id) problem = "is already a child of " + components[child.parent].name;
    if (child.as<Machine>() != nullptr) problem = "is a machine; a child is a manager, a unit or an FMS";
    if (child.as<Unit>() != nullptr && child.get<Unit>().spare_of != no_id)
      problem = "is a spare; it comes with its unit";
    if (!problem.empty()) read_->error(item, fmt::format("{} {}", child.name, problem));
    return problem.empty();
  }

  std::optional<std::size_t> child_index(const yaml::Node* node) const {
    if (std::ranges::find(refused_, node->text) != refused_.end()) return std::nullopt;
    return read_->one_of(node, "child", child_names_);
  }

  [[nodiscard]] const Component& child(std::size_t index) const {
    return loader_->model.components[manager_->children[index].component];
  }

  void map_mode(ModeId id) {
    auto& accepts = manager_->modes[id].accepts;
    accepts.assign(manager_->children.size(), {initial_mode});
    for (const auto& [key, value] : read_->entries(modes_[id]["children"])) {
      const auto index = child_index(key);
      if (!index) continue;
      if (child(*index).modes() == nullptr) {
        read_->error(*key, fmt::format("{} has no modes; list it under 'needs'", key->text));
        continue;
      }
      accepts[*index].clear();
      for (const yaml::Node* item : yaml::Reader::items(value)) {
        const auto mode = read_->one_of(item, "mode of " + key->text + ":", child(*index).modes()->literals);
        if (mode) accepts[*index].push_back(static_cast<ModeId>(*mode));
      }
      if (value->is_list() && value->items.empty()) read_->error(*value, "expected at least one mode");
    }
    for (const yaml::Node* item : yaml::Reader::items(modes_[id]["needs"])) {
      const auto index = child_index(item);
      if (!index) continue;
      if (child(*index).modes() != nullptr)
        read_->error(*item, fmt::format("{} has modes; name one under 'children'", item->text));
      accepts[*index] = {1};
    }
    for (std::size_t index = 0; id == initial_mode && index < accepts.size(); ++index) {
      if (accepts[index].empty() || accepts[index] == std::vector{initial_mode}) continue;
      read_->error(*modes_[id][child(index).modes() != nullptr ? "children" : "needs"],
                   fmt::format("the initial mode is the last resort, so it must do without {}", child(index).name));
    }
  }

  void map_errors(const yaml::Entry& entry) {
    const auto index = child_index(entry.key);
    if (!index) return;
    std::vector<ErrorId>& map = manager_->children[*index].error_map;
    const auto own = [&](const yaml::Node* node) {
      const auto& names = self_->errors.names;
      const auto found = std::ranges::find(names, node->text);
      return found == names.end() ? built_in::child_error : static_cast<ErrorId>(found - names.begin());
    };
    const yaml::Node* const others = entry.value->is_map() ? entry.value->find("else") : entry.value;
    if (others != nullptr) std::ranges::fill(map, own(others));
    for (const auto& [key, value] : entry.value->entries) {
      if (key->text == "else") continue;
      if (const auto error = read_->one_of(key, "error of " + entry.key->text + ":", child(*index).errors.names))
        map[*error] = own(value);
    }
  }

  void load_rule(const yaml::Node& node, const Scope& scope) {
    const yaml::Fields fields = read_->fields(node, "a rule", {"error", "when", "to", "unrecoverable"});
    Rule rule{.errors = fields["error"] == nullptr ? ~ErrorSet{0} : 0,
              .when = loader_->condition(fields["when"], scope),
              .where = node.where()};
    for (const yaml::Node* item : yaml::Reader::items(fields["error"])) {
      if (const auto error = read_->one_of(item, "error", self_->errors.names))
        rule.errors |= only(static_cast<ErrorId>(*error));
    }
    rule.unrecoverable = read_->boolean(fields["unrecoverable"]).value_or(false);
    if (rule.unrecoverable && fields["to"] != nullptr)
      read_->error(*fields["to"], "an unrecoverable error always leads to the initial mode");
    if (!rule.unrecoverable)
      rule.to = static_cast<ModeId>(read_->one_of(fields.require("to"), "mode", names_of(manager_->modes)).value_or(0));
    ErrorSet open = rule.errors & (~ErrorSet{0} >> (64 - self_->errors.names.size()));
    const bool names_any = open != 0;
    for (const Rule& earlier : manager_->rules) open &= earlier.when.present() ? open : ~earlier.errors;
    if (names_any && open == 0 && loader_->diagnostics.count() == 0)
      read_->error(node, "this rule never applies: earlier rules take all its errors");
    manager_->rules.push_back(std::move(rule));
  }

  /// `at_root` gives what each of `manager`'s errors has become when it reaches the root.
  void trace(const Manager& manager, const std::vector<ErrorId>& at_root, std::size_t depth) {
    if (depth > limits::hierarchy_depth) throw LoadError({{self_->where, "the hierarchy of managers is too deep"}});
    for (const Child& each : manager.children) {
      const Component& component = loader_->model.components[each.component];
      manager_->descendants.push_back(component.id);
      std::vector<ErrorId> mapped;
      mapped.reserve(each.error_map.size());
      for (const ErrorId error : each.error_map) mapped.push_back(at_root[error]);
      if (const auto* below = component.as<Manager>()) {
        trace(*below, mapped, depth + 1);
        continue;
      }
      const auto* unit = component.as<Unit>();
      if (unit != nullptr && unit->spare != no_id) manager_->descendants.push_back(unit->spare);
      for (const ErrorId error : mapped) {
        auto& sources = manager_->sources[error];
        if (sources.empty() || sources.back() != component.id) sources.push_back(component.id);
      }
    }
  }

  Loader* loader_;
  const yaml::Reader* read_;
  Component* self_;
  Manager* manager_;
  yaml::Fields fields_;
  std::vector<yaml::Fields> modes_;
  std::vector<std::string> child_names_;
  std::vector<std::string> refused_;  ///< reported once, where they are listed
};

}  // namespace

void load_manager(Loader& loader, const yaml::Node& key, const yaml::Node& node) {
  yaml::Fields fields =
      loader.read.fields(node, "a manager",
                         {"kind", "description", "children", "modes", "scenario", "goal", "deadline", "variables",
                          "definitions", "invariants", "errors", "error_map", "rules", "retries"});
  const auto manager = std::make_shared<ManagerLoader>(loader, loader.add_component(key, key.text), std::move(fields));
  manager->declare();
  loader.later(Loader::Stage::hierarchy, [manager] { manager->adopt_children(); });
  loader.later(Loader::Stage::modes, [manager] { manager->map_children(); });
  loader.later(Loader::Stage::expressions, [manager] { manager->compile(); });
  loader.later(Loader::Stage::analysis, [manager] { manager->trace_sources(); });
}

}  // namespace modebench::model
