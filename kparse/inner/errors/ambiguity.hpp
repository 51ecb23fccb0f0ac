// Choosing among the readings of one text, and saying why when there is no choosing.
#pragma once

#include <span>

#include <functional>
#include "kcore/model/diagnostic.hpp"
#include "kparse/inner/chart/forest.hpp"

namespace kparse {

using Candidates = std::vector<const Reading*>;

// Keeps the least overloads, then what `prefer` and `avoid` choose, then the plainest: among others, those with the
// least `cost`. At least one stays. The one that groups most to the left comes first.
void keep_preferred(const Chart& chart, Candidates& candidates,
                    const std::function<unsigned(const Reading&)>& cost = nullptr);

// Whether two readings differ only in productions that have one label.
bool are_one_term(const Chart& chart, const Reading& one, const Reading& other);

kcore::Error ambiguity_error(const Chart& chart, const Reading& one, const Reading& other);
// For a dialect that goes on with the first reading.
kcore::Diagnostic as_warning(const kcore::Error& ambiguity);
kcore::Error too_many_readings(const Chart& chart);

// For a chart that ran over its budget: the smallest ambiguity in it.
kcore::Error hopeless_ambiguity_error(const Chart& chart);

}  // namespace kparse
