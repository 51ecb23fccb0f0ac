#include <fmt/core.h>

#include <algorithm>

#include "krun/cli/grade/jobs.hpp"
#include "krun/cli/grade/outputs.hpp"
#include "krun/cli/grade/sandbox.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/tools/grade/mutant_report.hpp"

namespace krun {
namespace {

// Many mutants never end, and should not each take all of the suite's time to be caught.
Suite with_limits_near(const SubmissionResult& reference, Suite suite) {
  constexpr uint64_t kTimesTheReference = 100;
  constexpr uint64_t kSpareSteps = 100'000;
  constexpr double kSpareSeconds = 1;
  for (size_t index = 0; index < suite.cases.size(); ++index) {
    const CaseResult& run = reference.cases[index];
    Limits& limits = suite.cases[index].limits;
    limits.steps = std::min(limits.steps.value_or(UINT64_MAX), kTimesTheReference * run.steps + kSpareSteps);
    limits.seconds = std::min(limits.seconds.value_or(0), kTimesTheReference * run.seconds + kSpareSeconds);
  }
  return suite;
}

void require_full_marks(const SubmissionResult& reference, const Suite& suite) {
  for (size_t index = 0; index < suite.cases.size(); ++index) {
    const CaseResult& result = reference.cases[index];
    if (result.verdict == Verdict::Passed || suite.cases[index].points == 0) continue;
    throw kcore::Error({},
                       fmt::format("--mutants needs a reference that gets full marks, but it fails the case '{}': {}",
                                   printable_name(suite.cases[index].name), result.message));
  }
}

}  // namespace

int try_mutants(const Grading& grading) {
  const std::optional<SubmissionResult> reference = run_reference(grading);
  if (!reference) return kInterrupted;
  require_full_marks(*reference, grading.suite);

  const Suite suite = with_limits_near(*reference, grading.suite);
  const Grading quick{suite, grading.options, grading.reference};
  const std::vector<Mutant> mutants = make_mutants(*grading.reference->language.definition);
  const std::vector<size_t> jobs = jobs_of_shard(mutants.size(), grading.options);
  const Results results = run_jobs(quick, jobs, [&](size_t job, int pipe) { grade_mutant(quick, mutants[job], pipe); });

  MutantFindings findings{.interrupted = results.size() < jobs.size()};
  for (const auto& [job, result] : results) {
    if (result.progress != Progress::Ran) continue;
    ++findings.tried;
    if (result.score(suite) == suite.max_score()) findings.survivors.push_back(mutants[job]);
  }
  const std::string& json_file = grading.options.json_file;
  if (json_file != "-") write_stdout(mutant_text(findings, grading.options.color));
  if (!json_file.empty()) write_file(json_file, mutant_json(findings));
  if (findings.interrupted) {
    const std::string text = fmt::format("interrupted after {} of {} mutants", results.size(), jobs.size());
    print_diagnostic({kcore::Severity::Note, {}, text});
    return kInterrupted;
  }
  return findings.survivors.empty() ? kSuccess : kMismatch;
}

}  // namespace krun
