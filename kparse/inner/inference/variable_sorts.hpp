#pragma once

#include <vector>

#include "kparse/inner/inference/viable_options.hpp"

namespace kparse {

// A sort for each variable of a rule, and the options of the parses that are then well sorted.
struct Assignment {
  std::vector<kcore::SortId> sorts;
  OptionMarks viable;
};

// The assignments that make some parse well sorted, and that no other such assignment is above.
std::vector<Assignment> greatest_assignments(const SortedForest& forest);

// Those of them that no other is above once `_` is left out of account.
std::vector<Assignment> greatest_for_named_variables(const SortedForest& forest, const std::vector<Assignment>& all);

}  // namespace kparse
