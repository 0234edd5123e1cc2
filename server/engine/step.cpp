#include "server/engine/step.hpp"

#include <fmt/core.h>

#include <utility>

#include "support/text.hpp"

namespace modebench::engine {

Workspace::Workspace(const model::Model& model)
    : remembered(model.memories),
      causes(model),
      judged(model.invariants.size()),
      signal_at(model.initial.size(), no_id),
      breaches(model.invariants.size()),
      arrivals(model.sensors.size()),
      enabled(model.components.size()) {
  for (model::SignalId id = 0; id < model.signals.size(); ++id) {
    const model::Node& node = model.code[model.signals[id].value];
    if (node.op != model::Op::load && node.op != model::Op::load_text) continue;
    // A definition that merely repeats a variable may come first; the variable's own node is the older one.
    model::SignalId& known = signal_at[node.slot];
    if (known == no_id || model.signals[id].value < model.signals[known].value) known = id;
  }
}

bool Step::is_news(const void* subject) {
  if (workspace.explores) return true;
  const auto [entry, first] = workspace.last_found.try_emplace(subject, workspace.cycle);
  return std::exchange(entry->second, workspace.cycle) + 1 < workspace.cycle || first;
}

void Step::model_error(const model::Component* owner, const model::Expression& expression, const char* error,
                       const std::string& cause, Seq origin) {
  if (!is_news(&expression)) return;
  const std::string detail =
      fmt::format("{}: {} in {}", expression.where.text(), cause, with_values("'" + expression.text + "'", expression));
  journal.violation(nullptr, {owner, error, detail, causes.best(origin, causes.of(expression))});
}

std::string Step::explain(const model::Expression& condition) {
  const model::Expression::Part* unknown = nullptr;
  for (const auto& part : condition.parts) {
    const Value value = evaluator.run(part.root);
    if (value.is_false()) return with_values("'" + part.text + "' is false", condition);
    if (!value.known() && unknown == nullptr) unknown = &part;
  }
  return with_values("'" + (unknown != nullptr ? unknown->text : condition.text) + "' has no value", condition);
}

std::string Step::with_values(const std::string& text, const model::Expression& expression) const {
  constexpr std::size_t most = 8;
  std::vector<std::string> shown;
  for (const model::SlotId slot : expression.reads) {
    if (workspace.signal_at[slot] == no_id) continue;
    if (shown.size() == most) {
      shown.emplace_back("...");
      break;
    }
    const model::Signal& signal = model.signals[workspace.signal_at[slot]];
    shown.push_back(signal.name + " = " +
                    format_value(signal.type, signal.type.is_text() ? values.text(slot) : values[slot]));
  }
  return shown.empty() ? text : fmt::format("{} ({})", text, join(shown));
}

}  // namespace modebench::engine
