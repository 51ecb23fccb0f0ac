// Whether two lowered patterns can match one term. Where that is not clear, the answer is yes; unifier.hpp answers no.
#pragma once

#include <span>

#include "kcore/model/pattern.hpp"
#include "kcore/term/signature.hpp"

namespace kcore {

// The items that a pattern wants at the front of a computation, and what takes the others.
struct ComputationPattern {
  explicit ComputationPattern(const Pattern& pattern);

  std::span<const Pattern> items;
  const Pattern* rest = nullptr;
};

// Whether some term has both sorts.
bool sorts_overlap(const Signature& signature, SortId a, SortId b);

// False only if no term matches both.
bool may_overlap(const Signature& signature, const Pattern& a, const Pattern& b);
// Whether they have different constructors or literals in one place. It misses more than `may_overlap` does, but is
// quick enough to ask of every pair of rules.
bool clash(const Signature& signature, const Pattern& a, const Pattern& b);

}  // namespace kcore
