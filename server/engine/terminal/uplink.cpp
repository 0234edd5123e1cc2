#include "server/engine/terminal/uplink.hpp"

#include "server/engine/machine.hpp"
#include "server/engine/terminal/downlink.hpp"
#include "server/engine/terminal/terminal.hpp"

namespace modebench::engine {

std::string hear_telecommand(Step& step, const model::Component& emulation, const Request& request) {
  const model::Component& device = step.component(emulation.aboard);
  const auto& unit = device.get<model::Unit>();
  const Uplink& uplink = request.uplink;
  if (unit.terminal) {
    receive_telecommand(step, device, request);
    return "";
  }
  if (uplink.ticket == 0) return command_machine(step, emulation, request);

  const bool could_speak = step.holds(unit.reporting.when, emulation);
  std::string refusal = uplink.flaw ? "it is malformed" : command_machine(step, emulation, request);
  // A unit that is silent verifies nothing, but for the command that makes it so or ends that.
  if (!could_speak && !step.holds(unit.reporting.when, emulation)) return refusal;
  const auto fail = [&](Verification stage, model::Flaw flaw) {
    step.journal.act(device, verification(uplink.ticket, stage, code_of(unit, flaw)));
  };
  const auto succeed = [&](Verification stage) {
    if (is_asked_for(stage, uplink.acknowledge)) step.journal.act(device, verification(uplink.ticket, stage));
  };
  if (uplink.flaw) {
    fail(Verification::acceptance, static_cast<model::Flaw>(*uplink.flaw));
    return refusal;
  }
  succeed(Verification::acceptance);
  if (refusal.empty()) {
    succeed(Verification::start);
    succeed(Verification::completion);
  } else {
    fail(Verification::start, model::Flaw::refused);
  }
  return refusal;
}

}  // namespace modebench::engine
