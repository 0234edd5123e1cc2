#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/bench/setup.hpp"
#include "server/engine/inputs.hpp"

/// What users ask for by name, checked and turned into the engine's terms. Each function throws Error, and has no
/// effect.
namespace modebench::bench {

using Arguments = std::map<std::string, Datum>;

struct Caller {
  std::string who;
  std::string request_id;
  std::string lease;  ///< its token, which is never logged
};

inline bool has_value(const Datum& datum) { return !std::holds_alternative<std::monostate>(datum); }
/// `name` starts the message if the value does not fit.
model::OwnedValue checked(const std::string& name, const model::Type& type, const Datum& datum);

engine::Request resolve_mode(const model::Model& model, const std::string& component, const std::string& mode);
/// An empty name stands for the whole bench.
engine::Request resolve_reset(const model::Model& model, const std::string& component);
std::vector<engine::Reading> resolve_inputs(const model::Model& model, const Arguments& values);

std::string to_json(const Arguments& arguments);

}  // namespace modebench::bench
