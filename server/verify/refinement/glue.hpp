#pragma once

#include <string>
#include <vector>

#include "server/verify/refinement/shared_names.hpp"

namespace modebench::verify {

/// The relation between a concrete state and an abstract one: the user's conditions, and the equality of each abstract
/// variable, input and fault that they do not mention with its concrete namesake.
///
/// An abstract side that stands still does not look at its inputs and faults. So a link that reads nothing else of that
/// side binds only its cycles.
class Glue {
 public:
  enum class Links : std::uint8_t { of_state, of_outside, all };

  /// Reports what is wrong with the conditions, and whatever the abstract side has that is neither tied nor hidden.
  Glue(const View& concrete, const View& abstract, const Claim& claim, model::Diagnostics& diagnostics);

  [[nodiscard]] bool reads(const View& view, const model::Signal& signal) const;

  /// Takes the state of one side, for the calls below.
  void set(const View& view, const model::Store& state);
  [[nodiscard]] bool holds(Links links) const { return first_broken(links) == nullptr; }
  /// The first link that is not true, with the values that it reads; empty if there is none.
  [[nodiscard]] std::string explain(Links links) const;
  /// Of one side's values that must equal their namesakes. The sides' are the same wherever all links hold.
  [[nodiscard]] std::size_t fingerprint(const View& view) const;

  /// Each link as text. An array is named once.
  [[nodiscard]] std::vector<std::string> describe() const;
  [[nodiscard]] bool ties_state() const;
  /// The abstract variables that the user's conditions are meant to determine.
  [[nodiscard]] const std::vector<const model::Signal*>& mentioned() const { return mentioned_; }

 private:
  using Tap = SharedNames::Tap;
  struct Link {
    std::string text;
    model::NodeId root = model::no_id;  ///< none for the equality of an abstract tap and a concrete one
    std::vector<const Tap*> taps;
    bool is_of_outside = false;
  };

  void add_condition(const Claim::Condition& condition, const View& abstract, model::Diagnostics& diagnostics);
  void add_namesakes(const View& concrete, const View& abstract, const Claim& claim, model::Diagnostics& diagnostics);
  [[nodiscard]] const Link* first_broken(Links links) const;

  SharedNames names_;
  std::vector<Link> links_;
  std::vector<const Tap*> used_;
  std::vector<const model::Signal*> mentioned_;
};

}  // namespace modebench::verify
