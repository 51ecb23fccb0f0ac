// Most rules use a Map or a Set only at a few keys. Their moves then depend on those entries, and not on the rest.
#pragma once

#include <vector>

#include "kcore/lower/rule_set.hpp"

namespace kcore {

// Leaves those of the slots that the rule only looks into and updates at keys which it can compute beforehand, and
// marks each such key as PatternKind::Watched.
void watch_keys(const Signature& signature, Rewrite& rule, std::vector<SlotId>& slots);

// Whether the left side matches in one way at most: it has no #Or, and each key follows from the rest of it.
bool matches_in_one_way(const Signature& signature, const Rewrite& rule);

}  // namespace kcore
