#pragma once

#include "kcore/lower/rule_set.hpp"

namespace kcore {

// Puts each [alias] back in place of what it stands for, from the leaves up, as K does before it prints a term.
Term fold_aliases(const Signature& signature, const RuleSet& rules, const Term& term);

bool is_alias(const RuleSet& rules, SymbolId symbol);
// The term written with this alias at its top; no term if it cannot be.
Term as_alias(const Signature& signature, const RuleSet& rules, SymbolId symbol, const Term& term);

// Whether an alias can be run backwards: both sides are plain terms over the same variables.
bool is_reversible(const Signature& signature, const Alias& alias);

}  // namespace kcore
