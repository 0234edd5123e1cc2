#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "server/model/model.hpp"
#include "support/shape.hpp"

namespace modebench::model {

/// A dictionary that the caller has loaded. It keeps the shape alive while the bench file is loaded.
struct KnownDictionary {
  std::uint32_t id = no_id;
  const DictionaryShape* shape = nullptr;
};
/// Takes a path and the name of a root container, which may be empty. Throws Error.
using DictionarySource = std::function<KnownDictionary(const std::string&, const std::string&)>;

struct LoadOptions {
  std::map<std::string, std::string> constants;  ///< expressions that replace the file's
  std::optional<Duration> cycle;
  DictionarySource dictionaries;
  /// Gives the imported file at a path, in place of the disk and the built-in library. Throws Error.
  std::function<TextFile(const std::string&)> imports;
};

/// Checks and compiles a bench file. Throws LoadError with everything that is wrong in it.
std::shared_ptr<const Model> load(TextFile file, const LoadOptions& options = {});
std::shared_ptr<const Model> load_file(const std::string& path, const LoadOptions& options = {});

}  // namespace modebench::model
