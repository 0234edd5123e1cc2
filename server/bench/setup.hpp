#pragma once

#include <memory>
#include <string>
#include <vector>

#include "adapters/dictionary/dictionary.hpp"
#include "server/bench/wiring/wiring.hpp"
#include "server/model/load.hpp"

namespace modebench::bench {

struct LoadedDictionary {
  std::string path;
  std::vector<TextFile> files;  ///< the one at the path, or those that were read from the folder there
  std::string root;
  std::shared_ptr<const adapters::Dictionary> compiled;
};

/// What a bench is, and where its units are. It does not change once loaded.
struct Setup {
  std::shared_ptr<const model::Model> model;
  Wiring wiring;
  std::vector<LoadedDictionary> dictionaries;  ///< a unit's `speech.dictionary` is a position here

  [[nodiscard]] const model::Component& unit(const Wiring::Unit& wired) const {
    return model->components[wired.component];
  }
  [[nodiscard]] const model::Speech& speech(const Wiring::Unit& wired) const {
    return unit(wired).get<model::Unit>().speech;
  }
};

/// Gives the files of the dictionary at a path: at least one. Throws Error.
using DictionaryReader = std::function<std::vector<TextFile>(const std::string&)>;

/// A bench file with the dictionaries that it names, from the disk unless there is a `read`, and as yet no wiring.
/// Throws LoadError.
Setup load_bench(TextFile file, model::LoadOptions options = {}, const DictionaryReader& read = nullptr);

}  // namespace modebench::bench
