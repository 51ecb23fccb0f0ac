#pragma once

#include <unordered_set>

#include "kcore/lower/plain_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// What a rule may rely on.
struct Provisions {
  const std::unordered_map<SortId, SymbolId>& fresh_generators;
  const std::unordered_set<SymbolId>& functions_with_rules;
  bool parameters = false;  // whether $PGM and the like exist
  bool any_hook = false;    // a rule of the prelude is no fault until a run reaches it
};

// Checks that the rule can run: each variable that it uses is bound, no function is matched, and each hook exists.
// Throws one Error with all faults. A #let that hides a variable gets a new name for it.
void resolve_scopes(const Vocabulary& vocabulary, const Provisions& provisions, PlainRule& rule);

// Gives `_` back for the made-up names that nothing refers to, and drops the slots of which the rule asks nothing.
void forget_what_is_unused(const Vocabulary& vocabulary, const Layout& layout, PlainRule& rule);

}  // namespace kcore
