#pragma once

#include <vector>

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// point(x: Int, y: Int)  gives  x(point(X, _)) => X  and the same for y.
void add_projection_rules(const Vocabulary& vocabulary, std::vector<CompletedRule>& rules);

}  // namespace kcore
