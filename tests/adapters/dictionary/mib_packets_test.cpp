// Which packet of a MIB some bytes are, and where its parameters lie.

#include "support/text.hpp"
#include "tests/adapters/dictionary/mib_text.hpp"

namespace modebench::test::mib {
namespace {

TEST(MibPackets, AreToldApartByApidServiceAndTwoFurtherKeys) {
  const Lines rows{"3|25|7|1|0|10", "3|25|7|2|0|11", "3|25|7|2|5|12", "3|25|8|258|0|13", "17|2|7|0|0|14"};
  Loaded loaded = Mib()
                      .add("pid", rows)
                      .add("pid", {"5|1|7|0|0|15|||-1|9|||N"})
                      .add("pic", {"3|25|9|8|10|4", "3|25|10|16|-1|0|8"})
                      .add("tpcf", {"10|POWER"})
                      .load();
  EXPECT_EQ(loaded.warnings(), "");
  EXPECT_EQ(loaded.container_of(report("010f")), "POWER");
  EXPECT_EQ(loaded.container_of(report("020f")), "SPID_11");
  EXPECT_EQ(loaded.container_of(report("025f")), "SPID_12");
  EXPECT_EQ(loaded.container_of(report("026f")), "none");
  EXPECT_EQ(loaded.container_of(report("01")), "none");
  EXPECT_EQ(loaded.container_of("0808c0000000100319ff0102"), "SPID_13");
  EXPECT_EQ(loaded.container_of("0807c0000000101102"), "SPID_14");
  EXPECT_EQ(loaded.container_of("0807c0000000100501"), "none");
  EXPECT_EQ(loaded.write("SPID_12", {}), report("0250"));
}

TEST(MibPackets, OfTypeZeroHaveNoSecondaryHeader) {
  Loaded loaded = Mib().fixed({}).add("pid", {"0|0|7|0|0|2"}).load();
  EXPECT_EQ(loaded.container_of("0007c0000000100319"), "SPID_2");
  EXPECT_EQ(loaded.container_of(report("")), "SPID_1");
}

TEST(MibPackets, ThatCannotBeToldApartAreNotDecoded) {
  Loaded twins = Mib().fixed({}).add("pid", {"3|25|7|0|0|2|||-1|9"}).load();
  EXPECT_THAT(twins.warnings(), HasSubstr("mib/pid.dat:2: PID_SPID '2' cannot be told from 1"));
  EXPECT_EQ(twins.container_of(report("00")), "none");

  Loaded unplaced = Mib().fixed({}).add("pid", {"3|25|7|4|0|2"}).load();
  EXPECT_THAT(unplaced.warnings(), HasSubstr("mib/pid.dat:2: PID_PI1_VAL '4' has no place in pic.dat"));
  EXPECT_THAT(unplaced.read(report("04")), HasSubstr("has no place in pic.dat"));
}

TEST(MibPackets, EndInACrcWhereTheTableSaysSo) {
  Loaded loaded = Mib().add("pid", {"3|25|7|0|0|1|||-1|9|||Y|1"}).octets({"A"}).add("plf", {"A|1|9|0"}).load();
  EXPECT_EQ(loaded.read("0807c00000051003192a4ceb"), "A=42");
  EXPECT_THAT(loaded.read("0807c00000051003192b4ceb"), HasSubstr("bad checksum"));
  EXPECT_THAT(loaded.read("0807c0000004100319df59"), HasSubstr("too short"));
  std::string sent = bytes(loaded.write("SPID_1", {{"A", Value::integer(42)}}));
  loaded.encoder.seal(sent, 0, 0);
  EXPECT_EQ(to_hex(sent), "0807c00000051003192a4ceb");
}

TEST(MibPackets, HaveParametersAtAnyBitOverlappingAndRepeated) {
  Loaded loaded = Mib()
                      .octets({"WORD", "FAST"})
                      .add("pcf", {"FLAG||||1|0", "ODD||||4|1"})
                      .fixed({"WORD|1|9|0", "FLAG|1|9|7", "FAST|1|11|0|3|16", "ODD|1|10|2"})
                      .load();
  EXPECT_EQ(loaded.read(report("813c01ff02ff03")), "WORD=129 FLAG=1 FAST=1 FAST[1]=2 FAST[2]=3 ODD=-2");
  EXPECT_EQ(loaded.again(report("813c0100020003")), report("813c0100020003"));
  EXPECT_EQ(loaded.field("FAST").size, 3);
  EXPECT_THAT(loaded.read(report("813c01ff02ff")), HasSubstr("too short for FAST"));
}

TEST(MibPackets, HaveEachTypeOfParameter) {
  const std::vector<std::array<std::string, 3>> cases{
      {"2|16", "0102", "258"},
      {"3|13", "010000", "65536"},
      {"3|16", "ffffffffffffffff", "18446744073709551615"},
      {"4|12", "fffe", "-2"},
      {"4|15", "800000000000", "-140737488355328"},
      {"3|12|||||||||||||||||L", "0102", "513"},
      {"5|1", "c0200000", "-2.5"},
      {"5|2", "3ff8000000000000", "1.5"},
      {"5|3", "60000002", "3.0"},
      {"6|8", "a5", "165"},
      {"7|2", "00ff", "00ff"},
      {"7|0", "02aabb", "aabb"},
      {"8|3", "6f6b00", "'ok'"},
      {"9|1", "0001000001f4", "86400.5"},
      {"9|2", "0000000003e80000", "1.0"},
      {"9|17", "000001008000", "256.5"},
      {"9|30", "000000020007a120", "2.5"},
      {"10|8", "fffe80", "-1.5"},
  };
  for (const auto& [type, hex, value] : cases) {
    Loaded loaded = Mib().add("pcf", {"V||||" + type}).fixed({"V|1|9|0"}).load();
    EXPECT_EQ(loaded.read(report(hex)), "V=" + value) << type;
    EXPECT_EQ(loaded.again(report(hex)), report(hex)) << type;
  }
}

TEST(MibStructures, HaveCountedGroupsInEachOther) {
  Loaded loaded = Mib().octets({"N", "M", "V", "END"}).variable({"1|4|END", "1|1|N|2", "1|2|M|1", "1|3|V"}).load();
  EXPECT_EQ(loaded.read(report("03020a0b00010cff")), "N=3 M=2 V=10 V[1]=11 M[1]=0 M[2]=1 V[2]=12 END=255");
  EXPECT_EQ(loaded.again(report("03020a0b00010cff")), report("03020a0b00010cff"));
  EXPECT_EQ(loaded.read(report("00ff")), "N=0 END=255");
  EXPECT_THAT(loaded.read(report("01050a")), HasSubstr("too short for V"));
}

TEST(MibStructures, RepeatAFixedNumberOfTimesOrToTheEnd) {
  Loaded loaded = Mib().octets({"A", "B"}).variable({"1|1|NONE|1|2", "1|2|A", "1|3|NONE|1|-1", "1|4|B"}).load();
  EXPECT_EQ(loaded.read(report("0102030405")), "A=1 A[1]=2 B=3 B[1]=4 B[2]=5");
  EXPECT_EQ(loaded.again(report("0102030405")), report("0102030405"));
  EXPECT_EQ(loaded.read(report("0102")), "A=1 A[1]=2");
}

TEST(MibStructures, HaveOffsetsAndPaddedWidths) {
  Loaded loaded =
      Mib().octets({"A"}).add("pcf", {"B||||3|4|16"}).variable({"1|1|A|||||||||||8", "1|2|B", "1|3|A"}).load();
  EXPECT_EQ(loaded.read(report("ff01ff0203")), "A=1 B=2 A[1]=3");
  EXPECT_THAT(loaded.warnings(), HasSubstr("PCF_WIDTH '16' is more than its type has"));
}

TEST(MibStructures, AreChosenByAParameter) {
  Loaded loaded = Mib().octets({"WHICH", "A", "B"}).variable({"1|1|WHICH|||Y", "20|1|A", "21|1|B", "21|2|A"}).load();
  EXPECT_EQ(loaded.read(report("1405")), "WHICH=20 A=5");
  EXPECT_EQ(loaded.read(report("150506")), "WHICH=21 B=5 A=6");
  EXPECT_THAT(loaded.read(report("1605")), HasSubstr("no structure to choose"));
}

TEST(MibStructures, DeduceAValueFromAnIdentifier) {
  Loaded loaded = Mib()
                      .octets({"N", "ID"})
                      .add("pcf", {"SMALL||1||4|4", "VOLTS||2||3|12||||N|R|HALF", "VALUE||||11|0|||ID"})
                      .add("mcf", {"HALF||0|0.5"})
                      .variable({"1|1|N|2", "1|2|ID||||Y", "1|3|VALUE"})
                      .load();
  EXPECT_EQ(loaded.read(report("0201ff020101")), "N=2 ID=1 VALUE=-1.0 ID[1]=2 VALUE[1]=128.5");
  EXPECT_EQ(loaded.again(report("0201ff020101")), report("0201ff020101"));
  EXPECT_THAT(loaded.read(report("0103ff")), HasSubstr("no parameter that fits"));
}

}  // namespace
}  // namespace modebench::test::mib
