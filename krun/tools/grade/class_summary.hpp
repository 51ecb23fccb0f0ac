// What a teacher wants to know of a class as a whole.
#pragma once

#include "krun/tools/grade/result.hpp"

namespace krun {

// Scores from `from` up to the next band's. The last band is that of full marks.
struct ScoreBand {
  double from = 0;
  size_t count = 0;
};

struct Spread {
  double mean = 0;
  double median = 0;
  std::vector<ScoreBand> bands;
};

// The submissions that fail a case, or a whole suite, with the same messages. They are rows of the gradebook.
using Rows = std::vector<size_t>;

struct HardCase {
  size_t index = 0;
  size_t failures = 0;
  Rows commonest;
};

// The gradebook is not empty.
Spread spread_of(const Gradebook& book);
// The cases that someone fails, the hardest first.
std::vector<HardCase> hard_cases(const Gradebook& book);
// Groups of at least two, the largest first.
std::vector<Rows> same_failures(const Gradebook& book);

}  // namespace krun
