// A machine's events and commands, with those of its parts that they join.

#include "server/model/load/events.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/parts.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::model {
namespace {

using Drafts = std::vector<EventDraft> MachineDraft::*;

void adopt_part(Loader& loader, const Component& machine, const yaml::Node& item) {
  Component* const part = loader.component(&item, Loader::scope_of(machine));
  if (part == nullptr) return;
  auto* const body = std::get_if<Machine>(&part->body);
  if (body == nullptr || body->emulates != no_id) {
    loader.read.error(item, fmt::format("{} is no machine, and only a machine can be a part", item.text));
    return;
  }
  if (body->part_of != no_id) {
    loader.read.error(
        item, fmt::format("{} is already a part of {}", item.text, loader.model.components[body->part_of].name));
    return;
  }
  if (body->chooses_any) {
    loader.read.error(item, fmt::format("{} has 'choice: any', but a part chooses nothing; move that here", item.text));
    return;
  }
  for (ComponentId whole = machine.id; whole != no_id; whole = loader.model.components[whole].get<Machine>().part_of) {
    if (whole != part->id) continue;
    loader.read.error(item, fmt::format("{} would be a part of itself", item.text));
    return;
  }
  body->part_of = machine.id;
}

void find_joined(Loader& loader, const Component& machine, const yaml::Node* parts, Drafts drafts) {
  const char* const what = drafts == &MachineDraft::events ? "event" : "command";
  std::vector<std::string> names;
  std::vector<EventDraft*> offered;
  for (const yaml::Node* item : yaml::Reader::items(parts)) {
    const Component& part = *loader.component(item, Loader::scope_of(machine));
    for (EventDraft& each : loader.drafts[part.id].*drafts) {
      names.push_back(item->text + "." + each.key->text);
      offered.push_back(&each);
    }
  }
  for (EventDraft& draft : loader.drafts[machine.id].*drafts) {
    for (const yaml::Node* item : yaml::Reader::items(draft.fields["join"])) {
      if (parts == nullptr) loader.read.error(*item, "only a machine with 'parts' can 'join'");
      const auto index =
          parts == nullptr ? std::nullopt : loader.read.one_of(item, fmt::format("{} of a part:", what), names);
      if (!index) continue;
      EventDraft& joined = *offered[*index];
      if (std::ranges::count(draft.joined, joined.owner, &EventDraft::owner) > 0)
        loader.read.error(*item, fmt::format("a part brings at most one {} to a join", what));
      joined.is_joined = true;
      draft.joined.push_back(&joined);
    }
  }
}

void flatten(const EventDraft& draft, std::vector<const EventDraft*>& pieces) {
  pieces.push_back(&draft);
  for (const EventDraft* joined : draft.joined) flatten(*joined, pieces);
}

/// Those of one name are one parameter, with the values that all their types allow.
std::vector<Parameter> shared_parameters(Loader& loader, const std::vector<const EventDraft*>& pieces) {
  std::vector<Parameter> all;
  for (const EventDraft* piece : pieces) {
    for (const Parameter& parameter : piece->parameters) {
      const auto same = std::ranges::find(all, parameter.name, &Parameter::name);
      if (same == all.end()) {
        all.push_back(parameter);
        continue;
      }
      Type& type = same->type;
      const Type& other = parameter.type;
      if (type.matches(other) && type.low <= other.high && other.low <= type.high) {
        type.low = std::max(type.low, other.low);
        type.high = std::min(type.high, other.high);
      } else if (type.valid() && other.valid()) {
        loader.read.error(*pieces.front()->key,
                          fmt::format("the parameter '{}' cannot be both {} and, as {} has it, {}", parameter.name,
                                      type.name(), piece->owner->name, other.name()));
      }
    }
  }
  return all;
}

void check_countable(Loader& loader, const EventDraft& draft, const std::vector<Parameter>& parameters) {
  Wide combinations = 1;
  for (const Parameter& parameter : parameters) {
    const Type& type = parameter.type;
    const bool countable = !type.is(Type::Kind::real) && !type.is_text();
    combinations *= type.high - type.low + 1;
    if (countable && combinations <= limits::event_combinations) continue;
    const yaml::Node* const own = draft.fields["any"] == nullptr ? nullptr : draft.fields["any"]->find(parameter.name);
    loader.read.error(own != nullptr ? *own : *draft.key,
                      fmt::format("an event's parameters must be booleans, enumerations or ranges, with at most {} "
                                  "combinations",
                                  limits::event_combinations));
    return;
  }
}

void strengthen(Loader& loader, Expression& guard, Expression more) {
  if (!more.present()) return;
  if (!guard.present()) {
    guard = std::move(more);
    return;
  }
  guard.root = loader.compiler.emitter().apply(Op::logical_and, guard.root, more.root);
  guard.reads = loader.compiler.emitter().reads(guard.root);
  std::ranges::move(more.parts, std::back_inserter(guard.parts));
  guard.text = fmt::format("({}) and ({})", guard.text, more.text);
}

/// Adds one machine's share to an event. It sees only the `parameters` that it declares itself.
void add_piece(Loader& loader, const Component& owner, const std::vector<Parameter>& parameters,
               const yaml::Fields& fields, Event& event) {
  Scope scope = Loader::scope_of(owner);
  for (const Parameter& parameter : parameters) {
    const auto shared = std::ranges::find(event.parameters, parameter.name, &Parameter::name);
    add_local(loader, scope, parameter.name, parameter.type, shared - event.parameters.begin());
  }
  strengthen(loader, event.guard, loader.condition(fields["when"], scope));
  add_effects(loader, owner, scope, fields, event.parameters.size(), event.effects);
}

void build_events(Loader& loader, Machine& body, const std::vector<EventDraft>& drafts, std::vector<Event>& events) {
  const bool are_events = &events == &body.events;
  for (const EventDraft& draft : drafts) {
    if (draft.is_joined) continue;
    if (are_events && body.part_of != no_id) {
      loader.read.error(*draft.key, fmt::format("'{}' could never fire: no event of {} joins it", draft.key->text,
                                                loader.model.components[body.part_of].name));
    }
    std::vector<const EventDraft*> pieces;
    flatten(draft, pieces);
    events.push_back({.name = draft.key->text, .parameters = shared_parameters(loader, pieces)});
    if (are_events) check_countable(loader, draft, events.back().parameters);
    loader.later(Loader::Stage::expressions, [&loader, &events, pieces, index = events.size() - 1] {
      for (const EventDraft* piece : pieces)
        add_piece(loader, *piece->owner, piece->parameters, piece->fields, events[index]);
    });
  }
}

}  // namespace

void compile_event(Loader& loader, const Component& owner, Event& event, const yaml::Fields& fields) {
  add_piece(loader, owner, event.parameters, fields, event);
}

void load_events(Loader& loader, Component& machine, const yaml::Fields& fields) {
  MachineDraft& draft = loader.drafts[machine.id];
  for (const auto& [key, value] : loader.read.named_entries(fields["events"])) {
    const yaml::Fields event =
        loader.read.fields(*value, "an event", {"join", "any", "when", "call", "do", "send", "request", "reset"});
    draft.events.push_back({&machine, key, event, loader.parameters(event["any"], {"type"})});
  }
  loader.later(Loader::Stage::hierarchy, [&loader, &machine, parts = fields["parts"]] {
    const std::size_t before = loader.diagnostics.count();
    for (const yaml::Node* item : yaml::Reader::items(parts)) adopt_part(loader, machine, *item);
    // Each join of that part's events would be reported too.
    if (loader.diagnostics.count() != before) loader.diagnostics.throw_if_any();
    for (const Drafts each : {&MachineDraft::events, &MachineDraft::commands})
      find_joined(loader, machine, parts, each);
  });
  loader.later(Loader::Stage::modes, [&loader, &draft, &body = std::get<Machine>(machine.body)] {
    build_events(loader, body, draft.events, body.events);
    build_events(loader, body, draft.commands, body.commands);
  });
}

void load_machine_commands(Loader& loader, const Component& machine, const yaml::Node* node) {
  for (const auto& [key, value] : loader.read.named_entries(node)) {
    const yaml::Fields command = loader.read.fields(
        *value, "a command", {"join", "arguments", "any", "when", "call", "do", "send", "request", "reset"});
    if (command["arguments"] != nullptr && command["any"] != nullptr) {
      loader.read.error(*command["any"], "'any' and 'arguments' mean the same here; keep one");
    }
    const yaml::Node* const arguments = command[command["any"] != nullptr ? "any" : "arguments"];
    loader.drafts[machine.id].commands.push_back(
        {&machine, key, command, loader.parameters(arguments, {"type", "unit", "max_length"})});
  }
}

}  // namespace modebench::model
