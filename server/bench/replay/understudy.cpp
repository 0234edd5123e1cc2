#include "server/bench/replay/understudy.hpp"

#include "server/bench/replay/arguments.hpp"

namespace modebench::bench {
namespace {

// A model's commands are `issued` from the start, and the bench's own `connect` names its link.
constexpr const char* callers_only = R"sql(
  WHERE run = ? AND (kind = 'fault' OR (kind = 'verdict' AND action = 'judge' AND ?)
    OR (kind = 'command' AND (status = 'received' OR (status = 'done' AND component IS NULL))))
  ORDER BY seq)sql";

}  // namespace

Understudy::Understudy(const db::Connection& log, db::RunId run, const TapePlayer& tape, bool with_verdicts)
    : rows_(log, std::string(db::select_events) + callers_only),
      has_row_(rows_.with(run, Datum(with_verdicts)).step()),
      tape_(&tape) {}

void Understudy::act(Run& run) {
  for (; has_row_ && rows_.integer(1) <= run.cycles(); has_row_ = rows_.step()) {
    const db::Record record = db::read_record(rows_);
    try {
      repeat(record, run);
    } catch (const Error& error) {
      if (error.failure() == Failure::broken) throw;
      refusals_.push_back({record, error.what()});
    }
  }
}

Arguments Understudy::arguments_of(const db::Record& record) const {
  Arguments arguments = parse_arguments(record.event.detail);
  for (const TapePlayer::Entry& entry : tape_->entries()) {
    if (entry.number == record.seq && entry.kind == taped::exact_value) arguments[entry.subject] = entry.bytes;
  }
  return arguments;
}

ClearOrder Understudy::clear_order(const std::string& target, const Arguments& arguments) const {
  ClearOrder order{target, argument<std::string>(arguments, "fault").value_or("")};
  if (const auto seq = argument<Seq>(arguments, "seq")) {
    if (!faults_.contains(*seq)) throw Error(Failure::not_found, "NO_SUCH_FAULT", "that fault was not injected");
    order.seq = faults_.at(*seq);
  }
  return order;
}

void Understudy::repeat(const db::Record& record, Run& run) {
  const auto& event = record.event;
  const Caller caller{event.who, event.request_id};
  if (event.kind == db::Kind::verdict) {
    run.judge(caller, event.name, event.status, event.detail, event.cause);
    return;
  }
  const Arguments arguments = arguments_of(record);
  if (event.kind == db::Kind::fault) {
    faults_.emplace(record.seq, run.inject(caller, fault_order(event.component, event.name, arguments)));
  } else if (event.action == "withdraw") {
    run.withdraw(caller);
  } else if (event.action == "safe") {
    run.wind_up(caller);
  } else if (event.status == "done") {
    run.note(caller, event.action.c_str(), arguments);
  } else if (event.action == "mode") {
    run.request_mode(caller, event.component, argument<std::string>(arguments, "mode").value_or(""));
  } else if (event.action == "send") {
    sent_[record.seq] = run.send(caller, event.component, event.name, arguments,
                                 CommandOptions::from(parse_arguments(event.particulars())));
    // Only a time-tagged one can be named again.
    if (event.particulars().empty()) sent_.erase(record.seq);
  } else if (event.action == "arm") {
    run.arm(caller, event.component, event.name);
  } else if (event.action == "disarm") {
    run.disarm(caller, event.component, event.name);
  } else if (event.action == "cancel") {
    const Seq seq = argument<Seq>(arguments, "seq").value_or(no_seq);
    run.cancel(caller, sent_.contains(seq) ? sent_.at(seq) : seq);
  } else if (event.action == "reset") {
    run.reset(caller, event.component);
  } else if (event.action == "set") {
    run.set_inputs(caller, arguments);
  } else if (event.action == "clear") {
    run.clear(caller, clear_order(event.component, arguments));
  } else {
    throw Error(Failure::invalid, "BAD_LOG", "there is no such action");
  }
}

}  // namespace modebench::bench
