#include "server/bench/setup.hpp"

#include <algorithm>

#include "adapters/dictionary/files.hpp"

namespace modebench::bench {

Setup load_bench(TextFile file, model::LoadOptions options, const DictionaryReader& read) {
  Setup setup;
  options.dictionaries = [&read, &loaded = setup.dictionaries](const std::string& path, const std::string& root) {
    auto found = std::ranges::find_if(
        loaded, [&](const LoadedDictionary& each) { return each.path == path && each.root == root; });
    if (found == loaded.end()) {
      auto files = read ? read(path) : adapters::read_dictionary(path);
      auto compiled = adapters::load_dictionary(path, files, root);
      found = loaded.insert(found, {path, std::move(files), root, std::move(compiled)});
    }
    return model::KnownDictionary{static_cast<std::uint32_t>(found - loaded.begin()), &found->compiled->shape()};
  };
  setup.model = model::load(std::move(file), options);
  return setup;
}

}  // namespace modebench::bench
