#include "server/verify/promela/memories.hpp"

#include <fmt/core.h>

#include <ranges>

namespace modebench::verify::promela {
namespace {

using model::Memory;
using model::Type;

/// What a memory follows: in any cycle, and as a constant in cycle 0.
struct Followed {
  Form now;
  Form first;
};

Phrase error_of(const Form& form) {
  Phrase kind = number(0);
  for (const Form::Hazard& hazard : std::views::reverse(form.hazards))
    kind = conditional(hazard.when, number(static_cast<int>(hazard.kind)), kind);
  return kind;
}

void write_old(Draft& draft, const Memory& memory, const Followed& followed, Script& script) {
  const auto& [now, first] = followed;
  const bool has_names = now.type.is(Type::Kind::boolean) || now.type.is(Type::Kind::enumeration);
  const Variable& value =
      draft.variables.add("old.value", {.type = has_names ? now.type : Type::range(now.low, now.high),
                                        .slot = memory.slot,
                                        .first = {first.unless_it_traps().fixed()}});
  script.add(draft.variables.store(value, number(0), now.unless_it_traps()));
  if (now.hazards.empty()) return;
  const Variable& error =
      draft.variables.add("old.error", {.type = Type::range(0, UINT8_MAX),
                                        .slot = memory.slot + 1,
                                        .first = {Value::integer(error_of(first).constant.value_or(0))},
                                        .remark = "why " + value.name + " has no value"});
  script.add(error.name + " = " + error_of(now).text);
}

void write_held(Draft& draft, const Memory& memory, const Followed& followed, Script& script) {
  if (memory.limit >= greatest) throw Untranslatable("it has more cycles than Promela's 32 bits can count");
  const bool has_begun = memory.limit > 0 && followed.first.unless_it_traps().yes.is_true();
  const Variable& counter = draft.variables.add(
      "held.cycles", {.type = Type::range(0, memory.limit), .slot = memory.slot, .first = {Value::boolean(has_begun)}});
  const Phrase more = macro("MIN", infix(counter.at(number(0)), "+", number(1)), number(memory.limit));
  script.add(counter.name + " = " + conditional(followed.now.unless_it_traps().yes, more, number(0)).text);
}

}  // namespace

Script write_memories(Draft& draft, std::span<const Memory> memories) {
  const model::Location file{draft.model.file.path};
  std::vector<Script> updates;
  for (const Memory& memory : memories) {
    // An age is refused where it is read.
    if (memory.kind != Memory::Kind::old && memory.kind != Memory::Kind::held) continue;
    const char* const what = memory.kind == Memory::Kind::old ? "an old()" : "a held()";
    const Followed followed{draft.translator.translate(memory.source, file, what),
                            draft.at_start.translate(memory.source, file, what)};
    try {
      (memory.kind == Memory::Kind::old ? write_old : write_held)(draft, memory, followed, updates.emplace_back());
    } catch (const Untranslatable& error) {
      draft.diagnostics.error(file, fmt::format("cannot export {}: {}", what, error.what()));
    }
  }
  // Each may read earlier ones, and must see them as they were.
  Script script;
  for (const Script& update : std::views::reverse(updates)) script.add(update);
  return script;
}

}  // namespace modebench::verify::promela
