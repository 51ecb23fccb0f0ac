#pragma once

#include "kcore/lower/rule_set.hpp"
#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {

// Hooks take an Int to be a number and a Map to be a map, so such a sort can have no constructors of the user's.
void refuse_constructors_of_built_in_sorts(const Vocabulary& vocabulary, const RuleSet& rules,
                                           Diagnostics& diagnostics);

}  // namespace kcore
