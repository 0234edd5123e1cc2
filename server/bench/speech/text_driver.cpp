// A unit that takes lines of text and answers some of them.
//
// A reply does not say what it answers. So only one request is open at a time, and after any sign that requests and
// replies are out of step the line rests for a reply timeout, and what comes meanwhile is thrown away.

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "server/bench/speech/driver.hpp"
#include "server/bench/speech/polled.hpp"
#include "server/bench/speech/wording.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

class TextDriver final : public Driver {
 public:
  TextDriver(const Setup& setup, const Wiring::Unit& unit, DriverHost& host)
      : model_(setup.model.get()), wired_(&unit), unit_(&setup.unit(unit).get<model::Unit>()), host_(&host) {
    for (const model::Poll& poll : unit_->speech.polls) polls_.emplace_back(setup.unit(unit), poll);
    next_poll_ = polls_.size();
  }

  Dispatch command(const Errand& errand, std::span<const Value> arguments) override {
    const model::UnitCommand& command = unit_->commands[errand.command];
    write_worded_command(line_, command, arguments);
    if (errand.safing) return send_urgently(errand, command.reply.has_value());
    if (waiting_.empty() && !command.reply) return {host_->transmit(errand, line_)};
    if (waiting_.empty() && is_free()) return ask(errand, line_);
    if (waiting_.size() >= limits::held_frames) return {"too many commands are waiting for the unit's reply"};
    waiting_.push_back({errand, line_});
    return {.awaits_reply = true};
  }

  std::string_view take(const Incoming& message, engine::Inputs& /*inputs*/) override {
    if (host_->cycle() < rest_until_) return "";
    if (open_ && !reply_) {
      reply_ = message.seq;
      reply_text_ = trim(message.bytes);
      return "";
    }
    out_of_step_ = true;
    return "it answers no request";
  }

  /// A reply is used only here, when it is known that no second one came with it.
  void tick(engine::Inputs& inputs) override {
    if (std::exchange(out_of_step_, false)) {
      give_up("more lines came than were asked for", inputs);
    } else if (open_ && reply_) {
      open_->command == model::no_id ? take_values(*reply_, inputs) : take_answer(*open_);
      open_.reset();
      silent_ = false;
      // If every reply is one behind, the last comes in this pause and is seen to answer nothing.
      slowest_ = std::max(slowest_, host_->cycle() - (deadline_ - unit_->speech.reply_timeout));
      if (polls_.size() > 1) next_round_ = std::max(next_round_, host_->cycle() + slowest_ + 1);
    } else if (open_ && host_->cycle() >= deadline_) {
      const std::string detail = fmt::format("no reply to '{}' came in {}", asked_,
                                             format_duration(model_->cycle * unit_->speech.reply_timeout));
      if (!std::exchange(silent_, true)) host_->complain(*wired_, "NO_REPLY", detail, no_seq);
      give_up(detail, inputs, "timed_out");
    }
    reply_.reset();
    send_waiting();
    if (is_free()) poll(inputs);
  }

  void withdraw() override {
    for (const Waiting& each : std::exchange(waiting_, {}))
      host_->conclude(each.errand, "cancelled", "it was withdrawn");
  }

  void close() override {
    if (open_ && open_->command != model::no_id) host_->conclude(*open_, "issued", "the run ended before its reply");
    for (const Waiting& each : waiting_) host_->conclude(each.errand, "cancelled", "the run ended first");
  }

 private:
  struct Waiting {
    Errand errand;
    std::string line;
  };

  [[nodiscard]] bool is_free() const { return !open_ && host_->cycle() >= rest_until_; }
  void rest() { rest_until_ = host_->cycle() + unit_->speech.reply_timeout; }

  Dispatch ask(const Errand& errand, const std::string& line) {
    std::string failure = host_->transmit(errand, line);
    if (!failure.empty()) return {std::move(failure)};
    open_ = errand;
    asked_ = line;
    deadline_ = host_->cycle() + unit_->speech.reply_timeout;
    return {.awaits_reply = true};
  }

  /// It waits for nothing, at the price of any reply that is due, and of its own.
  Dispatch send_urgently(const Errand& errand, bool has_reply) {
    for (const Waiting& each : waiting_) host_->conclude(each.errand, "failed", "a safing command overtook it");
    waiting_.clear();
    if (has_reply && is_free()) return ask(errand, line_);
    if (has_reply) {
      if (open_ && open_->command != model::no_id)
        host_->conclude(*open_, "issued", "a safing command followed before its reply");
      open_.reset();
      rest();
    }
    return {host_->transmit(errand, line_)};
  }

  void send_waiting() {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      const auto& [errand, line] = waiting_.front();
      const bool has_reply = unit_->commands[errand.command].reply.has_value();
      if (has_reply && !is_free()) return;
      const Dispatch sent = has_reply ? ask(errand, line) : Dispatch{host_->transmit(errand, line)};
      if (!sent.awaits_reply) host_->conclude(errand, sent.failure.empty() ? "issued" : "failed", sent.failure);
    }
  }

  /// No polled value can be trusted then, and each would otherwise stay until its own turn.
  void give_up(const std::string& reason, engine::Inputs& inputs, std::string_view outcome = "failed") {
    for (Polled& each : polls_) each.fail(inputs);
    if (open_ && open_->command != model::no_id) host_->conclude(*open_, outcome, reason);
    open_.reset();
    rest();
  }

  void poll(engine::Inputs& inputs) {
    if (next_poll_ == polls_.size() && host_->cycle() >= next_round_) {
      next_poll_ = 0;
      next_round_ = host_->cycle() + unit_->speech.poll_period;
    }
    while (!open_ && next_poll_ < polls_.size()) {
      Polled& polled = polls_[next_poll_++];
      polled.ask(host_->cycle());
      if (!ask({wired_}, polled.poll().query).awaits_reply) polled.fail(inputs);
    }
  }

  void take_values(Seq packet, engine::Inputs& inputs) {
    Polled& polled = polls_[next_poll_ - 1];
    const std::size_t count = polled.fields().size();
    const model::Type& type = model_->sensors[polled.fields().front().sensor].type;
    values_.clear();
    std::string_view left = reply_text_;
    for (bool more = true; more && values_.size() < count;) {
      const std::size_t end = values_.size() + 1 == count ? std::string_view::npos : left.find(',');
      auto value = parse_worded(type, left.substr(0, end));
      if (value) values_.push_back(std::move(*value));
      more = value && end != std::string_view::npos;
      if (more) left.remove_prefix(end + 1);
    }
    if (values_.size() == count) {
      for (std::size_t index = 0; index < count; ++index)
        polled.give(index, values_[index].get(), packet, host_->cycle(), inputs);
      return;
    }
    // It may have been a stray line, with the true reply still to come.
    rest();
    if (polled.fail(inputs)) {
      host_->complain(*wired_, "BAD_REPLY",
                      fmt::format("'{}' was answered with '{}', which is not {} value(s) of {}", asked_, reply_text_,
                                  count, type.name()),
                      packet);
    }
  }

  void take_answer(const Errand& errand) {
    const std::string wanted = unit_->commands[errand.command].reply.value_or("");
    if (fits_starred(reply_text_, wanted)) {
      host_->conclude(errand, "done", reply_text_);
      return;
    }
    const std::string detail = fmt::format("'{}' was answered with '{}', not '{}'", asked_, reply_text_, wanted);
    host_->complain(*wired_, "BAD_REPLY", detail, reply_.value_or(no_seq));
    host_->conclude(errand, "failed", detail);
    rest();
  }

  const model::Model* model_;
  const Wiring::Unit* wired_;
  const model::Unit* unit_;
  DriverHost* host_;
  std::vector<Polled> polls_;
  std::size_t next_poll_ = 0;
  std::int64_t next_round_ = 0;
  std::int64_t slowest_ = 0;  ///< of the replies so far, in cycles
  std::deque<Waiting> waiting_;

  std::optional<Errand> open_;
  std::string asked_;
  std::int64_t deadline_ = 0;
  std::optional<Seq> reply_;
  std::string reply_text_;

  bool out_of_step_ = false;
  bool silent_ = false;
  std::int64_t rest_until_ = 0;
  std::string line_;
  std::vector<model::OwnedValue> values_;
};

}  // namespace

std::unique_ptr<Driver> make_text_driver(const Setup& setup, const Wiring::Unit& unit, DriverHost& host) {
  return std::make_unique<TextDriver>(setup, unit, host);
}

}  // namespace modebench::bench
