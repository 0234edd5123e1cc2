#pragma once

#include "server/model/load/loader.hpp"
#include "server/model/terminal.hpp"

/// The sections of a terminal, in the order in which they are loaded.
namespace modebench::model {

/// A terminal while it is loaded. A copy refers to the same one.
struct TerminalDraft {
  Loader* loader;
  Component* device;
  Component* emulation;
  Unit* unit;
  Pus* pus;
  Terminal* terminal;
  std::vector<std::string> processes;

  /// The core unless the fields name another.
  [[nodiscard]] std::uint32_t process_of(const yaml::Fields& fields) const;
  /// What runs aboard, from within the component that `of` names, if any.
  [[nodiscard]] Scope scope_of(const yaml::Fields& fields) const;
  /// A number as it lies in a field of that many bytes; empty if it is absent or wrong.
  [[nodiscard]] std::string id_of(const yaml::Node* node, std::size_t bytes) const;
  [[nodiscard]] bool is_pus_c() const { return pus->tailoring.issue == PusTailoring::Issue::c; }
};

void load_terminal_memories(const TerminalDraft& draft, const yaml::Node* node);
/// Housekeeping, events and other reports.
void load_terminal_reports(const TerminalDraft& draft, const yaml::Fields& fields);
/// The built-in commands, and the signals of their answers.
void add_standard_services(const TerminalDraft& draft, const yaml::Node& key);
void load_terminal_commands(const TerminalDraft& draft, const yaml::Node* node);
void load_terminal_pools(const TerminalDraft& draft, const yaml::Node& key, const yaml::Node* node);

}  // namespace modebench::model
