#pragma once

#include <string>
#include <string_view>

#include "server/engine/journal.hpp"

/// What is on the links from one cycle to the next, as bytes that are equal if the values are. Mail can be joined.
namespace modebench::verify {

void post_command(std::string& mail, const engine::Telecommand& command);
void post_report(std::string& mail, const model::Component& unit, std::span<const Value> fields);

/// The letters for or from that unit.
std::string mail_of(std::string_view mail, model::ComponentId unit);

/// Adds commands as requests to the emulations, and reports as readings. With the values that the receiver has,
/// it leaves out the readings that would change nothing.
void deliver(const model::Model& model, std::string_view mail, engine::Inputs& inputs,
             const model::Store* known = nullptr);

}  // namespace modebench::verify
