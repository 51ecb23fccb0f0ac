// What the prover tries, or gives up on. No answer here can make a proof wrong.
#pragma once

#include "kcore/symbolic/steps/state.hpp"

namespace kcore::symbolic {

// Whether all that is left of each computation is the `...` of the claim. Running that would mean running any program.
bool has_come_to_unknown_rest(const Symbols& symbols, const State& state);

// Cases in which a call in the condition or in the facts could be evaluated.
std::optional<Split> split_for_calls(Simplifier& simplifier, const Term& condition);

}  // namespace kcore::symbolic
