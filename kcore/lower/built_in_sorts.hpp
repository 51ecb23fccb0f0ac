#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {

// Hooks take an Int to be a number and a Map to be a map, so no other term may come to have such a sort.
void refuse_foreign_terms_of_built_in_sorts(const Vocabulary& vocabulary, const RuleSet& rules,
                                            Diagnostics& diagnostics);

}  // namespace kcore
