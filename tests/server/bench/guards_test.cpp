#include "adapters/packets/space_packet.hpp"
#include "support/text.hpp"
#include "tests/helpers/desk/desk.hpp"
#include "tests/helpers/testing.hpp"

namespace modebench::test {
namespace {

constexpr const char* guarded_units = R"(
inputs: {clear: bool}
components:
  pyro:
    kind: unit
    apid: 7
    armed_for: 1s
    spare: {apid: 8}
    commands:
      fire: {code: 1, hazardous: true}
      heat: {code: 2, arguments: {watts: 0..9}, when: clear or watts == 0}
      blink: {code: 3}
      vent: {code: 4, when: pyro.shots == 1}
    telemetry: {shots: 0..9}
    emulation:
      variables: {shots: {type: 0..9, init: 0}}
      commands: {fire: {do: {shots: shots + 1}}}
  supply:
    kind: unit
    protocol: text
    commands:
      crowbar: {text: "CROW ON", hazardous: true}
      say: {text: "DISP {words}", arguments: {words: string}}
    emulation: {}
  board:
    kind: unit
    protocol: rmap
    commands:
      erase: {address: 0x100, data: "00000001", hazardous: true}
    emulation: {memory: [{address: 0x200, size: 16}]}
  auto:
    kind: machine
    commands: {shoot: {send: [pyro.fire]}}
)";

std::string hex_command(std::uint16_t apid, const std::string& data, Checksum checksum = Checksum::crc16) {
  std::string packet;
  adapters::write_packet(packet, {.telecommand = true, .apid = apid}, bytes(data), checksum);
  return to_hex(packet);
}

class Guards : public ::testing::Test {
 protected:
  std::string send(const std::string& unit, const std::string& command, const bench::Arguments& arguments = {},
                   const bench::CommandOptions& options = {}) {
    const Seq seq = desk.run.send({}, unit, command, arguments, options);
    desk.step(5);
    return desk.outcome(seq);
  }
  std::string raw(const std::string& unit, const std::string& hex) { return send(unit, "raw_bytes", {{"data", hex}}); }
  Seq fire_after(Duration delay) { return desk.run.send({}, "pyro", "fire", {}, {.after = delay}); }

  Desk desk{guarded_units};
};

constexpr const char* unarmed = "refused: pyro.fire is hazardous, and not armed";

TEST_F(Guards, AnArmingLetsOneCommandLeaveForOneDevice) {
  EXPECT_EQ(send("pyro", "fire"), unarmed);
  desk.run.arm({}, "pyro", "fire");
  EXPECT_THAT(send("pyro_spare", "fire"), HasSubstr("refused"));
  EXPECT_EQ(send("pyro", "fire"), "issued");
  EXPECT_EQ(send("pyro", "fire"), unarmed);
  EXPECT_EQ(desk["pyro.shots"], "1");
}

TEST_F(Guards, AnArmingEndsByItselfOrWhenAsked) {
  desk.run.arm({}, "pyro", "fire");
  desk.step(10);
  EXPECT_EQ(desk["pyro.armed.fire"], "true");
  EXPECT_EQ(send("pyro", "fire"), unarmed);
  EXPECT_EQ(desk.rows("SELECT who, cycle FROM commands WHERE action = 'disarm'"), Lines{"bench 11"});
  desk.run.arm({}, "pyro", "fire");
  desk.run.disarm({}, "pyro", "fire");
  EXPECT_EQ(send("pyro", "fire"), unarmed);
  EXPECT_THROW(desk.run.arm({}, "pyro", "blink"), Error);
}

TEST_F(Guards, TheModelNeedsAnArmingToo) {
  send("auto", "shoot");
  EXPECT_EQ(desk.errors(), Lines{"pyro COMMAND_REFUSED"});
  desk.run.arm({}, "pyro", "fire");
  desk.step();
  send("auto", "shoot");
  EXPECT_EQ(desk["pyro.shots"], "1");
}

TEST_F(Guards, AnArmingOrADisarmingHoldsForWhatTheModelSendsInItsCycle) {
  desk.run.arm({}, "pyro", "fire");
  send("auto", "shoot");
  desk.run.arm({}, "pyro", "fire");
  desk.step();
  desk.run.disarm({}, "pyro", "fire");
  send("auto", "shoot");
  EXPECT_EQ(desk["pyro.shots"], "1");
  EXPECT_EQ(desk.errors(), Lines{"pyro COMMAND_REFUSED"});
}

TEST_F(Guards, ACallersArmingsAndCommandsOfOneCycleKeepTheirOrder) {
  const Seq early = desk.run.send({}, "pyro", "fire", {});
  for (int shot = 0; shot < 2; ++shot) {
    desk.run.arm({}, "pyro", "fire");
    desk.run.send({}, "pyro", "fire", {});
  }
  desk.run.disarm({}, "pyro", "fire");
  desk.step(5);
  EXPECT_EQ(desk.outcome(early), unarmed);
  EXPECT_EQ(desk["pyro.shots"], "2");
}

TEST_F(Guards, ASpareIsGuardedByItsOwnTelemetry) {
  desk.run.arm({}, "pyro", "fire");
  send("pyro", "fire");
  EXPECT_EQ(send("pyro", "vent"), "issued");
  EXPECT_THAT(send("pyro_spare", "vent"), HasSubstr("pyro_spare.vent is not allowed now"));
}

TEST_F(Guards, RawBytesMeetTheGuardsOfWhatTheySpell) {
  EXPECT_EQ(raw("pyro", hex_command(7, "01")), unarmed);
  EXPECT_THAT(raw("pyro", hex_command(7, "0205")), HasSubstr("pyro.heat is not allowed now"));
  EXPECT_EQ(raw("pyro", hex_command(7, "0200")), "issued");
  EXPECT_EQ(raw("pyro", hex_command(7, "03")), "issued");
  desk.run.arm({}, "pyro", "fire");
  EXPECT_EQ(raw("pyro", hex_command(7, "01")), "issued");
  EXPECT_EQ(raw("pyro", hex_command(7, "01")), unarmed);
  EXPECT_EQ(desk["pyro.shots"], "1");
}

TEST_F(Guards, BytesThatAreNoKnownCommandNeedAnArmingOfTheirOwn) {
  EXPECT_THAT(raw("pyro", hex_command(7, "03") + hex_command(7, "03")), HasSubstr("need pyro.raw_bytes to be armed"));
  desk.run.arm({}, "pyro", "raw_bytes");
  EXPECT_EQ(raw("pyro", hex_command(7, "01", Checksum::iso)), unarmed);
  EXPECT_EQ(raw("pyro", hex_command(7, "03") + hex_command(7, "01")), unarmed);
  EXPECT_EQ(desk["pyro.shots"], "0");
}

TEST_F(Guards, NoOtherCommandCanSpellAGuardedOne) {
  EXPECT_THAT(send("supply", "say", {{"words", std::string("x;crow \t on")}}),
              HasSubstr("supply.crowbar is hazardous"));
  EXPECT_EQ(send("supply", "say", {{"words", std::string("hello")}}), "issued");
  desk.run.arm({}, "supply", "crowbar");
  EXPECT_THAT(send("supply", "say", {{"words", std::string("x;CROW ON;CROW ON")}}), HasSubstr("supply.raw_bytes"));
  const auto write = [&](std::int64_t address) {
    return send("board", "write_memory", {{"address", address}, {"data", std::string("0001")}});
  };
  EXPECT_THAT(write(0xFF), HasSubstr("board.erase is hazardous"));
  EXPECT_EQ(write(0x200), "done");
}

TEST_F(Guards, AConditionWithoutAValueRefusesAndNoOverrideLiftsIt) {
  EXPECT_THAT(send("pyro", "heat", {{"watts", std::int64_t{5}}}), HasSubstr("refused: pyro.heat is not allowed now"));
  EXPECT_THAT(send("pyro", "heat", {{"watts", std::int64_t{200}}}, {.unchecked_arguments = true}),
              HasSubstr("refused"));
  EXPECT_EQ(send("pyro", "fire", {}, {.wrong_checksum = true}), unarmed);
  desk.feed({{"clear", true}});
  EXPECT_EQ(send("pyro", "heat", {{"watts", std::int64_t{5}}}), "issued");
}

TEST_F(Guards, OverridesAreExplicitAndLogged) {
  desk.feed({{"clear", true}});
  EXPECT_THROW(send("pyro", "heat", {{"watts", std::int64_t{200}}}), Error);
  send("pyro", "heat", {{"watts", std::int64_t{200}}}, {.unchecked_arguments = true});
  send("pyro", "blink", {}, {.wrong_checksum = true});
  send("pyro", "blink", {}, {.wrong_length = 2});
  EXPECT_EQ(desk.rows("SELECT options FROM commands WHERE action = 'send'"),
            (Lines{R"({"unchecked_arguments": true})", R"({"wrong_checksum": true})", R"({"wrong_length": 2})"}));
  const Lines sent =
      desk.rows("SELECT lower(hex(bytes)) FROM packets WHERE direction = 'out' AND cause_seq ORDER BY seq");
  ASSERT_EQ(sent.size(), 3);
  EXPECT_EQ(sent[0], hex_command(7, "02c8"));
  EXPECT_FALSE(adapters::ends_in_checksum(bytes(sent[1]), Checksum::crc16));
  EXPECT_EQ(sent[2].substr(0, 14), "1007c002000403");
  EXPECT_TRUE(adapters::ends_in_checksum(bytes(sent[2]), Checksum::crc16));
}

TEST_F(Guards, ATimeTaggedCommandIsJudgedWhenItIsDue) {
  using std::chrono::milliseconds;
  desk.run.arm({}, "pyro", "fire");
  const Seq late = fire_after(milliseconds(2000));
  const Seq cancelled = fire_after(milliseconds(2500));
  const Seq timely = fire_after(milliseconds(3000));
  desk.run.cancel({}, cancelled);
  desk.step(25);
  desk.run.arm({}, "pyro", "fire");
  desk.step(10);
  EXPECT_EQ(desk.outcome(late), unarmed);
  EXPECT_EQ(desk.outcome(cancelled), "cancelled: a caller has cancelled it");
  EXPECT_EQ(desk.rows("SELECT cycle FROM packets WHERE cause_seq = " + std::to_string(timely)), Lines{"31"});
  EXPECT_THROW(desk.run.cancel({}, timely), Error);
  EXPECT_THROW(desk.run.send({}, "pyro", "blink", {}, {.at = milliseconds(100)}), Error);
}

TEST(GuardedFile, NothingMayHoldBackASafingCommand) {
  const auto load = [] {
    load_body("safing: [u.off]\ncomponents: {u: {kind: unit, apid: 1, commands: {off: {code: 1, hazardous: true}}}}");
  };
  EXPECT_THAT(load, ::testing::ThrowsMessage<model::LoadError>(HasSubstr("off makes u safe")));
}

}  // namespace
}  // namespace modebench::test
