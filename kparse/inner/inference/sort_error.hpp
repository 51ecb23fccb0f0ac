#pragma once

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/inference/sorted_forest.hpp"

namespace kparse {

// Why a forest has no assignment: a term of the wrong sort, or the two uses that leave a variable none.
kcore::Error sort_error(const SortedForest& forest);

}  // namespace kparse
