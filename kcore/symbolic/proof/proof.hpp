// What an attempt to prove a claim leaves behind.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "kcore/symbolic/steps/executor.hpp"

namespace kcore::symbolic {

// A place at which a path begins, divides, uses a claim or ends. Plain steps lie between a node and its parent.
struct ProofNode {
  enum class Reason : uint8_t { Start, Steps, Rule, NoRule, Case, Claim };
  enum class End : uint8_t { None, Arrived, Seen, Impossible, Failed };

  size_t parent = 0;
  Reason reason = Reason::Start;
  const WholeRule* rule = nullptr;  // or the claim
  Term condition;                   // that tells it from its siblings
  Term configuration;
  uint64_t steps = 0;  // from the start
  End end = End::None;
};

struct Failure {
  enum class Kind : uint8_t {
    Stuck,        // no rule applies, and the state is not known to have arrived
    UnknownRest,  // the same, but <k> has come to its `...`
    Undefined,    // the right side of `rule` may have no value; `about` is what it needs
    Unsupported,  // see `what` and `about`
    Depth,
    Branchings,
    Steps,
  };

  bool is_limit() const { return kind >= Kind::Depth; }

  Kind kind = Kind::Stuck;
  size_t node = 0;
  State state;
  State unarrived;  // the part of it that has not arrived
  const WholeRule* rule = nullptr;
  Term about;
  std::string what;
};

struct Proof {
  std::vector<ProofNode> nodes;
  std::optional<Failure> failure;  // none if the claim follows from what was used
  bool is_vacuous = false;         // nothing meets its left side
  uint64_t steps = 0;
  std::set<const Claim*> claims;
  std::set<const WholeRule*> lemmas;
  std::vector<Assumption> assumptions;
  std::vector<Simplifier::NearLemma> near_lemmas;
};

}  // namespace kcore::symbolic
