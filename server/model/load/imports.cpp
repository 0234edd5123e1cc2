#include "server/model/load/imports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

constexpr std::size_t deepest_import = 16;
constexpr std::size_t most_imports = 256;
constexpr std::string_view library_prefix = "modebench/";

class Importer {
 public:
  Importer(Loader& loader, const LoadOptions& options)
      : loader_(&loader),
        options_(&options),
        chain_{std::filesystem::path(loader.model.file.path).lexically_normal()} {}

  void add_listed(const yaml::Node* list) {
    for (const yaml::Node* item : yaml::Reader::items(list)) {
      if (loader_->read.text(item)) import(*item);
    }
  }

  void add(const yaml::Fields& top) {
    add_listed(top["imports"]);
    for (const char* section : {"constants", "types", "modules"}) check_unique(section, top[section]);
    files.push_back(top);
  }

  std::vector<yaml::Fields> files;

 private:
  /// Whatever uses the file's names would be reported too, and bury the one cause.
  void refuse(const yaml::Node& node, const std::string& message) const {
    loader_->read.error(node, message);
    loader_->diagnostics.throw_if_any();
  }

  void import(const yaml::Node& item) {
    const bool is_built_in = item.text.starts_with(library_prefix) && item.text.find('.') == std::string::npos;
    const std::filesystem::path folder = std::filesystem::path(item.document->file().path).parent_path();
    const std::string path = is_built_in ? "<" + item.text + ">" : (folder / item.text).lexically_normal().string();
    auto& imports = loader_->model.imports;
    if (std::ranges::count(chain_, path) > 0)
      refuse(item, fmt::format("these files import each other: {} -> {}", join(chain_, " -> "), path));
    if (std::ranges::count(imports, path, &TextFile::path) > 0) return;
    if (chain_.size() > deepest_import) refuse(item, fmt::format("imports are nested deeper than {}", deepest_import));
    if (imports.size() == most_imports) refuse(item, fmt::format("a bench imports at most {} files", most_imports));
    try {
      if (options_->imports) {
        imports.push_back(options_->imports(path));
      } else {
        imports.push_back(is_built_in ? TextFile{path, built_in(item.text)}
                                      : read_text_file(path, limits::yaml_file_bytes));
      }
    } catch (const Error& error) {
      refuse(item, error.what());
    }
    const yaml::Node& root = loader_->imported.emplace_back(imports.back(), loader_->diagnostics).root();
    if (root.find("components") != nullptr)
      refuse(item, path + " is a bench file; an imported file has modules, types and constants");
    const yaml::Fields top =
        loader_->read.fields(root, "an imported file",
                             {"modebench", "description", "imports", "constants", "types", "templates", "modules"});
    loader_->read.format_version(top);
    chain_.push_back(path);
    add(top);
    chain_.pop_back();
  }

  static std::string built_in(const std::string& name) {
    std::vector<std::string> known;
    for (const auto& [each, text] : built_in_library()) {
      known.push_back(std::string(library_prefix) + each);
      if (known.back() == name) return std::string(text);
    }
    throw unknown_name(name, known, "built-in file");
  }

  void check_unique(const std::string& section, const yaml::Node* node) {
    for (const yaml::Entry& entry : loader_->read.entries(node)) {
      const auto [first, is_new] = declared_.try_emplace({section, entry.key->text}, entry.key);
      if (!is_new)
        refuse(*entry.key, fmt::format("'{}' is declared at {} too", entry.key->text, first->second->where().text()));
    }
  }

  Loader* loader_;
  const LoadOptions* options_;
  std::vector<std::string> chain_;  ///< the files that are being read, outermost first
  std::map<std::pair<std::string, std::string>, const yaml::Node*> declared_;
};

}  // namespace

std::vector<yaml::Fields> load_imports(Loader& loader, const yaml::Fields& top, const LoadOptions& options) {
  Importer importer(loader, options);
  importer.add(top);
  return std::move(importer.files);
}

std::vector<TextFile> read_imports(const TextFile& bench) {
  Model model;
  model.file = bench;
  Diagnostics diagnostics;
  const yaml::Document document(model.file, diagnostics);
  Loader loader(model, diagnostics);
  const LoadOptions from_disk;
  Importer(loader, from_disk).add_listed(document.root().find("imports"));
  return {model.imports.begin(), model.imports.end()};
}

const std::map<std::string, std::string_view>& built_in_library() {
  static const std::map<std::string, std::string_view> library{
#include "modebench_library.inc"
  };
  return library;
}

}  // namespace modebench::model
