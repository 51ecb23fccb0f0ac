// Proves one claim, by following all paths from its left side until each has arrived at its right side.
//
// A claim says nothing of a run that never ends. That is what lets a claim be used in its own proof, and in those of
// the claims that it uses, once a step has been taken: a shortest run that breaks one of them would then hold a shorter
// one. For the same reason a path may stop at a state that a step has reached before.
#pragma once

#include <functional>

#include "kcore/symbolic/engine.hpp"
#include "kcore/symbolic/proof/proof.hpp"

namespace kcore::symbolic {

struct ProofPlan {
  struct Helper {
    const Claim* claim;
    bool is_trusted;
  };
  std::vector<Helper> helpers;  // for a claim about all paths, only such claims
  bool is_one_path = false;
  // The first two limit each path.
  uint64_t depth = UINT64_MAX;
  uint64_t branchings = UINT64_MAX;
  uint64_t max_steps = UINT64_MAX;
  std::function<void(const Proof&)> on_progress;
};

// It fills `proof` as it goes, so that there is something to show if it throws what Machine does.
void prove(Engine& engine, const Claim& claim, const ProofPlan& plan, Proof& proof);

}  // namespace kcore::symbolic
