#include "server/model/load/modules.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/components.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

constexpr std::size_t deepest_instance = 32;
constexpr std::size_t most_copied_values = 1'000'000;

const yaml::Node* copy_for(Loader& loader, const Instance& instance, const yaml::Node& node) {
  yaml::Node& copy = loader.copies.emplace_back(node);
  copy.instance = &instance;
  for (const yaml::Node*& item : copy.items) item = copy_for(loader, instance, *item);
  for (auto& [key, value] : copy.entries) {
    key = copy_for(loader, instance, *key);
    value = copy_for(loader, instance, *value);
  }
  return &copy;
}

/// Null, and reported, if it is unknown or cannot be used there.
const yaml::Node* find_module(Loader& loader, const yaml::Node& name) {
  std::vector<std::string> known;
  known.reserve(loader.modules.size());
  for (const auto& [each, unused] : loader.modules) known.push_back(each);
  if (!loader.read.one_of(&name, "module", known)) return nullptr;
  std::vector<std::string> chain{name.text};
  for (const Instance* outer = name.instance; outer != nullptr; outer = outer->outer) {
    chain.insert(chain.begin(), outer->module);
    if (outer->module != name.text) continue;
    loader.read.error(name, fmt::format("the module {} contains itself: {}", name.text, join(chain, " -> ")));
    return nullptr;
  }
  if (chain.size() > deepest_instance)
    throw LoadError({{name.where(), fmt::format("modules are nested deeper than {}", deepest_instance)}});
  const yaml::Node* const module = loader.modules.at(name.text);
  if (loader.copies.size() + module->weight > most_copied_values)
    throw LoadError({{name.where(), "with its instances written out, the bench is too large; see docs/limits.md"}});
  return module;
}

void check_external(Loader& loader, const Instance& instance, const yaml::Node& item) {
  const std::string full = instance.name + "." + item.text;
  if (loader.symbols.exact(full) != nullptr || loader.components().contains(full) || loader.operations.contains(full) ||
      loader.symbols.instances().contains(full))
    return;
  std::vector<std::string> known = instance.members;
  for (const Signal& signal : loader.model.signals) {
    if (is_within(signal.name, instance.name) && signal.name != instance.name)
      known.push_back(signal.name.substr(instance.name.size() + 1));
  }
  loader.read.error(item, fmt::format("unknown name '{}'{}", item.text, suggestion(item.text, known)));
}

}  // namespace

void declare_modules(Loader& loader, const yaml::Node* node) {
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    const std::size_t before = loader.diagnostics.count();
    const yaml::Fields fields =
        loader.read.fields(*value, "a module", {"description", "parameters", "external", "body", "components"});
    (void)loader.read.text(fields["description"]);
    if (fields["body"] == nullptr && fields["components"] == nullptr && loader.diagnostics.count() == before)
      loader.read.error(*key, "a module needs a 'body', which is one component, or 'components', or both");
    if (std::ranges::count(component_kinds(), key->text) > 0) {
      loader.read.error(*key, fmt::format("'{}' is a kind of component, and cannot name a module", key->text));
    } else {
      loader.modules[key->text] = value;
    }
  }
}

bool load_instance(Loader& loader, const yaml::Node& key, const yaml::Node& node) {
  const yaml::Node& name = *node.find("module");
  const yaml::Node* module = find_module(loader, name);
  if (module == nullptr) return false;
  Instance& instance = loader.symbols.add_instance(key.text);
  instance.module = name.text;
  instance.outer = name.instance;
  if (const Component* const emulation = loader.emulation_around(key.text)) instance.emulation = emulation->name;
  module = copy_for(loader, instance, *module);

  const yaml::Node* const members = module->find("components");
  for (const yaml::Entry& member : loader.read.entries(members)) instance.members.push_back(member.key->text);
  for (const yaml::Node* item : yaml::Reader::items(module->find("external"))) {
    if (!loader.read.text(item)) continue;
    instance.external.push_back(item->text);
    loader.later(Loader::Stage::analysis, [&loader, &instance, item] { check_external(loader, instance, *item); });
  }
  bind_parameters(loader, instance, module->find("parameters"), node);

  const yaml::Node* const body = adapt_body(loader, module->find("body"), node);
  const bool is_declared = body == nullptr ? members != nullptr : load_component(loader, key, *body);
  load_components(loader, members, key.text + ".");
  return is_declared;
}

}  // namespace modebench::model
