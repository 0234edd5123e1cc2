// A module's parameters, and what an instance gives for them.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/components.hpp"
#include "server/model/load/modules.hpp"
#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

/// One of `type`, `signal` and `component` is there.
struct ParameterForm {
  const yaml::Node* type = nullptr;
  const yaml::Node* signal = nullptr;
  const yaml::Node* component = nullptr;
  const yaml::Node* size = nullptr;
  const yaml::Node* usual = nullptr;

  [[nodiscard]] bool is_connection() const { return component != nullptr || size != nullptr; }
};

std::optional<ParameterForm> read_form(Loader& loader, const yaml::Node& node) {
  if (!node.is_map()) return ParameterForm{&node};
  const std::size_t before = loader.diagnostics.count();
  const yaml::Fields fields =
      loader.read.fields(node, "a parameter", {"description", "type", "signal", "component", "size", "default"});
  if (loader.diagnostics.count() != before) return std::nullopt;
  const ParameterForm form{fields["type"], fields["signal"], fields["component"], fields["size"], fields["default"]};
  if (std::ranges::count(std::array{form.type, form.signal, form.component}, nullptr) != 2) {
    loader.read.error(node, "a parameter has one of 'type', for a constant, 'signal' and 'component'");
  } else if (form.size != nullptr && form.signal == nullptr) {
    loader.read.error(*form.size, "only a signal has a size");
  } else if (form.usual != nullptr && form.is_connection()) {
    loader.read.error(*form.usual, "a component or an array has no default");
  }
  return loader.diagnostics.count() == before ? std::optional(form) : std::nullopt;
}

Scope site_of(const Instance& instance, const yaml::Node& given) {
  return {.emulation = instance.emulation, .instance = given.instance};
}

bool exceeds(const Type& given, const Type& wanted) {
  return wanted.is(Type::Kind::integer) && (given.low < wanted.low || given.high > wanted.high);
}

void check_array(Loader& loader, const Scope& site, const yaml::Node& given, const Type& type, std::int64_t size) {
  const Symbol* const symbol = loader.symbols.find(given.text, site);
  if (symbol == nullptr) {
    loader.read.error(
        given, fmt::format("unknown array '{}'{}", given.text, suggestion(given.text, loader.symbols.visible(site))));
  } else if (const std::string problem = loader.symbols.obstacle(given.text, *symbol, site); !problem.empty()) {
    loader.read.error(given, fmt::format("'{}' {}", given.text, problem));
  } else if (type.valid() && (symbol->size != size || !symbol->type.matches(type) || exceeds(symbol->type, type))) {
    const std::string found =
        symbol->size == 0 ? "no array" : fmt::format("{} of {}", symbol->size, symbol->type.name());
    loader.read.error(
        given, fmt::format("expected an array of {} of {}, but '{}' is {}", size, type.name(), given.text, found));
  }
}

/// A terminal is a unit too.
bool is_of_kind(const Component& component, std::string_view kind) {
  const auto* const unit = component.as<Unit>();
  return kind == component.kind_name() || (kind == "terminal" && unit != nullptr && unit->terminal);
}

void check_component(Loader& loader, const Scope& site, const yaml::Node& given, const yaml::Node& wanted) {
  std::vector<std::string> known = component_kinds();
  for (const auto& [name, module] : loader.modules) known.push_back(name);
  if (!loader.read.one_of(&wanted, "kind or module", known)) return;
  const bool wants_instance = loader.modules.contains(wanted.text);
  for (const std::string& full : Symbols::meanings(given.text, site)) {
    for (auto [each, end] = loader.symbols.instances().equal_range(full); each != end; ++each) {
      if (each->second.module == wanted.text) return;
    }
  }
  if (wants_instance) {
    loader.read.error(given, fmt::format("there is no instance of {} named '{}' here", wanted.text, given.text));
  } else if (const Component* const found = loader.component(&given, site);
             found != nullptr && !is_of_kind(*found, wanted.text)) {
    loader.read.error(given, fmt::format("expected the kind {}, but {} has the kind {}", wanted.text, given.text,
                                         found->kind_name()));
  }
}

void connect_parameter(Loader& loader, Instance& instance, const std::string& name, const ParameterForm& form,
                       const yaml::Node& given) {
  const Scope site = site_of(instance, given);
  instance.connections[name] = {given.text, site};
  const Type type = form.signal != nullptr ? loader.type(*form.signal) : Type{};
  const std::int64_t size = loader.integer(form.size, 1, limits::array_size).value_or(0);
  loader.later(Loader::Stage::hierarchy, [&loader, &given, site, form, type, size] {
    const std::size_t before = loader.diagnostics.count();
    if (form.component != nullptr) check_component(loader, site, given, *form.component);
    if (size > 0) check_array(loader, site, given, type, size);
    // Every use of it would be reported too.
    if (loader.diagnostics.count() != before)
      loader.later(Loader::Stage::hierarchy, [&loader] { loader.diagnostics.throw_if_any(); });
  });
}

/// Nothing is assigned to a parameter, so only an invariant can see a signal leave the range that the module relies on.
void watch_range(Loader& loader, const Instance& instance, const std::string& name, const Type& type,
                 const Expression& given) {
  if (!given.present() || given.reads.empty() || !exceeds(given.type, type) || !exceeds(Type::integer(), type)) return;
  const Source source{
      fmt::format("valid({0}) => {0} in {1}..{2}", name, format_integer(type.low), format_integer(type.high)),
      [where = given.where](std::size_t) { return where; }, &instance};
  const Type boolean = Type::boolean();
  // A module whose body is an instance may hand on a parameter under the same name.
  const bool is_inner = instance.outer != nullptr && instance.outer->name == instance.name;
  loader.model.invariants.push_back(
      {.name = fmt::format("{}.{}{}_in_range", instance.name, is_inner ? instance.module + "." : "", name),
       .owner = instance.emulation.empty() ? no_id : loader.components().at(instance.emulation).component,
       .condition = loader.compiler.compile(source, {.emulation = instance.emulation}, &boolean)});
}

/// Without a value it is still a name, whose uses are then no further errors.
void define_parameter(Loader& loader, const Instance& instance, const std::string& name, const ParameterForm& form,
                      const yaml::Node* given) {
  const bool is_constant = form.type != nullptr;
  const Type type = loader.type(is_constant ? *form.type : *form.signal);
  Definition& definition = loader.define(name, given, {.emulation = instance.emulation, .constant = is_constant});
  definition.type = type;
  loader.symbols.add(
      instance.key + "." + name,
      {.type = type, .definition = &definition, .constant = is_constant, .emulation = instance.emulation});
  loader.later(Loader::Stage::expressions, [&loader, &instance, &definition, name, type] {
    watch_range(loader, instance, name, type, loader.compiler.compile(definition));
  });
}

/// The nearer name would win without a sound.
void check_unshadowed(Loader& loader, const Instance& instance, const yaml::Node& key) {
  bool is_taken = key.text == "self" || std::ranges::count(instance.members, key.text) > 0;
  const Targets& all = loader.components();
  for (auto each = all.lower_bound(instance.name); each != all.end() && is_within(each->first, instance.name); ++each) {
    // The components of an inner instance do not see this parameter.
    const std::size_t dot = each->first.find('.', instance.name.size() + 1);
    if (each->first != instance.name && loader.symbols.instances().contains(each->first.substr(0, dot))) continue;
    is_taken = is_taken || loader.symbols.exact(each->first + "." + key.text) != nullptr;
  }
  if (is_taken)
    loader.read.error(key, fmt::format("'{}' is a name in the module already; rename the parameter", key.text));
}

}  // namespace

void bind_parameters(Loader& loader, Instance& instance, const yaml::Node* declared, const yaml::Node& node) {
  const yaml::Node* const with = node.find("with");
  const std::vector<yaml::Entry> parameters = loader.read.named_entries(declared);
  std::vector<std::string> names;
  names.reserve(parameters.size());
  for (const yaml::Entry& parameter : parameters) names.push_back(parameter.key->text);
  std::vector<std::string> misspelt;
  for (const yaml::Entry& entry : loader.read.entries(with)) {
    if (!loader.read.one_of(entry.key, "parameter", names))
      misspelt.push_back(near_miss(entry.key->text, names).value_or(""));
  }

  for (const auto& [key, value] : parameters) {
    const auto form = read_form(loader, *value);
    const yaml::Node* given = with == nullptr ? nullptr : with->find(key->text);
    if (form && given == nullptr) given = form->usual;
    if (form && given == nullptr && std::ranges::count(misspelt, key->text) == 0)
      loader.read.error(*node.find("module"), fmt::format("{} needs '{}' under 'with'", instance.module, key->text));
    if (form && !form->is_connection()) {
      define_parameter(loader, instance, key->text, *form, given);
    } else if (form && loader.read.text(given)) {
      connect_parameter(loader, instance, key->text, *form, *given);
    } else {
      loader.later(Loader::Stage::declared, [&loader] { loader.diagnostics.throw_if_any(); });
    }
    loader.later(Loader::Stage::expressions,
                 [&loader, &instance, name = key] { check_unshadowed(loader, instance, *name); });
  }
}

}  // namespace modebench::model
