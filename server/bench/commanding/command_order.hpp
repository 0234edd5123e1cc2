#pragma once

#include <optional>

#include "server/bench/run/orders.hpp"
#include "server/bench/speech/tampering.hpp"

/// A caller's command, with the way in which it is to be sent. Each function throws Error, and has no effect.
namespace modebench::bench {

struct CommandOptions {
  std::optional<Duration> at;
  std::optional<Duration> after;
  std::optional<std::int64_t> acknowledge;
  bool wrong_checksum = false;
  std::int64_t wrong_length = 0;
  bool unchecked_arguments = false;

  /// For the log.
  [[nodiscard]] Arguments as_arguments() const;
  static CommandOptions from(const Arguments& logged);
};

struct CommandOrder {
  engine::Request request;  ///< as yet without its gates
  Tampering tampering;
  std::int64_t due = 0;  ///< the cycle of its time tag; 0 if it has none
  std::string options;   ///< JSON
};

CommandOrder resolve_command(const model::Model& model, const std::string& component, const std::string& command,
                             const Arguments& arguments, const CommandOptions& options = {},
                             std::int64_t next_cycle = 1);
/// `kind` is arm or disarm.
engine::Request resolve_arming(const model::Model& model, const std::string& component, const std::string& command,
                               engine::Request::Kind kind);

/// Those of a request that is a command.
const std::vector<model::Parameter>& parameters_of(const model::Model& model, const engine::Request& request);
/// As the log has it; an unchecked one may lie outside its type.
Datum argument_datum(const model::Type& type, Value value);

}  // namespace modebench::bench
