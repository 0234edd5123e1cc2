#include "server/bench/commanding/timetable.hpp"

#include <algorithm>

namespace modebench::bench {

void Timetable::cancel(Seq seq) {
  std::erase_if(tagged_, [&](const auto& each) {
    const bool matches = seq == no_seq || each.second.seq == seq;
    if (matches) cancelled_.push_back(each.second);
    return matches;
  });
}

bool Timetable::holds(Seq seq) const {
  return std::ranges::any_of(tagged_, [&](const auto& each) { return each.second.seq == seq; });
}

void Timetable::arm(const engine::Request& request) {
  const auto& unit = model_->components[request.component].get<model::Unit>();
  armings_[{request.component, request.index}] = {scribe_->cycle() + 1 + unit.command(request.index).armed_cycles,
                                                  request.seq};
}

void Timetable::disarm() {
  for (auto& [command, arming] : armings_) arming.first = 0;
}

void Timetable::advance(const model::Store& values, std::vector<engine::Request>& requests) {
  std::vector<engine::Request> due;
  std::erase_if(armings_, [&](const auto& each) {
    const auto [id, index] = each.first;
    const auto [expiry, seq] = each.second;
    if (expiry > scribe_->cycle()) return false;
    const model::Component& unit = model_->components[id];
    const model::UnitCommand& command = unit.get<model::Unit>().command(index);
    if (values[command.armed].is_false()) return true;
    scribe_->add({.kind = db::Kind::command,
                  .cause = seq,
                  .component = unit.name,
                  .name = command.name,
                  .status = "done",
                  .who = "bench",
                  .action = "disarm"});
    due.push_back({engine::Request::Kind::disarm, id, index});
    return true;
  });
  while (!tagged_.empty() && tagged_.begin()->first <= scribe_->cycle())
    due.push_back(std::move(tagged_.extract(tagged_.begin()).mapped()));
  requests.insert(requests.begin(), std::make_move_iterator(due.begin()), std::make_move_iterator(due.end()));
}

}  // namespace modebench::bench
