#pragma once

#include "server/model/load/loader.hpp"

namespace modebench::model {

/// The top level of every file that the bench file imports, each after its own imports, and then `top` itself.
/// Throws LoadError if one cannot be read.
std::vector<yaml::Fields> load_imports(Loader& loader, const yaml::Fields& top, const LoadOptions& options);

/// What Model::imports would be, without loading the rest. Throws LoadError if one cannot be read.
std::vector<TextFile> read_imports(const TextFile& bench);

/// The files of modules that are built in, by name.
const std::map<std::string, std::string_view>& built_in_library();

}  // namespace modebench::model
