#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/verify/promela/variables.hpp"

namespace modebench::verify::promela {

/// Turns compiled expressions into forms. It shares nothing with the evaluator, so that each checks the other.
class Translator {
 public:
  /// With `at_start`, each variable stands for its first value, and so every form is a constant.
  Translator(const model::Model& model, const Variables& variables, Names& names, model::Diagnostics& diagnostics,
             bool at_start = false);

  /// What the parameters and other locals of the event or operation stand for. Gives those that it replaces.
  std::vector<Form> bind(std::vector<Form> locals);
  void set_local(std::size_t index, Form form);

  /// Reports what cannot be translated, and goes on. `wanted` spells the constants. An absent expression is true.
  Form translate(const model::Expression& expression, const model::Type* wanted = nullptr);
  Form translate(model::NodeId root, const model::Location& where, const std::string& what,
                 const model::Type* wanted = nullptr);
  /// A constant of that type. Throws Untranslatable.
  Form constant(Value value, const model::Type* type);

  /// The macros for the definitions that have been used.
  [[nodiscard]] const std::string& definitions() const { return macros_; }

 private:
  Form form(model::NodeId id, const model::Type* wanted = nullptr);
  Form build(const model::Node& node, const model::Type* wanted);
  Form load(model::SlotId slot);
  Form element(const model::Node& node);
  Form recall(const model::Node& node);
  Form held(const model::Node& node);
  Form select(const model::Node& node, const model::Type* wanted);
  Form compare(const model::Node& node);
  void name(const model::Signal& definition, Form& form);

  const model::Model* model_;
  const Variables* variables_;
  Names* names_;
  model::Diagnostics* diagnostics_;
  bool at_start_;
  std::vector<Form> locals_;
  std::map<model::NodeId, const model::Signal*> definitions_;
  std::map<model::NodeId, Form> named_;  ///< the definitions that have been translated
  std::string macros_;
};

}  // namespace modebench::verify::promela
