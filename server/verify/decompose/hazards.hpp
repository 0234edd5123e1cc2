#pragma once

#include <string>

#include "server/model/model.hpp"

namespace modebench::verify {

/// Whether a conjunct of the guard of a machine's event or command might divide by zero or leave an array, going by the
/// types of what it reads.
bool is_hazardous(const model::Model& model, const model::Component& machine, const std::string& event,
                  const std::string& conjunct);

}  // namespace modebench::verify
