// The two ends of a claim: the state that a proof starts from, and the test of whether a state has arrived.
#pragma once

#include "kcore/symbolic/steps/state.hpp"

namespace kcore::symbolic {

struct Start {
  State state;     // with no facts yet
  Term required;   // the claim's `requires`
  Term has_value;  // what the left side needs
};

// A variable of the claim that `names` lacks gets a new variable. Throws Unsupported.
Start start_of(Simplifier& simplifier, const Claim& claim, Bindings names = {});

struct Arrival {
  Term condition;              // under which the state is one that the right side describes
  bool is_exact = true;        // if not, it may be one under other conditions too
  std::optional<Split> split;  // which may tell more
};

// It leaves the simplifier in the state.
Arrival arrival_of(Simplifier& simplifier, const Claim& claim, const State& state);

}  // namespace kcore::symbolic
