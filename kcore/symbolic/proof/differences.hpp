// Why a state is not known to have arrived at the right side of a claim. This only explains.
#pragma once

#include "kcore/symbolic/steps/state.hpp"

namespace kcore::symbolic {

struct Difference {
  CellId cell = CellId::None;  // none for the value of a function
  Term key;                    // if it is about one entry of a map
  Term found;                  // no term if the entry is missing
  Term wanted;                 // no term if it cannot be built
};

struct Differences {
  std::vector<Difference> places;
  Terms conditions;  // those that do not follow, if each place fits by itself
};

// From the choice of the right side that comes nearest.
Differences differences_from(Simplifier& simplifier, const Claim& claim, const State& state);

}  // namespace kcore::symbolic
