#pragma once

#include "server/model/checking.hpp"
#include "server/verify/promela/draft.hpp"

/// What comes from outside in a cycle, within a scope.
namespace modebench::verify::promela {

/// How often something may be done. It has a counter in the state, unless that is any number of times.
class Limit {
 public:
  Limit(Draft& draft, const std::string& dotted, std::int64_t most);

  [[nodiscard]] Phrase allows() const;
  void count(Script& script) const;
  void reset(Script& script) const;

 private:
  std::string used_;
  std::int64_t most_;
};

void write_faults(Draft& draft, const model::CheckScope& scope, Script& cycle);
void write_inputs(Draft& draft, const model::CheckScope& scope, Script& cycle);

/// The machine carries out commands, as long as `in_cycle` allows. One that it would refuse changes nothing.
void write_commands(Draft& draft, const model::CheckScope& scope, const model::Component& machine,
                    const Limit& in_cycle, Script& cycle);

}  // namespace modebench::verify::promela
