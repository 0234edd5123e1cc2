#include "server/verify/refinement/glue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "server/verify/finite/declared_signals.hpp"
#include "server/verify/refinement/key_table.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

using Tap = SharedNames::Tap;

std::string name_of(const Tap& tap) { return tap.view->role() + "." + tap.signal->name; }

std::string without_index(const std::string& name) {
  return name.substr(0, name.ends_with(']') ? name.rfind('[') : name.size());
}

/// Finds the concrete signal of the same name. Where machines are named differently, the rest of the name decides.
class Namesakes {
 public:
  Namesakes(const std::vector<Tap>& taps, const View& concrete) {
    for (const Tap& tap : taps) by_name_[{tap.view == &concrete, tap.signal->name}] = &tap;
    for (const Tap& tap : taps) {
      const bool has_twin = by_name_.contains({tap.view != &concrete, tap.signal->name});
      if (!has_twin) by_short_name_[{tap.view == &concrete, tap.view->short_name(*tap.signal)}].push_back(&tap);
    }
  }

  const Tap* of(const Tap& abstract) {
    if (const auto twin = by_name_.find({true, abstract.signal->name}); twin != by_name_.end()) return twin->second;
    const std::string name = abstract.view->short_name(*abstract.signal);
    std::vector<const Tap*> found = by_short_name_[{true, name}];
    // A composed machine may repeat a part's variable as a definition.
    if (found.size() > 1) std::erase_if(found, [](const Tap* each) { return each->signal->defined; });
    const auto is_rival = [&](const Tap* each) { return each != &abstract && !each->signal->defined; };
    return found.size() == 1 && std::ranges::none_of(by_short_name_[{false, name}], is_rival) ? found.front() : nullptr;
  }

 private:
  using Key = std::pair<bool, std::string>;  ///< whether it is concrete, and the name

  std::map<Key, const Tap*> by_name_;
  std::map<Key, std::vector<const Tap*>> by_short_name_;
};

std::set<const Tap*> hidden_taps(const std::vector<Tap>& taps, const View& abstract, const std::vector<Word>& hidden,
                                 model::Diagnostics& diagnostics) {
  std::set<const Tap*> found;
  for (const auto& [wanted, where] : hidden) {
    std::vector<std::string> known;
    for (const Tap& tap : taps) {
      if (tap.view != &abstract || tap.signal->defined) continue;
      for (const std::string& name : {tap.signal->name, abstract.short_name(*tap.signal)}) {
        known.push_back(without_index(name));
        if (known.back() == wanted) found.insert(&tap);
      }
    }
    if (std::ranges::count(known, wanted) > 0) continue;
    std::ranges::sort(known);
    known.erase(std::ranges::unique(known).begin(), known.end());
    diagnostics.error(where, unknown_name(wanted, known, "variable, input or fault of the abstract side").what());
  }
  return found;
}

}  // namespace

Glue::Glue(const View& concrete, const View& abstract, const Claim& claim, model::Diagnostics& diagnostics)
    : names_(concrete, abstract, diagnostics) {
  const std::size_t before = diagnostics.count();
  for (const Claim::Condition& condition : claim.glue) add_condition(condition, abstract, diagnostics);
  // What a wrong condition mentions would be reported too.
  if (diagnostics.count() == before) add_namesakes(concrete, abstract, claim, diagnostics);
  std::set<const Tap*> used;
  for (const Link& link : links_) used.insert(link.taps.begin(), link.taps.end());
  used_.assign(used.begin(), used.end());
}

void Glue::add_condition(const Claim::Condition& condition, const View& abstract, model::Diagnostics& diagnostics) {
  const model::Expression compiled = names_.compile(condition.source);
  if (!compiled.present()) return;
  if (compiled.reads.empty())
    diagnostics.error(compiled.where, "this condition depends on no signal, so it ties nothing");
  for (const auto& [root, text] : compiled.parts) {
    Link& link = links_.emplace_back(Link{words({condition.name, text}, ": "), root, names_.taps_behind(root)});
    std::vector<const Tap*> theirs = link.taps;
    std::erase_if(theirs, [&](const Tap* tap) { return tap->view != &abstract; });
    link.is_of_outside = !theirs.empty() && std::ranges::all_of(theirs, [&](const Tap* tap) {
      return abstract.is_from_outside(*tap->signal);
    });
  }
}

void Glue::add_namesakes(const View& concrete, const View& abstract, const Claim& claim,
                         model::Diagnostics& diagnostics) {
  const model::Model& bench = abstract.model();
  std::set<const Tap*> named;
  std::vector<bool> nodes(bench.code.size());
  for (const Link& link : links_) named.insert(link.taps.begin(), link.taps.end());
  for (const Tap* tap : named) {
    if (tap->view == &abstract) nodes[tap->signal->value] = true;
  }
  const std::vector<bool> is_behind = slots_behind(bench, nodes);
  const std::set<const Tap*> hidden = hidden_taps(names_.taps(), abstract, claim.hidden, diagnostics);
  Namesakes namesakes(names_.taps(), concrete);
  for (const Tap& tap : names_.taps()) {
    if (tap.view != &abstract || tap.signal->defined || hidden.contains(&tap)) continue;
    const model::SlotId slot = bench.code[tap.signal->value].slot;
    const bool is_outside = abstract.is_from_outside(*tap.signal);
    const Tap* const namesake = named.contains(&tap) ? nullptr : namesakes.of(tap);
    if (namesake != nullptr && namesake->type.matches(tap.type)) {
      links_.push_back({name_of(tap) + " == " + name_of(*namesake), model::no_id, {&tap, namesake}, is_outside});
    } else if (is_behind[slot]) {
      if (!is_outside) mentioned_.push_back(tap.signal);
    } else if (!is_outside || abstract.reads(slot)) {
      diagnostics.error(claim.where, fmt::format("nothing is tied to {}{}; mention it in the glue, or hide it",
                                                 without_index(name_of(tap)),
                                                 namesake == nullptr ? "" : ", whose namesake has another type"));
    }
  }
}

bool Glue::reads(const View& view, const model::Signal& signal) const {
  return std::ranges::any_of(used_, [&](const Tap* tap) { return tap->view == &view && tap->signal == &signal; });
}

void Glue::set(const View& view, const model::Store& state) {
  for (const Tap* tap : used_) {
    if (tap->view == &view) names_.feed(*tap, state);
  }
}

const Glue::Link* Glue::first_broken(Links links) const {
  for (const Link& link : links_) {
    if (links != Links::all && link.is_of_outside != (links == Links::of_outside)) continue;
    const bool is_true = link.root != model::no_id ? names_.evaluate(link.root).is_true()
                                                   : names_.value(*link.taps[0]) == names_.value(*link.taps[1]);
    if (!is_true) return &link;
  }
  return nullptr;
}

std::size_t Glue::fingerprint(const View& view) const {
  std::string key;
  for (const Link& link : links_) {
    if (link.root == model::no_id) append_to_key(key, names_.value(*link.taps[link.taps[0]->view == &view ? 0 : 1]));
  }
  return std::hash<std::string>{}(key);
}

std::string Glue::explain(Links links) const {
  constexpr std::size_t most = 8;
  const Link* const link = first_broken(links);
  if (link == nullptr) return "";
  std::vector<std::string> shown;
  for (const Tap* tap : std::span(link->taps).first(std::min(most, link->taps.size())))
    shown.push_back(name_of(*tap) + " = " + format_value(tap->type, names_.value(*tap)));
  if (link->taps.size() > most) shown.emplace_back("...");
  if (link->root == model::no_id) return join(shown, ", but ");
  return words({fmt::format("'{}' {}", link->text, names_.evaluate(link->root).known() ? "is false" : "has no value"),
                shown.empty() ? "" : "(" + join(shown) + ")"});
}

std::vector<std::string> Glue::describe() const {
  std::vector<std::string> texts;
  for (const Link& link : links_) {
    const std::string text = link.root != model::no_id ? link.text
                                                       : without_index(name_of(*link.taps[0])) +
                                                             " == " + without_index(name_of(*link.taps[1]));
    if (texts.empty() || texts.back() != text) texts.push_back(text);
  }
  return texts;
}

bool Glue::ties_state() const {
  const auto is_abstract = [](const Tap* tap) { return tap->view->role() == "abstract"; };
  return std::ranges::any_of(
      links_, [&](const Link& link) { return !link.is_of_outside && std::ranges::any_of(link.taps, is_abstract); });
}

}  // namespace modebench::verify
