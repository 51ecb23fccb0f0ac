#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {

// Spreads the top cell of a rule, closed into a term, over the slots, and splits each slot's rewrites into two sides.
// Fills `slots`, `level` and `removes_focus`. At each level the focus is the first instance that the rule gives a <k>.
Rewrite spread_over_slots(const Vocabulary& vocabulary, const Layout& layout, Pattern top, Namer& namer);

}  // namespace kcore
