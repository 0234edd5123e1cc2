// Calibrations, validity and limits of a MIB's telemetry.

#include "tests/adapters/dictionary/mib_text.hpp"

namespace modebench::test::mib {
namespace {

/// V is one byte. `meaning` is its PCF_CATEG, PCF_NATUR and PCF_CURTX.
Mib with_value(const std::string& meaning = "N|R") {
  return Mib().add("pcf", {"V||||3|4||||" + meaning}).fixed({"V|1|9|0"});
}

/// MODE comes in TM(5,1).
Mib with_mode(Mib mib) { return mib.octets({"MODE"}).add("pid", {"5|1|7|0|0|2"}).add("plf", {"MODE|2|9|0"}); }

void enter_mode(Loaded& loaded, int mode) {
  ASSERT_EQ(loaded.read("0807c00000001005010" + std::to_string(mode)), "MODE=" + std::to_string(mode));
}

TEST(MibCalibrations, ACurveIsExtendedOnlyIfItSaysSo) {
  const auto curve = [](const std::string& beyond) {
    return with_value("N|R|C")
        .add("caf", {"C||R|U|H||3|" + beyond})
        .add("cap", {"C|20|10", "C|10|2", "C|30|11"})
        .load();
  };
  EXPECT_EQ(curve("F").read(report("18")), "V=6.0");
  EXPECT_EQ(curve("F").read(report("28")), "V=10.5");
  EXPECT_EQ(curve("").read(report("08")), "V=none");
  EXPECT_EQ(curve("P").read(report("08")), "V=-2.0");
  EXPECT_EQ(curve("P").read(report("40")), "V=12.0");
}

TEST(MibCalibrations, PolynomialsAndLogarithms) {
  EXPECT_EQ(with_value("N|R|C").add("mcf", {"C||1|2|3||5E-1"}).load().read(report("02")), "V=25.0");
  Loaded logarithm = with_value("N|R|C").add("lgf", {"C||4|1"}).load();
  EXPECT_EQ(logarithm.read(report("01")), "V=0.25");
  EXPECT_THAT(logarithm.read(report("0a")), testing::StartsWith("V=0.158665"));
  EXPECT_EQ(logarithm.read(report("00")), "V=none");
}

TEST(MibCalibrations, LabelsCoverRanges) {
  Loaded loaded =
      with_value("S|R|T").add("txf", {"T||U|3"}).add("txp", {"T|0|0|OFF", "T|2|9|ON", "T|11|11|OFF"}).load();
  EXPECT_EQ(loaded.read(report("09")), "V=ON");
  EXPECT_EQ(loaded.read(report("0b")), "V=OFF");
  EXPECT_EQ(loaded.read(report("0a")), "V=none");
}

TEST(MibCalibrations, AreSelectedByAnotherParameter) {
  Loaded numbers = with_mode(with_value())
                       .add("cur", {"V|1|MODE|1|LOW", "V|2|MODE|2|HIGH"})
                       .add("mcf", {"LOW||0|1", "HIGH||0|10"})
                       .load();
  EXPECT_EQ(numbers.read(report("03")), "V=none");
  enter_mode(numbers, 2);
  EXPECT_EQ(numbers.read(report("03")), "V=30.0");
  enter_mode(numbers, 3);
  EXPECT_EQ(numbers.read(report("03")), "V=none");

  Loaded labels = with_mode(with_value("S|R"))
                      .add("cur", {"V|1|MODE|1|OLD", "V|2|MODE|2|NEW"})
                      .add("txf", {"OLD||U", "NEW||U"})
                      .add("txp", {"OLD|0|1|IDLE", "NEW|0|0|BUSY", "NEW|1|1|IDLE", "NEW|3|3|DEAD"})
                      .load();
  enter_mode(labels, 1);
  EXPECT_EQ(labels.read(report("00")), "V=IDLE");
  enter_mode(labels, 2);
  EXPECT_EQ(labels.read(report("00")), "V=BUSY");
  EXPECT_EQ(labels.read(report("01")), "V=IDLE");
  EXPECT_EQ(labels.read(report("02")), "V=none");
  EXPECT_EQ(labels.read(report("03")), "V=DEAD");
}

TEST(MibCalibrations, OneThatCannotBeReadLeavesNoValueAndNoAlarmLevel) {
  Loaded loaded = with_value("N|R|GONE").add("ocf", {"V|1|1|C|R"}).add("ocp", {"V|1|H|0|9"}).load();
  EXPECT_THAT(loaded.warnings(), HasSubstr("mib/pcf.dat:1: PCF_CURTX 'GONE' is in none of"));
  EXPECT_EQ(loaded.read(report("03")), "V=none!none");
}

TEST(MibValidity, AValueCountsOnlyWhileItsValidityParameterAgrees) {
  Loaded loaded = with_mode(Mib().add("pcf", {"V||||3|4||MODE||||||||||2"}).fixed({"V|1|9|0"})).load();
  EXPECT_EQ(loaded.read(report("03")), "V=none");
  enter_mode(loaded, 2);
  EXPECT_EQ(loaded.read(report("03")), "V=3");
  enter_mode(loaded, 1);
  EXPECT_EQ(loaded.read(report("03")), "V=none");
}

TEST(MibLimits, SoftIsAWarningAndHardIsCriticalOnRawOrCalibratedValues) {
  const auto limited = [](const std::string& inter) {
    return with_value("N|R|C")
        .add("mcf", {"C||0|2"})
        .add("ocf", {"V|1|2|" + inter + "|R"})
        .add("ocp", {"V|1|S|2|4", "V|2|H|1|6"})
        .load();
  };
  EXPECT_EQ(limited("C").read(report("02")), "V=4.0");
  EXPECT_EQ(limited("C").read(report("03")), "V=6.0!warning");
  EXPECT_EQ(limited("C").read(report("04")), "V=8.0!critical");
  EXPECT_EQ(limited("U").read(report("04")), "V=8.0");
  EXPECT_EQ(limited("U").read(report("00")), "V=0.0!critical");
}

TEST(MibLimits, WaitForTheirNumberOfViolations) {
  Loaded loaded = with_value().add("ocf", {"V|2|1|U|I"}).add("ocp", {"V|1|H|0|5"}).load();
  EXPECT_EQ(loaded.read(report("06")), "V=6");
  EXPECT_EQ(loaded.read(report("06")), "V=6!critical");
  EXPECT_EQ(loaded.read(report("05")), "V=5");
}

TEST(MibLimits, ASoftLimitForOneModeDoesNotLiftAHardOneForAll) {
  Loaded loaded = with_mode(with_value())
                      .add("ocf", {"V|1|3|U|I"})
                      .add("ocp", {"V|1|S|0|7|MODE|1", "V|2|S|0|3", "V|3|H|0|8"})
                      .load();
  enter_mode(loaded, 1);
  EXPECT_EQ(loaded.read(report("07")), "V=7");
  EXPECT_EQ(loaded.read(report("09")), "V=9!critical");
  enter_mode(loaded, 2);
  EXPECT_EQ(loaded.read(report("07")), "V=7!warning");
}

TEST(MibLimits, AValueIsNotNormalWhileALimitThatItBreaksMayApply) {
  Loaded loaded =
      with_mode(with_value()).add("ocf", {"V|1|2|U|I"}).add("ocp", {"V|1|S|0|9", "V|2|H|0|3|MODE|1"}).load();
  EXPECT_EQ(loaded.read(report("03")), "V=3");
  EXPECT_EQ(loaded.read(report("04")), "V=4!none");
}

TEST(MibLimits, ExpectedStatesAndDeltas) {
  Loaded states = with_value("S|R|T")
                      .add("txf", {"T||U"})
                      .add("txp", {"T|0|0|OFF", "T|1|1|ON", "T|2|2|BURNT"})
                      .add("ocf", {"V|1|2|C|A"})
                      .add("ocp", {"V|1|H|OFF", "V|2|H|ON"})
                      .load();
  EXPECT_EQ(states.read(report("01")), "V=ON");
  EXPECT_EQ(states.read(report("02")), "V=BURNT!critical");
  EXPECT_EQ(states.read(report("03")), "V=none!critical");

  Loaded deltas = with_value().add("ocf", {"V|1|1|U|I"}).add("ocp", {"V|1|D|1|2"}).load();
  EXPECT_EQ(deltas.read(report("09")), "V=9");
  EXPECT_EQ(deltas.read(report("07")), "V=7");
  EXPECT_EQ(deltas.read(report("07")), "V=7!warning");
  EXPECT_EQ(deltas.read(report("0a")), "V=10!warning");
}

}  // namespace
}  // namespace modebench::test::mib
