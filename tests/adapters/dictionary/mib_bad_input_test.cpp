#include "support/random.hpp"
#include "support/text.hpp"
#include "tests/adapters/dictionary/mib_text.hpp"

namespace modebench::test::mib {
namespace {

/// A row or two of every table that has an effect.
Mib every_table() {
  return Mib()
      .octets({"N", "ID", "WHICH"})
      .add("pcf", {"V||1||3|4||N||N|R|C", "S||2||2|8||||S|R|T", "G||||3|4", "D||||11|0|||ID"})
      .variable({"1|1|N|2", "1|2|ID||||Y", "1|3|D", "1|4|WHICH|||Y", "2|1|S"})
      .add("pid", {"5|1|7|1|0|2|||-1|9"})
      .add("pic", {"5|1|9|8|-1|0"})
      .add("tpcf", {"2|EVENT|14"})
      .add("plf", {"V|2|10|0|2|8", "S|2|12|0", "G|2|13|0"})
      .add("caf", {"C||R|U|D||2|P"})
      .add("cap", {"C|0|0", "C|10|5"})
      .add("cur", {"G|1|S|1|P", "G|2|S|2|L"})
      .add("mcf", {"P||1|2"})
      .add("lgf", {"L||1|2"})
      .add("txf", {"T||U|2"})
      .add("txp", {"T|0|0|OFF", "T|1|3|ON"})
      .add("ocf", {"V|1|2|C|R"})
      .add("ocp", {"V|1|S|0|4|S|1", "V|2|D|0|1"})
      .add("cpc", {"K||3|4", "X||3|4||||C|R|C||E|2", "Y||2|8||||T|||P", "I||3|4||||P", "W||11|0"})
      .add("cca", {"C||R|U|D||2"})
      .add("ccs", {"C|0|0", "C|5|10"})
      .add("paf", {"P||U|1"})
      .add("pas", {"P|ON|1"})
      .add("prf", {"R||E|R||1"})
      .add("prv", {"R|0|4"})
      .command({"GO|E||8|0||X|D", "GO|F||8|8||Y|E|ON", "GO|E||8|16|2|K|R|1", "GO|E||8|24||I|R|V", "GO|E|||32||W|R|1"});
}

Mib with_slip(const std::string& table, const std::string& from, const std::string& to) {
  Mib mib = every_table();
  mib.tables.at(table) = replaced(mib.tables.at(table), from, to);
  return mib;
}

TEST(BadMib, ASlipIsNamedWithItsFileLineAndColumn) {
  EXPECT_EQ(every_table().load().warnings(), "");
  const std::vector<std::array<std::string, 4>> cases{
      {"pid", "5|1|7", "5|1|2048", "pid.dat:2: PID_APID '2048' is no integer from 0 to 2047; the packet is left out"},
      {"pid", "7|1|0", "7|256|0", "pid.dat:2: PID_PI1_VAL '256' does not fit the 8 bits"},
      {"plf", "S|2", "Z|2", "plf.dat:2: PLF_NAME 'Z' is not in pcf.dat; Z is left out there"},
      {"plf", "S|2", "S|9", "plf.dat:2: PLF_SPID '9' is not in pid.dat"},
      {"plf", "0|2|8", "0|2|4", "plf.dat:1: PLF_LGOCC '4' is no integer from 8"},
      {"pcf", "G||||3|4", "G||||3|17", "pcf.dat:6: the type PTC 3, PFC 17 cannot be read"},
      {"pcf", "G||||3|4", "G||||3|4|||||D", "pcf.dat:6: PCF_NAME 'G' is synthetic"},
      {"pcf", "G||||3|4", "G||||3|4\nG||||3|5", "pcf.dat:7: PCF_NAME 'G' is defined twice"},
      {"cap", "10|5", "10|5,5", "cap.dat:2: CAP_YVALS '5,5' is no number; V has only its raw value"},
      {"txp", "T|1|3", "T|4|3", "txp.dat:2: TXP_TO '3' is below TXP_FROM"},
      {"ocp", "0|4", "5|4", "ocp.dat:1: OCP_HVALU '4' is below OCP_LVALU; V has no limits"},
      {"ocp", "|D|", "|C|", "ocp.dat:2: OCP_TYPE 'C' is a consistency or event check, which has no effect"},
      {"vpd", "N|2", "N|9", "vpd.dat:1: VPD_GRPSIZE '9' is more than the rows that follow"},
      {"ccf", "|N|H", "|maybe|H", "ccf.dat:1: CCF_CRITICAL 'maybe' is none of the letters YN; GO cannot be sent"},
      {"ccf", "|H|", "|J|", "ccf.dat:1: CCF_PKTID 'J' has no rows in pcdf.dat"},
      {"cdf", "E|ON", "E|OM", "cdf.dat:2: CDF_VALUE 'OM' is no label of Y"},
      {"cdf", "8|8||Y", "8|9||Y", "cdf.dat:2: CDF_BIT '9' is not 8"},
      {"cpc", "E|2", "E|4.5", "has a default that it does not allow; X must be given to GO"},
      {"prv", "R|0|4", "", "prf.dat:1: PRF_NUMBR 'R' has no rows in prv.dat; GO cannot be sent"},
  };
  for (const auto& [table, from, to, warning] : cases)
    EXPECT_THAT(with_slip(table, from, to).load().warnings(), HasSubstr(warning));
}

TEST(BadMib, WhatASlipTouchesIsRefusedAndTheRestWorks) {
  const std::vector<Value> usual(3);
  EXPECT_EQ(every_table().load().send("GO", usual), request("0401010102"));
  Loaded no_label = with_slip("cdf", "E|ON", "E|OM").load();
  EXPECT_THAT(no_label.send("GO"), HasSubstr("mib/cdf.dat:2:"));
  EXPECT_EQ(no_label.read(report("000201")), "N=0 WHICH=2 S=ON");
  Loaded no_group = with_slip("vpd", "N|2", "N|9").load();
  EXPECT_THAT(no_group.read(report("000201")), HasSubstr("mib/vpd.dat:1:"));
  EXPECT_EQ(no_group.send("GO", usual), request("0401010102"));
}

TEST(BadMib, ChecksThatAreNotMadeAreReported) {
  const std::string warnings = every_table().add("ptv", {"GO|S|R|1"}).add("cve", {"4|S|R|1"}).load().warnings();
  EXPECT_THAT(warnings, HasSubstr("mib/ptv.dat:1: PTV_PARNAM 'S' is not checked before GO is sent"));
  EXPECT_THAT(warnings, HasSubstr("mib/cve.dat:1: commands are not verified"));
}

TEST(BadMib, TablesWithoutTabsOrWithoutPacketsAndCommandsDoNotLoad) {
  const auto failure = [](const Mib& mib) { return failure_of([&] { (void)mib.load(); }); };
  EXPECT_THAT(failure(Mib().add("pid", {"3,25,7,0,0,1"})), HasSubstr("mib/pid.dat:1: the columns of a MIB's table"));
  EXPECT_THAT(failure(Mib().octets({"A"})), HasSubstr("mib: pid.dat is missing or gives no packet"));
}

void use_with_random_data(Loaded& loaded, Random& random) {
  for (const std::string& header : {report(""), request(""), std::string("0807c000000010050101")}) {
    for (int round = 0; round < 6; ++round) {
      std::string data(random.below(9), '\0');
      for (char& byte : data) byte = static_cast<char>(random.below(4));
      loaded.read(header + to_hex(data));
      loaded.again(header + to_hex(data));
      loaded.receive(header + to_hex(data));
    }
  }
  for (const PacketShape& packet : loaded.dictionary->shape().packets) loaded.write(packet.name, {});
  for (const CommandShape& command : loaded.dictionary->shape().commands)
    loaded.send(command.name, std::vector<Value>(command.arguments.size()));
}

TEST(BadMib, MutatedTablesLoadOrGiveAnError) {
  const Lines odd{"",  "-1", "0", "1", "2", "3",  "7", "8", "9", "11", "64",         "65536", "1e308", "nan",
                  "A", "C",  "D", "E", "F", "ID", "N", "P", "S", "T",  "4294967296", "V",     "Y",     "L"};
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Mib mib = every_table();
    for (int change = 0; change < 4; ++change) {
      // The larger a table is, the more of the changes it gets.
      const Lines large{"pcf", "vpd", "cpc", "cdf"};
      const auto any = std::next(mib.tables.begin(), static_cast<std::ptrdiff_t>(random.below(mib.tables.size())));
      std::string& text = change % 2 == 0 ? any->second : mib.tables.at(large[random.below(large.size())]);
      Lines cells = split(text, '|');
      std::string& cell = cells[random.below(cells.size())];
      cell.replace(0, cell.find('\n'), odd[random.below(odd.size())]);
      text = join(cells, "|");
    }
    const std::string failure = failure_of([&] {
      Loaded loaded = mib.load();
      use_with_random_data(loaded, random);
    });
    EXPECT_TRUE(failure.empty() || failure.starts_with("mib")) << failure;
  }
}

}  // namespace
}  // namespace modebench::test::mib
