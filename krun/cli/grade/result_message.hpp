// A submission's results on their way from its processes to the grader.
#pragma once

#include "krun/cli/host/child.hpp"
#include "krun/tools/grade/result.hpp"

namespace krun {

// The first field of a message.
constexpr const char* kNextCase = "case";      // a result
constexpr const char* kNoFile = "no file";     // a result, for all cases
constexpr const char* kNotLoaded = "unread";   // likewise
constexpr const char* kChoices = "choices";    // the file that is graded, then the notes
constexpr const char* kCoverage = "coverage";  // the number of rules, then those that never fired

Message to_message(const char* kind, const CaseResult& result);
CaseResult to_result(const Message& message);

// For the cases that a process did not report on.
CaseResult sudden_end(const Ending& ending);

// What a submission's child found, however it ended.
SubmissionResult submission_result(const Suite& suite, const Ending& ending);

}  // namespace krun
