#pragma once

#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"
#include "kcore/model/diagnostic.hpp"

namespace kcore {

// f(A, B) [strict(1), hybrid]  gives  isKResult(f(A, B)) => true requires isKResult(A).
// A strict list that could not become a result in any other way is one when all its elements are, as it was in 2016.
void add_hybrid_rules(Vocabulary& vocabulary, std::vector<CompletedRule>& rules, Diagnostics& diagnostics);

}  // namespace kcore
