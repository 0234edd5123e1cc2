#pragma once

#include <optional>
#include <string_view>

#include "server/model/terminal.hpp"

/// What an emulated PUS unit checks of any telecommand before it looks at the service, in this order.
namespace modebench::bench {

/// Null unless no report could answer these bytes.
const char* reason_to_drop(std::string_view message);
/// The length and the checksum.
std::optional<model::Flaw> flaw_of_envelope(const model::Speech& speech, std::string_view message);
/// The APID and the rest of both headers, of a packet without its checksum.
std::optional<model::Flaw> flaw_of_headers(const model::Speech& speech, std::string_view packet);

}  // namespace modebench::bench
