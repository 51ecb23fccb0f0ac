// A symbolic state stands for each configuration that it gives for values of its variables that meet its facts.
#pragma once

#include <optional>

#include "kcore/symbolic/terms/matcher.hpp"

namespace kcore::symbolic {

struct State {
  bool operator==(const State&) const = default;

  Term configuration;
  Terms facts;
  Bindings names;  // what the variables of a claim have become
  Term counter;    // the next fresh value, unless a cell holds it; no term until one is needed
};

struct StateHash {
  size_t operator()(const State& state) const { return hash_of(state.configuration) + 31 * state.facts.size(); }
};

// Makes the simplifier work under the state's facts.
void enter(Simplifier& simplifier, const State& state);

// The part of the state in which the condition holds. A variable that it fixes is replaced by its value.
// Nothing if that part is surely empty. The simplifier is left in no particular state.
std::optional<State> assume(Simplifier& simplifier, State state, const Term& condition);

struct Part {
  State state;
  Term condition;
};
// Those that are possible. Throws Unsupported if one of them is the whole state again.
std::vector<Part> parts_of(Simplifier& simplifier, const State& state, const Split& split);

// Each instance of <k> that the configuration surely has.
Terms computations_in(const Symbols& symbols, const Term& configuration);

}  // namespace kcore::symbolic
