// The telecommands that a terminal's bench file declares, and what each does aboard.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/terminal/parts.hpp"
#include "server/model/load/unit_parts.hpp"
#include "support/numbers.hpp"

namespace modebench::model {
namespace {

/// The standard has a name of fixed length, and most missions a number.
std::string function_id(const TerminalDraft& draft, const yaml::Fields& fields) {
  const std::size_t bytes = draft.terminal->layout.function_id;
  const yaml::Node* const name = fields["function_name"];
  if (name == nullptr) return draft.id_of(fields["function"], bytes);
  if (fields["function"] != nullptr) draft.loader->read.error(*name, "give 'function' or 'function_name', not both");
  std::string id = draft.loader->read.text(name).value_or("");
  if (id.size() > bytes)
    draft.loader->read.error(*name, fmt::format("it is longer than the layout's 'function_id_bytes', {}", bytes));
  id.resize(bytes);
  return id;
}

void check_distinct(const TerminalDraft& draft, const yaml::Node& key, const UnitCommand& command,
                    std::uint32_t process) {
  for (std::size_t index = 0; index < draft.unit->commands.size(); ++index) {
    const UnitCommand& other = draft.unit->commands[index];
    const Terminal::Command& aboard = draft.terminal->commands[index];
    if (other.service != command.service || other.subtype != command.subtype) continue;
    if (aboard.service != Terminal::Service::own) {
      draft.loader->read.error(
          key, fmt::format("({},{}) is the built-in command {}", other.service, other.subtype, other.name));
    } else if (aboard.process == process &&
               (other.data.empty() || command.data.empty() || other.data == command.data)) {
      draft.loader->read.error(
          key, fmt::format("its packets could not be told from those of {}; give each its own 'function'", other.name));
    }
  }
}

/// Without a `mode`, that is the command's argument.
void load_mode_request(const TerminalDraft& draft, const yaml::Fields& fields, const Scope& scope, UnitCommand& command,
                       Terminal::Command& aboard) {
  Loader& loader = *draft.loader;
  const yaml::Node& node = *fields["manager"];
  if (fields["runs"] != nullptr) loader.read.error(node, "a command has 'runs' or 'manager', not both");
  const Component* const target = loader.component(&node, scope);
  if (target == nullptr) return;
  const auto* const manager = target->as<Manager>();
  if (manager == nullptr) {
    loader.read.error(node, node.text + " is no manager");
    return;
  }
  aboard.target = target->id;
  loader.later(Loader::Stage::modes, [&loader, target, &node] {
    if (target->parent == no_id) return;
    loader.read.error(
        node, fmt::format("{} takes its modes from {}", node.text, loader.model.components[target->parent].name));
  });
  if (fields["mode"] != nullptr) {
    aboard.mode = static_cast<ModeId>(loader.read.one_of(fields["mode"], "mode", names_of(manager->modes)).value_or(0));
  } else if (fields["arguments"] == nullptr) {
    command.arguments = {{"mode", manager->mode_type, {Encoding::Kind::unsigned_integer, 8}}};
  } else if (command.arguments.empty() || !command.arguments.front().type.matches(manager->mode_type)) {
    loader.read.error(*fields["arguments"], fmt::format("without a 'mode', the first argument is the mode, which is {}",
                                                        manager->mode_type.name()));
  }
}

/// Each argument of the machine's command is the telecommand's of that name, unless it is given.
void compile_run(const TerminalDraft& draft, const yaml::Node& node, const Scope& scope, const UnitCommand& command,
                 Terminal::Command& aboard) {
  Loader& loader = *draft.loader;
  const bool gives_arguments = node.is_map() && node.entries.size() == 1;
  const yaml::Node& key = gives_arguments ? *node.entries.front().key : node;
  const yaml::Node* const given = gives_arguments ? node.entries.front().value : nullptr;
  Targets offered;
  for (const Component& component : loader.model.components) {
    const auto* const machine = component.as<Machine>();
    if (machine == nullptr || component.aboard != draft.device->id || &component == draft.emulation) continue;
    for (std::uint32_t index = 0; index < machine->commands.size(); ++index)
      offered.emplace(component.name + "." + machine->commands[index].name, Target{component.id, index});
  }
  const auto name = loader.read.text(&key);
  const auto target = name ? loader.target(key, *name, scope, offered, "command") : std::nullopt;
  if (!target) return;
  aboard.target = target->component;
  aboard.runs = target->index;
  const auto& parameters = loader.model.components[aboard.target].get<Machine>().commands[aboard.runs].parameters;
  for (const yaml::Entry& entry : loader.read.entries(given))
    (void)loader.read.one_of(entry.key, "argument", names_of(parameters));
  for (const Parameter& parameter : parameters) {
    if (const yaml::Node* const value = given == nullptr ? nullptr : given->find(parameter.name)) {
      aboard.arguments.push_back(loader.expression(value, scope, &parameter.type));
    } else if (std::ranges::count(command.arguments, parameter.name, &Parameter::name) > 0) {
      const Source source{parameter.name, [&key](std::size_t) { return key.where(); }, key.instance};
      aboard.arguments.push_back(loader.compiler.compile(source, scope, &parameter.type));
    } else {
      loader.read.error(
          key, fmt::format("{} needs '{}': an argument of that name, or a value here", key.text, parameter.name));
    }
  }
}

void compile_course(const TerminalDraft& draft, const yaml::Fields& fields, const Scope& outer, std::size_t index) {
  Loader& loader = *draft.loader;
  const UnitCommand& command = draft.unit->commands[index];
  Terminal::Command& aboard = draft.terminal->commands[index];
  const Scope scope = with_parameters(loader, outer, command.arguments);
  if (fields["runs"] != nullptr) compile_run(draft, *fields["runs"], scope, command, aboard);
  aboard.accept = loader.condition(fields["accept"], scope);
  aboard.done = loader.condition(fields["done"], scope);
  aboard.progress = loader.expression(fields["progress"], scope, nullptr);
  if (fields["progress"] != nullptr && aboard.progress.type.is_text())
    loader.read.error(*fields["progress"], "expected a number, a bool or an enumeration, whose changes are the steps");
  std::vector<std::string> names;
  std::vector<std::uint64_t> codes;
  for (const auto& [code, name] : draft.pus->failure_names) {
    names.push_back(name);
    codes.push_back(code);
  }
  for (const auto& [key, value] : loader.read.entries(fields["fails"])) {
    const auto found = loader.read.one_of(key, "name among the 'failure_codes' of 'pus':", names);
    aboard.failures.push_back({found ? codes[*found] : 0, loader.condition(value, scope)});
  }
}

void load_own_command(const TerminalDraft& draft, const yaml::Node& key, const yaml::Node& node) {
  Loader& loader = *draft.loader;
  const yaml::Fields fields = loader.read.fields(
      node, "a terminal's command",
      {"description", "process", "service", "subtype",   "function",  "function_name", "arguments", "of",
       "runs",        "manager", "mode",    "accept",    "immediate", "progress",      "done",      "fails",
       "deadline",    "answer",  "safing",  "hazardous", "when",      "confirm",       "timeouts",  "acknowledge"});
  const std::size_t before = loader.diagnostics.count();
  UnitCommand command{.name = key.text,
                      .arguments = loader.parameters(fields["arguments"], {"type", "unit", "max_length", "encoding"}),
                      .safing = loader.read.boolean(fields["safing"]).value_or(false),
                      .service = byte_of(*draft.loader, fields.require("service")),
                      .subtype = byte_of(*draft.loader, fields.require("subtype")),
                      .data = function_id(draft, fields)};
  constexpr std::uint8_t first_private = 128;
  Terminal::Command aboard{.process = draft.process_of(fields),
                           .is_private = command.service >= first_private || command.subtype >= first_private,
                           .is_immediate = loader.read.boolean(fields["immediate"]).value_or(false),
                           .deadline = loader.cycles(fields["deadline"]).value_or(0)};
  if (loader.diagnostics.count() == before) check_distinct(draft, key, command, aboard.process);
  Wide bits = 0;
  for (const Parameter& each : command.arguments) bits += longest_bits(each.type, each.encoding);
  if (bits > 8 * Wide{Terminal::longest_data}) loader.read.error(key, "the arguments may not fit in one packet");

  const Scope scope = draft.scope_of(fields);
  if (fields["manager"] != nullptr) {
    load_mode_request(draft, fields, scope, command, aboard);
  } else if (fields["mode"] != nullptr) {
    loader.read.error(*fields["mode"], "'mode' needs 'manager'");
  }
  for (const char* lasting : {"progress", "deadline"}) {
    if (fields[lasting] != nullptr && fields["done"] == nullptr && fields["manager"] == nullptr)
      loader.read.error(*fields[lasting], fmt::format("'{}' needs 'done', or the command ends as it starts", lasting));
  }
  for (const yaml::Node* item : yaml::Reader::items(fields["answer"])) {
    if (const auto report = loader.read.one_of(item, "report", names_of(draft.terminal->reports)))
      aboard.answers.push_back(static_cast<std::uint32_t>(*report));
  }
  loader.later(Loader::Stage::expressions, [draft, fields, scope, index = draft.unit->commands.size()] {
    compile_course(draft, fields, scope, index);
  });
  draft.unit->commands.push_back(std::move(command));
  draft.terminal->commands.push_back(std::move(aboard));
}

}  // namespace

void load_terminal_commands(const TerminalDraft& draft, const yaml::Node* node) {
  const std::vector<std::string> built_in = names_of(draft.unit->commands);
  for (const yaml::Entry& entry : draft.loader->read.named_entries(node)) {
    if (std::ranges::count(built_in, entry.key->text) > 0) {
      annotate_command(*draft.loader, *draft.unit, entry);
    } else {
      load_own_command(draft, *entry.key, *entry.value);
    }
  }
}

}  // namespace modebench::model
