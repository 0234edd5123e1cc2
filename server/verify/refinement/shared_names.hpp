#pragma once

#include <array>
#include <map>
#include <vector>

#include "server/model/language/compiler.hpp"
#include "server/model/language/evaluate.hpp"
#include "server/verify/refinement/view.hpp"

namespace modebench::verify {

/// The names of both sides in one small model, in which a gluing invariant is compiled and evaluated.
/// Enumerations that share a literal are one type there, so that values compare by their names.
class SharedNames {
 public:
  /// A signal of one side, and the slot here that gets its value.
  struct Tap {
    const View* view;
    const model::Signal* signal;
    model::SlotId slot;
    model::Type type;                    ///< here
    std::vector<std::int64_t> literals;  ///< for each of its own, the position here
  };

  SharedNames(const View& concrete, const View& abstract, model::Diagnostics& diagnostics);

  /// Reports what is wrong with it, and then gives an absent expression.
  model::Expression compile(const model::Source& source);

  [[nodiscard]] const std::vector<Tap>& taps() const { return taps_; }
  /// Those on which a compiled node depends.
  std::vector<const Tap*> taps_behind(model::NodeId root);
  /// Gives a tap the value that it has in a state of its side.
  void feed(const Tap& tap, const model::Store& state);
  [[nodiscard]] Value value(const Tap& tap) const {
    return tap.type.is_text() ? model_.initial.text(tap.slot) : model_.initial[tap.slot];
  }
  [[nodiscard]] Value evaluate(model::NodeId root) const {
    return model::Evaluator(model_.code, model_.initial).run(root);
  }

 private:
  void merge_enumerations(const std::array<const View*, 2>& views);
  void declare_signals(const View& view, bool needs_prefix);
  void declare_constants(const View& view);
  void check_literals(const model::Expression& expression, model::NodeId first);

  model::Model model_;
  model::Symbols symbols_;
  model::Diagnostics* diagnostics_;
  model::Compiler compiler_;
  std::map<const model::Enumeration*, model::Type> merged_;
  std::vector<Tap> taps_;
};

}  // namespace modebench::verify
