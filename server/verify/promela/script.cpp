#include "server/verify/promela/script.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace modebench::verify::promela {

void Script::add(const std::string& statement, const std::string& remark) {
  lines_.push_back(statement + ";" + (remark.empty() ? "" : " " + comment(remark)));
}

void Script::add(const Script& script) { add_indented(script, "", ""); }

void Script::remark(const std::string& text) { lines_.push_back(comment(text)); }

void Script::forbid(const Phrase& when, const std::string& error, const model::Location& where) {
  if (when.is_false()) return;
  add(fmt::format("assert({})", negation(when).text),
      fmt::format("{}, {}:{}", error, std::filesystem::path(where.file).filename().string(), where.line));
}

void Script::forbid_hazards(const Form& form, const model::Location& where) {
  for (const Form::Hazard& hazard : form.hazards) forbid(hazard.when, model::Trap{hazard.kind}.name(), where);
}

Script Script::step(const Phrase& guard, const std::string& remark) const {
  Script wrapped;
  if (empty() && remark.empty() && guard.is_true()) return wrapped;
  wrapped.lines_.push_back("d_step {" + (remark.empty() ? "" : " " + comment(remark)));
  if (empty() || !guard.is_true()) wrapped.lines_.push_back("  " + guard.text + (empty() ? "" : " ->"));
  // SPIN takes 2,047 statements in one d_step, so a long one is cut between two statements.
  constexpr std::size_t enough = 400;
  constexpr std::size_t most = 1000;
  std::size_t count = 0;
  for (const std::string& line : lines_) {
    const bool begins = line != "fi;" && line.find_first_of(" :/") != 0;
    if (++count > enough && begins) {
      wrapped.lines_.insert(wrapped.lines_.end(), {"};", "d_step {"});
      count = 0;
    }
    if (count > most) throw Untranslatable("it takes more statements than SPIN allows in one step");
    wrapped.lines_.push_back("  " + line);
  }
  wrapped.lines_.emplace_back("};");
  return wrapped;
}

void Script::choose(const std::vector<Script>& options, const Script* otherwise) {
  if (options.empty()) {
    if (otherwise != nullptr) add(*otherwise);
    return;
  }
  lines_.emplace_back("if");
  for (const Script& option : options) add_indented(option, ":: ", "   ");
  if (otherwise != nullptr) {
    lines_.emplace_back(otherwise->empty() ? ":: else" : ":: else ->");
    add_indented(*otherwise, "   ", "   ");
  }
  add("fi");
}

void Script::add_if(const Phrase& condition, const Script& then) {
  if (condition.is_true()) add(then);
  if (condition.constant || then.empty()) return;
  Script option;
  option.lines_.push_back(condition.text + " ->");
  option.add(then);
  const Script nothing;
  choose({option}, &nothing);
}

std::string Script::text(const std::string& indent) const {
  std::string text;
  for (const std::string& line : lines_) text += indent + line + "\n";
  return text;
}

void Script::add_indented(const Script& script, const char* first, const char* rest) {
  for (const std::string& line : script.lines_) lines_.push_back((&line == script.lines_.data() ? first : rest) + line);
}

}  // namespace modebench::verify::promela
