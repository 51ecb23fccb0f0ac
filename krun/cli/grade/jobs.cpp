#include "krun/cli/grade/jobs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "krun/cli/grade/result_message.hpp"
#include "krun/cli/grade/sandbox.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/process.hpp"

namespace krun {
namespace {

constexpr int kMillisecondsToWait = 200;
constexpr size_t kMaxJobs = 256;

void collect_finished(const Suite& suite, std::map<size_t, Child>& running, Results& finished) {
  std::vector<size_t> jobs;
  std::vector<const Child*> children;
  for (const auto& [job, child] : running) {
    jobs.push_back(job);
    children.push_back(&child);
  }
  for (const size_t ready : Child::wait_for_any(children, kMillisecondsToWait)) {
    Child& child = running.at(jobs[ready]);
    if (child.receive()) continue;
    finished[jobs[ready]] = submission_result(suite, child.finish());
    running.erase(jobs[ready]);
  }
}

}  // namespace

std::vector<size_t> jobs_of_shard(size_t count, const GradeOptions& options) {
  std::vector<size_t> jobs;
  for (size_t job = 0; job < count; ++job) {
    if (job % options.shard_count == options.shard - 1) jobs.push_back(job);
  }
  return jobs;
}

Results run_jobs(const Grading& grading, const std::vector<size_t>& jobs,
                 const std::function<void(size_t, int)>& work) {
  catch_ending_signals();
  std::map<size_t, Child> running;
  Results finished;
  for (size_t next = 0; finished.size() < jobs.size() && !end_was_requested();) {
    for (; next < jobs.size() && running.size() < std::min(grading.options.jobs, kMaxJobs); ++next) {
      running.try_emplace(jobs[next], [&](int pipe) {
        work(jobs[next], pipe);
        return kSuccess;
      });
    }
    cli_host().show_progress(fmt::format("graded {} of {}", finished.size(), jobs.size()));
    collect_finished(grading.suite, running, finished);
  }
  cli_host().show_progress("");
  return finished;
}

std::optional<SubmissionResult> run_reference(const Grading& grading) {
  Results results = run_jobs(grading, {0}, [&](size_t, int pipe) { grade_reference(grading, pipe); });
  if (results.empty()) return std::nullopt;
  SubmissionResult& result = results[0];
  result.path = printable_name(grading.suite.definition);
  for (size_t index = 0; grading.reference != nullptr && index < result.cases.size(); ++index) {
    grading.reference->census[grading.suite.cases[index].name] = result.cases[index].census;
  }
  return std::move(result);
}

}  // namespace krun
