#include "server/campaign/waits/start.hpp"

#include <algorithm>

#include "server/bench/commanding/command_order.hpp"
#include "server/bench/replay/arguments.hpp"

namespace modebench::campaign {

Start start_after(const model::Model& model, Seq seq, std::int64_t cycle, const db::Event& event) {
  if (event.kind == db::Kind::fault) {
    const bool on_sensor = std::ranges::count(model.sensors, event.component, &model::Sensor::name) > 0;
    return {on_sensor ? Start::Kind::moment : Start::Kind::fault, cycle, seq, "the fault", true};
  }
  if (event.kind != db::Kind::command || event.status != "received") return {Start::Kind::moment, cycle, seq};
  if (event.action == "clear") return {Start::Kind::fault, cycle, seq, "the clearing"};
  const auto options = bench::CommandOptions::from(bench::parse_arguments(event.particulars()));
  return {Start::Kind::command, cycle, seq, event.action == "set" ? "the input" : "the command",
          options.at || options.after};
}

}  // namespace modebench::campaign
