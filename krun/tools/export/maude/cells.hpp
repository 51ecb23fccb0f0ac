#pragma once

#include "krun/tools/export/maude/statements.hpp"

namespace krun::maude {

// Puts a rule's slots back in their cells, from the innermost cell that holds them all. A rule that takes fresh values
// is about `counted(TOP, N)`, where N is the next of them. With a `guard`, the rule is about the top cell, and applies
// only where that operator gives true for the cells in it.
Statement rewrite_of_cells(const kcore::Definition& definition, const kcore::RuleSet& rules, kcore::Rewrite rewrite,
                           const std::string& guard);

// The equation by which `guard` gives false wherever the rule applies.
Statement veto_by(const kcore::Definition& definition, const kcore::RuleSet& rules, const kcore::Rewrite& rewrite,
                  const std::string& guard);

bool takes_fresh_values(const kcore::RuleSet& rules);

// `counted(top, N)`, with the fresh variables of `top` numbered from `first`.
kcore::Pattern with_counter(const kcore::RuleSet& rules, kcore::Pattern top, const kcore::Pattern& first);

}  // namespace krun::maude
