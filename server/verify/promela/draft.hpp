#pragma once

#include "server/verify/promela/script.hpp"
#include "server/verify/promela/translator.hpp"

namespace modebench::verify::promela {

/// What the writers of one export share.
class Draft {
 public:
  Draft(const model::Model& bench, std::set<model::SlotId>& nullable)
      : model(bench),
        variables(bench, names, nullable, diagnostics),
        translator(bench, variables, names, diagnostics),
        at_start(bench, variables, names, diagnostics, true) {}

  /// Adds to `script` that the expression meets no model error, and gives its form.
  Form evaluate(const model::Expression& expression, Script& script, const model::Type* wanted = nullptr) {
    Form form = translator.translate(expression, wanted);
    script.forbid_hazards(form, expression.where);
    form.hazards.clear();
    return form;
  }

  /// A form that keeps the present value whatever is assigned later, until `scratch_used` is set back.
  Form keep(const Form& form, Script& script) {
    if (form.known.is_false() || (form.is_total() && form.value.constant)) return form;
    const Phrase place = variables.scratch(scratch_used++);
    script.add(place.text + " = " + form.stored().text);
    Form kept = Form::of(place, form.is_total() ? truth(true) : infix(place, "!=", no_value()), form.low, form.high);
    kept.type = form.type;
    return kept;
  }

  const model::Model& model;
  model::Diagnostics diagnostics;
  Names names;
  Variables variables;
  Translator translator;
  Translator at_start;
  std::size_t scratch_used = 0;
  std::size_t options = 0;  ///< events, commands and inputs, once for each combination of their values
};

}  // namespace modebench::verify::promela
