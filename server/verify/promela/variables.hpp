#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "server/model/model.hpp"
#include "server/verify/promela/form.hpp"
#include "server/verify/promela/names.hpp"

namespace modebench::verify::promela {

/// A scalar or an array of the state.
struct Variable {
  std::string name;  ///< in Promela
  model::Type type;
  model::SlotId slot = model::no_id;
  std::uint32_t size = 0;    ///< 0 unless it is an array
  std::vector<Value> first;  ///< for each element
  bool may_be_none = false;
  std::int64_t bias = 0;  ///< added to what is stored, since a list of first values cannot hold a negative one
  std::string remark;

  /// `index` is ignored for a scalar.
  [[nodiscard]] Phrase at(const Phrase& index) const;
  [[nodiscard]] Form read(const Phrase& index) const;
};

/// The state, as Promela's global variables.
class Variables {
 public:
  /// Declares the bench's inputs, variables and faults, and reports those that Promela cannot hold.
  /// `nullable` has the first slots of those that are known to be given no value somewhere.
  Variables(const model::Model& model, Names& names, std::set<model::SlotId>& nullable,
            model::Diagnostics& diagnostics);

  /// Names it after `dotted`. A variable without a slot is one that only the export has.
  Variable& add(const std::string& dotted, Variable variable);
  Variable& add_counter(const std::string& dotted, std::int64_t most);
  /// The one that holds `slot`; null if there is none.
  [[nodiscard]] const Variable* find(model::SlotId slot) const;
  /// The statement that stores `value`, which fits.
  std::string store(const Variable& variable, const Phrase& index, const Form& value);
  /// Holds a value from one statement to a later one, with no choice between them.
  Phrase scratch(std::size_t index);

  [[nodiscard]] std::string declarations() const;
  /// Statements that read each variable, since SPIN leaves out of its states one that nothing reads.
  [[nodiscard]] std::vector<std::string> reads() const;
  /// An upper bound on their size in SPIN's state vector.
  [[nodiscard]] std::size_t bytes() const;

 private:
  Names* names_;
  std::set<model::SlotId>* nullable_;
  std::vector<std::string> scratch_;
  std::deque<Variable> variables_;
  std::map<model::SlotId, const Variable*> by_slot_;
};

}  // namespace modebench::verify::promela
