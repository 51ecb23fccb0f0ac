// K's LLVM back end sorts the rules by their text, and its decision tree takes the first of the best priority that has
// no test left. Which test the tree makes next depends on all the other rules, so this is a model of it: the rule with
// fewer tests goes first, and K's order of terms decides among those with as many.
#pragma once

#include "kcore/lower/rule_set.hpp"

namespace kcore {

// Reorders the rewrites and the equations. Macros, generated equations and the prelude's rules keep their places.
void break_ties_as_llvm(const Definition& definition, RuleSet& rules);

}  // namespace kcore
