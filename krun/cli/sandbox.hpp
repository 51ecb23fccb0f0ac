// Grades one submission, which is not trusted, in processes of its own.
//
// The first process loads the definition. It forks a second, which may open no file, to run the cases one after
// another. When a case uses up a limit or ends that process, a new one is forked for the cases that remain. So the
// definition is loaded once, and a case costs only its own marks.
#pragma once

#include <string>

#include "krun/cli/host/child.hpp"
#include "krun/tools/grade/options.hpp"
#include "krun/tools/grade/result.hpp"

namespace krun {

// The work of a Child. An empty `submission` is the suite's own definition.
void grade_submission(const Suite& suite, const std::string& submission, const GradeOptions& grade, int pipe);

// What that child found, however it ended.
SubmissionResult submission_result(const Suite& suite, const Ending& ending);

}  // namespace krun
