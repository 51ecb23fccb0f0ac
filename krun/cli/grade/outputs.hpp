// What `krun grade` leaves behind. Each gives the exit status.
#pragma once

#include "krun/tools/grade/judge.hpp"

namespace krun {

// The table on the terminal, and the reports that the options ask for.
int publish_marks(Gradebook book, const GradeOptions& options);

// --record
int record_expectations(const Gradebook& book, bool overwrite);

// --mutants. It needs the reference.
int try_mutants(const Grading& grading);

}  // namespace krun
