#pragma once

#include "krun/export/maude/statements.hpp"

namespace krun::maude {

// Puts a rule's slots back in their cells, from the innermost cell that holds them all. A rule that takes fresh values
// is about `counted(TOP, N)`, where N is the next of them.
Statement rewrite_of_cells(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::Rewrite rewrite);

bool takes_fresh_values(const kcore::RuleSet& rules);

// `counted(top, N)`, with the fresh variables of `top` numbered from `first`, which is Maude's text for an Int.
kcore::Pattern with_counter(const kcore::RuleSet& rules, kcore::Pattern top, const std::string& first);

}  // namespace krun::maude
