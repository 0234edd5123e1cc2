#include "server/model/load/components.hpp"

#include <fmt/core.h>

#include "server/model/load/modules.hpp"
#include "server/model/load/terminal/terminal.hpp"
#include "support/text.hpp"

namespace modebench::model {

const std::vector<std::string>& component_kinds() {
  static const std::vector<std::string> kinds{"machine", "manager", "fms", "unit", "terminal"};
  return kinds;
}

bool load_component(Loader& loader, const yaml::Node& key, const yaml::Node& node) {
  constexpr std::array loaders{&load_machine, &load_manager, &load_fms, &load_unit, &load_terminal};
  constexpr std::size_t first_behind_a_link = 3;
  (void)loader.read.text(node.find("description"));
  if (node.find("module") != nullptr) return load_instance(loader, key, node);
  const yaml::Node* const kind = node.find("kind");
  if (kind == nullptr) {
    loader.read.error(key, fmt::format("'{}' needs a 'kind': {}; or a 'module'", key.text, join(component_kinds())));
    return false;
  }
  if (loader.modules.contains(kind->text)) {
    loader.read.error(*kind, fmt::format("'{0}' is no kind but a module; write 'module: {0}'", kind->text));
    return false;
  }
  const auto index = loader.read.one_of(kind, "kind", component_kinds());
  if (!index) return false;
  if (*index >= first_behind_a_link && loader.emulation_around(key.text) != nullptr) {
    loader.read.error(*kind, fmt::format("a {} stands behind a link, and an emulation has none inside", kind->text));
    return false;
  }
  loaders.at (*index)(loader, key, node);
  return true;
}

void load_components(Loader& loader, const yaml::Node* node, const std::string& prefix) {
  bool all_known = true;
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    if (prefix.empty() && key->text == "links")
      loader.read.error(*key, "the name 'links' is kept for the signals of the links");
    if (!prefix.empty() && (key->text == "emulation" || key->text == "faults" || key->text == "self"))
      loader.read.error(*key, fmt::format("the name '{}' has a meaning of its own here", key->text));
    yaml::Node& full = loader.copies.emplace_back(*key);
    full.text = prefix + key->text;
    all_known = load_component(loader, full, *value) && all_known;
  }
  // Every use of that component's names would be reported too, and bury the one cause.
  if (!all_known) loader.later(Loader::Stage::declared, [&loader] { loader.diagnostics.throw_if_any(); });
}

}  // namespace modebench::model
