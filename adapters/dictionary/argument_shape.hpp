#pragma once

#include "adapters/dictionary/variable.hpp"

namespace modebench::adapters::dictionary {

/// What the sender of a command gives for a variable. An integer is narrowed to its valid ranges.
ArgumentShape argument_shape(const Variable& variable);

}  // namespace modebench::adapters::dictionary
