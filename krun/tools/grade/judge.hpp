// Runs one case and judges it. The caller sees to the limits on time and memory.
#pragma once

#include "krun/tools/grade/final_states.hpp"
#include "krun/tools/grade/options.hpp"
#include "krun/tools/grade/result.hpp"
#include "krun/tools/run/outcome.hpp"

namespace krun {

// What all runs of one `krun grade` share.
struct Grading {
  const Suite& suite;
  const GradeOptions& options;
  Reference* reference = nullptr;  // null if the suite has none that loads

  // Whether the reference must run first, to say how many instances of a cell a submission may have.
  bool needs_census() const {
    return reference != nullptr && reference->has_repeated_cells() && !suite.grades_programs();
  }
};

// What is being marked.
struct Candidate {
  std::unique_ptr<Language> language;
  Author author = Author::Teacher;
  Source program;   // for the cases that name none
  Options options;  // by which `language` was loaded
};

// Calls `before_comparing` once the run has ended within its limits.
// Under --record nothing is compared, and the `actual` texts of the result are what to write, in full.
CaseResult judge(const Grading& grading, const Candidate& candidate, const Case& item,
                 const std::function<void()>& before_comparing);

// For a case with claims. It calls `before_proving` once it needs no more files or processes.
CaseResult judge_claims(const Candidate& candidate, const Case& item, const std::function<void()>& before_proving);

CaseResult failure(Verdict verdict, const kcore::Diagnostics& diagnostics);
// For the exception that is being handled.
CaseResult current_failure(Host& host, const Limits& limits);

}  // namespace krun
