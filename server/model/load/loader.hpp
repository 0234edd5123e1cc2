#pragma once

#include <array>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/model/language/compiler.hpp"
#include "server/model/load.hpp"
#include "server/model/yaml/reader.hpp"

namespace modebench::model {

/// The type of a variable, input, parameter or telemetry field, with its options.
struct Declaration {
  Type type;
  std::uint32_t size = 0;  ///< 0 unless it is an array
  std::string unit;
  Encoding encoding;
  const yaml::Node* init = nullptr;
};

/// An event or a command as it is written. What it compiles to depends on which others join it.
struct EventDraft {
  const Component* owner;
  const yaml::Node* key;
  yaml::Fields fields;
  std::vector<Parameter> parameters;
  std::vector<const EventDraft*> joined;
  bool is_joined = false;
};

struct MachineDraft {
  std::vector<EventDraft> events;
  std::vector<EventDraft> commands;
};

/// A component, or one of its commands or operations.
struct Target {
  ComponentId component = no_id;
  std::uint32_t index = 0;
};
using Targets = std::map<std::string, Target>;  ///< by full name

/// What the loaders of all kinds of component share.
///
/// A component may name any other, earlier or later. So each kind first declares its names, and leaves the rest of its
/// work to a later stage.
class Loader {
 public:
  enum class Stage : std::uint8_t { declared, hierarchy, modes, sensors, expressions, analysis };

  Loader(Model& filled, Diagnostics& found)
      : model(filled), diagnostics(found), read(found), compiler(filled, symbols, found) {}

  void later(Stage stage, std::function<void()> work) {
    stages_.at(static_cast<std::size_t>(stage)).push_back(std::move(work));
  }
  void run_stages();

  // Values. Each accepts null for an absent key, and reports what is wrong.
  std::optional<Source> source(const yaml::Node* node) const;
  Expression expression(const yaml::Node* node, const Scope& scope, const Type* wanted);
  Expression condition(const yaml::Node* node, const Scope& scope);
  std::optional<Value> constant(const yaml::Node* node, const Type& type);
  std::optional<std::int64_t> integer(const yaml::Node* node, std::int64_t low, std::int64_t high);
  std::optional<double> real(const yaml::Node* node);
  std::optional<Duration> duration(const yaml::Node* node);
  std::optional<std::int64_t> cycles(const yaml::Node* node);
  /// Its text is compiled when it is first used.
  Definition& define(const std::string& name, const yaml::Node* node, Scope scope);

  // Types (types.cpp).
  Type type(const yaml::Node& node, const std::string& name = "");
  void declare_enumerations(const yaml::Node* types);
  void declare_other_types(const yaml::Node* types);
  Declaration declaration(const yaml::Node& node, yaml::Words keys);
  std::vector<Parameter> parameters(const yaml::Node* node, yaml::Words keys);

  // Names and state.
  Component& add_component(const yaml::Node& key, const std::string& name);
  /// Null, and reported, if there is none of that name that the scope may use.
  Component* component(const yaml::Node* node, const Scope& scope = {});
  /// As above, for a `name` that stands in `node`. `what` reads like "command".
  std::optional<Target> target(const yaml::Node& node, const std::string& name, Scope scope, const Targets& targets,
                               std::string_view what);
  [[nodiscard]] const Targets& components() const { return components_; }
  /// The emulation that a full name lies within; null if there is none.
  [[nodiscard]] const Component* emulation_around(const std::string& name) const;
  void add_symbol(const yaml::Node& key, const std::string& name, Symbol symbol);
  /// State that the engine keeps, which expressions can read and the log shows.
  SlotId add_signal(const Component& owner, const std::string& name, const Type& type, Value initial = {});
  /// Slots, a symbol and signals for a user's declaration. Gives the first signal.
  SignalId add_variable(const yaml::Node& key, const std::string& name, const Component* owner,
                        const Declaration& declared, bool assignable);
  SensorId add_sensor(SignalId signal, Sensor::Source source);
  static Scope scope_of(const Component& component);

  Model& model;
  Diagnostics& diagnostics;
  yaml::Reader read;
  Symbols symbols;
  Compiler compiler;
  DictionarySource dictionaries;

  std::deque<yaml::Document> imported;
  std::map<std::string, const yaml::Node*> modules;
  std::deque<yaml::Node> copies;  ///< of modules, for their instances
  std::map<ComponentId, MachineDraft> drafts;
  Targets operations;

 private:
  Encoding encoding(const yaml::Node* node, const Type& type) const;
  void initialize(SlotId slot, const Declaration& declared);

  std::array<std::vector<std::function<void()>>, 6> stages_;
  std::map<std::string, Type> types_;
  Targets components_;
};

// One for each kind of component.
void load_machine(Loader& loader, const yaml::Node& key, const yaml::Node& node);
void load_manager(Loader& loader, const yaml::Node& key, const yaml::Node& node);
void load_fms(Loader& loader, const yaml::Node& key, const yaml::Node& node);
void load_unit(Loader& loader, const yaml::Node& key, const yaml::Node& node);

}  // namespace modebench::model
