#pragma once

#include <string>
#include <vector>

#include "server/model/signal.hpp"
#include "support/encoding.hpp"

namespace modebench::model {

using ModeId = std::uint32_t;

struct Assignment {
  std::string variable;
  Type type;
  SlotId slot = no_id;
  std::uint32_t size = 0;  ///< of the array, if `index` is present
  Expression index;
  Expression value;
};

/// A command to a unit.
struct Send {
  /// All but the first go ahead of whatever waits for the link.
  enum class Purpose : std::uint8_t { ordinary, switch_off, safing };

  ComponentId unit = no_id;
  std::uint32_t command = 0;
  std::vector<Expression> arguments;
  Purpose purpose = Purpose::ordinary;
};

struct ModeRequest {
  ComponentId component = no_id;
  ModeId mode = 0;
};

struct Call {
  ComponentId component = no_id;
  std::uint32_t operation = 0;
  std::vector<Expression> arguments;
  std::uint32_t result = 0;  ///< the caller's local that takes it; the calls' locals follow the parameters
  Location where;
};

/// What an event, a command, an operation or entering a mode does. The calls come first, one after another. Every
/// other expression sees the state that they leave, before any of the rest.
struct Effects {
  std::vector<Call> calls;
  std::vector<Assignment> assignments;
  std::vector<Send> sends;
  // These begin with those of the operations that it calls.
  std::vector<ComponentId> resets;
  std::vector<ModeRequest> requests;
};

struct Parameter {
  std::string name;
  Type type;
  Encoding encoding;  ///< where it crosses a link
  OwnedValue usual;   ///< if it is not given
};

struct Event {
  std::string name;
  std::vector<Parameter> parameters;
  Expression guard;
  Effects effects;
};

/// Its expressions read its locals with Op::argument: the parameters, one for each call, the result, and the `olds`.
struct Operation {
  std::string name;
  std::vector<Parameter> parameters;
  Type result_type;  ///< invalid if it gives no result
  Expression pre;
  Effects effects;
  Expression returned;           ///< computed together with the assignments
  std::vector<Expression> olds;  ///< what `post` reads through old(), as the call begins; no value if it traps
  Expression post;

  [[nodiscard]] std::size_t result_local() const { return parameters.size() + effects.calls.size(); }
};

/// A joint event is an ordinary one of the machine that has the parts, and assigns to their variables too.
struct Machine {
  bool chooses_any = false;
  std::vector<Event> events;
  std::vector<Event> commands;  ///< for an emulation, in the order of its unit's commands
  std::vector<Operation> operations;
  ComponentId emulates = no_id;
  ComponentId part_of = no_id;  ///< a part has no events of its own
};

}  // namespace modebench::model
