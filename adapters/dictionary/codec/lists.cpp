#include "adapters/dictionary/codec/lists.hpp"

#include <algorithm>
#include <set>

#include "adapters/dictionary/codec/conversion.hpp"
#include "support/text.hpp"

namespace modebench::adapters::dictionary {
namespace {

constexpr std::string_view list_marks = ",[]\"";

bool take_mark(std::string_view& text, char mark) {
  text = trim(text);
  if (!text.starts_with(mark)) return false;
  text.remove_prefix(1);
  return true;
}

bool take_word(std::string_view& text, std::string& word) {
  if (!take_mark(text, '"')) {
    const std::size_t end = std::min(text.find_first_of(list_marks), text.size());
    word = trim(text.substr(0, end));
    text.remove_prefix(end);
    return !word.empty();
  }
  for (std::size_t end = text.find('"'); end != std::string_view::npos; end = text.find('"')) {
    word += text.substr(0, end);
    text.remove_prefix(end + 1);
    if (!text.starts_with('"')) return true;
    word += '"';
    text.remove_prefix(1);
  }
  return false;
}

/// One or more, with commas between.
bool take_items(std::string_view& text, ListItem& list, std::size_t depth);

bool take_item(std::string_view& text, ListItem& item, std::size_t depth) {
  if (depth == 0) return take_word(text, item.text);
  return take_mark(text, '[') && (take_mark(text, ']') || (take_items(text, item, depth) && take_mark(text, ']')));
}

bool take_items(std::string_view& text, ListItem& list, std::size_t depth) {
  do {
    if (!take_item(text, list.items.emplace_back(), depth - 1)) return false;
  } while (take_mark(text, ','));
  return true;
}

std::string item_text(const Variable& variable, Value value) {
  if (variable.is_octets) return std::string(1, static_cast<char>(value.as_integer()));
  const bool is_label = variable.shape.kind == ValueShape::Kind::enumeration;
  if (!is_label && value.kind() != Value::Kind::text) return describe(variable, value);
  std::string text(is_label ? variable.shape.labels[value.as_integer()] : value.as_text());
  if (variable.shape.kind == ValueShape::Kind::bytes) text = to_hex(text);
  if (!text.empty() && trim(text) == text && text.find_first_of(list_marks) == std::string::npos) return text;
  return '"' + join(split(text, '"'), "\"\"") + '"';
}

/// Follows a command's steps again, through its values instead of its bytes.
class ListPrinter {
 public:
  ListPrinter(const Program& program, std::span<const DecodedValue> values) : program_(&program), values_(values) {}

  void print(std::span<const Step> steps, bool in_repeat) {
    for (; !steps.empty(); steps = steps.subspan(1 + steps.front().body)) {
      if (steps.front().action == Step::Action::field) print_value();
      if (steps.front().action == Step::Action::repeat)
        print_repeat(program_->amounts[steps.front().index], steps.subspan(1, steps.front().body), in_repeat);
    }
  }

  std::map<std::uint32_t, std::string> take_lists() {
    for (const std::uint32_t variable : bad_) lists_.erase(variable);
    return std::move(lists_);
  }

 private:
  void print_value() {
    const DecodedValue& each = values_[next_++];
    const Variable& variable = program_->variables[each.field];
    if (variable.depth == 0) return;
    if (each.value.known() && is_valid(variable, each.raw, each.value)) {
      lists_[each.field] += item_text(variable, each.value);
    } else {
      bad_.insert(each.field);
    }
  }

  /// A counter comes just before its repeat.
  void print_repeat(const Amount& amount, std::span<const Step> body, bool in_repeat) {
    const auto count = static_cast<std::size_t>(amount.fixed() ? amount.intercept : values_[next_ - 1].raw.as_real());
    const auto mark = [&](std::string_view text) {
      for (const Step& step : body) {
        if (step.action == Step::Action::field)
          lists_[step.index] += program_->variables[step.index].is_octets ? "" : text;
      }
    };
    // Without its own brackets, a list that is empty or holds empty ones would be misread.
    const bool has_brackets =
        in_repeat || count == 0 || std::ranges::count(body, Step::Action::repeat, &Step::action) > 0;
    if (has_brackets) mark("[");
    for (std::size_t round = 0; round < count; ++round) {
      if (round > 0) mark(",");
      print(body, true);
    }
    if (has_brackets) mark("]");
  }

  const Program* program_;
  std::span<const DecodedValue> values_;
  std::size_t next_ = 0;
  std::map<std::uint32_t, std::string> lists_;
  std::set<std::uint32_t> bad_;
};

}  // namespace

std::optional<ListItem> parse_list(std::string_view text, std::size_t depth) {
  // So `[]` is no round at all, and `[[]]` is one in which an inner repeat has none.
  for (const bool has_brackets : {true, false}) {
    ListItem list;
    std::string_view rest = text;
    if ((has_brackets ? take_item(rest, list, depth) : take_items(rest, list, depth)) && trim(rest).empty())
      return list;
  }
  return std::nullopt;
}

std::map<std::uint32_t, std::string> print_lists(const Program& program, const CommandPlan& command,
                                                 std::span<const DecodedValue> values) {
  if (!command.has_groups) return {};
  ListPrinter printer(program, values);
  printer.print(command.steps, false);
  return printer.take_lists();
}

}  // namespace modebench::adapters::dictionary
