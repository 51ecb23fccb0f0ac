#pragma once

#include <unordered_map>

#include "kcore/lower/plain_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// What a rule may rely on.
struct Provisions {
  const std::unordered_map<SortId, SymbolId>& fresh_generators;
  bool parameters = false;  // whether $PGM and the like exist
};

// Checks that the rule can run: each variable that it uses is bound, and no function is matched.
// Throws one Error with all faults. A #let that hides a variable gets a new name for it.
void resolve_scopes(const Vocabulary& vocabulary, const Provisions& provisions, PlainRule& rule);

// Gives `_` back for the made-up names that nothing refers to, and drops the slots of which the rule asks nothing.
void forget_what_is_unused(const Vocabulary& vocabulary, const Layout& layout, PlainRule& rule);

}  // namespace kcore
