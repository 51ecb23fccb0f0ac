#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/model/pattern_tools.hpp"

namespace kcore {

// Hooks take an Int to be a number and a Map to be a map, so no other term may come to have such a sort.
void refuse_foreign_terms_of_built_in_sorts(const Vocabulary& vocabulary, const RuleSet& rules,
                                            Diagnostics& diagnostics);

// Where a term of sort K is matched in the place of a built-in one, the match itself is the check.
void drop_matched_checks(Pattern& pattern, Side side);

// Nothing shows that a production of any sort gives the built-in one that is wanted of it, so the run checks that.
void check_parametric_results(const Definition& definition, Pattern& built);

}  // namespace kcore
