// The RMAP initiator of a link: it polls registers, and turns commands into writes, reads and read-modify-writes.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "adapters/spacewire/rmap_initiator.hpp"
#include "server/bench/speech/driver.hpp"
#include "server/bench/speech/polled.hpp"
#include "server/bench/speech/record.hpp"
#include "support/text.hpp"

namespace modebench::bench {
namespace {

using adapters::RmapAccess;

class RmapDriver final : public Driver {
 public:
  RmapDriver(const Setup& setup, const std::vector<const Wiring::Unit*>& units, DriverHost& host)
      : cycle_(setup.model->cycle), host_(&host) {
    for (const Wiring::Unit* wired : units) {
      const auto& unit = setup.unit(*wired).get<model::Unit>();
      // The link puts the path in front.
      Node& node = nodes_.emplace_back(
          Node{wired,
               &unit,
               {"", wired->reply_path, wired->address, setup.wiring.links[wired->link].address, unit.speech.key}});
      for (const model::UnitCommand& command : unit.commands)
        node.commands.push_back(command.access == model::UnitCommand::Access::named ? Record::of(command.arguments)
                                                                                    : Record({}));
      for (const model::Poll& poll : unit.speech.polls) {
        const Polled polled(setup.unit(*wired), poll);
        node.registers.push_back({polled, Record::of(polled.fields())});
      }
    }
  }

  Dispatch command(const Errand& errand, std::span<const Value> arguments) override {
    Node& node = *std::ranges::find(nodes_, errand.unit, &Node::wired);
    const model::UnitCommand& command = node.unit->commands[errand.command];
    RmapAccess access;
    if (command.access == model::UnitCommand::Access::named) {
      data_ = command.data;
      if (std::string problem = node.commands[errand.command].append(data_, arguments); !problem.empty())
        return {std::move(problem)};
      access = {.kind = command.mask.empty() ? RmapAccess::Kind::write : RmapAccess::Kind::modify,
                .address = command.address,
                .data = data_,
                .mask = command.mask,
                .verify = command.verify};
    } else {
      access = built_in(command.access, arguments);
    }
    std::string failure = begin({&node, errand, nullptr, access.address}, access);
    const bool sent = failure.empty();
    return {std::move(failure), sent};
  }

  std::string_view take(const Incoming& message, engine::Inputs& inputs) override {
    const adapters::RmapInitiator::Outcome outcome = initiator_.take(message.bytes, message.ended_by_eep);
    const std::string_view problem = outcome.problem != nullptr ? outcome.problem : "";
    if (!outcome.tag) return problem;
    const Open open = end(*outcome.tag);
    open.node->silent = false;
    if (outcome.status != 0) {
      fail(open, "RMAP_STATUS",
           fmt::format("status {} ({})", outcome.status, adapters::rmap_status_text(outcome.status)), message.seq,
           inputs);
      return "";
    }
    const auto values = open.polled == nullptr ? std::nullopt : open.polled->record.read(outcome.data);
    if (!problem.empty() || (open.polled != nullptr && !values)) {
      fail(open, "BAD_REPLY",
           fmt::format("a reply that was rejected: {}", problem.empty() ? "its length is wrong" : problem), message.seq,
           inputs);
    } else if (values) {
      for (const adapters::DecodedValue& each : *values)
        open.polled->state.give(each.field, each.value, message.seq, host_->cycle(), inputs);
    } else {
      host_->conclude(open.errand, "done", to_hex(outcome.data));
    }
    return problem;
  }

  void tick(engine::Inputs& inputs) override {
    initiator_.expire(host_->cycle(), [&](std::int64_t tag) {
      const Open open = end(tag);
      const bool is_news = !std::exchange(open.node->silent, true);
      fail(open, is_news ? "NO_REPLY" : "",
           "no reply in " + format_duration(cycle_ * open.node->unit->speech.reply_timeout), no_seq, inputs);
    });
    for (Node& node : nodes_) {
      if (host_->cycle() < node.next_round) continue;
      node.next_round = host_->cycle() + node.unit->speech.poll_period;
      for (Register& each : node.registers) poll(node, each, inputs);
    }
  }

  void close() override {
    initiator_.expire(INT64_MAX, [&](std::int64_t tag) {
      if (const Open open = end(tag); open.polled == nullptr)
        host_->conclude(open.errand, "issued", "the run ended before its reply");
    });
  }

 private:
  struct Register {
    Polled state;
    Record record;
    bool in_flight = false;
  };
  struct Node {
    const Wiring::Unit* wired;
    const model::Unit* unit;
    adapters::RmapRoute route;
    std::vector<Record> commands;
    std::vector<Register> registers;
    std::int64_t next_round = 0;
    bool silent = false;
  };
  struct Open {
    Node* node;
    Errand errand;
    Register* polled;  ///< null for a command
    std::uint64_t address;
  };

  /// The arguments are in the order in which the model declares them.
  static RmapAccess built_in(model::UnitCommand::Access kind, std::span<const Value> arguments) {
    const auto address = static_cast<std::uint64_t>(arguments[0].as_integer());
    if (kind == model::UnitCommand::Access::read)
      return {.address = address,
              .length = static_cast<std::uint32_t>(arguments[1].as_integer()),
              .increment = arguments[2].is_true()};
    if (kind == model::UnitCommand::Access::write)
      return {.kind = RmapAccess::Kind::write,
              .address = address,
              .data = arguments[1].as_text(),
              .verify = arguments[3].is_true(),
              .increment = arguments[2].is_true()};
    return {.kind = RmapAccess::Kind::modify,
            .address = address,
            .data = arguments[1].as_text(),
            .mask = arguments[2].as_text()};
  }

  std::string begin(const Open& open, const RmapAccess& access) {
    if (free_tags_.empty()) {
      free_tags_.push_back(std::ssize(open_));
      open_.push_back(open);
    }
    const std::int64_t tag = free_tags_.back();
    if (const char* const problem = initiator_.begin(packet_, open.node->route, access, tag,
                                                     host_->cycle() + open.node->unit->speech.reply_timeout))
      return problem;
    std::string failure = host_->transmit(open.errand, packet_);
    if (failure.empty()) {
      open_[tag] = open;
      free_tags_.pop_back();
    } else {
      initiator_.abandon(tag);
    }
    return failure;
  }

  Open end(std::int64_t tag) {
    free_tags_.push_back(tag);
    if (open_[tag].polled != nullptr) open_[tag].polled->in_flight = false;
    return open_[tag];
  }

  void poll(Node& node, Register& polled, engine::Inputs& inputs) {
    if (polled.in_flight) return;
    polled.state.ask(host_->cycle());
    const RmapAccess access{.address = polled.state.poll().address,
                            .length = static_cast<std::uint32_t>(polled.record.bytes())};
    polled.in_flight = begin({&node, {node.wired}, &polled, access.address}, access).empty();
    if (!polled.in_flight) polled.state.fail(inputs);
  }

  /// A poll that keeps failing is logged once.
  void fail(const Open& open, std::string_view error, const std::string& what, Seq cause, engine::Inputs& inputs) {
    const std::string detail = fmt::format("the access to 0x{:x} got {}", open.address, what);
    const bool is_news = open.polled == nullptr || open.polled->state.fail(inputs);
    if (is_news && !error.empty()) host_->complain(*open.node->wired, error, detail, cause);
    if (open.polled == nullptr)
      host_->conclude(open.errand, error.empty() || error == "NO_REPLY" ? "timed_out" : "failed", detail);
  }

  Duration cycle_;
  DriverHost* host_;
  std::vector<Node> nodes_;
  adapters::RmapInitiator initiator_;
  std::vector<Open> open_;  ///< by tag
  std::vector<std::int64_t> free_tags_;
  std::string data_;
  std::string packet_;
};

}  // namespace

std::unique_ptr<Driver> make_rmap_driver(const Setup& setup, const std::vector<const Wiring::Unit*>& units,
                                         DriverHost& host) {
  return std::make_unique<RmapDriver>(setup, units, host);
}

}  // namespace modebench::bench
