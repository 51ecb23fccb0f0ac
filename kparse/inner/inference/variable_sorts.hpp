#pragma once

#include <vector>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/inference/sorted_forest.hpp"

namespace kparse {

// A sort for each variable of a rule.
using Assignment = std::vector<kcore::SortId>;
constexpr size_t kMaxAssignments = 64;

// The assignments that make some parse well sorted, and that no other such assignment is above.
std::vector<Assignment> greatest_assignments(const SortedForest& forest);

// Those of them that no other is above once `_` is left out of account.
std::vector<Assignment> greatest_for_named_variables(const SortedForest& forest, const std::vector<Assignment>& all);

bool allows(const SortedForest& forest, const Option& option, const Assignment& assignment);

// Why a forest has no assignment: a term of the wrong sort, or the two uses that leave a variable none.
kcore::Error sort_error(const SortedForest& forest);

}  // namespace kparse
