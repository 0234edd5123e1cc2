#include "tests/adapters/dictionary/mib_text.hpp"

#include <algorithm>

namespace modebench::test::mib {

Mib& Mib::add(const std::string& table, const Lines& rows) {
  for (const std::string& row : rows) tables[table] += row + "\n";
  return *this;
}

Mib& Mib::fixed(const Lines& places) { return add("pid", {"3|25|7|0|0|1|||-1|9"}).add("plf", places); }

Mib& Mib::variable(const Lines& elements) { return add("pid", {"3|25|7|0|0|1|||1|9"}).add("vpd", elements); }

Mib& Mib::octets(const Lines& names) {
  for (const std::string& name : names) add("pcf", {name + "||||3|4"});
  return *this;
}

Mib& Mib::command(const Lines& elements) {
  add("tcp", {"H"});
  add("pcdf", {"H||F|5|0||3", "H||A|11|5|APID|0", "H||F|2|16||3", "H||P|14|18|COUNT|0", "H||P|16|32|LENGTH|0",
               "H||F|4|48||2", "H||K|4|52|ACK|0", "H||T|8|56|TYPE|0", "H||S|8|64|SUBTYPE|0"});
  return add("ccf", {"GO||||N|H|8|1|7|||||||||||9"}).add("cdf", elements);
}

Loaded Mib::load() const {
  std::vector<TextFile> files;
  for (const auto& [name, text] : tables) {
    files.push_back({"mib/" + name + ".dat", text});
    std::ranges::replace(files.back().text, '|', '\t');
  }
  return Loaded(adapters::load_mib(files));
}

std::string report(const std::string& data) { return "0807c0000000100319" + data; }

std::string request(const std::string& data) { return "1807c0000000290801" + data; }

}  // namespace modebench::test::mib
