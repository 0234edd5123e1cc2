// What a station tells scripts of their commands.

#include <fmt/core.h>

#include "db/reader.hpp"
#include "server/campaign/station/station.hpp"

namespace modebench::campaign {
namespace {

/// Throws Error unless that record is a command that the check could hold for.
Course read_course(const db::Reader& reader, const model::Model& model, const Status& status, const CheckOrder& order) {
  const bool is_logged = order.command > no_seq && order.command <= status.seq;
  const std::vector<db::Record> head =
      is_logged ? reader.chain(status.run, order.command, 1) : std::vector<db::Record>();
  if (head.empty() || head.front().event.kind != db::Kind::command || head.front().event.action != "send") {
    throw Error(Failure::not_found, "NO_SUCH_COMMAND",
                fmt::format("the record {} of run {} is no command to a unit or a machine", order.command, status.run));
  }
  const auto& command = head.front().event;
  order.check.validate(model.component(command.component));
  // One that the model sends may have no other outcome.
  Course course{.outcome = command.status == "received" ? "" : command.status, .outcome_seq = order.command};
  for (db::Record& record : reader.course(status.run, order.command)) {
    if (record.seq <= status.seq) course.hear(std::move(record));
  }
  return course;
}

}  // namespace

CheckResult Station::verify(const bench::Caller& caller, const CheckOrder& order, const GaveUp& gave_up) {
  const auto check = std::make_shared<OpenChecks::Check>(OpenChecks::Check{order, caller});
  const db::Reader reader(log_->path());
  const Status status = call([&] {
    if (!order.only_observes) admit(caller);
    if (!order.only_observes) refuse_during_campaign();
    check->drives = bench_.run().is_virtual() && keeper_.admits(caller.lease) && conductor_.under_way() == 0;
    checks_.open(check);
  });
  try {
    Course past = read_course(reader, *setup_.model, status, order);
    worker_.call([&] { OpenChecks::hand_over(*check, std::move(past)); });
  } catch (const std::exception&) {
    worker_.call([&] { checks_.drop(check); });
    throw;
  }
  if (!worker_.await([&] { return check->is_over(); }, gave_up))
    worker_.call([&] { check->reason_to_give_up = "its caller has left"; });
  CheckResult result;
  const Status after = call([&] { result = check->result; });
  if (after.run == status.run && after.outcome == "error") throw Error(Failure::broken, "RUN_FAILED", after.problem);
  return result;
}

std::pair<Status, bool> Station::status_of(Seq command) {
  bool is_awaited = false;
  Status status = call([&] { is_awaited = bench_.current() && bench_.run().tracker().is_awaited(command); }, false);
  return {std::move(status), is_awaited};
}

}  // namespace modebench::campaign
