#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/model/language/symbols.hpp"
#include "server/model/model.hpp"
#include "support/text_file.hpp"

namespace modebench::verify {

/// A name that the user gave, in a file or on the command line.
struct Word {
  std::string text;
  model::Location where;
};

/// That one model refines another, as the user states it.
struct Claim {
  struct Side {
    std::string path;
    std::vector<Word> components;  ///< those that step; all if it is empty
    std::map<std::string, std::string> constants;
    std::string scope;                          ///< of the file's `check`; empty for all
    std::shared_ptr<const model::Model> model;  ///< for the caller to load
  };
  struct Condition {
    std::string name;
    model::Source source;
  };
  struct Match {
    Word concrete;
    std::vector<Word> abstract;  ///< none for a new event
  };

  model::Location where;
  Side concrete;
  Side abstract;
  std::vector<Condition> glue;
  std::vector<Word> hidden;  ///< what the abstract side has, and the glue may leave free
  bool matches_events = false;
  std::vector<Match> events;
};

/// None if the file is not a refinement file, and so may be a bench. Throws LoadError.
std::optional<Claim> read_claim(const TextFile& file);

}  // namespace modebench::verify
