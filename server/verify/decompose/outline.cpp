#include "server/verify/decompose/outline.hpp"

#include <algorithm>
#include <cctype>

#include "support/text.hpp"

namespace modebench::verify {
namespace {

using model::yaml::Node;

constexpr std::size_t line_width = 120;

std::size_t line_start(std::string_view text, std::size_t offset) {
  return offset == 0 ? 0 : text.rfind('\n', offset - 1) + 1;
}

std::string trailing_comment(std::string_view line) {
  char quote = 0;
  for (std::size_t at = 1; at < line.size(); ++at) {
    const char letter = line[at];
    if (quote == 0 && letter == '#' && line[at - 1] == ' ') return std::string(trim(line.substr(at)));
    if (letter == quote) {
      quote = 0;
    } else if (quote == 0 && (letter == '"' || letter == '\'')) {
      quote = letter;
    }
  }
  return "";
}

/// Takes the comments around the line that `first` begins.
void read_comments(const Node& first, Outline& outline) {
  const std::string_view text = first.document->file().text;
  std::size_t start = line_start(text, first.offset);
  if (text.find_first_not_of(" -", start) < first.offset) return;
  const std::size_t indent = first.offset - start;
  outline.beside = trailing_comment(text.substr(start, text.find('\n', start) - start));
  while (start > 0) {
    const std::size_t before = line_start(text, start - 1);
    const std::string_view line = text.substr(before, start - 1 - before);
    // A line that is further in may be the end of a block of text.
    if (!trim(line).empty() && (!trim(line).starts_with('#') || line.find('#') > indent)) break;
    outline.above.emplace(outline.above.begin(), trim(line));
    start = before;
  }
}

std::string spelt(const std::string& text, bool in_flow) {
  const auto is_control = [](unsigned char letter) { return letter < ' '; };
  const bool starts_well =
      !text.empty() && (std::isalnum(static_cast<unsigned char>(text[0])) != 0 || text.find_first_of("_(./") == 0 ||
                        (text[0] == '-' && text.size() > 1 && text[1] != ' ' && text[1] != '-'));
  const bool is_plain = starts_well && text.back() != ' ' && lower_case(text) != "null" &&
                        text.find_first_of(in_flow ? ":#,[]{}?" : ":#") == std::string::npos &&
                        std::ranges::none_of(text, is_control);
  return is_plain ? text : json_string(text);
}

std::string one_line(const Outline& outline, bool in_flow) {
  if (outline.kind == Outline::Kind::scalar) return spelt(outline.text, in_flow);
  if (outline.kind == Outline::Kind::empty) return in_flow ? "~" : "";
  const bool is_map = outline.kind == Outline::Kind::map;
  std::vector<std::string> parts;
  parts.reserve(outline.children.size());
  for (const Outline& child : outline.children)
    parts.push_back((is_map ? spelt(child.key, true) + ": " : "") + one_line(child, true));
  return is_map ? "{" + join(parts) + "}" : "[" + join(parts) + "]";
}

/// Text that ends in one line break, as that of `>` and `|` does.
bool is_block_text(const Outline& outline) {
  const std::string& text = outline.text;
  const auto is_odd = [](unsigned char letter) { return letter < ' ' && letter != '\n'; };
  return text.ends_with('\n') && !text.ends_with("\n\n") && text.find_first_of(" \n") != 0 &&
         std::ranges::none_of(text, is_odd);
}

void write_children(const Outline& parent, const std::string& indent, std::string& text) {
  for (const Outline& child : parent.children) {
    for (const std::string& line : child.above) {
      if (!line.empty() || !(text.empty() || text.ends_with(":\n") || text.ends_with("\n\n")))
        text.append(line.empty() ? "" : indent).append(line).append("\n");
    }
    const std::string head = indent + (parent.kind == Outline::Kind::map ? spelt(child.key, false) + ":" : "-");
    const std::string end = child.beside.empty() ? "\n" : "  " + child.beside + "\n";
    const std::string value = one_line(child, false);
    if (is_block_text(child)) {
      text.append(head).append(" |").append(end);
      for (std::size_t at = 0, next = 0; at < child.text.size(); at = next) {
        next = child.text.find('\n', at) + 1;
        text += indent + "  " + child.text.substr(at, next - at);
      }
    } else if (child.children.empty() || (child.is_flow && head.size() + value.size() < line_width)) {
      text += words({head, value}) + end;
    } else {
      text += head + end;
      write_children(child, indent + "  ", text);
    }
  }
}

}  // namespace

Outline Outline::of(const Node& node) {
  const std::string_view text = node.document->file().text;
  Outline outline{.kind = node.kind, .text = node.text, .source = &node};
  const std::size_t start =
      text.substr(node.offset).starts_with('&') ? text.find_first_of(" \n", node.offset) : node.offset;
  const std::size_t first = text.find_first_not_of(" \n", start);
  outline.is_flow = first < text.size() && (text[first] == '{' || text[first] == '[');
  for (const Node* item : node.items) {
    outline.children.push_back(of(*item));
    if (!outline.is_flow && item->entries.empty()) read_comments(*item, outline.children.back());
  }
  for (const auto& [key, value] : node.entries) {
    Outline& child = outline.children.emplace_back(of(*value));
    child.key = key->text;
    child.source_key = key;
    read_comments(*key, child);
  }
  return outline;
}

const Outline* Outline::find(std::string_view wanted) const {
  const auto found = std::ranges::find(children, wanted, &Outline::key);
  return found == children.end() ? nullptr : &*found;
}

Outline& Outline::operator[](std::string_view wanted) {
  const auto found = std::ranges::find(children, wanted, &Outline::key);
  return found != children.end() ? *found : children.emplace_back(Outline{std::string(wanted)});
}

Outline Outline::take(std::string_view wanted) {
  const auto found = std::ranges::find(children, wanted, &Outline::key);
  if (found == children.end()) return {std::string(wanted)};
  Outline taken = std::move(*found);
  children.erase(found);
  return taken;
}

void Outline::add(Outline child) {
  if (child.kind == Kind::scalar || !child.children.empty()) children.push_back(std::move(child));
}

std::string Outline::write() const {
  std::string written;
  write_children(*this, "", written);
  return written;
}

}  // namespace modebench::verify
