#include "server/verify/decompose/splitter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "server/verify/decompose/hazards.hpp"
#include "server/verify/decompose/mentions.hpp"
#include "support/text.hpp"

namespace modebench::verify {
namespace {

constexpr Partition::Home whole = Partition::whole;

std::string on_one_line(const std::string& text) {
  std::vector<std::string> lines;
  for (const std::string& line : split(text, '\n')) lines.emplace_back(trim(line));
  return words(lines);
}

bool names_any(const Outline& outline, const Partition::Locals& names) {
  const auto is_named = [&](const Mention& each) { return names.contains(each.name); };
  return std::ranges::any_of(mentions(outline.text), is_named) ||
         (outline.key.ends_with(']') && std::ranges::any_of(mentions(outline.key), is_named)) ||
         std::ranges::any_of(outline.children, [&](const Outline& child) { return names_any(child, names); });
}

}  // namespace

std::string describe_touched(const Partition& partition, const Partition::Touched& touched) {
  std::vector<std::string> parts;
  for (const auto& [home, variables] : touched)
    parts.push_back(
        fmt::format("{} ({})", partition.name(home), join(std::vector(variables.begin(), variables.end()))));
  return join(parts, " and ");
}

Splitter::Splitter(const model::Model& model, const Partition& partition, const Outline& event, bool is_command,
                   std::vector<Straddle>& straddles)
    : model_(&model),
      partition_(&partition),
      event_(&event),
      is_command_(is_command),
      straddles_(&straddles),
      locals_(Partition::locals_of(event)) {}

std::map<Partition::Home, Outline> Splitter::split() {
  Outline& kept = pieces_[whole] = *event_;
  kept.kind = Outline::Kind::map;
  for (const char* key : {"any", "arguments", "when", "call", "do", "join"}) kept.take(key);
  split_guard();
  split_actions();
  split_calls();
  place_guard();
  order_parts();
  for (auto& [home, each] : pieces_) partition_->move(each, home, locals_);
  share_parameters();

  // The machine's own guard came before those of the parts that it had already.
  Outline joined{.key = "join", .kind = Outline::Kind::list, .is_flow = true};
  for (const Home home : order_) joined.add(Outline::scalar("", partition_->name(home) + "." + event_->key));
  if (const Outline* const earlier = event_->find("join")) {
    if (earlier->kind == Outline::Kind::scalar) joined.add(Outline::scalar("", earlier->text));
    for (const Outline& each : earlier->children) joined.add(each);
  }
  kept.add(joined);
  kept.is_flow = kept.is_flow || kept.children.size() == 1;
  return std::move(pieces_);
}

Outline& Splitter::piece(Home home) {
  const auto [place, is_new] = pieces_.try_emplace(home, Outline{.key = event_->key, .is_flow = event_->is_flow});
  if (is_new) order_.push_back(home);
  return place->second;
}

void Splitter::split_guard() {
  const Outline* const guard = event_->find("when");
  if (guard == nullptr) return;
  for (const auto& [offset, text] : conjuncts_of(guard->text)) {
    const Partition::Touched touched = partition_->touched(text, locals_);
    conjuncts_.push_back({on_one_line(text), guard->source->where(offset), Partition::home_for(touched)});
    if (touched.size() > 1) report(conjuncts_.back().where, "guard", text, touched, touched.begin()->first);
    if (touched.size() == 1) piece(touched.begin()->first);
  }
}

void Splitter::split_actions() {
  const Outline* const actions = event_->find("do");
  if (actions == nullptr) return;
  for (const Outline& action : actions->children) {
    const Outline alone{.key = "do", .children = {action}};
    const Home home = Partition::home_for(partition_->touched(mentions(action.key).front().name));
    const Partition::Touched touched = partition_->touched(alone, locals_);
    if (touched.size() > 1)
      report(action.source_key->where(), "action", action.key + ": " + action.text, touched, home);
    Outline& target = piece(home)["do"];
    target.is_flow = actions->is_flow;
    target.children.push_back(action);
  }
}

/// The calls stay together and in their order, with whatever uses their results.
void Splitter::split_calls() {
  const Outline* const calls = event_->find("call");
  if (calls == nullptr) return;
  const Partition::Locals results = Partition::locals_of({.children = {*calls}});
  Partition::Touched touched = partition_->touched(*calls, locals_);
  for (const auto& [home, each] : pieces_) {
    const Outline* const actions = each.find("do");
    for (std::size_t index = 0; actions != nullptr && index < actions->children.size(); ++index) {
      if (names_any(actions->children[index], results)) touched[home].insert(actions->children[index].key);
    }
  }
  if (touched.size() > 1) {
    report(calls->source_key->where(), "call", "call", touched, touched.begin()->first);
    straddles_->back().hint = "the calls, their arguments and the uses of their results must all keep to one part";
  }
  const Home home = Partition::home_for(touched);
  std::vector<Outline>& sections = piece(home).children;
  sections.insert(sections.begin(), *calls);
  if (const Outline* const sends = event_->find("send"); sends != nullptr && names_any(*sends, results))
    piece(home).add(pieces_[whole].take("send"));
}

/// A conjunct that reads no variable stays beside its neighbour, which it may protect.
void Splitter::place_guard() {
  Home last = order_.empty() ? whole : order_.front();
  std::map<Home, std::vector<std::string>> texts;
  for (Conjunct& conjunct : conjuncts_) {
    last = conjunct.home = conjunct.home == whole ? last : conjunct.home;
    texts[last].push_back(conjunct.text);
  }
  for (const auto& [home, each] : texts) {
    Outline guard = *event_->find("when");
    if (texts.size() > 1) guard.text = join(each, " and ");
    std::vector<Outline>& sections = piece(home).children;
    sections.insert(sections.begin(), guard);
  }
}

/// The joint guard takes the parts one after another. A conjunct that can meet a model error must have the same ones
/// before it as it had, or the error would appear or vanish.
void Splitter::order_parts() {
  std::vector<std::size_t> hazardous;
  for (std::size_t index = 0; index < conjuncts_.size(); ++index) {
    if (is_hazardous(*model_, model_->component(partition_->name(whole)), event_->key, conjuncts_[index].text))
      hazardous.push_back(index);
  }
  const auto is_displaced = [&](std::size_t index) {
    const auto place = [&](std::size_t at) { return std::pair(std::ranges::find(order_, conjuncts_[at].home), at); };
    for (std::size_t other = 0; other < conjuncts_.size(); ++other) {
      if ((other < index) != (place(other) < place(index))) return true;
    }
    return false;
  };
  if (std::ranges::none_of(hazardous, is_displaced)) return;
  // If any order will do, then this one does: each part stands where its hazardous conjunct stood.
  std::map<Home, std::size_t> anchors;
  for (std::size_t index = 0; index < conjuncts_.size(); ++index) anchors[conjuncts_[index].home] = index;
  for (const std::size_t index : hazardous) anchors[conjuncts_[index].home] = index;
  std::ranges::stable_sort(order_, {}, [&](Home home) { return anchors.contains(home) ? anchors.at(home) : SIZE_MAX; });
  std::vector<std::string> parts;
  parts.reserve(order_.size());
  for (const Home home : order_) parts.push_back(partition_->name(home));
  for (const std::size_t index : hazardous) {
    if (!is_displaced(index)) continue;
    straddles_->push_back({conjuncts_[index].where, event_->key, "guard", conjuncts_[index].text, parts,
                           "can meet a model error, and stands between conjuncts of another part that may protect it",
                           "reorder the guard, so that the conjuncts of each part stand together"});
  }
}

/// Each part declares those that it uses. The machine declares them too if their list would otherwise change.
void Splitter::share_parameters() {
  const Outline* const declared = event_->find(event_->find("any") != nullptr ? "any" : "arguments");
  if (declared == nullptr) return;
  std::vector<std::string> met;
  for (const Home home : order_) {
    Outline used{.key = declared->key, .is_flow = declared->is_flow};
    for (const Outline& parameter : declared->children) {
      if (!names_any(pieces_[home], {parameter.key})) continue;
      used.children.push_back(parameter);
      if (std::ranges::count(met, parameter.key) == 0) met.push_back(parameter.key);
    }
    if (!used.children.empty()) pieces_[home].children.insert(pieces_[home].children.begin(), used);
  }
  Outline& kept = pieces_[whole];
  if (is_command_ || !kept.children.empty() || !std::ranges::equal(met, declared->children, {}, {}, &Outline::key))
    kept.children.insert(kept.children.begin(), *declared);
}

void Splitter::report(const model::Location& where, const char* kind, const std::string& text,
                      const Partition::Touched& touched, Home reader) {
  Straddle straddle{where, event_->key, kind, on_one_line(text)};
  for (const auto& [home, variables] : touched) straddle.parts.push_back(partition_->name(home));
  straddle.cause = "straddles " + describe_touched(*partition_, touched);
  const auto& [giver, variables] =
      *std::ranges::find_if(touched, [&](const auto& each) { return each.first != reader; });
  const std::string name = variables.begin()->substr(0, variables.begin()->find('['));
  const Outline& variable = partition_->variable(name);
  const Outline& type = *variable.find("type");
  const std::string read = variable.find("size") == nullptr ? name : name + "[...]";
  straddle.hint =
      is_command_ ? fmt::format("move {} to {}, or make it an argument of the command", name, partition_->name(reader))
                  : fmt::format(
                        "introduce a shared parameter: add '{0}_value: {1}' to 'any' and '{0}_value == {2}' to 'when', "
                        "and write {0}_value here in place of {2}",
                        name, type.kind == Outline::Kind::scalar ? type.text : "[...]", read);
  straddles_->push_back(std::move(straddle));
}

}  // namespace modebench::verify
