#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "support/text_file.hpp"
#include "support/value.hpp"

/// The tab-separated tables of the SCOS-2000 Database Import ICD. They point into the files, which must outlive them.
namespace modebench::adapters::mib {

/// "file:line: cause", for something that cannot be used. The rest of the MIB still can.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Table;

/// A column is named without its table's prefix. One that a row stops short of is empty, as in older issues of the ICD.
class Row {
 public:
  Row(const Table& table, std::size_t line, std::string_view text);

  [[nodiscard]] std::string_view text(std::string_view column) const;
  [[nodiscard]] bool has(std::string_view column) const { return !text(column).empty(); }
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  [[nodiscard]] const Table& table() const { return *table_; }

  /// These throw Refusal. Without a `usual` value, the column must not be empty.
  [[nodiscard]] std::string_view name(std::string_view column) const;
  [[nodiscard]] std::int64_t integer(std::string_view column, std::int64_t low, std::int64_t high,
                                     std::optional<std::int64_t> usual = std::nullopt) const;
  /// An integer or a finite real. In the radix 'H' or 'O', an integer of that base.
  [[nodiscard]] Value number(std::string_view column, char radix = 'D') const;
  [[nodiscard]] char letter(std::string_view column, std::string_view allowed, char usual = 0) const;

  /// "file:line: text".
  [[nodiscard]] std::string message(std::string_view text) const;
  /// "file:line: TABLE_COLUMN 'its text' problem".
  [[nodiscard]] std::string message(std::string_view column, std::string_view problem) const;
  [[noreturn]] void refuse(std::string_view column, std::string_view problem) const;

 private:
  const Table* table_;
  std::size_t line_;
  std::vector<std::string_view> cells_;
};

using Rows = std::vector<const Row*>;

struct Table {
  std::string name;
  std::vector<std::string> columns;
  std::string path;  ///< empty if there is no such file
  std::vector<Row> rows;
  std::map<std::string_view, Rows> by_key;

  /// Those with this key, in the order of the file. Zeros before a number do not count.
  [[nodiscard]] const Rows& all(std::string_view key) const;
  /// In the order of an integer column. Throws Refusal.
  [[nodiscard]] Rows sorted(std::string_view key, std::string_view column) const;
  /// The row with this key, or null. Throws Refusal if there are several that differ.
  [[nodiscard]] const Row* find(std::string_view key) const;
  /// The row that a column of another row names. Throws Refusal.
  [[nodiscard]] const Row& follow(const Row& from, std::string_view column) const;
};

class Tables {
 public:
  /// Throws Error.
  explicit Tables(std::span<const TextFile> files);
  Tables(const Tables&) = delete;
  Tables& operator=(const Tables&) = delete;
  ~Tables() = default;

  const Table& operator[](std::string_view name) const { return tables_.find(name)->second; }

  void warn(const std::string& text);
  /// Warns unless the column is empty or gives the number of rows.
  void check_count(const Row& row, std::string_view column, const Table& counted);
  std::vector<std::string> take_warnings();

 private:
  void warn_of_orphans(const Table& table, std::string_view column, std::string_view owner);

  std::map<std::string, Table, std::less<>> tables_;
  std::vector<std::string> warnings_;
  std::set<std::string> warned_;
};

/// Whether the file has the name of a table that is read, in either case.
bool is_table(const std::string& path);

}  // namespace modebench::adapters::mib
