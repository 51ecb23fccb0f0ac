#pragma once

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// Turns written cells into terms, with the rewrites still in place. Dots become `_` where they are matched and the
// declared contents where a cell is made. The rule must have its parent cells. Throws Error.
// The result gives the variables that stood for cells, over those that replace them.
Substitution close_cells(const Vocabulary& vocabulary, CompletedRule& rule);

}  // namespace kcore
