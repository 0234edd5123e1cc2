#pragma once

#include "server/verify/check/counterexample.hpp"
#include "server/verify/search/search.hpp"

/// A search keeps only each state's parent, so the steps between them are found again.
namespace modebench::verify {

Counterexample retell(Search& search, const Search::Breach& breach);
/// The way to a state. The caller says what is wrong with it.
Counterexample retell(Search& search, Word state);

}  // namespace modebench::verify
