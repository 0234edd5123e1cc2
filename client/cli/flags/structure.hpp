#pragma once

#include "client/cli/flags/verb.hpp"

namespace modebench::cli {

inline void add_structure(Verbs& /*verbs*/) {}

}  // namespace modebench::cli
