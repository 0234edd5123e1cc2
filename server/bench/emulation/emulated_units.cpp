#include "server/bench/emulation/emulated_units.hpp"

#include <algorithm>
#include <array>

namespace modebench::bench {

using model::Protocol;

EmulatedUnits::EmulatedUnits(const Setup& setup, std::size_t index, Placement placement,
                             std::unique_ptr<adapters::Link> link, Hooks hooks)
    : setup_(&setup),
      link_(&setup.wiring.links[index]),
      hooks_(std::move(hooks)),
      port_(setup, index, std::move(link), false) {
  for (const Wiring::Unit* unit : setup.wiring.on_link(index, placement))
    nodes_.push_back({unit, &setup.speech(*unit), setup.unit(*unit).get<model::Unit>().terminal != nullptr});
  restart();
}

void EmulatedUnits::restart() {
  for (Node& node : nodes_) {
    constexpr std::array by_protocol{make_packet_responder, make_packet_responder, make_text_responder,
                                     make_rmap_responder};
    auto* const make =
        node.is_terminal ? make_terminal_responder : by_protocol.at(static_cast<std::size_t>(node.speech->protocol));
    node.responder =
        make(*setup_, *node.wired, [this, &unit = *node.wired](std::string_view message) { send(unit, message); });
  }
  now_ = {};
  if (link_->is_spacewire()) build_router();
}

/// The bench is at the ports that the reply paths name, or else at the first that no unit has.
void EmulatedUnits::build_router() {
  adapters::Router& router = router_.emplace();
  bench_ports_.clear();
  for (const Node& node : nodes_) {
    router.attach(node.wired->port);
    if (node.wired->path.empty()) router.route(node.wired->address, node.wired->port);
    if (!node.wired->reply_path.empty()) bench_ports_.push_back(node.wired->reply_path.front());
  }
  for (std::uint8_t port = 1; bench_ports_.empty(); ++port) {
    if (std::ranges::none_of(nodes_, [&](const Node& node) { return node.wired->port == port; }))
      bench_ports_.push_back(port);
  }
  for (const std::uint8_t port : bench_ports_) router.attach(port);
  router.route(link_->address, bench_ports_.front());
  router.advance(adapters::LinkStateMachine::reset_time + adapters::LinkStateMachine::wait_time);
}

void EmulatedUnits::receive(engine::Inputs& inputs) {
  now_ += setup_->model->cycle;
  port_.receive([&](const adapters::Frame& frame) {
    if (const std::string_view problem = take(frame, inputs); !problem.empty() && hooks_.rejected)
      hooks_.rejected(problem);
  });
}

std::string_view EmulatedUnits::take(const adapters::Frame& frame, engine::Inputs& inputs) {
  using Kind = adapters::Frame::Kind;
  if (frame.kind == Kind::rejected) return frame.problem;
  if (frame.kind == Kind::time_code) {
    const bool ticks =
        !router_ || router_->time_code(bench_ports_.front(), static_cast<std::uint8_t>(frame.bytes.front())) != 0;
    return ticks ? "" : "its time-code does not follow the last";
  }
  const adapters::Router::Delivery delivery =
      router_ ? router_->forward(bench_ports_.front(), frame.bytes) : adapters::Router::Delivery{.bytes = frame.bytes};
  if (delivery.problem != nullptr) return delivery.problem;
  const Parcel parcel = open_parcel(*link_, delivery.bytes);
  if (parcel.problem != nullptr) return parcel.problem;
  if (const auto control = hooks_.control && delivery.port == 0 ? read_control(*link_, parcel, true) : std::nullopt) {
    hooks_.control(*control);
    return "";
  }
  return offer(parcel, delivery.port, frame.kind == Kind::damaged, inputs);
}

std::string_view EmulatedUnits::offer(const Parcel& parcel, std::uint8_t port, bool damaged, engine::Inputs& inputs) {
  constexpr std::string_view stray = "it is for none of the units";
  const auto is_there = [&](const Node& node) {
    return node.wired->port == port && node.speech->protocol == parcel.protocol;
  };
  // A packet that is nobody's reaches a PUS unit that is alone there, which says what is wrong with it.
  const bool is_alone = std::ranges::count_if(nodes_, is_there) == 1;
  for (const Node& node : nodes_) {
    if (!is_there(node)) continue;
    const bool is_its =
        parcel.protocol != Protocol::packets || std::ranges::count(node.speech->apids, parcel.apid()) > 0;
    if (!is_its && !(is_alone && node.speech->pus)) continue;
    const bool can_take = is_its || node.is_terminal || node.speech->dictionary != model::no_id;
    const std::string_view problem = can_take ? node.responder->take(parcel.bytes, damaged, inputs) : stray;
    if (!problem.empty() && !damaged) node.responder->reject(parcel.bytes, inputs);
    return problem;
  }
  // A dictionary's commands need not have the APIDs of its telemetry.
  std::string_view problem = stray;
  for (const Node& node : nodes_) {
    if (!problem.empty() && is_there(node) && node.speech->dictionary != model::no_id)
      problem = node.responder->take(parcel.bytes, damaged, inputs);
  }
  return problem;
}

Responder& EmulatedUnits::responder_of(model::ComponentId unit) {
  return *std::ranges::find(nodes_, unit, [](const Node& each) { return each.wired->component; })->responder;
}

void EmulatedUnits::act(model::ComponentId unit, const engine::TerminalAct& act) {
  unframed_ = nullptr;
  responder_of(unit).act(act, now_);
  if (unframed_ != nullptr && hooks_.rejected)
    hooks_.rejected(std::string("the link's framing cannot carry a report: ") + unframed_);
}

std::string EmulatedUnits::report(model::ComponentId unit, std::span<const Value> fields) {
  unframed_ = nullptr;
  std::string problem = responder_of(unit).report(fields, now_);
  return unframed_ == nullptr ? problem : "the framing of " + link_->name + " cannot carry the telemetry: " + unframed_;
}

void EmulatedUnits::end_cycle() {
  for (const Node& node : nodes_) node.responder->end_cycle();
}

void EmulatedUnits::send(const Wiring::Unit& unit, std::string_view message) {
  // An RMAP reply starts with the path that its command gave.
  const Protocol protocol = setup_->speech(unit).protocol;
  const std::string_view payload = wrap_parcel(
      payload_, *link_, protocol,
      {protocol == Protocol::rmap ? "" : std::string_view(unit.reply_path), link_->address, unit.user_byte}, message);
  if (!router_) {
    put(payload);
    return;
  }
  const adapters::Router::Delivery delivery = router_->forward(unit.port, payload);
  if (delivery.problem == nullptr && std::ranges::count(bench_ports_, delivery.port) > 0) put(delivery.bytes);
}

void EmulatedUnits::answer(const Control& control) {
  const std::string message = write_control(*link_, control, false);
  put(wrap_parcel(payload_, *link_, Protocol::packets, {.address = link_->address}, message));
}

/// With no bench at the other end the queue fills and telemetry is lost, as it would be from a real unit.
void EmulatedUnits::put(std::string_view payload) {
  if (const char* const problem = port_.frame(payload)) {
    unframed_ = problem;
  } else {
    (void)port_.link().send(port_.framed());
  }
}

}  // namespace modebench::bench
