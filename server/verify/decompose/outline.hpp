#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "server/model/yaml/document.hpp"

namespace modebench::verify {

/// A YAML value that can be changed and written out again, with the comments and the style that it had.
/// Aliases and merges are written out in full.
struct Outline {
  using Kind = model::yaml::Node::Kind;

  std::string key;  ///< if it is an entry of a map
  Kind kind = Kind::map;
  std::string text;
  std::vector<Outline> children;
  bool is_flow = false;            ///< on one line, if that is not too long
  std::vector<std::string> above;  ///< comments and empty lines
  std::string beside;              ///< a comment
  const model::yaml::Node* source = nullptr;
  const model::yaml::Node* source_key = nullptr;

  static Outline of(const model::yaml::Node& node);
  static Outline scalar(std::string key, std::string text) { return {std::move(key), Kind::scalar, std::move(text)}; }

  /// Null if it has no such entry.
  [[nodiscard]] const Outline* find(std::string_view wanted) const;
  /// The entry, which is added as an empty map if it is not there.
  Outline& operator[](std::string_view wanted);
  /// Removes the entry and gives it; an empty map if there is none.
  Outline take(std::string_view wanted);
  /// Leaves out a map or list that is empty.
  void add(Outline child);

  /// As a document.
  [[nodiscard]] std::string write() const;
};

}  // namespace modebench::verify
