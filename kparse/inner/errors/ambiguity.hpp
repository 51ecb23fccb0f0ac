// Choosing among the readings of one text, and saying why when there is no choosing.
#pragma once

#include <span>

#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/chart/forest.hpp"

namespace kparse {

using Candidates = std::vector<const Reading*>;

// Keeps the least overloads, then what `prefer` and `avoid` choose, then the plainest. At least one stays.
void keep_preferred(const Chart& chart, Candidates& candidates);

kcore::Error ambiguity_error(const Chart& chart, const Reading& one, const Reading& other);

// For a chart that ran over its budget: the smallest ambiguity in it.
kcore::Error hopeless_ambiguity_error(const Chart& chart);

}  // namespace kparse
