// The cells of one row, as names, numbers and letters.

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "adapters/dictionary/codec/coding.hpp"
#include "adapters/dictionary/mib/tables.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace modebench::adapters::mib {
namespace {

char capital(char letter) { return static_cast<char>(std::toupper(static_cast<unsigned char>(letter))); }

Value number_in(std::string_view text, char radix) {
  if (radix == 'D' || text.starts_with("0x") || text.starts_with("0X")) {
    if (const auto whole = parse_integer(text)) return Value::wide(*whole);
    const auto real = parse_real(text);
    return real && std::isfinite(*real) ? Value::real(*real) : Value{};
  }
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number, radix == 'H' ? 16 : 8);
  return error == std::errc{} && end == text.end() ? Value::wide(number) : Value{};
}

}  // namespace

Row::Row(const Table& table, std::size_t line, std::string_view text) : table_(&table), line_(line) {
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find('\t', begin), text.size());
    const std::string_view cell = trim(text.substr(begin, end - begin));
    // A spreadsheet or a database may have quoted it.
    const bool is_quoted = cell.size() >= 2 && cell.starts_with('"') && cell.ends_with('"');
    cells_.push_back(is_quoted ? trim(cell.substr(1, cell.size() - 2)) : cell);
    begin = end + 1;
  }
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
}

std::string_view Row::text(std::string_view column) const {
  const auto at = static_cast<std::size_t>(std::ranges::find(table_->columns, column) - table_->columns.begin());
  if (at == table_->columns.size()) throw std::logic_error(fmt::format("{} has no column {}", table_->name, column));
  return at < cells_.size() ? cells_[at] : std::string_view();
}

std::string_view Row::name(std::string_view column) const {
  if (!has(column)) refuse(column, "is empty");
  return text(column);
}

std::int64_t Row::integer(std::string_view column, std::int64_t low, std::int64_t high,
                          std::optional<std::int64_t> usual) const {
  if (usual && !has(column)) return *usual;
  const auto whole = dictionary::exact_integer(number_in(name(column), 'D'));
  if (!whole || *whole < low || *whole > high) refuse(column, fmt::format("is no integer from {} to {}", low, high));
  return static_cast<std::int64_t>(*whole);
}

Value Row::number(std::string_view column, char radix) const {
  const Value value = number_in(name(column), radix);
  if (value.known()) return value;
  if (radix == 'D') refuse(column, "is no number");
  refuse(column, radix == 'H' ? "is no hexadecimal number" : "is no octal number");
}

char Row::letter(std::string_view column, std::string_view allowed, char usual) const {
  if (usual != 0 && !has(column)) return usual;
  const std::string_view cell = name(column);
  if (cell.size() != 1 || allowed.find(capital(cell[0])) == std::string_view::npos)
    refuse(column, fmt::format("is none of the letters {}", allowed));
  return capital(cell[0]);
}

std::string Row::message(std::string_view text) const { return fmt::format("{}:{}: {}", table_->path, line_, text); }

std::string Row::message(std::string_view column, std::string_view problem) const {
  constexpr std::size_t most_shown = 60;
  std::string prefix = table_->name;
  std::ranges::transform(prefix, prefix.begin(), capital);
  const std::string shown = has(column) ? fmt::format(" '{}'", printable(text(column).substr(0, most_shown))) : "";
  return message(fmt::format("{}_{}{} {}", prefix, column, shown, problem));
}

void Row::refuse(std::string_view column, std::string_view problem) const { throw Refusal(message(column, problem)); }

}  // namespace modebench::adapters::mib
