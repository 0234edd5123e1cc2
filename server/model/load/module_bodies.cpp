// What an instance changes in its module's body.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/modules.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

/// The keys that lead from the body to a value.
struct BodyPath {
  std::vector<std::string> keys;

  [[nodiscard]] BodyPath then(const std::string& key) const {
    BodyPath longer = *this;
    longer.keys.push_back(key);
    return longer;
  }
  /// The last key for 0; empty beyond the first.
  [[nodiscard]] std::string_view back(std::size_t steps) const {
    return steps < keys.size() ? std::string_view(keys[keys.size() - 1 - steps]) : "";
  }
  [[nodiscard]] bool is_appended() const {
    if (keys.size() == 1 && back(0) == "without") return true;
    return back(0) == "faults" && (keys.size() == 1 || back(1) == "emulation" || back(2) == "components");
  }
  [[nodiscard]] bool is_check() const {
    return back(1) == "invariants" || (back(2) == "operations" && (back(0) == "pre" || back(0) == "post"));
  }
};

const yaml::Node* merged(Loader& loader, const yaml::Node& base, const yaml::Node& change, const BodyPath& path) {
  if (base.is_map() && change.kind == yaml::Node::Kind::empty) return &base;
  if (path.is_appended()) {
    yaml::Node& both = loader.copies.emplace_back(change);
    both.kind = yaml::Node::Kind::list;
    both.items = yaml::Reader::items(&base);
    std::ranges::copy(yaml::Reader::items(&change), std::back_inserter(both.items));
    return &both;
  }
  // A name chosen twice by accident must not take a check away.
  if (path.is_check() && base.is_scalar()) {
    loader.read.error(change, fmt::format("the module has '{}' already, at {}; to replace it, list it under 'without'",
                                          join(path.keys, "."), base.where().text()));
  }
  if (!base.is_map() || !change.is_map()) return &change;
  yaml::Node& map = loader.copies.emplace_back(base);
  for (const yaml::Entry& entry : change.entries) {
    const auto same =
        std::ranges::find_if(map.entries, [&](const yaml::Entry& each) { return each.key->text == entry.key->text; });
    if (same == map.entries.end()) {
      map.entries.push_back(entry);
    } else {
      same->value = merged(loader, *same->value, *entry.value, path.then(entry.key->text));
    }
  }
  return &map;
}

/// Where the value at a dotted path is. A key may have dots of its own, as a child's name has.
struct Holder {
  std::vector<std::size_t> entries;  ///< the position in each map on the way; empty if there is no such value
  std::vector<std::string> near;     ///< the paths that differ from it first where it leaves the body
};

Holder find_holder(const yaml::Node& map, const std::string& path, const std::string& prefix = "") {
  Holder holder;
  for (std::size_t index = 0; index < map.entries.size(); ++index) {
    const std::string name = prefix + map.entries[index].key->text;
    if (name == path) return {{index}};
    holder.near.push_back(name);
    if (!is_within(path, name)) continue;
    Holder below = find_holder(*map.entries[index].value, path, name + ".");
    if (!below.entries.empty()) below.entries.insert(below.entries.begin(), index);
    return below;
  }
  return holder;
}

const yaml::Node* dropped(Loader& loader, const yaml::Node& base, std::span<const std::size_t> entries) {
  yaml::Node& map = loader.copies.emplace_back(base);
  const auto entry = map.entries.begin() + static_cast<std::ptrdiff_t>(entries.front());
  if (entries.size() == 1) {
    map.entries.erase(entry);
  } else {
    entry->value = dropped(loader, *entry->value, entries.subspan(1));
  }
  return &map;
}

/// Whether `body` is an instance that has the value from its own module, or from that one's.
bool inherits(const Loader& loader, const yaml::Node* body, const std::string& path) {
  // Bounded, since a module that contains itself is reported only later.
  for (std::size_t count = 0; count < loader.modules.size(); ++count) {
    const yaml::Node* const name = body->find("module");
    const auto module = name == nullptr ? loader.modules.end() : loader.modules.find(name->text);
    body = module == loader.modules.end() ? nullptr : module->second->find("body");
    if (body == nullptr) break;
    if (!find_holder(*body, path).entries.empty()) return true;
  }
  return false;
}

/// Gives the rest of the body. `passed_on` gains the paths that the body's own module must drop.
const yaml::Node* drop_paths(Loader& loader, const yaml::Node& body, const yaml::Node& paths, yaml::Node& passed_on) {
  const yaml::Node* rest = &body;
  for (const yaml::Node* item : yaml::Reader::items(&paths)) {
    if (!loader.read.text(item)) continue;
    if (const Holder left = find_holder(*rest, item->text); !left.entries.empty())
      rest = dropped(loader, *rest, left.entries);
    if (inherits(loader, &body, item->text)) {
      passed_on.items.push_back(item);
    } else if (const Holder whole = find_holder(body, item->text); whole.entries.empty()) {
      loader.read.error(*item,
                        fmt::format("the module's body has no '{}'{}", item->text, suggestion(item->text, whole.near)));
    }
  }
  return rest;
}

}  // namespace

const yaml::Node* adapt_body(Loader& loader, const yaml::Node* body, const yaml::Node& node) {
  yaml::Node& changes = loader.copies.emplace_back(node);
  changes.entries.clear();
  for (const auto& [key, value] : node.entries) {
    if (key->text == "module" || key->text == "with" || key->text == "description") continue;
    if (body == nullptr) {
      loader.read.error(*key, fmt::format("unknown key '{}' in an instance of a module without a 'body'{}", key->text,
                                          suggestion(key->text, std::vector<std::string>{"with", "description"})));
    } else if (key->text == "kind") {
      loader.read.error(*key, "an instance takes its kind from its module");
    } else if (key->text != "without") {
      changes.entries.push_back({key, value});
    } else {
      yaml::Node& passed_on = loader.copies.emplace_back(*value);
      passed_on.kind = yaml::Node::Kind::list;
      passed_on.items.clear();
      body = drop_paths(loader, *body, *value, passed_on);
      if (!passed_on.items.empty()) changes.entries.push_back({key, &passed_on});
    }
  }
  return body == nullptr || !body->is_map() ? body : merged(loader, *body, changes, {});
}

}  // namespace modebench::model
