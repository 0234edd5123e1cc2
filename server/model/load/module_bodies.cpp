// What an instance changes in its module's body.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/modules.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

/// `path` is empty for the body itself, and else the keys that lead here, each with a dot after it.
const yaml::Node* merged(Loader& loader, const yaml::Node& base, const yaml::Node& change, const std::string& path) {
  if (path == "faults." || path == "emulation.faults." || path == "without.") {
    yaml::Node& both = loader.copies.emplace_back(change);
    both.kind = yaml::Node::Kind::list;
    both.items = yaml::Reader::items(&base);
    std::ranges::copy(yaml::Reader::items(&change), std::back_inserter(both.items));
    return &both;
  }
  if (!base.is_map() || !change.is_map()) return &change;
  yaml::Node& map = loader.copies.emplace_back(base);
  for (const yaml::Entry& entry : change.entries) {
    const auto same =
        std::ranges::find_if(map.entries, [&](const yaml::Entry& each) { return each.key->text == entry.key->text; });
    if (same == map.entries.end()) {
      map.entries.push_back(entry);
    } else {
      same->value = merged(loader, *same->value, *entry.value, path + entry.key->text + ".");
    }
  }
  return &map;
}

/// Null if there is nothing at that path; `known` then has the keys at the place where it ends.
const yaml::Node* dropped(Loader& loader, const yaml::Node& base, std::string_view path,
                          std::vector<std::string>& known) {
  const std::string_view first = path.substr(0, path.find('.'));
  yaml::Node& map = loader.copies.emplace_back(base);
  known.clear();
  for (auto entry = map.entries.begin(); entry != map.entries.end(); ++entry) {
    known.push_back(entry->key->text);
    if (entry->key->text != first) continue;
    if (first.size() == path.size()) {
      map.entries.erase(entry);
      return &map;
    }
    entry->value = dropped(loader, *entry->value, path.substr(first.size() + 1), known);
    return entry->value == nullptr ? nullptr : &map;
  }
  return nullptr;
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
      // A body that is an instance itself has the rest from its own module.
      yaml::Node& passed_on = loader.copies.emplace_back(*value);
      passed_on.kind = yaml::Node::Kind::list;
      passed_on.items.clear();
      for (const yaml::Node* item : yaml::Reader::items(value)) {
        if (!loader.read.text(item)) continue;
        std::vector<std::string> known;
        if (const yaml::Node* const rest = dropped(loader, *body, item->text, known)) {
          body = rest;
        } else if (body->find("module") != nullptr) {
          passed_on.items.push_back(item);
        } else {
          const std::string last = item->text.substr(item->text.rfind('.') + 1);
          loader.read.error(*item, fmt::format("the module's body has no '{}'{}", item->text, suggestion(last, known)));
        }
      }
      if (!passed_on.items.empty()) changes.entries.push_back({key, &passed_on});
    }
  }
  return body == nullptr || !body->is_map() ? body : merged(loader, *body, changes, "");
}

}  // namespace modebench::model
