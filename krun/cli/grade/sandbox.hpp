// Grades one submission, which is not trusted, in processes of its own.
//
// The first process finds the file and loads it. It forks a second, which may open no file, to run the cases one after
// another. When a case uses up a limit or ends that process, a new one is forked for the cases that remain. So the
// definition is loaded once, and a case costs only its own marks.
#pragma once

#include "krun/tools/grade/intake/reach.hpp"
#include "krun/tools/grade/judge.hpp"
#include "krun/tools/grade/mutants.hpp"

namespace krun {

// Each of these is the work of a Child, and sends what result_message.hpp reads.
void grade_submission(const Grading& grading, const Submission& submission, const Surroundings& surroundings, int pipe);
void grade_reference(const Grading& grading, int pipe);
// It stops at the first case that costs points.
void grade_mutant(const Grading& grading, const Mutant& mutant, int pipe);

}  // namespace krun
