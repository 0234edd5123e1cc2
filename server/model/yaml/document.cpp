#include "server/model/yaml/document.hpp"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "server/model/language/symbols.hpp"
#include "support/limits.hpp"

namespace modebench::model::yaml {

/// Built from parser events, since yaml-cpp's own tree hides repeated keys.
class Document::Builder final : public YAML::EventHandler {
 public:
  Builder(Document& document, Diagnostics& diagnostics) : document_(document), diagnostics_(diagnostics) {}

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (document_.root_ != nullptr) fail(mark, "unexpected text after the document's end; a file holds one document");
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Node& node = make(Node::Kind::empty, mark);
    // NULL and Null are names like any other. The mark of an omitted value lies on the next key instead.
    const std::string_view word = std::string_view(document_.file().text).substr(node.offset, 5);
    const bool is_value = !open_.empty() && open_.back().node->is_map() && open_.back().node->items.size() % 2 == 1;
    const bool ends = word.size() == 4 || word.find_first_of(is_value ? " \n,]}" : " \n,]}:") == 4;
    if ((word.starts_with("NULL") || word.starts_with("Null")) && ends) {
      node.kind = Node::Kind::scalar;
      node.text = word.substr(0, 4);
    } else if (is_value) {
      node.offset = open_.back().node->items.back()->offset;
    }
    add(node, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) fail(mark, "an alias refers to the value that contains it");
    add(*found->second, YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    Node& node = make(Node::Kind::scalar, mark);
    node.text = value;
    // `when: !open` would otherwise lose its first word without a sound.
    if (tag != "?" && tag != "!") reject_tag(node);
    if (tag == "!" && document_.file().text[node.offset] == '!') reject_tag(node);
    add(node, anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, anchor);
  }
  void OnMapEnd() override {
    pair_up(*open_.back().node);
    close();
  }

  [[noreturn]] void fail(const YAML::Mark& mark, const std::string& message) const {
    throw LoadError({{document_.locate(offset_of(mark)), message}});
  }

 private:
  struct Open {
    Node* node;
    YAML::anchor_t anchor;
  };

  [[nodiscard]] std::size_t offset_of(const YAML::Mark& mark) const {
    return std::min(static_cast<std::size_t>(std::max(mark.pos, 0)), document_.file().text.size());
  }

  Node& make(Node::Kind kind, const YAML::Mark& mark) {
    return document_.nodes_.emplace_back(Node{.kind = kind, .document = &document_, .offset = offset_of(mark)});
  }

  void reject_tag(const Node& node) {
    diagnostics_.error(node.where(), "a value cannot start with '!'; negation is written 'not'");
  }

  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.size() >= limits::yaml_depth) fail(mark, fmt::format("nested deeper than {}", limits::yaml_depth));
    open_.push_back({&make(kind, mark), anchor});
  }

  void close() {
    const Open closed = open_.back();
    open_.pop_back();
    add(*closed.node, closed.anchor);
  }

  void add(const Node& node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = &node;
    if (open_.empty()) {
      document_.root_ = &node;
      return;
    }
    Node& parent = *open_.back().node;
    parent.items.push_back(&node);
    parent.weight += node.weight;
    if (parent.weight > limits::yaml_values) {
      throw LoadError({{parent.where(), fmt::format("holds more than {} values", limits::yaml_values)}});
    }
  }

  /// Turns a map's alternating keys and values into entries. Merged entries take the place of their `<<`.
  void pair_up(Node& map) {
    std::map<std::string_view, const Node*> keys;
    std::vector<Entry> written;
    for (std::size_t at = 0; at + 1 < map.items.size(); at += 2) {
      const Node& key = *map.items[at];
      if (!key.is_scalar()) {
        diagnostics_.error(key.where(), "a key must be a name");
      } else if (const auto [first, added] = keys.emplace(key.text, &key); !added) {
        diagnostics_.error(key.where(),
                           fmt::format("repeated key '{}' (first on line {})", key.text, first->second->where().line));
      } else {
        written.push_back({&key, map.items[at + 1]});
      }
    }
    map.items.clear();
    for (const Entry& entry : written) {
      if (entry.key->text != "<<") {
        map.entries.push_back(entry);
        continue;
      }
      for (const Node* source : entry.value->is_list() ? entry.value->items : std::vector{entry.value}) {
        if (!source->is_map()) diagnostics_.error(entry.key->where(), "'<<' takes a map or a list of maps");
        for (const Entry& merged : source->entries) {
          if (keys.emplace(merged.key->text, merged.key).second) map.entries.push_back(merged);
        }
      }
    }
  }

  Document& document_;
  Diagnostics& diagnostics_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, const Node*> anchors_;
};

Document::Document(const TextFile& file, Diagnostics& diagnostics) : file_(&file), line_starts_{0} {
  for (std::size_t at = 0; at < file.text.size(); ++at) {
    if (file.text[at] == '\n') line_starts_.push_back(at + 1);
  }
  Builder builder(*this, diagnostics);
  std::istringstream stream(file.text);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    const bool tabs = file.text.find("\n\t") != std::string::npos;
    const char* advice = error.msg.find("flow") != std::string::npos
                             ? " (inside { } or [ ], quote an expression that has a bracket)"
                             : "";
    if (tabs) advice = " (indent with spaces, not tabs)";
    builder.fail(error.mark, fmt::format("not valid YAML: {}{}", error.msg, advice));
  }
  if (root_ == nullptr || root_->kind == Node::Kind::empty) throw LoadError({{locate(0), "the file is empty"}});
}

Location Document::locate(std::size_t offset) const {
  const auto next_line = std::ranges::upper_bound(line_starts_, offset);
  const std::size_t start = *std::prev(next_line);
  const std::string_view before = std::string_view(file_->text).substr(start, offset - start);
  const auto characters =
      std::ranges::count_if(before, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80; });
  return {file_->path, static_cast<std::size_t>(next_line - line_starts_.begin()),
          static_cast<std::size_t>(characters) + 1};
}

const Node* Node::find(std::string_view key) const {
  const auto found = std::ranges::find_if(entries, [&](const Entry& entry) { return entry.key->text == key; });
  return found == entries.end() ? nullptr : found->value;
}

Location Node::where() const {
  Location place = document->locate(offset);
  if (instance != nullptr) place.instance = instance->name;
  return place;
}

Location Node::where(std::size_t index) const {
  // Folding and quoting change only the space between characters, so the rest can be matched one by one.
  const std::string& source = document->file().text;
  std::size_t at = offset;
  if (source[at] == '>' || source[at] == '|') at = source.find('\n', at);
  std::size_t matched = offset;
  for (const char letter : std::string_view(text).substr(0, index + 1)) {
    if (letter == ' ' || letter == '\n' || letter == '\t') continue;
    matched = source.find(letter, at);
    if (matched == std::string::npos) return where();
    at = matched + 1;
  }
  const std::size_t found = index >= text.size() && !text.empty() ? matched + 1 : matched;
  return Node{.document = document, .offset = found, .instance = instance}.where();
}

}  // namespace modebench::model::yaml
