#pragma once

#include <functional>
#include <string>

#include "db/records.hpp"
#include "server/model/model.hpp"

namespace modebench::campaign {

/// The point from which a wait is judged: the end of a cycle.
struct Start {
  /// What happened there. It decides from when telemetry can have been affected.
  enum class Kind : std::uint8_t {
    moment,   ///< nothing, or a fault that acts on what comes in: the next packet counts
    fault,    ///< the next cycle's packets left their units before it began
    command,  ///< a packet counts once the command has left, or has had its reply
  };

  Kind kind = Kind::moment;
  std::int64_t cycle = 0;
  Seq seq = no_seq;
  std::string action;            ///< for messages; empty if there was none
  bool may_begin_later = false;  ///< a fault or a time-tagged command, whose first outcome says when it has
};

/// Right after a record.
Start start_after(const model::Model& model, Seq seq, std::int64_t cycle, const db::Event& event);

/// A signal as it stands at a start.
struct Standing {
  model::OwnedValue value;
  std::int64_t last_valued = 0;  ///< the cycle of its last sample that had a value; 0 if there is none
};
using Standings = std::function<Standing(model::SignalId)>;

}  // namespace modebench::campaign
