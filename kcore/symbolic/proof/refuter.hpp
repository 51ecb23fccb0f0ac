// Looks for values with which a claim is false. The solver only suggests them: a run on the machine must break it.
#pragma once

#include "kcore/symbolic/engine.hpp"

namespace kcore::symbolic {

struct Counterexample {
  Bindings values;
  Term end;  // the configuration in which the run ends, or the value of a function
  uint64_t steps = 0;
  std::optional<UndefinedCall> fault;  // if the step after those has no result
};

// `suspect` is where a proof has failed.
std::optional<Counterexample> refute(Engine& engine, const Claim& claim, bool is_one_path, const State& suspect);

}  // namespace kcore::symbolic
