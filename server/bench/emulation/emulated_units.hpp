#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "adapters/spacewire/router.hpp"
#include "server/bench/emulation/responder.hpp"
#include "server/bench/wire/control.hpp"
#include "server/bench/wire/frame_port.hpp"

namespace modebench::bench {

/// The units' end of a link, in the bench's process or in an emulator's. On SpaceWire they stand behind a router.
class EmulatedUnits {
 public:
  struct Hooks {
    std::function<void(const Control&)> control;
    std::function<void(std::string_view problem)> rejected;
  };

  EmulatedUnits(const Setup& setup, std::size_t index, Placement placement, std::unique_ptr<adapters::Link> link,
                Hooks hooks = {});
  EmulatedUnits(const EmulatedUnits&) = delete;
  EmulatedUnits& operator=(const EmulatedUnits&) = delete;

  /// Turns the commands that have arrived into requests.
  void receive(engine::Inputs& inputs);
  /// Gives why the values cannot be sent, or an empty string.
  std::string report(model::ComponentId unit, std::span<const Value> fields);
  void act(model::ComponentId unit, const engine::TerminalAct& act);
  void end_cycle();

  void answer(const Control& control);
  /// Forgets counts, memory and open requests.
  void restart();

 private:
  struct Node {
    const Wiring::Unit* wired;
    const model::Speech* speech;
    bool is_terminal;
    std::unique_ptr<Responder> responder;
  };

  void build_router();
  Responder& responder_of(model::ComponentId unit);
  /// Gives what is wrong with it, or an empty text.
  std::string_view take(const adapters::Frame& frame, engine::Inputs& inputs);
  std::string_view offer(const Parcel& parcel, std::uint8_t port, bool damaged, engine::Inputs& inputs);
  void send(const Wiring::Unit& unit, std::string_view message);
  void put(std::string_view payload);

  const Setup* setup_;
  const Wiring::Link* link_;
  Hooks hooks_;
  FramePort port_;
  std::vector<Node> nodes_;
  std::optional<adapters::Router> router_;
  std::vector<std::uint8_t> bench_ports_;
  Duration now_{};
  std::string payload_;
  const char* unframed_ = nullptr;  ///< why the framing refused a part of the last report
};

}  // namespace modebench::bench
