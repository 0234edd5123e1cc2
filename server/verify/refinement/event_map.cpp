#include "server/verify/refinement/event_map.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace modebench::verify {
namespace {

using Actions = std::vector<View::Action>;

/// By their full name, or else by their own.
Actions named(const Actions& actions, const std::string& full, const std::string& own) {
  Actions found;
  std::ranges::copy_if(actions, std::back_inserter(found), [&](const auto& each) { return each.name() == full; });
  if (found.empty())
    std::ranges::copy_if(actions, std::back_inserter(found), [&](const auto& each) { return each.event->name == own; });
  return found;
}

Actions meant(const View& view, const Word& word, model::Diagnostics& diagnostics) {
  const Actions all = view.actions();
  Actions found = named(all, word.text, word.text);
  if (!found.empty()) return found;
  std::vector<std::string> known;
  for (const View::Action& each : all)
    known.push_back(word.text.find('.') == std::string::npos ? each.event->name : each.name());
  diagnostics.error(word.where,
                    unknown_name(word.text, known, "event or command of the " + view.role() + " side").what());
  return {};
}

}  // namespace

EventMap::EventMap(const View& concrete, const View& abstract, const Claim& claim, model::Diagnostics& diagnostics)
    : is_in_force_(claim.matches_events) {
  if (!is_in_force_) return;
  std::map<const model::Event*, Actions> listed;
  for (const Claim::Match& match : claim.events) {
    Actions theirs;
    for (const Word& word : match.abstract)
      std::ranges::copy(meant(abstract, word, diagnostics), std::back_inserter(theirs));
    for (const View::Action& own : meant(concrete, match.concrete, diagnostics)) {
      if (!listed.emplace(own.event, theirs).second)
        diagnostics.error(match.concrete.where, fmt::format("{} is listed twice", own.name()));
    }
  }
  const Actions offered = abstract.actions();
  for (const View::Action& own : concrete.actions()) {
    Actions theirs = listed.contains(own.event) ? listed.at(own.event) : named(offered, own.name(), own.event->name);
    if (theirs.empty()) {
      new_events_.push_back(own.name());
    } else {
      meanings_[own.event] = std::move(theirs);
    }
  }
}

bool EventMap::stands_for(const Firing& concrete, const Firing& abstract) const {
  if (std::ranges::count(meanings_.at(concrete.action.event), abstract.action.event, &View::Action::event) == 0)
    return false;
  // Parameters of one name are one. Enumerations compare by their literals' names.
  const std::vector<model::Parameter>& theirs = abstract.action.event->parameters;
  std::size_t index = 0;
  return std::ranges::all_of(concrete.action.event->parameters, [&](const model::Parameter& own) {
    const Value value = concrete.parameters[index++];
    const auto other = std::ranges::find(theirs, own.name, &model::Parameter::name);
    if (other == theirs.end()) return true;
    const Value same = abstract.parameters[other - theirs.begin()];
    if (own.type.kind != other->type.kind) return false;
    if (!own.type.enumeration) return value == same;
    return own.type.literal(value.as_integer()) == other->type.literal(same.as_integer());
  });
}

bool EventMap::agree(std::span<const Firing> concrete, std::span<const Firing> abstract) const {
  if (!is_in_force_) return true;
  if (concrete.empty()) return abstract.empty();
  if (!meanings_.contains(concrete.front().action.event)) return agree(concrete.subspan(1), abstract);
  for (std::size_t index = 0; index < abstract.size(); ++index) {
    if (!stands_for(concrete.front(), abstract[index])) continue;
    // Mostly both sides fire in the same order, which needs no copy.
    if (index == 0 && agree(concrete.subspan(1), abstract.subspan(1))) return true;
    if (index == 0) continue;
    std::vector<Firing> rest(abstract.begin(), abstract.end());
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(index));
    if (agree(concrete.subspan(1), rest)) return true;
  }
  return false;
}

std::string EventMap::wanted(std::span<const Firing> concrete) const {
  std::vector<std::string> all;
  for (const Firing& firing : concrete) {
    const auto theirs = meanings_.find(firing.action.event);
    if (theirs == meanings_.end()) continue;
    std::vector<std::string> names;
    for (const View::Action& each : theirs->second) names.push_back(each.name());
    all.push_back(join(names, " or "));
  }
  return join(all, ", and ");
}

}  // namespace modebench::verify
