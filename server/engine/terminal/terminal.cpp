#include "server/engine/terminal/terminal.hpp"

#include "server/engine/terminal/pooled.hpp"

namespace modebench::engine {
namespace {

using model::PoolStatus;
using model::Terminal;
using Place = Terminal::Place;

constexpr std::array place_slots{&Place::status, &Place::exclusive,   &Place::command, &Place::process,
                                 &Place::ticket, &Place::acknowledge, &Place::flaw,    &Place::members,
                                 &Place::seen,   &Place::step,        &Place::timer};

/// A free place holds nothing, so that equal pools are equal states.
void vacate(model::Store& values, const Place& place) {
  for (const auto slot : place_slots) values[place.*slot] = {};
  for (const model::SlotId slot : place.arguments) values[slot] = {};
}

void move_up(model::Store& values, const model::Unit& unit, const Place& from, const Place& to) {
  for (const auto slot : place_slots) values[to.*slot] = values[from.*slot];
  for (std::size_t index = 0; index < from.arguments.size() && values[from.arguments[index]].known(); ++index) {
    const model::SlotId slot = from.arguments[index];
    const bool is_text = unit.commands[values[from.command].as_integer()].arguments[index].type.is_text();
    values.set(to.arguments[index], is_text ? values.text(slot) : values[slot]);
  }
  vacate(values, from);
}

bool lists_reports(Terminal::Service service) {
  return service > Terminal::Service::own && service < Terminal::Service::list_disabled_events;
}

/// A process executes its telecommands one at a time, in the order of their arrival. Gives whether this holds up the
/// next.
bool advance(Step& step, const Place& place, Pooled pooled, bool may_start) {
  Value& status = step.values[place.status];
  const auto become = [&](PoolStatus next) { status = Value::integer(static_cast<std::int64_t>(next)); };
  const auto is = [&](PoolStatus each) { return status == Value::integer(static_cast<std::int64_t>(each)); };
  if (!status.known()) {
    become(PoolStatus::unchecked);
  } else if (is(PoolStatus::unchecked)) {
    pooled.validate();
  } else if (is(PoolStatus::accepted)) {
    become(PoolStatus::waiting);
  } else if (is(PoolStatus::waiting)) {
    if (may_start || pooled.is_immediate()) pooled.start();
  } else if (is(PoolStatus::executing)) {
    pooled.follow();
  } else {
    become(PoolStatus::removable);
  }
  return is(PoolStatus::executing) && !pooled.is_immediate();
}

}  // namespace

void receive_telecommand(Step& step, const model::Component& device, const Request& request) {
  const auto& unit = device.get<model::Unit>();
  const Terminal& terminal = *unit.terminal;
  const Uplink& uplink = request.uplink;
  const std::uint64_t used = step.members(terminal.telecommands);
  if (used == terminal.places.size()) {
    Downlink(step, device)
        .offer(verification(uplink.ticket, Verification::acceptance, code_of(unit, model::Flaw::pool_full)));
    step.journal.act(device, {.kind = TerminalAct::Kind::forget, .ticket = uplink.ticket});
    return;
  }
  const Place& place = terminal.places[used];
  step.set(terminal.telecommands, used + 1, no_seq);
  const auto put = [&](model::SlotId slot, std::uint64_t number) { step.set_members(slot, number); };
  for (const model::SlotId slot : {place.exclusive, place.members, place.step, place.timer}) put(slot, 0);
  put(place.ticket, uplink.ticket);
  put(place.acknowledge, uplink.acknowledge);
  put(place.process, uplink.process != no_id ? uplink.process : terminal.commands[request.index].process);
  if (request.index != no_id) put(place.command, request.index);
  if (uplink.flaw) {
    put(place.flaw, *uplink.flaw);
  } else if (const Terminal::Service service = terminal.commands[request.index].service; lists_reports(service)) {
    put(place.members, uplink.members
                           ? *uplink.members
                           : model::only(static_cast<std::uint32_t>(request.arguments[0].get().as_integer())));
  } else if (service == Terminal::Service::own) {
    for (std::size_t index = 0; index < request.arguments.size(); ++index)
      step.values.set(place.arguments[index], request.arguments[index].get());
  }
}

void step_terminal(Step& step, const model::Component& device) {
  const auto& unit = device.get<model::Unit>();
  const Terminal& terminal = *unit.terminal;
  Downlink downlink(step, device);
  std::uint64_t busy = 0;
  std::size_t kept = 0;
  for (const Place& found : std::span(terminal.places).first(step.members(terminal.telecommands))) {
    if (step.values[found.status] == Value::integer(static_cast<std::int64_t>(PoolStatus::removable))) {
      step.journal.act(device, {.kind = TerminalAct::Kind::forget, .ticket = step.mode(found.ticket)});
      vacate(step.values, found);
      continue;
    }
    const Place& place = terminal.places[kept++];
    if (&place != &found) move_up(step.values, unit, found, place);
    const std::uint32_t process = step.mode(place.process);
    if (advance(step, place, Pooled(step, device, place, downlink), !model::contains(busy, process)))
      busy |= model::only(process);
  }
  step.set(terminal.telecommands, kept, no_seq);
  downlink.end_cycle();
}

}  // namespace modebench::engine
