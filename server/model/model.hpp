#pragma once

#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "server/model/fms.hpp"
#include "server/model/manager.hpp"
#include "server/model/unit.hpp"
#include "support/numbers.hpp"
#include "support/text_file.hpp"

namespace modebench::model {

struct Checking;

struct Component {
  std::string name;
  Location where;
  ComponentId id = no_id;
  ComponentId parent = no_id;
  ComponentId aboard = no_id;  ///< the unit, for its emulation and for each component of that
  bool reports = false;        ///< it steps last of all aboard, so the unit's report follows it
  Errors errors;
  Retries retries;
  std::variant<Machine, Manager, Fms, Unit> body;

  /// Null if it is of another kind.
  template <typename Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&body);
  }
  template <typename Kind>
  [[nodiscard]] const Kind& get() const {
    return std::get<Kind>(body);
  }

  [[nodiscard]] const char* kind_name() const;
  /// A manager without a parent, of the bench or aboard a unit.
  [[nodiscard]] bool is_top_manager() const { return parent == no_id && as<Manager>() != nullptr; }
  [[nodiscard]] bool is_root_manager() const { return is_top_manager() && !is_emulation(); }
  [[nodiscard]] bool is_emulation() const { return aboard != no_id; }
  /// Null if it has no modes.
  [[nodiscard]] const Enumeration* modes() const;
};

/// A bench file, typed and compiled. It never changes once loaded, so any thread may read it.
struct Model {
  Model() = default;
  Model(const Model&) = delete;  // the code points into `texts`
  Model& operator=(const Model&) = delete;

  std::string name;
  std::string description;
  Duration cycle{};
  TextFile file;
  std::deque<TextFile> imports;
  std::map<std::string, std::string> overrides;
  // For expressions that are compiled later:
  std::map<std::string, std::string> constants;  ///< as the file writes them
  std::vector<std::shared_ptr<const Enumeration>> enumerations;

  Code code;
  std::deque<std::string> texts;
  Store initial;
  std::vector<Memory> memories;

  std::deque<Component> components;
  std::vector<ComponentId> order;  ///< file order, but parents before their children
  std::vector<Signal> signals;
  std::vector<Sensor> sensors;
  std::vector<Fault> faults;
  std::vector<Invariant> invariants;
  std::vector<Send> safing;
  std::shared_ptr<const Checking> checking;  ///< never null once loaded
  /// Those that are only logged. The others meet their model errors where they are used, perhaps behind a guard.
  std::vector<std::pair<ComponentId, Expression>> unread_definitions;

  /// The cycles that `duration` covers, rounded up.
  [[nodiscard]] std::int64_t cycles_in(Duration duration) const {
    return duration / cycle + (duration % cycle == Duration::zero() ? 0 : 1);
  }

  /// Throws Error, with the near miss.
  [[nodiscard]] const Component& component(std::string_view wanted) const;
};

/// The `name` of each item.
template <typename Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(item.name);
  return names;
}

/// The position of `wanted` among `names`. Throws Error, with the near miss; `what` reads like "mode of aocs".
std::uint32_t index_of(std::string_view wanted, const std::vector<std::string>& names, std::string_view what);

}  // namespace modebench::model
