#include "server/verify/promela/export.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/verify/promela/judgement.hpp"
#include "server/verify/promela/machines.hpp"
#include "server/verify/promela/memories.hpp"
#include "server/verify/promela/outside.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace promela {
namespace {

Script write_cycle(Draft& draft, const model::CheckScope& scope) {
  const Script timers = write_memories(draft, memories_in(draft.model, scope));
  auto [first, end] = write_judgements(draft, scope);
  Script cycle = first.step();
  write_faults(draft, scope, cycle);
  write_inputs(draft, scope, cycle);
  const Limit commands(draft, "cycle.commands", scope.allowances.empty() ? model::any_number_of : scope.per_cycle);
  for (const model::ComponentId id : draft.model.order) {
    write_commands(draft, scope, draft.model.components[id], commands, cycle);
    write_events(draft, draft.model.components[id], cycle);
  }
  end.add(timers);
  commands.reset(end);
  end.remark("SPIN would leave out of its states a variable that nothing reads");
  for (const std::string& read : draft.variables.reads()) end.add(read);
  end.add("skip");
  cycle.add(end.step(truth(true), "the end of the cycle"));
  return cycle;
}

std::string write_heading(const Draft& draft, const model::CheckScope& scope,
                          const std::vector<std::string>& left_out) {
  constexpr std::size_t usual_vector = 1024;
  const std::size_t vector = draft.variables.bytes() + 64;
  std::vector<std::string> lines{fmt::format("The bench {}{}, exported by modebench.", draft.model.name,
                                             scope.name.empty() ? "" : " in its scope " + scope.name)};
  for (const auto& [name, value] : draft.model.overrides) lines.push_back(fmt::format("{} is set to {}.", name, value));
  for (const std::string& each : left_out) lines.push_back("Left out: " + each + ".");
  lines.push_back(fmt::format("spin -a FILE && cc -O1 -DSAFETY {}-o pan pan.c && ./pan -b -m1000000",
                              vector > usual_vector ? fmt::format("-DVECTORSZ={} ", vector) : ""));
  std::string text;
  for (const std::string& line : lines) text += comment(line) + "\n";
  return text;
}

std::string write_file(Draft& draft, const model::CheckScope& scope, const std::vector<std::string>& left_out) {
  const std::string process =
      "active proctype bench() {\n  do\n  :: atomic {\n" + write_cycle(draft, scope).text("    ") + "  }\n  od\n}\n";
  const std::string variables = draft.variables.declarations();
  const std::string& definitions = draft.translator.definitions();
  return words({write_heading(draft, scope, left_out), macros(variables + definitions + process),
                draft.names.literal_definitions() + variables, definitions, process},
               "\n");
}

}  // namespace
}  // namespace promela

void require_exportable_kinds(const model::Model& model) {
  model::Diagnostics diagnostics;
  for (const model::Component& each : model.components) {
    if (each.as<model::Machine>() != nullptr || each.is_emulation()) continue;
    diagnostics.error(each.where,
                      fmt::format("cannot export '{}': its kind is {}, and only machines have a translation", each.name,
                                  each.kind_name()));
  }
  diagnostics.throw_if_any();
}

PromelaExport export_promela(const model::Model& model, const model::CheckScope& scope) {
  require_exportable_kinds(model);
  PromelaExport result{.left_out = promela::left_out_of(model, scope)};
  // A variable needs room for "no value" if it may be given none, which shows only as its assignments are written.
  std::set<model::SlotId> nullable;
  for (std::size_t known = SIZE_MAX; known != nullable.size();) {
    known = nullable.size();
    promela::Draft draft(model, nullable);
    try {
      result.text = promela::write_file(draft, scope, result.left_out);
    } catch (const promela::Untranslatable& error) {
      draft.diagnostics.error({model.file.path}, fmt::format("cannot export the bench: {}", error.what()));
    }
    draft.diagnostics.throw_if_any();
  }
  return result;
}

}  // namespace modebench::verify
