#include "tests/helpers/desk/desk.hpp"
#include "tests/helpers/testing.hpp"

namespace modebench::test {
namespace {

constexpr const char* two_targets = R"(
templates:
  target: &target
    kind: unit
    protocol: rmap
    key: 7
    reply_timeout: 500ms
    commands:
      put: {address: 0x10, data: AA, arguments: {to: {type: 0..9999, encoding: u16le}}}
      lift: {address: 0x10, data: "80", mask: "80"}
    telemetry: {level: {type: 0..9999, encoding: u32, address: 0x10}, pair: {type: -9..9, size: 2, address: 0x14}}
    emulation:
      faults: [dead]
      memory: {address: 0x100000000, size: 16}
      variables: {level: {type: 0..9999, init: 1}, pair: {type: -9..9, size: 2, init: [-3, 4]}}
      commands: {put: {do: {level: to}}, lift: {do: {level: level + 1}}}
      report: {when: not faults.dead}
components:
  a: *target
  b: *target
)";

constexpr const char* one_network = R"(
links: {net: {kind: memory, framing: spacewire, time_codes: 200ms}}
units: {a: {link: net, path: [2], reply_path: [9]}, b: {link: net, path: [3]}}
)";

std::string access(Desk& desk, const std::string& command, const bench::Arguments& arguments) {
  const Seq seq = desk.run.send({}, "a", command, arguments);
  desk.step(8);
  return desk.outcome(seq);
}

TEST(RmapUnit, TwoWithOneAddressAreToldApartByTheirPaths) {
  Desk desk(load_wired(two_targets, one_network));
  EXPECT_EQ(access(desk, "put", {{"to", "513"}}), "done");
  EXPECT_EQ(access(desk, "lift", {}), "done: 00");
  EXPECT_EQ(desk["a.level"] + " " + desk["b.level"] + " " + desk["b.pair[0]"] + " " + desk["b.pair[1]"], "514 1 -3 4");
  EXPECT_EQ(desk.rows("SELECT hex(spacewire_header), hex(substr(bytes, 1, 9)), hex(substr(bytes, 21, 3)) FROM packets "
                      "WHERE cause_seq LIMIT 1"),
            Lines{"02 FE016D0700000009FE AA0102"});
  EXPECT_EQ(desk.rows("SELECT cycle, value FROM samples WHERE signal = 'links.net.time_code' LIMIT 3"),
            (Lines{"1 1", "3 2", "5 3"}));
  EXPECT_THAT(desk.errors(), IsEmpty());
}

TEST(RmapUnit, ItsMemoryCanBeWrittenModifiedAndRead) {
  Desk desk(load_wired(two_targets));
  EXPECT_EQ(access(desk, "write_memory", {{"address", "0x100000002"}, {"data", "0f0f"}, {"verify", true}}), "done");
  EXPECT_EQ(access(desk, "modify_memory", {{"address", "0x100000003"}, {"data", "f0"}, {"mask", "3c"}}), "done: 0f");
  EXPECT_EQ(access(desk, "read_memory", {{"address", "0x100000001"}, {"length", "4"}}), "done: 000f3300");
  EXPECT_EQ(access(desk, "read_memory", {{"address", "0x100000003"}, {"length", "2"}, {"increment", false}}),
            "done: 3333");
  EXPECT_EQ(access(desk, "read_memory", {{"address", "0x12"}, {"length", "4"}}), "done: 0001fd04");
}

TEST(RmapUnit, AStatusOrSilenceFailsTheCommand) {
  Desk desk(load_wired(two_targets));
  EXPECT_THAT(access(desk, "read_memory", {{"address", "0x10000000f"}, {"length", "2"}}),
              HasSubstr("failed: the access to 0x10000000f got status 10"));
  EXPECT_THAT(access(desk, "write_memory", {{"address", "0x14"}, {"data", "00"}}), HasSubstr("status 10"));
  desk.inject({.target = "a", .fault = "eep", .frames = {.direction = "out", .match = "xx016c"}});
  EXPECT_THAT(access(desk, "put", {{"to", "5"}}), HasSubstr("status 7"));
  desk.inject({"a", "dead"});
  EXPECT_EQ(access(desk, "lift", {}), "timed_out: the access to 0x10 got no reply in 500ms");
  desk.step(50);
  EXPECT_EQ(desk["a.level"] + desk["b.level"], "none1");
  EXPECT_EQ(desk.errors(), (Lines{"a RMAP_STATUS", "a RMAP_STATUS", "a RMAP_STATUS", "a NO_REPLY"}));
}

TEST(RmapUnit, EveryReplyFindsItsCommandWhenTheIdsWrap) {
  Desk desk(load_wired(replaced(two_targets, "  b: *target\n", "")));
  for (int cycle = 0; cycle < 67; ++cycle) {
    for (int each = 0; each < 1000; ++each)
      desk.run.send({}, "a", "write_memory", {{"address", "0x100000000"}, {"data", "01"}});
    desk.step();
  }
  desk.step(2);
  EXPECT_EQ(desk.rows("SELECT outcome, count(*) FROM commands GROUP BY 1"), Lines{"done 67000"});
}

TEST(RmapUnit, ACommandWithoutItsReplyAtTheEndIsNotDone) {
  Desk desk(load_wired(two_targets));
  const Seq seq = desk.run.send({}, "a", "lift", {});
  desk.step();
  desk.run.finish("stopped");
  EXPECT_EQ(desk.outcome(seq), "issued: the run ended before its reply");
}

}  // namespace
}  // namespace modebench::test
