// One step from a symbolic state. Each concrete step from it is covered by one of the branches or faults, and each of
// its configurations that has no step meets the remainder.
#pragma once

#include <optional>
#include <vector>

#include "kcore/symbolic/steps/state.hpp"

namespace kcore::symbolic {

struct Branch {
  State state;
  const WholeRule* rule;
  Term condition;  // under which it is taken
};

// The rule applies, but its right side may have no value.
struct Fault {
  const WholeRule* rule;
  Term needs;
  State state;  // the part of the state before the step in which they fail
};

struct Step {
  std::optional<Split> split;  // if there is one, nothing else is known until the state has been divided
  std::vector<Branch> branches;
  std::vector<Fault> faults;
  Term remainder;
};

// What a step has taken for granted, as K does, and could not show.
struct Assumption {
  enum class Kind : uint8_t { NewKey, Defined };
  Kind kind;
  const WholeRule* rule;
  Term condition;
};

class Executor {
 public:
  explicit Executor(Simplifier& simplifier) : with_(simplifier) {}

  enum class Rules : uint8_t {
    First,    // in each configuration the first that applies, as on the machine
    Unified,  // the same, but a rule that unifies is taken to apply, as in the K of 2016. Not for proofs
    All,      // all of the best priority
  };
  // Throws Unsupported.
  Step step(const State& state, Rules taken);

  // For a run that the machine cannot even start. Nothing if `ensures` rules it out.
  std::optional<State> start(const Bindings& variables, const Term& counter);
  // The states after a claim, which vouches for its own right side.
  std::vector<Branch> use_claim(const State& state, const Claim& claim, const Match& match);

  // True if each need follows from the simplifier's facts, or is one that K takes for granted. It may add to the facts.
  Term unmet_needs(const WholeRule& rule, const Term& needs);

  std::vector<Assumption> assumptions;  // the first of each kind for each rule

 private:
  struct Result {
    State state;
    Term ensured;
    Term needs;
  };

  Step step_whole(const State& state, Rules taken);
  void take(const State& state, const WholeRule& rule, const Match& match, Step& step);
  Result result_of(const State& state, const WholeRule& rule, const Outcome& outcome, Bindings bindings);
  void note(Assumption assumption);

  Simplifier& with_;
};

}  // namespace kcore::symbolic
