#include "server/verify/promela/machines.hpp"

#include <fmt/core.h>

#include <utility>

#include "server/verify/finite/domains.hpp"
#include "server/verify/promela/effects.hpp"

namespace modebench::verify::promela {

bool has_room(Draft& draft, Wide count, const model::Location& where, const std::string& what) {
  if (count + draft.options <= most_options) {
    draft.options += static_cast<std::size_t>(count);
    return true;
  }
  draft.diagnostics.error(where, fmt::format("cannot export {}: each combination of values is written out, and with "
                                             "these the bench has more than {}; narrow the type, or the scope",
                                             what, most_options));
  return false;
}

void for_each_binding(Draft& draft, const model::Component& machine, const model::Event& event,
                      const std::function<void(const std::string&)>& visit) {
  const std::string name = machine.name + "." + event.name;
  try {
    Wide combinations = 1;
    std::vector<std::vector<Value>> domains;
    for (const model::Parameter& parameter : event.parameters) {
      if (parameter.type.is(model::Type::Kind::real) || parameter.type.is_text())
        throw Untranslatable(fmt::format("Promela has no type like {}", parameter.type.name()));
      domains.push_back(values_of(parameter.type, most_options).value_or(std::vector<Value>(most_options + 1)));
      combinations = std::min<Wide>(combinations * domains.back().size(), most_options + 1);
      draft.names.declare(parameter.type, name + "." + parameter.name);
    }
    if (!has_room(draft, combinations, place_of(machine, event), "'" + name + "'")) return;
    for (std::size_t combination = 0; combination < combinations; ++combination) {
      std::vector<Form> locals;
      std::vector<Value> values;
      std::size_t rest = combination;
      for (const std::vector<Value>& domain : domains) {
        values.push_back(domain[rest % domain.size()]);
        rest /= domain.size();
        locals.push_back(draft.translator.constant(values.back(), &event.parameters[locals.size()].type));
      }
      draft.translator.bind(std::move(locals));
      draft.scratch_used = 0;
      visit(call_text(name, event, values));
    }
  } catch (const Untranslatable& error) {
    draft.diagnostics.error(place_of(machine, event), fmt::format("cannot export '{}': {}", name, error.what()));
  }
}

void write_events(Draft& draft, const model::Component& machine, Script& cycle) {
  const auto& body = machine.get<model::Machine>();
  if (body.events.empty()) return;
  cycle.remark(machine.name + (body.chooses_any ? ": any enabled event" : ": the first enabled event"));
  const std::string label = draft.names.add("after." + machine.name);
  bool jumps = false;
  Script hazards;
  std::vector<Script> options;
  for (const model::Event& event : body.events) {
    const bool is_last = &event == &body.events.back();
    for_each_binding(draft, machine, event, [&](const std::string& name) {
      const Phrase guard = draft.evaluate(event.guard, hazards).yes;
      if (guard.is_false()) return;
      options.push_back(write_effects(draft, event.effects).step(guard, name));
      if (body.chooses_any || is_last) return;
      options.back().add("goto " + label);
      jumps = true;
    });
    if (body.chooses_any && !is_last) continue;
    const Script nothing;
    cycle.add(std::exchange(hazards, {}).step());
    cycle.choose(std::exchange(options, {}), &nothing);
  }
  if (jumps) cycle.add(label + ": skip");
}

}  // namespace modebench::verify::promela
