#include "server/campaign/commands/course.hpp"

namespace modebench::campaign {

db::Record record_of(const db::Batch& batch, const db::Batch::EventRow& row) {
  db::Record record{.seq = row.seq, .cycle = row.cycle, .event = {.kind = row.event.kind, .cause = row.event.cause}};
  for (std::size_t index = 0; index < db::Event::texts.size(); ++index) {
    record.event.*decltype(record.event)::texts.at(index) = batch.text(row.event.*decltype(row.event)::texts.at(index));
  }
  return record;
}

void Course::hear(db::Record record) {
  if (record.event.kind == db::Kind::stage) {
    stages.push_back(std::move(record));
    return;
  }
  outcome = std::move(record.event.status);
  reason = std::move(record.event.detail);
  outcome_seq = record.seq;
}

void Course::observe(const db::Batch& batch, Seq command) {
  for (const db::Batch::EventRow& row : batch.events) {
    if (is_of_course(row) && row.event.cause == command) hear(record_of(batch, row));
  }
}

}  // namespace modebench::campaign
