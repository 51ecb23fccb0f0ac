// A run that breaks a formula, and its steps on the plain machine.
#pragma once

#include <vector>

#include "kcore/search/temporal/cycles.hpp"

namespace kcore {

struct Counterexample {
  enum class End : uint8_t {
    Anything,  // the path breaks the formula, whatever follows it
    Stays,     // no step follows the path
    Cycle,
  };
  // An arc, with the state that it leads to.
  struct Leg {
    Term to;
    uint32_t rewrite;
    uint32_t steps;
  };

  End end = End::Anything;
  std::vector<Leg> path;
  std::vector<Leg> cycle;  // it leads back to the end of the path
};

struct Lasso {
  std::vector<PairEdge> path;
  std::vector<PairEdge> cycle;  // empty if the automaton accepts whatever follows
};

// A short one, among the pairs that the finder has seen, after it has given this result.
Lasso lasso_from(Product& product, Fairness* fairness, const CycleFinder& finder, CycleFinder::Result result);
Counterexample counterexample_from(StateSpace& space, Lasso lasso);

// Takes the steps of the legs from the machine's present state. The listener gets each after it is taken.
void follow_legs(Machine& machine, const std::vector<Counterexample::Leg>& legs, const StepListener& listener);

}  // namespace kcore
