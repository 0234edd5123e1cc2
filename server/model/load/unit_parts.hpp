#pragma once

#include "server/model/load/loader.hpp"

/// The parts of a unit that say what crosses its link.
namespace modebench::model {

/// The protocol and its settings. `apid` is the unit's or its spare's.
void load_speech(Loader& loader, Component& device, const yaml::Fields& fields, const yaml::Node* apid);

/// What the bench watches of any unit: its silence, link, modes, errors and retries.
void load_supervision(Loader& loader, Component& component, const yaml::Fields& fields);

// From the bench file itself.
void load_commands(Loader& loader, Unit& unit, const yaml::Node* node);
void load_telemetry(Loader& loader, Component& device, const yaml::Fields& fields);

/// Takes what the bench file adds to a command that comes from elsewhere.
void annotate_command(Loader& loader, Unit& unit, const yaml::Entry& entry);
/// The guards, confirmations and timeouts of its commands, which must all be there.
void load_handling(Loader& loader, Component& device, const yaml::Fields& fields);
std::uint8_t byte_of(Loader& loader, const yaml::Node* node);
Scope with_parameters(Loader& loader, Scope scope, const std::vector<Parameter>& parameters);

/// Commands and telemetry from a dictionary. Gives its shape, or null after an error.
const DictionaryShape* load_dictionary(Loader& loader, Component& device, const yaml::Fields& fields);
/// Whether the unit takes that packet of its dictionary.
bool is_of_unit(const PacketShape& packet, const Speech& speech);

/// Adds the signals of one declaration, each a copy of `pattern`.
void add_telemetry(Loader& loader, Component& device, const yaml::Node& key, const std::string& name,
                   const Declaration& declared, TelemetryField pattern);
/// The signals that every PUS report gives, which must be the unit's last.
void add_pus_header(Loader& loader, Component& device, const Pus& pus, const yaml::Node& key);
/// The most that one value takes in a packet.
Wide longest_bits(const Type& type, Encoding encoding);

}  // namespace modebench::model
