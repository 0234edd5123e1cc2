#include "support/text.hpp"
#include "tests/adapters/dictionary/mib_text.hpp"

namespace modebench::test::mib {
namespace {

/// GO from its arguments as they are typed; "-" is one that is left out.
std::string go(Loaded& loaded, const Lines& typed) {
  Lines storage(typed.size());
  std::vector<Value> values(typed.size());
  for (std::size_t at = 0; at < typed.size(); ++at) {
    if (typed[at] == "-") continue;
    values[at] = loaded.dictionary->parse_argument(0, at, typed[at], storage[at]);
    if (!values[at].known()) return "not allowed: " + typed[at];
  }
  return loaded.send("GO", values);
}

Mib with_words(const Lines& elements) {
  return Mib().add("cpc", {"N||3|4", "M||3|4", "BYTE||3|4", "A||3|12", "B||4|4"}).command(elements);
}

TEST(MibCommands, HaveTheirHeaderFixedAreasAndACrc) {
  Loaded loaded = with_words({"GO|E||16|8||A|R|7", "GO|A||8|0||||A5", "GO|F||8|24||B|R|-2"}).load();
  EXPECT_EQ(loaded.warnings(), "");
  EXPECT_EQ(go(loaded, {"258"}), request("a50102fe"));
  std::string sealed = bytes(go(loaded, {"-"}));
  loaded.encoder.seal(sealed, 5, 0);
  EXPECT_EQ(to_hex(sealed), "1807c0050008290801a50007fe0f20");
  EXPECT_EQ(loaded.receive(to_hex(sealed)), "GO 7");
  EXPECT_EQ(loaded.receive("1807c00000002f0801a50007fe"), "GO 7") << "other acknowledgement flags";
  EXPECT_EQ(loaded.receive(request("a50007ff")), "none");
}

TEST(MibCommands, ThatAreCriticalSaySo) {
  const Loaded loaded = Mib().command({}).add("ccf", {"FIRE|Fire|Fires the pyro||Y|H|8|2|7"}).load();
  EXPECT_EQ(loaded.dictionary->shape().commands[0].significance, "");
  EXPECT_EQ(loaded.dictionary->shape().commands[1].significance, "critical");
  EXPECT_EQ(loaded.dictionary->shape().commands[1].warning, "Fires the pyro");
}

TEST(MibCommands, BytesThatMayBeACriticalCommandAreTakenForIt) {
  Loaded loaded = with_words({"GO|E||16|0||A", "FIRE|E||16|0||A"}).add("ccf", {"FIRE||||Y|H|8|1|7"}).load();
  EXPECT_EQ(loaded.receive(request("0001")), "FIRE 1");
}

TEST(MibCommands, TakeLabelsWithinTheirRange) {
  Loaded loaded = Mib()
                      .add("cpc", {"SIDE||2|8|A|||T|R||P|E|B"})
                      .add("paf", {"P||U|3"})
                      .add("pas", {"P|A|1", "P|B|2", "P|BOTH|3"})
                      .add("prf", {"R||E|A||2"})
                      .add("prv", {"R|A", "R|B"})
                      .command({"GO|E||8|0||SIDE|D"})
                      .load();
  EXPECT_EQ(go(loaded, {"A"}), request("01"));
  EXPECT_EQ(go(loaded, {"-"}), request("02"));
  EXPECT_EQ(go(loaded, {"BOTH"}), "not allowed: BOTH");
  EXPECT_EQ(go(loaded, {"3"}), "not allowed: 3");
}

TEST(MibCommands, TakeEngineeringValuesThroughACurve) {
  const auto limited = [](const std::string& range, const std::string& ends) {
    return Mib()
        .add("cpc", {"VOLTS||3|4|R||V|C|R|C"})
        .add("cca", {"C||R|U|H||2"})
        .add("ccs", {"C|0|0", "C|10|C8"})
        .add("prf", {"R||" + range})
        .add("prv", {"R|" + ends})
        .command({"GO|E||8|0||VOLTS|E|2.5"})
        .load();
  };
  for (const auto& [range, ends] : {std::pair("E|R", "1|5"), std::pair("R|U|H", "14|64")}) {
    Loaded loaded = limited(range, ends);
    EXPECT_EQ(go(loaded, {"5"}), request("64"));
    EXPECT_EQ(go(loaded, {"-"}), request("32"));
    EXPECT_THAT(go(loaded, {"5.1"}), Not(HasSubstr(request(""))));
    EXPECT_THAT(go(loaded, {"0.9"}), Not(HasSubstr(request(""))));
    EXPECT_EQ(loaded.receive(request("14")), "GO 1.0");
  }
}

TEST(MibCommands, TakeTimesTextsAndBytes) {
  Loaded loaded =
      Mib()
          .add("cpc", {"AT||9|17", "FOR||10|7", "NAME||8|3", "DATA||7|0"})
          .command({"GO|E||48|0||AT", "GO|E||16|48||FOR|E|00.01.05", "GO|E||24|64||NAME", "GO|E|||88||DATA"})
          .load();
  EXPECT_EQ(go(loaded, {"1.5", "-", "ab", "c0de"}), request("0000000180000041616200c0de"));
  EXPECT_EQ(loaded.receive(request("0000000180000041616200c0de")), "GO 1.5 65.0 'ab' c0de");
}

TEST(MibCommands, NumberAParameterThatComesAgain) {
  const Loaded loaded = with_words({"GO|E||8|0||B", "GO|E||8|8||B"}).load();
  const auto& arguments = loaded.dictionary->shape().commands[0].arguments;
  EXPECT_EQ(arguments.at(0).name + " " + arguments.at(1).name, "B B_2");
}

TEST(MibGroups, TakeListsAndCountThem) {
  Loaded loaded = with_words({"GO|E||8|0|2|N", "GO|E||16|8||A", "GO|E||8|24||B|R|-1"}).load();
  EXPECT_EQ(go(loaded, {"1, 0x200", "3,4"}), request("02000103020004"));
  EXPECT_EQ(go(loaded, {"1,2", "-"}), request("020001ff0002ff"));
  EXPECT_EQ(go(loaded, {"[]", "[]"}), request("00"));
  EXPECT_EQ(loaded.receive(request("02000103020004")), "GO '1,512' '3,4'");
  EXPECT_EQ(go(loaded, {"1,2", "3"}), "A and B repeat together, but their lists have lengths 2 and 1");
  EXPECT_THAT(go(loaded, {"1,,2", "-"}), HasSubstr("A: expected a list"));
  EXPECT_THAT(go(loaded, {"1,x", "-"}), HasSubstr("A: 'x' is no value"));
  EXPECT_EQ(go(loaded, {"65536", "-"}), "A: 65536 does not fit its 16 bits");
  EXPECT_EQ(go(loaded, {"-", "1"}), "A: a value is needed");
}

TEST(MibGroups, LieInEachOther) {
  Loaded loaded = with_words({"GO|E||8|0|3|N", "GO|E||16|8||A", "GO|E||8|24|1|M", "GO|E||8|32||B"}).load();
  EXPECT_EQ(go(loaded, {"1,2", "[5,6],[]"}), request("020001020506000200"));
  EXPECT_EQ(loaded.receive(request("020001020506000200")), "GO '[1,2]' '[[5,6],[]]'");
  EXPECT_THAT(go(loaded, {"1,2", "5,6"}), HasSubstr("B: expected a list such as [[1,2]]"));
}

TEST(MibGroups, OfOneByteTakeBytesWithinTheRangeOfTheirCounter) {
  Loaded loaded = with_words({"GO|E||8|0|1|SIZE", "GO|E||8|8||BYTE"})
                      .add("cpc", {"SIZE||3|4||||N|R"})
                      .add("prf", {"R"})
                      .add("prv", {"R|1|3"})
                      .load();
  EXPECT_EQ(go(loaded, {"00c0de"}), request("0300c0de"));
  EXPECT_EQ(loaded.receive(request("0300c0de")), "GO 00c0de");
  EXPECT_EQ(go(loaded, {"00c0de00"}), "BYTE: its counter SIZE does not allow a list of length 4");
  std::string sent;
  EXPECT_EQ(loaded.encoder.command(sent, 0, std::vector{Value::text("abcd")}, true), "");
  EXPECT_EQ(to_hex(sent), request("0461626364"));
}

TEST(MibGroups, WithAFixedCounterTakeThatMany) {
  Loaded loaded = with_words({"GO|F||8|0|1|N|R|2", "GO|E||8|8||B"}).load();
  EXPECT_EQ(go(loaded, {"1,-1"}), request("0201ff"));
  EXPECT_EQ(go(loaded, {"1"}), "B: its list must have length 2, and not 1");
}

TEST(MibGroups, DeduceAValueFromTheNameOfAParameter) {
  Loaded loaded = with_words({"GO|E||8|0|2|N", "GO|E||8|8||ID", "GO|E|||16||VALUE"})
                      .add("cpc", {"ID||3|4||||P", "VALUE||11|0"})
                      .add("pcf", {"GAIN||1||4|4", "RATE||2||5|1"})
                      .load();
  EXPECT_EQ(go(loaded, {"GAIN,2", "-3,1.5"}), request("0201fd023fc00000"));
  EXPECT_EQ(loaded.receive(request("0201fd023fc00000")), "GO '1,2' '-3.0,1.5'");
  EXPECT_EQ(go(loaded, {"GAIN", "1.5"}), "VALUE: 1.5 is no value for GAIN");
  EXPECT_THAT(go(loaded, {"3", "1"}), HasSubstr("no parameter that fits"));
}

}  // namespace
}  // namespace modebench::test::mib
