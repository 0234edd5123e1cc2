#pragma once

#include "server/model/load/loader.hpp"

namespace modebench::model {

/// A machine's `events` and `parts`. Machine::events and Machine::commands are filled in the stage `modes`.
void load_events(Loader& loader, Component& machine, const yaml::Fields& fields);

/// Not for an emulation, whose commands are its unit's.
void load_machine_commands(Loader& loader, const Component& machine, const yaml::Node* node);

}  // namespace modebench::model
