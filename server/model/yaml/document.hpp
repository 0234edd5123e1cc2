#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "server/model/diagnostics.hpp"
#include "support/text_file.hpp"

namespace modebench::model {
struct Instance;
}  // namespace modebench::model

namespace modebench::model::yaml {

class Document;
struct Node;

struct Entry {
  const Node* key;
  const Node* value;
};

/// Scalars stay text: what `OFF` or `1e3` means is decided by where it stands, never by YAML.
struct Node {
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  Kind kind = Kind::empty;
  std::string text;
  std::vector<const Node*> items;
  std::vector<Entry> entries;
  const Document* document = nullptr;
  std::size_t offset = 0;
  std::size_t weight = 1;              ///< nodes below this one, with aliases expanded
  const Instance* instance = nullptr;  ///< each instance of a module has its own copy of the module's nodes

  [[nodiscard]] bool is_scalar() const { return kind == Kind::scalar; }
  [[nodiscard]] bool is_list() const { return kind == Kind::list; }
  [[nodiscard]] bool is_map() const { return kind == Kind::map; }
  [[nodiscard]] const Node* find(std::string_view key) const;

  [[nodiscard]] Location where() const;
  /// Where `text[index]` stands in the file, whether the scalar is plain, quoted or folded.
  [[nodiscard]] Location where(std::size_t index) const;
};

/// One YAML file as a tree, with aliases and `<<` merges resolved. The file must outlive it.
class Document {
 public:
  /// Reports repeated keys and goes on; throws LoadError for broken YAML.
  Document(const TextFile& file, Diagnostics& diagnostics);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  [[nodiscard]] const Node& root() const { return *root_; }
  [[nodiscard]] const TextFile& file() const { return *file_; }
  [[nodiscard]] Location locate(std::size_t offset) const;

 private:
  class Builder;

  const TextFile* file_;
  std::vector<std::size_t> line_starts_;
  std::deque<Node> nodes_;
  const Node* root_ = nullptr;
};

}  // namespace modebench::model::yaml
