// Runs the sandboxes of a class, several at a time.
#pragma once

#include <functional>
#include <map>

#include "krun/tools/grade/judge.hpp"

namespace krun {

// By the number of the job, from 0. After Ctrl-C, only those that were finished.
using Results = std::map<size_t, SubmissionResult>;

// The numbers below `count` that --shard picks.
std::vector<size_t> jobs_of_shard(size_t count, const GradeOptions& options);

// `work` is one of sandbox.hpp.
Results run_jobs(const Grading& grading, const std::vector<size_t>& jobs,
                 const std::function<void(size_t job, int pipe)>& work);

// Grades the suite's own definition, and keeps the census of its runs. Nothing after Ctrl-C.
std::optional<SubmissionResult> run_reference(const Grading& grading);

}  // namespace krun
