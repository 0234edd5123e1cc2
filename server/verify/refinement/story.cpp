#include "server/verify/refinement/story.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace modebench::verify {
namespace {

std::vector<std::string> texts_of(const Happening& happening) {
  std::vector<std::string> texts;
  texts.reserve(happening.firings.size());
  for (const Firing& firing : happening.firings) texts.push_back(firing.text());
  return texts;
}

std::string shown_value(const View& view, const model::Signal& signal, const model::Store& state) {
  return format_value(signal.type, model::Evaluator(view.model().code, state).run(signal.value));
}

std::string tell_state(const View& view, const model::Store& state) {
  constexpr std::size_t most = 16;
  std::vector<std::string> shown;
  for (const model::Signal& signal : view.model().signals) {
    if (signal.defined || !view.shows(signal) || view.is_from_outside(signal) || shown.size() > most) continue;
    shown.push_back(shown.size() == most ? "..." : signal.name + " = " + shown_value(view, signal, state));
  }
  return join(shown);
}

}  // namespace

Refinement::Step tell_step(const View& view, const model::Store& before, const model::Store& after,
                           const Happening& happening) {
  Refinement::Step step{texts_of(happening)};
  for (const model::Signal& signal : view.model().signals) {
    if (signal.defined || !view.shows(signal)) continue;
    const std::string was = shown_value(view, signal, before);
    const std::string is = shown_value(view, signal, after);
    if (was != is) step.changes.push_back(fmt::format("{}: {} -> {}", signal.name, was, is));
  }
  return step;
}

std::vector<std::string> tell_failure(Sides& sides, const Happening& concrete, std::string_view from,
                                      std::size_t fitting) {
  constexpr std::size_t most_lines = 10;
  Glue& glue = *sides.glue;
  const model::Store state = sides.abstract_steps->unpack(from);
  std::vector<std::string> lines{fmt::format("it is at {}{}", tell_state(sides.abstract, state),
                                             fitting == 1 ? "" : fmt::format(" (one of {} states that fit)", fitting))};
  const std::string wanted = sides.events->wanted(concrete.firings);
  glue.set(sides.abstract, state);
  if (wanted.empty()) lines.push_back("if it stands still: " + glue.explain(Glue::Links::of_state));

  const std::size_t before = lines.size();
  sides.abstract_steps->each_cycle(from, [&](const model::Store& after, const Happening& own) {
    glue.set(sides.abstract, after);
    if (!glue.holds(Glue::Links::of_outside) || !sides.events->agree(concrete.firings, own.firings)) return true;
    const std::string broken = glue.explain(Glue::Links::of_state);
    if (own.firings.empty() && !broken.empty()) return true;
    const std::string line = fmt::format("after {}: {}", own.firings.empty() ? "an idle cycle" : join(texts_of(own)),
                                         broken.empty() ? own.violation : broken);
    if (std::ranges::count(lines, line) == 0) lines.push_back(lines.size() < most_lines ? line : "...");
    return lines.size() <= most_lines;
  });
  if (lines.size() == before && !wanted.empty())
    lines.push_back(
        fmt::format("it has no cycle with the same inputs, faults and parameters that fires just {}", wanted));
  return lines;
}

}  // namespace modebench::verify
