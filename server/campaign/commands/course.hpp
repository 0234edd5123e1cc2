#pragma once

#include <string>
#include <vector>

#include "db/batch.hpp"
#include "db/reader.hpp"

namespace modebench::campaign {

/// What the log says so far of one command or request.
struct Course {
  std::string outcome;  ///< the last
  std::string reason;
  Seq outcome_seq = no_seq;
  std::vector<db::Record> stages;

  /// Takes one of its outcomes or stages.
  void hear(db::Record record);
  /// Takes those in the batch that belong to `command`.
  void observe(const db::Batch& batch, Seq command);
};

/// Whether the row is an outcome or a stage, whose cause is then its command or fault.
inline bool is_of_course(const db::Batch::EventRow& row) {
  return row.event.kind == db::Kind::outcome || row.event.kind == db::Kind::stage;
}
db::Record record_of(const db::Batch& batch, const db::Batch::EventRow& row);

/// Whether an action with this outcome was not carried out.
inline bool is_bad(std::string_view outcome) { return outcome != "done" && outcome != "issued"; }

}  // namespace modebench::campaign
