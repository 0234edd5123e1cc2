// The reports that a terminal's bench file declares.

#include <fmt/core.h>

#include <algorithm>

#include "server/model/load/terminal/parts.hpp"
#include "server/model/load/unit_parts.hpp"

namespace modebench::model {
namespace {

/// A field has the value of its own name unless it is given another. That of an array is an array or a list.
void compile_report_field(const TerminalDraft& draft, const yaml::Entry& entry, const Scope& scope, std::size_t first,
                          const Declaration& declared) {
  Loader& loader = *draft.loader;
  const yaml::Node* const given = entry.value->find("value");
  const yaml::Node& node = given != nullptr ? *given : *entry.key;
  const bool is_listed = declared.size > 0 && node.is_list();
  if (is_listed && node.items.size() != declared.size) {
    loader.read.error(node, fmt::format("expected an array or {} values, found {}", declared.size, node.items.size()));
    return;
  }
  const std::size_t before = loader.diagnostics.count();
  for (std::size_t index = 0; index < std::max(declared.size, 1U) && loader.diagnostics.count() == before; ++index) {
    std::optional<Source> source = loader.source(is_listed ? node.items[index] : &node);
    if (!source) return;
    if (declared.size > 0 && !is_listed) source->text += fmt::format("[{}]", index);
    draft.unit->telemetry[first + index].emulated = loader.compiler.compile(*source, scope, &declared.type);
  }
}

void load_report_fields(const TerminalDraft& draft, Terminal::Report& report, const yaml::Node* node,
                        const Scope& scope) {
  Loader& loader = *draft.loader;
  const auto& telemetry = draft.unit->telemetry;
  report.first_field = static_cast<std::uint32_t>(telemetry.size());
  Wide bits = 0;
  for (const yaml::Entry& entry : loader.read.named_entries(node)) {
    const Declaration declared =
        loader.declaration(*entry.value, {"type", "size", "unit", "max_length", "encoding", "value"});
    loader.later(Loader::Stage::expressions, [draft, entry, scope, first = telemetry.size(), declared] {
      compile_report_field(draft, entry, scope, first, declared);
    });
    add_telemetry(loader, *draft.device, *entry.key, report.name + "." + entry.key->text, declared, {});
    bits += std::max(declared.size, 1U) * longest_bits(declared.type, declared.encoding);
  }
  if (bits > 8 * Wide{Terminal::longest_data}) loader.read.error(*node, "the fields may not fit in one packet");
  report.fields = static_cast<std::uint32_t>(telemetry.size()) - report.first_field;
}

void check_distinct(const TerminalDraft& draft, const yaml::Node& key, const Terminal::Report& report) {
  const auto refuse = [&](const std::string& cause) { draft.loader->read.error(key, cause); };
  if (std::ranges::count(answer_names, report.name) > 0)
    refuse(fmt::format("'{}' is the name of a built-in report", report.name));
  for (const Terminal::Report& other : draft.terminal->reports) {
    if (other.name == report.name) {
      refuse(fmt::format("there are two reports named '{}'", report.name));
    } else if (other.process == report.process && other.service == report.service && other.subtype == report.subtype &&
               (other.id.starts_with(report.id) || report.id.starts_with(other.id))) {
      refuse(fmt::format("its packets could not be told from those of {}; give each its own 'id'", other.name));
    }
  }
}

/// `report` has its service, subtype and id. `listed` is null unless a standard service can disable it.
void add_report(const TerminalDraft& draft, const yaml::Node& key, const yaml::Fields& fields, Terminal::Report report,
                std::vector<std::uint32_t>* listed) {
  Loader& loader = *draft.loader;
  auto& reports = draft.terminal->reports;
  report.name = key.text;
  report.process = draft.process_of(fields);
  report.period = loader.cycles(fields["period"]).value_or(0);
  report.timer = loader.model.initial.add(Value::integer(0));
  if (listed != nullptr) {
    // Without its id it has been reported already.
    if (report.id.empty()) return;
    // Commands name them by their ids alone.
    const auto same = std::ranges::find(*listed, report.id, [&](std::uint32_t each) { return reports[each].id; });
    if (same != listed->end()) {
      loader.read.error(*fields["id"], "this id belongs to " + reports[*same].name);
      return;
    }
    if (listed->size() == Terminal::most_members) {
      loader.read.error(key, fmt::format("a terminal has at most {} of these", Terminal::most_members));
      return;
    }
  }
  const std::size_t before = loader.diagnostics.count();
  check_distinct(draft, key, report);
  if (loader.diagnostics.count() != before) return;
  if (listed != nullptr) {
    listed->push_back(static_cast<std::uint32_t>(reports.size()));
    report.enabled = loader.add_signal(*draft.emulation, "enabled." + report.name, Type::boolean(),
                                       Value::boolean(loader.read.boolean(fields["enabled"]).value_or(true)));
  }
  const Scope scope = draft.scope_of(fields);
  load_report_fields(draft, report, fields["fields"], scope);
  loader.later(Loader::Stage::expressions, [&loader, &reports, index = reports.size(), scope, when = fields["when"]] {
    reports[index].when = loader.condition(when, scope);
  });
  reports.push_back(std::move(report));
}

}  // namespace

void load_terminal_reports(const TerminalDraft& draft, const yaml::Fields& fields) {
  const yaml::Reader& read = draft.loader->read;
  Terminal& terminal = *draft.terminal;
  for (const auto& [key, value] : read.named_entries(fields["housekeeping"])) {
    const yaml::Fields each = read.fields(
        *value, "a housekeeping report", {"description", "id", "process", "of", "period", "when", "enabled", "fields"});
    (void)each.require("period");
    add_report(draft, *key, each,
               {.service = 3, .subtype = 25, .id = draft.id_of(each.require("id"), terminal.layout.structure_id)},
               &terminal.housekeeping);
  }
  for (const auto& [key, value] : read.named_entries(fields["events"])) {
    const yaml::Fields each = read.fields(
        *value, "a terminal's event", {"description", "id", "severity", "process", "of", "when", "enabled", "fields"});
    (void)each.require("when");
    const auto severity = read.one_of(each["severity"], "severity", {"information", "low", "medium", "high"});
    add_report(draft, *key, each,
               {.service = 5,
                .subtype = static_cast<std::uint8_t>(severity.value_or(0) + 1),
                .id = draft.id_of(each.require("id"), terminal.layout.event_id)},
               &terminal.events);
  }
  for (const auto& [key, value] : read.named_entries(fields["reports"])) {
    const yaml::Fields each =
        read.fields(*value, "a terminal's report",
                    {"description", "service", "subtype", "id", "process", "of", "period", "when", "fields"});
    const Terminal::Report report{.service = byte_of(*draft.loader, each.require("service")),
                                  .subtype = byte_of(*draft.loader, each.require("subtype")),
                                  .id = draft.id_of(each["id"], terminal.layout.structure_id)};
    if (terminal.answer_in(report.service, report.subtype, draft.is_pus_c()))
      read.error(*key, fmt::format("({},{}) is a built-in report", report.service, report.subtype));
    add_report(draft, *key, each, report, nullptr);
  }
}

}  // namespace modebench::model
