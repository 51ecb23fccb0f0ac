// Proves a set of claims that may use one another. A claim is proved only if all that its proof used are.
#pragma once

#include <functional>

#include "kcore/symbolic/proof/prover.hpp"
#include "kcore/symbolic/proof/refuter.hpp"

namespace kcore::symbolic {

struct Verdict {
  enum class Kind : uint8_t {
    Untried,
    Trusted,
    Proved,
    Dependent,  // it follows from `unproved`
    Unproved,
    False,
  };

  const Claim* claim;
  bool is_one_path = false;
  Kind kind = Kind::Untried;
  Proof proof;
  const Claim* unproved = nullptr;
  std::optional<Counterexample> counterexample;
};

// Each verdict begins as Untried or Trusted. `limits` has no helpers. If this throws, the verdicts so far stand.
void prove_all(Engine& engine, const ProofPlan& limits, std::vector<Verdict>& verdicts);

}  // namespace kcore::symbolic
