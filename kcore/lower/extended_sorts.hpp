#pragma once

#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// In 2016 a sort was whatever its predicate accepted. So with  isVal(plus V) => true,  such a term is also a KResult,
// a list of them is a Vals, and  V:Val  becomes  V requires isVal(V).
void extend_sorts_by_predicates(Vocabulary& vocabulary, std::vector<CompletedRule>& rules);

}  // namespace kcore
