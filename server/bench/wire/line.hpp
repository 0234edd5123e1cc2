#pragma once

#include <optional>

#include "adapters/spacewire/time_codes.hpp"
#include "server/bench/wire/emulator_peer.hpp"
#include "server/bench/wire/frame_port.hpp"
#include "server/bench/wire/interference.hpp"
#include "server/bench/wire/link_watch.hpp"
#include "server/bench/wire/switchboard.hpp"
#include "server/bench/wire/tape_player.hpp"

namespace modebench::bench {

/// The bench's end of one link. A frame passes the port, the link's faults, the log and its unit's driver, in that
/// order or the reverse. So the log has what the bench meant to send, and what it really got.
class Line final : DriverHost {
 public:
  /// What arrives goes into `inputs`, which must outlive it.
  Line(const Setup& setup, std::size_t index, std::unique_ptr<adapters::Link> link, Scribe& scribe, Tracker& tracker,
       engine::Inputs& inputs, const TapePlayer* past);
  Line(const Line&) = delete;
  Line& operator=(const Line&) = delete;

  void receive();
  /// True if it has gone, and no outcome is to follow.
  bool command(const Errand& errand, std::span<const Value> arguments);
  void end_cycle(const model::Store& values);
  void withdraw();
  void give_up_held();
  /// Lets what is queued leave, and logs what could not.
  void close();

  void begin_fault(Seq seq, const LinkFault& fault, std::uint64_t seed);
  [[nodiscard]] Interference& faults() { return faults_; }
  [[nodiscard]] const LinkState& state() const { return log_.state; }
  [[nodiscard]] Seq last_failed_safing() const { return log_.last_failed_safing; }
  std::optional<EmulatorPeer::Violation> take_violation() {
    return emulator_ ? emulator_->take_violation() : std::nullopt;
  }
  [[nodiscard]] bool awaits_emulator() const { return emulator_ && !emulator_->is_confirmed(); }

 private:
  [[nodiscard]] std::int64_t cycle() const override { return log_.cycle(); }
  std::string transmit(const Errand& errand, std::string_view message) override;
  void conclude(const Errand& errand, std::string_view outcome, std::string_view detail) override {
    log_.outcome(errand, outcome, detail, true);
  }
  void complain(const Wiring::Unit& unit, std::string_view error, std::string_view detail, Seq cause) override;
  Tracker& tracker() override { return *tracker_; }
  void count_lost(std::int64_t packets) override { log_.state.lost += packets; }

  // line_sending.cpp
  std::string transmit_raw(const Errand& errand, std::string_view bytes);
  /// Gives why the link did not take the frame, or an empty string.
  std::string put(std::string_view frame, const Errand& errand);
  void send_transit(const Transit& transit);
  void conclude_dropped();
  void remind_emulator();
  void report_unconfirmed(std::int64_t until);
  void send_time_code();

  // line.cpp
  void arrive(const adapters::Frame& frame);
  bool is_control(const Parcel& parcel);
  void receive_transit(const Transit& transit);
  void take(const adapters::Frame& frame, Seq fault);
  void take_message(const adapters::Frame& frame, Seq fault);

  const Setup* setup_;
  const Wiring::Link* link_;
  Tracker* tracker_;
  engine::Inputs* inputs_;
  FramePort port_;
  LinkLog log_;
  LinkWatch watch_;
  Switchboard switchboard_;
  Interference faults_;
  std::unique_ptr<adapters::Framing> damaged_;  ///< reads the inbound frames that a fault has damaged
  std::optional<EmulatorPeer> emulator_;
  bool has_real_unit_;
  adapters::TimeCodeCounter time_;

  std::vector<Errand> queued_;  ///< a ring, by ticket, of the frames that the link may yet drop
  std::int64_t tickets_ = 0;
  std::vector<adapters::Dropped> dropped_;
  std::string payload_;
};

}  // namespace modebench::bench
