#pragma once

#include "client/cli/flags/verb.hpp"

namespace modebench::cli {

inline void add_checking(Verbs& /*verbs*/) {}

}  // namespace modebench::cli
