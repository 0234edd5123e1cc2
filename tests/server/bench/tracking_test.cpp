#include <fmt/core.h>

#include <fstream>

#include "adapters/packets/space_packet.hpp"
#include "tests/helpers/desk/desk.hpp"
#include "tests/helpers/testing.hpp"

namespace modebench::test {
namespace {

constexpr const char* tracked_unit = R"(
components:
  u:
    kind: unit
    apid: 5
    pus: {issue: A, acknowledge: 15, failure_codes: {JAMMED: 40}}
    check_sequence: false
    command_timeouts: {accepted: 500ms, started: 1s, completed: 2s, confirmed: 1s}
    telemetry: {level: 0..9}
    commands:
      go: {service: 8, subtype: 1}
      quiet: {service: 8, subtype: 2, acknowledge: 0}
      fill: {service: 8, subtype: 3, arguments: {to: 0..9}, acknowledge: 8, confirm: level == to}
)";

/// A report, of its service, subtype and data in hexadecimal, by the cycle in which it comes.
using Script = std::map<int, std::string>;

std::string verification(int subtype, int count = 0, const std::string& rest = "") {
  return fmt::format("01{:02x}1805{:04x}{}", subtype, 0xC000 + count, rest);
}

bench::Setup scripted(const Scratch& scratch, const Script& script) {
  std::ofstream file(scratch / "packets.bin", std::ios::binary);
  for (int cycle = 1; cycle <= (script.empty() ? 1 : script.rbegin()->first); ++cycle) {
    std::string packet;
    const bool reports = script.contains(cycle);
    adapters::write_packet(packet,
                           {.has_secondary_header = reports, .apid = reports ? std::uint16_t{5} : adapters::idle_apid},
                           bytes(reports ? "10" + script.at(cycle) : "00"), Checksum::crc16);
    file << packet;
  }
  return load_wired(tracked_unit, "links: {l: {kind: playback, file: " + scratch / "packets.bin" +
                                      "}}\nunits: {u: {placement: real, link: l}}");
}

struct Tracked {
  explicit Tracked(const Script& script) : desk(scripted(scratch, script)) {}

  Seq send(const std::string& command, const bench::Arguments& arguments = {}) {
    return desk.run.send({}, "u", command, arguments);
  }
  Lines stages(Seq seq) {
    return desk.rows(fmt::format(
        "SELECT stage || ' ' || result || coalesce(' ' || step, '') || coalesce(' ' || remark, '') FROM stages "
        "WHERE command_seq = {} AND stage != 'sent' ORDER BY seq",
        seq));
  }

  Scratch scratch;
  Desk desk;
};

TEST(Tracking, ACommandIsDoneOnlyByItsCompletion) {
  Tracked test({{3, verification(1)}, {4, verification(3)}, {5, verification(5, 0, "01")}, {9, verification(7)}});
  const Seq seq = test.send("go");
  test.desk.step(8);
  EXPECT_EQ(test.desk.outcome(seq), "issued");
  test.desk.step();
  EXPECT_EQ(test.desk.outcome(seq), "done");
  EXPECT_EQ(test.stages(seq),
            (Lines{"accepted reached", "started reached", "progress reached 1", "completed reached"}));
  EXPECT_FALSE(test.desk.run.tracker().is_open(seq));
  EXPECT_EQ(test.desk.errors(), Lines{});
}

TEST(Tracking, AFailureHasItsStageCodeAndDetails) {
  Tracked test({{3, verification(1)}, {4, verification(4, 0, "28beef")}});
  const Seq seq = test.send("go");
  test.desk.step(50);
  EXPECT_EQ(test.desk.outcome(seq), "failed: at the stage started: code 40 (JAMMED), details beef");
  EXPECT_EQ(test.desk.rows("SELECT code, code_name, details FROM stages WHERE result = 'failed'"),
            Lines{"40 JAMMED beef"});
  EXPECT_EQ(test.desk.errors(), Lines{"u COMMAND_FAILED"});
}

TEST(Tracking, ALateReportDoesNotUndoATimeout) {
  Tracked test({{3, verification(1)}, {20, verification(3)}, {21, verification(7)}});
  const Seq seq = test.send("go");
  test.desk.step(30);
  EXPECT_EQ(test.desk.outcome(seq), "timed_out: no report that it was started has come in 1s");
  EXPECT_EQ(test.stages(seq),
            (Lines{"accepted reached", "started timed_out", "started reached late", "completed reached late"}));
  EXPECT_EQ(test.desk.rows("SELECT cycle FROM stages WHERE result = 'timed_out'"), Lines{"13"});
}

TEST(Tracking, RepeatedAndOvertakenReportsAreMarkedAndCountOnce) {
  Tracked test({{3, verification(3)}, {4, verification(1)}, {5, verification(7)}, {6, verification(7)}});
  const Seq seq = test.send("go");
  test.desk.step(30);
  EXPECT_EQ(test.stages(seq), (Lines{"started reached", "accepted reached out_of_order", "completed reached",
                                     "completed reached repeated"}));
  EXPECT_EQ(test.desk.outcome(seq), "done");
  EXPECT_EQ(test.desk.errors(), Lines{});
}

TEST(Tracking, AReportThatNeverComesIsMissing) {
  Tracked test({{3, verification(1)}, {5, verification(7)}});
  const Seq seq = test.send("go");
  test.desk.step(30);
  EXPECT_EQ(test.stages(seq), (Lines{"accepted reached", "completed reached", "started missing"}));
  EXPECT_EQ(test.desk.errors(), Lines{"u REPORT_MISSING"});
}

TEST(Tracking, ProgressDoesNotPutOffTheDeadline) {
  Script script{{2, verification(1)}, {3, verification(3)}};
  for (int step = 1; step < 40; ++step) script[3 + step] = verification(5, 0, fmt::format("{:02x}", step));
  Tracked test(script);
  test.send("go");
  test.desk.step(50);
  EXPECT_EQ(test.desk.rows("SELECT cycle, stage FROM stages WHERE result = 'timed_out'"), Lines{"23 completed"});
}

TEST(Tracking, AFailureOverrulesACompletionAndNeedsNoFlag) {
  Tracked test({{3, verification(7)}, {4, verification(2, 1, "00")}, {40, verification(8, 0, "07")}});
  const Seq done = test.send("go");
  const Seq quiet = test.send("quiet");
  test.desk.step(50);
  EXPECT_EQ(test.desk.outcome(done), "failed: at the stage completed: code 7");
  EXPECT_EQ(test.desk.outcome(quiet), "failed: at the stage accepted: code 0 (BAD_APID)");
}

TEST(Tracking, AReportForNoCommandOrCutShortIsAnError) {
  Tracked test({{3, verification(7, 1)}, {4, "01071805"}});
  const Seq seq = test.send("go");
  test.desk.step(5);
  EXPECT_EQ(test.desk.errors(), (Lines{"u STRAY_REPORT", "u STRAY_REPORT"}));
  EXPECT_EQ(test.stages(seq), Lines{});
}

TEST(Tracking, OnlyTelemetryFromAfterTheCompletionConfirms) {
  Tracked test({{3, "031904"}, {4, verification(7)}, {7, "031903"}, {8, "031904"}, {9, verification(7, 1)}});
  const Seq seq = test.send("fill", {{"to", std::int64_t{4}}});
  const Seq again = test.send("fill", {{"to", std::int64_t{4}}});
  test.desk.step(30);
  EXPECT_EQ(test.desk.rows(fmt::format("SELECT outcome, outcome_cycle FROM commands WHERE seq = {}", seq)),
            Lines{"done 8"});
  EXPECT_EQ(test.desk.outcome(again), "timed_out: no new telemetry has shown 'level == to' in 1s");
}

TEST(Tracking, AWrappedCountGoesToTheNewCommandButPassesOverOneThatHasTimedOut) {
  constexpr int counts = 16384;
  Tracked test({{103, verification(8, 1, "01")}, {104, verification(7, 0)}});
  const Seq first = test.send("go");
  for (int count = 1; count < counts; ++count) {
    test.send("quiet");
    if (count % 1000 == 0) test.desk.step();
  }
  test.desk.step(100 - test.desk.run.cycles());
  const Seq wrapped = test.send("go");
  test.desk.step(5);
  EXPECT_EQ(test.desk.outcome(wrapped), "failed: at the stage completed: code 1 (BAD_LENGTH)");
  EXPECT_EQ(test.stages(first), (Lines{"accepted timed_out", "completed reached late"}));
}

TEST(Tracking, ARunThatEndsFirstSaysSo) {
  Tracked test({{2, verification(1)}});
  const Seq seq = test.send("go");
  test.desk.step(3);
  test.desk.run.finish("stopped");
  EXPECT_EQ(select(test.desk.log.path(), fmt::format("SELECT outcome, reason FROM commands WHERE seq = {}", seq)),
            Lines{"issued the run ended before it was started"});
}

}  // namespace
}  // namespace modebench::test
