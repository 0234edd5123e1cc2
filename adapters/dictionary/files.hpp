#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "adapters/dictionary/dictionary.hpp"

/// A dictionary by its path: an XTCE file, or the folder of a MIB. Both throw Error.
namespace modebench::adapters {

/// The file, or those tables of the folder that load_mib reads. At least one.
std::vector<TextFile> read_dictionary(const std::string& path);

/// From what read_dictionary has given for the path.
std::shared_ptr<const Dictionary> load_dictionary(const std::string& path, std::span<const TextFile> files,
                                                  const std::string& root = "");

}  // namespace modebench::adapters
