#include "client/cli/reports/record_writer.hpp"

#include <fmt/core.h>

#include "server/rpc/translate.hpp"
#include "support/text.hpp"

namespace modebench::cli {
namespace {

/// The columns from `kind` on, as far as this kind of record has them.
std::vector<Datum> body_cells(const v1::Record& record) {
  using Text = std::string;
  switch (record.body_case()) {
    case v1::Record::kTransition: {
      const v1::Transition& body = record.transition();
      return {Text("transition"),     body.component(),  {}, body.status(), {}, {}, {}, body.last_mode(),
              body.previous_target(), body.next_target()};
    }
    case v1::Record::kError:
      return {Text("error"), record.error().component(), record.error().error(), {}, record.error().detail()};
    case v1::Record::kCommand: {
      const v1::Command& body = record.command();
      return {Text("command"),
              body.component(),
              body.command(),
              body.outcome(),
              body.arguments_json(),
              body.who(),
              body.action(),
              {},
              {},
              {},
              body.options_json()};
    }
    case v1::Record::kFault: {
      const v1::Fault& body = record.fault();
      return {Text("fault"), body.target(), body.fault(), {}, body.parameters_json(), body.who()};
    }
    case v1::Record::kVerdict: {
      const v1::Verdict& body = record.verdict();
      return {Text("verdict"), {}, body.name(), body.outcome(), body.detail(), body.who()};
    }
    case v1::Record::kOutcome: {
      const v1::Outcome& body = record.outcome();
      return {Text("outcome"), body.component(), body.name(), body.outcome(), body.reason()};
    }
    case v1::Record::kStage: {
      const v1::Stage& body = record.stage();
      return {Text("stage"), body.component(), body.command(), body.stage(), record.summary(), {}, body.result()};
    }
    case v1::Record::kPacket: {
      const v1::Packet& body = record.packet();
      return {Text("packet"), body.link(), body.protocol(), body.direction(), to_hex(body.data())};
    }
    default: return {Text("unknown"), {}, {}, {}, record.summary()};
  }
}

const std::vector<std::string>& record_columns() {
  static const std::vector<std::string> columns{
      "run",    "seq", "cycle",  "time_ns",   "cause_seq",       "kind",        "component", "name", "status",
      "detail", "who", "action", "last_mode", "previous_target", "next_target", "options"};
  return columns;
}

/// One row, or one for each sample.
void add_rows(RowWriter& writer, const v1::Record& record) {
  const auto add = [&](std::int64_t cause, const std::vector<Datum>& body) {
    std::vector<Datum> row{record.run(), record.seq(), record.cycle(), record.time_ns(),
                           cause == 0 ? Datum() : Datum(cause)};
    row.insert(row.end(), body.begin(), body.end());
    row.resize(record_columns().size());
    writer.add(row);
  };
  if (!record.has_samples()) add(record.cause_seq(), body_cells(record));
  for (const v1::Sample& sample : record.samples().samples())
    add(sample.packet_seq(), {std::string("sample"), {}, sample.signal(), {}, rpc::to_datum(sample.value())});
}

}  // namespace

RowWriter& RecordWriter::csv() { return csv_ ? *csv_ : csv_.emplace("csv", record_columns()); }

void RecordWriter::add(const v1::Record& record) {
  if (format_ == "json") json_.add(to_json(record));
  if (format_ == "jsonl") fmt::print("{}\n", to_json(record));
  if (format_ == "csv") add_rows(csv(), record);
  if (format_ == "table") add_record(table_, record);
}

void RecordWriter::close() {
  if (format_ == "json") json_.close();
  if (format_ == "csv") csv().close();
  if (format_ == "table") table_.print();
}

}  // namespace modebench::cli
