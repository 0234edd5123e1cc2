#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/model/language/code.hpp"
#include "server/model/language/syntax.hpp"
#include "server/model/machine.hpp"

namespace modebench::model {

struct Instance;

/// The text of an expression, and where each of its characters came from.
struct Source {
  std::string text;
  std::function<Location(std::size_t)> locate;
  const Instance* instance = nullptr;  ///< if the text is a module's
};

/// A compiled part of an expression. Its type is invalid if an error has been reported for it.
struct Term {
  NodeId node = no_id;
  Type type;

  [[nodiscard]] bool valid() const { return type.valid(); }
};

/// What an expression may see and do.
struct Scope {
  std::string owner;  ///< the names below it need no prefix
  std::vector<std::pair<std::string, Term>> locals;
  std::string emulation;  ///< that it is in; one may run elsewhere, so it sees only itself and the constants
  const Instance* instance = nullptr;  ///< the compiler takes it from the text's source
  bool constant = false;
  bool is_spare = false;  ///< the owner is
  bool allows_random = false;
  bool sees_all = false;           ///< emulations, and what modules hide
  Operation* concludes = nullptr;  ///< in its postcondition, where old() looks back to the start of the call
};

/// One use of a module. The module's text sees the parameters, the names below the instance's own, and the constants.
struct Instance {
  /// A parameter that stands for a component or an array, as that is spelt where the instance is made.
  struct Connection {
    std::string name;
    Scope site;
  };

  std::string name;
  std::string module;
  std::string emulation;            ///< that it is in
  const Instance* outer = nullptr;  ///< whose module makes it
  std::string key;                  ///< starts the full names of its other parameters; no expression can spell it
  std::map<std::string, Connection> connections;
  std::vector<std::string> members;
  std::vector<std::string> external;
};

/// A named expression. It is compiled at its first use, so the order in the file does not matter.
struct Definition {
  std::string name;
  Source source;
  Scope scope;
  std::optional<Syntax> syntax;       ///< none if it did not parse
  std::optional<Source> replacement;  ///< a constant's value from the command line
  std::optional<Type> type;           ///< a module's parameter declares one

  bool busy = false;
  bool is_read = false;
  std::map<const Enumeration*, Term> compiled;
  bool examined = false;
  std::optional<std::vector<std::string>> literals;  ///< if it yields only literals, whose type the context decides
};

struct Symbol {
  Type type;
  NodeId node = no_id;
  SlotId slot = no_id;
  std::uint32_t size = 0;  ///< 0 unless it is an array
  Definition* definition = nullptr;
  std::string owner;
  bool constant = false;
  bool assignable = false;
  std::string emulation;  ///< that it belongs to
  std::string name;       ///< in full; set as it is added
};

/// Whether `name` is `outer`, or `outer` and a dot and more.
bool is_within(std::string_view name, std::string_view outer);

/// Every name in a bench, by its full dotted spelling.
class Symbols {
 public:
  /// False if the name is taken.
  bool add(const std::string& name, Symbol symbol);
  Instance& add_instance(const std::string& name);
  [[nodiscard]] const std::multimap<std::string, Instance>& instances() const { return instances_; }
  Definition& add(Definition definition) { return definitions_.emplace_back(std::move(definition)); }
  /// One without a name is the same type as an earlier one with the same literals.
  Type enumeration(const std::string& name, std::vector<std::string> literals);
  void adopt(std::shared_ptr<const Enumeration> enumeration) { enumerations_.push_back(std::move(enumeration)); }
  [[nodiscard]] const std::vector<std::shared_ptr<const Enumeration>>& enumerations() const { return enumerations_; }

  [[nodiscard]] const Symbol* exact(const std::string& name) const;
  /// The nearest of that name, whether or not the scope may use it.
  [[nodiscard]] const Symbol* find(const std::string& name, const Scope& scope) const;
  /// The first enumeration that has all these literals.
  [[nodiscard]] std::optional<Type> type_with(const std::vector<std::string>& literals) const;
  /// For suggestions.
  [[nodiscard]] std::vector<std::string> visible(const Scope& scope) const;

  // What a name means in a scope (scopes.cpp).
  /// The full names that it can stand for, nearest first. One that starts with a dot is in full already.
  static std::vector<std::string> meanings(const std::string& name, const Scope& scope);
  /// How the scope spells a full name; none if it cannot.
  static std::optional<std::string> spelling(const std::string& full, const Scope& scope);
  /// Why the scope may not use `symbol`, which it has spelt `name`, as the rest of a sentence; empty if it may.
  [[nodiscard]] std::string obstacle(const std::string& name, const Symbol& symbol, const Scope& scope) const;

 private:
  [[nodiscard]] const Instance* hider(const Symbol& symbol, const Scope& scope) const;

  std::multimap<std::string, Instance> instances_;  ///< a module whose body is an instance gives two of one name
  std::map<std::string, Symbol> symbols_;
  std::deque<Definition> definitions_;
  std::vector<std::shared_ptr<const Enumeration>> enumerations_;
};

}  // namespace modebench::model
