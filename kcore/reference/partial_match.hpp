#pragma once

#include "kcore/reference/matcher.hpp"

namespace kcore::reference {

// Whether a part of a rule can be given to `match` without the rest, and without Problem::evaluate. If it then misses,
// so does the rule.
bool can_be_matched_alone(const Signature& signature, const Pattern& part);

}  // namespace kcore::reference
