#include "server/verify/refinement/claim.hpp"

#include <filesystem>

#include "server/model/yaml/reader.hpp"

namespace modebench::verify {
namespace {

namespace yaml = model::yaml;

/// The locations of the glue point into it.
struct ClaimFile {
  ClaimFile(TextFile text, model::Diagnostics& diagnostics) : file(std::move(text)), document(file, diagnostics) {}

  TextFile file;
  yaml::Document document;
};

std::vector<Word> read_words(const yaml::Reader& read, const yaml::Node* node) {
  std::vector<Word> found;
  for (const yaml::Node* item : yaml::Reader::items(node)) {
    if (const auto text = read.text(item)) found.push_back({*text, item->where()});
  }
  return found;
}

Claim::Side read_side(const yaml::Reader& read, const yaml::Node* node, yaml::Words keys) {
  Claim::Side side;
  const yaml::Node* path = node;
  if (node != nullptr && node->is_map()) {
    const yaml::Fields fields = read.fields(*node, "a side", keys);
    path = fields.require("bench");
    side.components = read_words(read, fields["components"]);
    side.scope = read.text(fields["scope"]).value_or("");
    for (const auto& [key, value] : read.named_entries(fields["constants"]))
      side.constants[key->text] = read.text(value).value_or("");
  }
  if (const auto text = read.text(path))
    side.path = (std::filesystem::path(path->document->file().path).parent_path() / *text).string();
  return side;
}

}  // namespace

std::optional<Claim> read_claim(const TextFile& file) {
  model::Diagnostics diagnostics;
  const auto kept = std::make_shared<const ClaimFile>(file, diagnostics);
  const yaml::Node& root = kept->document.root();
  if (root.find("abstract") == nullptr && root.find("concrete") == nullptr) return std::nullopt;

  const yaml::Reader read(diagnostics);
  const yaml::Fields top = read.fields(
      root, "a refinement file", {"modebench", "description", "concrete", "abstract", "glue", "hidden", "events"});
  read.format_version(top);
  (void)read.text(top["description"]);
  Claim claim{.where = root.where(),
              .concrete = read_side(read, top.require("concrete"), {"bench", "components", "constants", "scope"}),
              .abstract = read_side(read, top.require("abstract"), {"bench", "components", "constants"}),
              .hidden = read_words(read, top["hidden"]),
              .matches_events = top["events"] != nullptr};
  const auto add_glue = [&](const std::string& name, const yaml::Node* node) {
    if (const auto text = read.text(node))
      claim.glue.push_back({name, {*text, [kept, node](std::size_t offset) { return node->where(offset); }}});
  };
  if (top["glue"] != nullptr && top["glue"]->is_scalar()) {
    add_glue("", top["glue"]);
  } else {
    for (const auto& [key, value] : read.named_entries(top["glue"])) add_glue(key->text, value);
  }
  for (const auto& [key, value] : read.entries(top["events"]))
    claim.events.push_back({{key->text, key->where()}, read_words(read, value)});
  diagnostics.throw_if_any();
  return claim;
}

}  // namespace modebench::verify
