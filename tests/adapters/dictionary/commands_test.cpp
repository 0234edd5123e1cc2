#include "support/text.hpp"
#include "tests/adapters/dictionary/xtce_text.hpp"

namespace modebench::test::xtce {
namespace {

std::string argument(const std::string& name, const std::string& type, const std::string& attributes = "") {
  return tag("Argument", "name='" + name + "' argumentTypeRef='" + type + "' " + attributes);
}

std::string sent(const std::string& name) { return tag("ArgumentRefEntry", "argumentRef='" + name + "'"); }

std::string constant(const std::string& hex, int bits) {
  return tag("FixedValueEntry", "binaryValue='" + hex + "' sizeInBits='" + std::to_string(bits) + "'");
}

std::string body(const std::string& name, const std::string& arguments, const std::string& listed,
                 const std::string& more = "") {
  return tag("ArgumentList", "", arguments) +
         tag("CommandContainer", "name='" + name + "'", tag("EntryList", "", listed) + more);
}

std::string derived(const std::string& from, const std::string& name, const std::string& value) {
  return tag("BaseMetaCommand", "metaCommandRef='" + from + "'",
             tag("ArgumentAssignmentList", "",
                 tag("ArgumentAssignment", "argumentName='" + name + "' argumentValue='" + value + "'")));
}

/// Space packets to APID 5, with a code.
File heater() {
  const std::string header =
      constant("03", 5) + constant("05", 11) + constant("03", 2) + constant("00", 14) + constant("00", 16);
  return File()
      .argument_type("Integer", "level",
                     integer(8) + tag("ValidRangeSet", "",
                                      tag("ValidRange", "minInclusive='1' maxExclusive='4'") +
                                          tag("ValidRange", "minInclusive='9' maxInclusive='9'")))
      .argument_type("Enumerated", "side", integer(8) + labels({"A", "B"}))
      .command("packet", body("packet", argument("code", "u8"), header + sent("code")), "abstract='true'")
      .command("heat", derived("packet", "code", "0x10") +
                           body("heat", argument("level", "level") + argument("side", "side", "initialValue='B'"),
                                sent("level") + sent("side"), base("packet")) +
                           tag("DefaultSignificance", "consequenceLevel='Critical' reasonForWarning='hot'"))
      .command("boost", derived("heat", "level", "9"));
}

TEST(Commands, TheShapeHasWhatTheSenderMustKnow) {
  const Loaded loaded(heater());
  const auto& commands = loaded.dictionary->shape().commands;
  ASSERT_EQ(commands.size(), 2);
  ASSERT_EQ(commands[0].arguments.size(), 2);
  EXPECT_TRUE(commands[0].arguments[0].value.low == 1 && commands[0].arguments[0].value.high == 9);
  EXPECT_EQ(to_text(commands[0].arguments[1].usual), "B");
  EXPECT_EQ(commands[1].significance, "critical");
  EXPECT_EQ(commands[1].warning, "hot");
  EXPECT_TRUE(loaded.dictionary->is_space_packet(0));
}

TEST(Commands, InheritAssignmentsFixedValuesAndUsualValues) {
  Loaded loaded(heater());
  EXPECT_EQ(loaded.send("heat", {Value::integer(3), Value::integer(0)}), "1805c0000000100300");
  EXPECT_EQ(loaded.send("boost", {Value{}}), "1805c0000000100901");
}

TEST(Commands, TakeAnyArgumentThatFitsItsBitsWhenUnchecked) {
  Loaded loaded(heater());
  const auto send = [&](Value level, Value side, bool unchecked) {
    std::string bytes;
    const std::string problem = loaded.encoder.command(bytes, 0, std::vector{level, side}, unchecked);
    return problem.empty() ? to_hex(bytes) : problem;
  };
  EXPECT_EQ(send(Value::integer(255), Value::real(7), true), "1805c000000010ff07");
  EXPECT_EQ(send(Value::integer(4), Value::integer(0), true), "1805c0000000100400");
  EXPECT_EQ(send(Value::integer(256), Value{}, true), "level: 256 does not fit its 8 bits");
  EXPECT_THAT(send(Value::integer(1), Value::real(256), true), ::testing::EndsWith("does not fit its 8 bits"));
  EXPECT_EQ(send(Value::integer(4), Value{}, false), "level: 4 is outside its valid range");
  EXPECT_THAT(send(Value::integer(1), Value::real(7), false), ::testing::EndsWith("cannot be encoded"));
}

TEST(Commands, RefuseAnArgumentThatIsMissingOrNotAllowed) {
  Loaded loaded(heater());
  EXPECT_EQ(loaded.send("heat", {Value{}, Value{}}), "level: a value is needed");
  EXPECT_EQ(loaded.send("heat", {Value::integer(4), Value{}}), "level: 4 is outside its valid range");
  EXPECT_EQ(loaded.send("heat", {Value::integer(1), Value::integer(2)}), "side: 2 cannot be encoded");
  std::string storage;
  EXPECT_TRUE(loaded.dictionary->parse_argument(0, 0, "0x9", storage) == Value::integer(9));
  EXPECT_TRUE(loaded.dictionary->parse_argument(0, 1, "B", storage) == Value::integer(1));
  for (const std::string text : {"5", "1.5", "", "nan"})
    EXPECT_FALSE(loaded.dictionary->parse_argument(0, 0, text, storage).known()) << text;
  EXPECT_FALSE(loaded.dictionary->parse_argument(0, 1, "C", storage).known());
}

TEST(Commands, TheMostSpecificIsRecognisedWhateverItsCountAndLength) {
  Loaded loaded(heater());
  EXPECT_EQ(loaded.receive("1805c1230002100300"), "heat 3 A");
  EXPECT_EQ(loaded.receive("1805c1230002100901"), "boost B");
  for (const std::string hex : {"1806c1230002100901", "1805c1230002110901", "1805c12300021009", "1805c123000210090100"})
    EXPECT_EQ(loaded.receive(hex), "none") << hex;
}

TEST(Commands, SealingFillsInLengthCountAndChecksum) {
  Loaded loaded(heater()
                    .argument_type("Integer", "sum", integer(8, "", tag("ErrorDetectCorrect", "", tag("XOR"))))
                    .command("ping", derived("packet", "code", "1") +
                                         body("ping", argument("sum", "sum"), sent("sum"), base("packet"))));
  std::string packet = bytes(loaded.send("ping"));
  loaded.encoder.seal(packet, 16384 + 7, 2);
  EXPECT_EQ(to_hex(packet), "1805c007000301d8");
  EXPECT_EQ(loaded.receive("1805c007000301d8"), "ping");
  EXPECT_EQ(loaded.receive("1805c007000301d9"), "none");
}

TEST(Commands, AHeaderIsKnownByItsValuesHoweverItIsCutIntoEntries) {
  const auto is_sealed = [](const std::string& header) {
    const std::string arguments = argument("id", "word") + argument("size", "word", "initialValue='0'");
    return Loaded(File().argument_type("Integer", "word", integer(16)).command("c", body("c", arguments, header)))
        .dictionary->is_space_packet(0);
  };
  EXPECT_TRUE(is_sealed(constant("1805c000000007", 56)));
  EXPECT_TRUE(is_sealed(sent("id") + constant("c000", 16) + sent("size")));
  EXPECT_FALSE(is_sealed(constant("1805c000", 32) + sent("id")));
  for (const std::string hex : {"eb90c0000000", "180500000000", "1805c0000100"})
    EXPECT_FALSE(is_sealed(constant(hex, 48))) << hex;
}

TEST(Commands, WhereLabelsAreNumbersAnotherNumberIsNotTakenForARawValue) {
  const Loaded loaded(File()
                          .argument_type("Enumerated", "gain", integer(8) + labels({"2", "4"}))
                          .command("c", body("c", argument("gain", "gain"), sent("gain"))));
  std::string storage;
  EXPECT_TRUE(loaded.dictionary->parse_argument(0, 0, "4", storage) == Value::integer(1));
  EXPECT_FALSE(loaded.dictionary->parse_argument(0, 0, "1", storage).known());
}

TEST(Commands, ACountFollowsFromWhatItCounts) {
  const std::string last =
      tag("EndingIndex", "",
          tag("DynamicValue", "",
              tag("ArgumentInstanceRef", "argumentRef='n'") + tag("LinearAdjustment", "intercept='-1'")));
  Loaded loaded(
      File()
          .argument_type("Array", "bytes",
                         tag("DimensionList", "", tag("Dimension", "", fixed("StartingIndex", 0) + last)),
                         "arrayTypeRef='u8'")
          .command("load", body("load", argument("n", "u8") + argument("data", "bytes"), sent("n") + sent("data"))));
  EXPECT_EQ(loaded.send("load", {Value::text("abc")}), "03616263");
  EXPECT_EQ(loaded.send("load", {Value::text("")}), "00");
  EXPECT_THAT(loaded.send("load", {Value::text(std::string(256, 'a'))}), HasSubstr("256 does not fit"));
  EXPECT_EQ(loaded.receive("03616263"), "load 616263");
}

TEST(Commands, AggregatesAndFixedArraysBecomeAnArgumentEach) {
  Loaded loaded(
      File()
          .argument_type("Array", "pair", tag("DimensionList", "", fixed("Size", 2)), "arrayTypeRef='u8'")
          .argument_type("Aggregate", "item",
                         tag("MemberList", "",
                             tag("Member", "name='id' typeRef='u8'") + tag("Member", "name='at' typeRef='pair'")))
          .command("set", body("set", argument("v", "item", "initialValue='{id: 1, at: [2, 3]}'"), sent("v")))
          .command("home", derived("set", "v", R"({"at": [0, 9], "id": 7})")));
  EXPECT_EQ(loaded.dictionary->shape().commands[0].arguments.at(2).name, "v.at[1]");
  EXPECT_EQ(loaded.send("set", {Value{}, Value::integer(5), Value{}}), "010503");
  EXPECT_EQ(loaded.send("home"), "070009");
}

TEST(Commands, ParametersTakeWhatRestrictionsDemandOrTheirInitialValue) {
  Loaded loaded(File()
                    .octets({"code", "open"})
                    .of_type("mark", "u8", "", "initialValue='0xAA'")
                    .command("any", body("any", "", entries({"mark", "code", "open"})), "abstract='true'")
                    .command("go", tag("BaseMetaCommand", "metaCommandRef='any'") +
                                       body("go", "", "", base("any", is("code", "4")))));
  EXPECT_EQ(loaded.send("go"), "aa0400");
  EXPECT_THAT(loaded.warnings(), HasSubstr("'open' has no initial value"));
  EXPECT_EQ(loaded.receive("aa0407"), "go");
  EXPECT_EQ(loaded.receive("ab0400"), "none");
}

TEST(Commands, ACalibratorIsInverted) {
  Loaded loaded(File()
                    .argument_type("Float", "volts", integer(8, "", tag("DefaultCalibrator", "", polynomial({1, 0.5}))))
                    .command("set", body("set", argument("v", "volts"), sent("v"))));
  EXPECT_EQ(loaded.send("set", {Value::real(3.6)}), "05");
  EXPECT_THAT(loaded.send("set", {Value::real(0)}), HasSubstr("does not fit"));
  EXPECT_THAT(loaded.warnings(), HasSubstr("is inverted"));
}

TEST(Commands, OneWithAFlawIsRefusedAndTheOthersAreNot) {
  Loaded loaded(heater().command("bad", derived("heat", "levle", "1")).command("loop", derived("loop", "a", "1")));
  EXPECT_THAT(loaded.send("bad"), HasSubstr("there is no argument 'levle'"));
  EXPECT_THAT(loaded.send("loop"), HasSubstr("its own base"));
  EXPECT_EQ(loaded.send("boost", {Value{}}), "1805c0000000100901");
}

}  // namespace
}  // namespace modebench::test::xtce
