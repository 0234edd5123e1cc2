#include "server/bench/speech/driver.hpp"
#include "tests/helpers/desk/desk.hpp"
#include "tests/helpers/testing.hpp"

namespace modebench::test {
namespace {

constexpr const char* scpi_supply = R"(
safing: [{psu.output: {enabled: false}}]
components:
  psu:
    kind: unit
    protocol: text
    reply_timeout: 500ms
    commands:
      output: {text: "OUTP {enabled}", arguments: {enabled: bool}}
      apply: {text: "APPL {volts},{range};", arguments: {range: [LOW, HIGH], volts: real}}
      complete: {text: "*OPC?", reply: "1"}
    telemetry:
      volts: {type: real, query: "VOLT?"}
      flags: {type: bool, size: 2, query: "FLAG?"}
    emulation:
      variables: {live: {type: bool, init: false}, level: {type: real, init: 0}, flags: {type: bool, size: 2, init: [true, false]}}
      definitions: {volts: level if live else 0.0}
      commands: {output: {do: {live: enabled}}, apply: {do: {level: volts}}}
)";

/// The driver alone, with the test as the instrument.
class Instrument final : bench::DriverHost {
 public:
  /// One cycle, in which these lines come.
  void answer(const Lines& lines = {}) {
    ++now_;
    for (const std::string& line : lines) {
      if (const auto problem = driver_->take({line, now_}, inputs_); !problem.empty()) told.emplace_back(problem);
    }
    driver_->tick(inputs_);
    for (const engine::Reading& each : inputs_.readings) {
      const model::Sensor& sensor = setup_.model->sensors[each.sensor];
      values[sensor.name] = format_value(sensor.type, each.value.get());
    }
    inputs_.clear();
  }
  void await(const std::string& query) {
    while (heard.back() != query) answer();
  }
  void send(std::uint32_t command, bool safing = false) {
    const std::array arguments{Value::boolean(!safing)};
    driver_->command({setup_.wiring.units.data(), command, no_seq, safing}, arguments);
  }

  Lines heard;
  Lines told;
  std::map<std::string, std::string> values;

 private:
  [[nodiscard]] std::int64_t cycle() const override { return now_; }
  bench::Tracker& tracker() override { throw std::logic_error("a text unit has no reports"); }
  std::string transmit(const bench::Errand& /*errand*/, std::string_view message) override {
    heard.emplace_back(message);
    return "";
  }
  void conclude(const bench::Errand& /*errand*/, std::string_view outcome, std::string_view detail) override {
    told.push_back(std::string(outcome).append(": ").append(detail));
  }
  void complain(const bench::Wiring::Unit& /*unit*/, std::string_view error, std::string_view /*detail*/,
                Seq /*cause*/) override {
    told.emplace_back(error);
  }
  void count_lost(std::int64_t /*packets*/) override {}

  bench::Setup setup_ = load_wired(scpi_supply);
  std::unique_ptr<bench::Driver> driver_ = make_text_driver(setup_, setup_.wiring.units[0], *this);
  engine::Inputs inputs_;
  std::int64_t now_ = 0;
};

TEST(TextUnit, IsPolledAndSwitchedAndTheEndOfTheRunTurnsItOff) {
  Desk desk(load_wired(scpi_supply));
  desk.run.send({}, "psu", "apply", {{"volts", 27.5}, {"range", "HIGH"}});
  desk.run.send({}, "psu", "output", {{"enabled", true}});
  const Seq complete = desk.run.send({}, "psu", "complete", {});
  desk.step(20);
  EXPECT_EQ(desk["psu.volts"], "27.5");
  EXPECT_EQ(desk["psu.flags[0]"] + desk["psu.flags[1]"], "truefalse");
  EXPECT_EQ(desk.outcome(complete), "done: 1");
  desk.run.finish("stopped");
  EXPECT_EQ(
      desk.rows(
          "SELECT CAST(p.bytes AS TEXT), c.who FROM packets p JOIN commands c ON c.seq = p.cause_seq ORDER BY p.seq"),
      (Lines{"APPL 27.5,HIGH; NULL", "OUTP 1 NULL", "*OPC? NULL", "OUTP 0 safing"}));
  EXPECT_THAT(desk.errors(), IsEmpty());
}

TEST(TextUnit, ReadsNumbersAsInstrumentsWriteThem) {
  for (const auto& [reply, value] :
       {std::pair{"+2.80000E+01\r", "28.0"}, {" -5", "-5.0"}, {"9.91E37", "NaN"}, {"-9.9E+37", "-Infinity"}}) {
    Instrument unit;
    unit.answer();
    unit.answer({reply});
    unit.answer({"ON, +0.000E+00"});
    EXPECT_EQ(unit.values["psu.volts"], value);
    EXPECT_EQ(unit.values["psu.flags[0]"] + unit.values["psu.flags[1]"], "truefalse");
  }
}

TEST(TextUnit, AReplyThatCannotBeReadTakesTheValueAwayAndIsLoggedOnce) {
  Instrument unit;
  unit.answer();
  for (const char* flags : {"1,0", "1", "1,0,1", "1,2"}) {
    unit.await("VOLT?");
    unit.answer({"5"});
    unit.answer({flags});
  }
  EXPECT_EQ(unit.values["psu.volts"] + unit.values["psu.flags[0]"], "5.0none");
  EXPECT_EQ(unit.told, Lines{"BAD_REPLY"});
}

TEST(TextUnit, AStrayLineDoesNotShiftTheRepliesForGood) {
  for (const std::string stray : {"WARN fan", "1"}) {
    // Each query is answered, in turn, after three cycles.
    Instrument unit;
    std::size_t answered = 0;
    for (int cycle = 0, busy = 0; cycle < 100; ++cycle) {
      Lines lines(cycle == 21 ? 1 : 0, stray);
      if (answered < unit.heard.size() && ++busy % 3 == 0)
        lines.emplace_back(unit.heard[answered++] == "VOLT?" ? "28" : "1,0");
      unit.answer(lines);
    }
    EXPECT_EQ(unit.values["psu.volts"], "28.0") << stray;
    EXPECT_EQ(unit.told.size(), 1) << stray;
  }
}

TEST(TextUnit, AReplyToAPollFromBeforeTheCommandDoesNotShowThatTheModeIsReached) {
  for (int lead = 6; lead < 14; ++lead) {
    Desk desk(load_wired(replaced(scpi_supply, "    telemetry:",
                                  "    deadline: 2s\n    modes: {OFF: {}, ON: {send: {output: {enabled: false}}, "
                                  "entry: volts < 1}}\n    telemetry:")));
    desk.step(lead);
    desk.inject({.target = "psu", .fault = "drop", .after = 100ms, .frames = {.direction = "out"}});
    desk.mode("psu", "ON");
    desk.step(25);
    EXPECT_THAT(desk.errors(), Contains("psu TIMEOUT")) << lead;
  }
}

TEST(TextUnit, ACommandThatNeverLeftStaysFailed) {
  Desk desk(load_wired(scpi_supply));
  desk.inject({.target = "psu", .fault = "delay", .value = "300ms", .frames = {.match = "2a"}});
  const Seq seq = desk.run.send({}, "psu", "complete", {});
  desk.step(3);
  desk.inject({"psu", "disconnect"});
  desk.step(3);
  desk.run.finish("stopped");
  EXPECT_EQ(desk.outcome(seq), "failed: the link psu_link is down");
}

TEST(TextUnit, ALateReplyIsNotTakenForThatOfTheNextQuery) {
  Instrument unit;
  unit.answer();
  unit.answer({"5"});
  for (int cycle = 0; cycle < 6; ++cycle) unit.answer();
  EXPECT_EQ(unit.values["psu.volts"], "none");
  unit.answer({"1"});
  unit.await("VOLT?");
  EXPECT_EQ(unit.values["psu.volts"], "none");
  unit.answer({"6"});
  EXPECT_EQ(unit.values["psu.volts"], "6.0");
  EXPECT_EQ(unit.told, Lines{"NO_REPLY"});
}

TEST(TextUnit, OfTwoRepliesToOneQueryNeitherIsTrusted) {
  Instrument unit;
  unit.answer();
  unit.answer({"1", "28"});
  EXPECT_THAT(unit.values, IsEmpty());
  EXPECT_EQ(unit.told, Lines{"it answers no request"});
}

TEST(TextUnit, CommandsKeepTheirOrderBehindAQueryButSafingWaitsForNothing) {
  Instrument unit;
  unit.answer();
  unit.send(2);
  unit.send(0);
  unit.answer({"5"});
  EXPECT_EQ(unit.heard, (Lines{"VOLT?", "*OPC?", "OUTP 1"}));
  unit.send(2);
  unit.send(0, true);
  unit.answer({"0"});
  EXPECT_EQ(unit.heard, (Lines{"VOLT?", "*OPC?", "OUTP 1", "OUTP 0"}));
  EXPECT_EQ(unit.told, (Lines{"issued: ", "failed: a safing command overtook it", "BAD_REPLY",
                              "failed: '*OPC?' was answered with '0', not '1'"}));
}

TEST(TextUnit, AnArgumentCannotSmuggleInASecondCommand) {
  Desk desk(load_wired(replaced(scpi_supply, "complete: {",
                                "show: {text: 'DISP {words}', arguments: {words: string}}\n      complete: {")));
  const Seq seq = desk.run.send({}, "psu", "show", {{"words", "hello\nOUTP 1"}});
  desk.step(5);
  EXPECT_THAT(desk.outcome(seq), HasSubstr("failed: the framing of psu_link cannot carry it"));
}

}  // namespace
}  // namespace modebench::test
