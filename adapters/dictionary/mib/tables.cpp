#include "adapters/dictionary/mib/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace modebench::adapters::mib {
namespace {

struct Schema {
  std::string_view name;
  std::string_view key;
  std::string_view owner;  ///< the table in which that key must be too
  std::string_view columns;
};

/// As in version 7 of the ICD. Earlier ones have fewer columns at the end, and later ones and missions add more.
constexpr std::array<Schema, 29> schemas{{
    {"pcf", "NAME", "",
     "NAME DESCR PID UNIT PTC PFC WIDTH VALID RELATED CATEG NATUR CURTX INTER USCON DECIM PARVAL SUBSYS VALPAR SPTYPE "
     "CORR OBTID DARC ENDIAN"},
    {"cur", "PNAME", "pcf", "PNAME POS RLCHK VALPAR SELECT"},
    {"caf", "NUMBR", "", "NUMBR DESCR ENGFMT RAWFMT RADIX UNIT NCURVE INTER"},
    {"cap", "NUMBR", "caf", "NUMBR XVALS YVALS"},
    {"mcf", "IDENT", "", "IDENT DESCR POL1 POL2 POL3 POL4 POL5"},
    {"lgf", "IDENT", "", "IDENT DESCR POL1 POL2 POL3 POL4 POL5"},
    {"txf", "NUMBR", "", "NUMBR DESCR RAWFMT NALIAS"},
    {"txp", "NUMBR", "txf", "NUMBR FROM TO ALTXT"},
    {"ocf", "NAME", "pcf", "NAME NBCHCK NBOOL INTER CODIN"},
    {"ocp", "NAME", "ocf", "NAME POS TYPE LVALU HVALU RLCHK VALPAR"},
    {"pid", "SPID", "", "TYPE STYPE APID PI1_VAL PI2_VAL SPID DESCR UNIT TPSD DFHSIZE TIME INTER VALID CHECK"},
    {"pic", "TYPE", "", "TYPE STYPE PI1_OFF PI1_WID PI2_OFF PI2_WID APID"},
    {"tpcf", "SPID", "pid", "SPID NAME SIZE"},
    {"plf", "SPID", "pid", "NAME SPID OFFBY OFFBI NBOCC LGOCC"},
    {"vpd", "TPSD", "", "TPSD POS NAME GRPSIZE FIXREP CHOICE PIDREF DISDESC WIDTH JUSTIFY NEWLINE DCHAR FORM OFFSET"},
    {"tcp", "ID", "", "ID DESC"},
    {"pcpc", "PNAME", "", "PNAME DESC CODE"},
    {"pcdf", "TCNAME", "", "TCNAME DESC TYPE LEN BIT PNAME VALUE RADIX"},
    {"ccf", "CNAME", "",
     "CNAME DESCR DESCR2 CTYPE CRITICAL PKTID TYPE STYPE APID NPARS PLAN EXEC ILSCOPE ILSTAGE SUBSYS HIPRI MAPID "
     "DEFSET RAPID ACK"},
    {"cdf", "CNAME", "ccf", "CNAME ELTYPE DESCR ELLEN BIT GRPSIZE PNAME INTER VALUE TMID"},
    {"cpc", "PNAME", "",
     "PNAME DESCR PTC PFC DISPFMT RADIX UNIT CATEG PRFREF CCAREF PAFREF INTER DEFVAL CORR OBTID DESCR2 ENDIAN"},
    {"cca", "NUMBR", "", "NUMBR DESCR ENGFMT RAWFMT RADIX UNIT NCURVE"},
    {"ccs", "NUMBR", "cca", "NUMBR XVALS YVALS"},
    {"paf", "NUMBR", "", "NUMBR DESCR RAWFMT NALIAS"},
    {"pas", "NUMBR", "paf", "NUMBR ALTXT ALVAL"},
    {"prf", "NUMBR", "", "NUMBR DESCR INTER DSPFMT RADIX NRANGE"},
    {"prv", "NUMBR", "prf", "NUMBR MINVAL MAXVAL"},
    {"ptv", "CNAME", "ccf", "CNAME PARNAM"},
    {"cve", "CVSID", "", "CVSID PARNAM"},
}};

const Schema* schema_of(const std::string& path) {
  const std::string name = lower_case(std::filesystem::path(path).filename().string());
  const auto* const found =
      std::ranges::find_if(schemas, [&](const Schema& each) { return name == std::string(each.name) + ".dat"; });
  return found == schemas.end() ? nullptr : found;
}

std::string_view plain_key(std::string_view key) {
  if (key.empty() || key.find_first_not_of("0123456789") != std::string_view::npos) return key;
  return key.substr(std::min(key.find_first_not_of('0'), key.size() - 1));
}

void read_rows(Table& table, std::string_view text, std::string_view key) {
  std::size_t line = 0;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find('\n', begin), text.size());
    Row row(table, ++line, text.substr(begin, end - begin));
    begin = end + 1;
    if (row.cells().empty() || row.cells().front().starts_with('#') || row.cells().front() == "\x1A") continue;
    if (table.rows.empty() &&
        lower_case(row.cells().front()).starts_with(table.name + "_" + lower_case(table.columns.front())) &&
        row.cells().size() > 1 && lower_case(row.cells()[1]).starts_with(table.name + "_"))
      continue;
    // Only a header needs no more than its name.
    if (row.cells().size() == 1 && table.name != "tcp" && table.name != "tpcf" &&
        row.cells().front().find_first_of(" ,;|") != std::string_view::npos)
      throw Error(Failure::invalid, "BAD_FILE",
                  row.message("the columns of a MIB's table are separated by tabs, and this line has none"));
    table.rows.push_back(std::move(row));
  }
  for (const Row& row : table.rows) table.by_key[plain_key(row.text(key))].push_back(&row);
}

}  // namespace

bool is_table(const std::string& path) { return schema_of(path) != nullptr; }

const Rows& Table::all(std::string_view key) const {
  static const Rows no_rows;
  const auto found = by_key.find(plain_key(key));
  return found == by_key.end() ? no_rows : found->second;
}

Rows Table::sorted(std::string_view key, std::string_view column) const {
  std::multimap<std::int64_t, const Row*> ordered;
  for (const Row* row : all(key)) ordered.emplace(row->integer(column, 0, INT32_MAX), row);
  Rows result;
  for (const auto& [position, row] : ordered) result.push_back(row);
  return result;
}

const Row* Table::find(std::string_view key) const {
  const Rows& found = all(key);
  for (const Row* row : found) {
    if (row->cells() != found.front()->cells())
      row->refuse(columns.front(), "is defined twice, and not in the same way");
  }
  return found.empty() ? nullptr : found.front();
}

const Row& Table::follow(const Row& from, std::string_view column) const {
  if (const Row* const row = find(from.name(column))) return *row;
  from.refuse(column, fmt::format("is not in {}.dat{}", name, path.empty() ? ", which is missing" : ""));
}

Tables::Tables(std::span<const TextFile> files) {
  for (const Schema& schema : schemas)
    tables_[std::string(schema.name)] = {.name = std::string(schema.name), .columns = split(schema.columns, ' ')};
  for (const TextFile& file : files) {
    const Schema* const schema = schema_of(file.path);
    if (schema == nullptr) continue;
    Table& table = tables_.find(schema->name)->second;
    if (!table.path.empty())
      throw Error(Failure::invalid, "BAD_FILE", fmt::format("{}: {} is the same table", file.path, table.path));
    table.path = file.path;
    read_rows(table, file.text, schema->key);
  }
  for (const Schema& schema : schemas) warn_of_orphans((*this)[schema.name], schema.key, schema.owner);
}

/// Nothing will ever ask for these rows, so a slip in one would go unseen.
void Tables::warn_of_orphans(const Table& table, std::string_view column, std::string_view owner) {
  for (const auto& [key, rows] : table.by_key) {
    if (key.empty()) {
      warn(rows.front()->message(column, "is empty, so the row has no effect"));
    } else if (!owner.empty() && (*this)[owner].all(key).empty()) {
      warn(rows.front()->message(column, fmt::format("is not in {}.dat, so its rows have no effect", owner)));
    }
  }
}

void Tables::warn(const std::string& text) {
  if (warned_.insert(text).second && warnings_.size() < limits::diagnostics) warnings_.push_back(text);
}

void Tables::check_count(const Row& row, std::string_view column, const Table& counted) {
  const std::size_t count = counted.all(row.cells().front()).size();
  if (row.has(column) && plain_key(row.text(column)) != std::to_string(count))
    warn(row.message(column, fmt::format("is not the number of its rows in {}.dat, which is {}", counted.name, count)));
}

std::vector<std::string> Tables::take_warnings() {
  if (warned_.size() > warnings_.size())
    warnings_.push_back(fmt::format("there are {} more warnings", warned_.size() - warnings_.size()));
  return std::move(warnings_);
}

}  // namespace modebench::adapters::mib
