// The part of the class page above the table: the spread of marks, the hardest cases, and who fails in the same way.
#pragma once

#include "krun/tools/grade/result.hpp"

namespace krun {

// Nothing for fewer than two submissions.
std::string html_summary(const Gradebook& book);

// The ID of the panel with the feedback on one case.
std::string panel_id(size_t row, size_t column);

}  // namespace krun
