#include "server/verify/decompose/mentions.hpp"

#include <algorithm>
#include <ranges>
#include <set>

#include "server/model/language/syntax.hpp"

namespace modebench::verify {
namespace {

using model::Syntax;

void gather_mentions(const std::string& text, const Syntax& syntax, std::vector<std::string> loops,
                     std::set<Mention>& found) {
  const bool is_operation = syntax.kind == Syntax::Kind::call && syntax.text.find('.') != std::string::npos;
  const bool is_free = syntax.kind == Syntax::Kind::name && std::ranges::count(loops, syntax.text) == 0;
  // Its span includes any brackets around it.
  if (is_operation || is_free) found.insert({text.find(syntax.text, syntax.begin), syntax.text});
  if (syntax.kind == Syntax::Kind::generator) {
    gather_mentions(text, syntax.operands[1], loops, found);
    loops.push_back(syntax.text);
  }
  for (std::size_t index = 0; index < syntax.operands.size(); ++index) {
    if (syntax.kind != Syntax::Kind::generator || index != 1)
      gather_mentions(text, syntax.operands[index], loops, found);
  }
}

void gather_conjuncts(const std::string& text, const Syntax& syntax, std::vector<Mention>& found) {
  if (!syntax.is_operation("and")) {
    found.push_back({syntax.begin, text.substr(syntax.begin, syntax.end - syntax.begin)});
    return;
  }
  for (const Syntax& operand : syntax.operands) gather_conjuncts(text, operand, found);
}

}  // namespace

std::vector<Mention> mentions(const std::string& text) {
  std::set<Mention> found;
  try {
    gather_mentions(text, model::parse_expression(text), {}, found);
  } catch (const model::SyntaxError&) {
    return {};
  }
  return {found.begin(), found.end()};
}

std::string renamed(std::string text, const std::function<std::string(const std::string&)>& rename) {
  const std::vector<Mention> found = mentions(text);
  for (const auto& [offset, name] : std::views::reverse(found)) text.replace(offset, name.size(), rename(name));
  return text;
}

std::vector<Mention> conjuncts_of(const std::string& text) {
  std::vector<Mention> found;
  gather_conjuncts(text, model::parse_expression(text), found);
  return found;
}

}  // namespace modebench::verify
