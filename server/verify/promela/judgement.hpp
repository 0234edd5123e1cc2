#pragma once

#include "server/model/checking.hpp"
#include "server/verify/promela/draft.hpp"

/// Invariants and properties, as assertions.
namespace modebench::verify::promela {

/// Those of the bench, and then those of the scope's properties.
std::vector<model::Memory> memories_in(const model::Model& model, const model::CheckScope& scope);

struct Judgements {
  Script first;  ///< of cycle 0; empty unless something is broken from the start
  Script later;  ///< of the end of a cycle
};

/// The memories have been declared.
Judgements write_judgements(Draft& draft, const model::CheckScope& scope);

/// What the scope asks that no assertion can say.
std::vector<std::string> left_out_of(const model::Model& model, const model::CheckScope& scope);

}  // namespace modebench::verify::promela
