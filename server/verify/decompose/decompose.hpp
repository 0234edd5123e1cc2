#pragma once

#include <string>
#include <vector>

#include "server/verify/decompose/partition.hpp"

namespace modebench::verify {

/// What keeps an event from being split.
struct Straddle {
  model::Location where;
  std::string event;  ///< or command, or operation
  std::string kind;   ///< guard, action, call or operation
  std::string text;
  std::vector<std::string> parts;
  std::string cause;  ///< reads on from the text
  std::string hint;
};

struct Decomposition {
  std::string bench;  ///< the new file; empty if anything straddles
  std::vector<Straddle> straddles;
};

/// Splits a machine into parts that it composes by joint events. The machine keeps its name, its faults, and the names
/// and order of its events and commands. If `machine` is empty, the first variable that is named decides.
/// Throws Error for a bad partition.
Decomposition decompose(const model::Model& model, const std::string& machine, const std::vector<PartRequest>& parts);

}  // namespace modebench::verify
