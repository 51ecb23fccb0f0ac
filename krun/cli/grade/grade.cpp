// krun grade SUITE
#include <fmt/core.h>

#include "krun/cli/commands.hpp"
#include "krun/cli/grade/jobs.hpp"
#include "krun/cli/grade/outputs.hpp"
#include "krun/cli/grade/sandbox.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/output.hpp"

namespace krun {
namespace {

using kcore::Error;

bool grades_definitions(const Suite& suite, const GradeOptions& options) {
  return !options.submissions.empty() && !suite.grades_programs();
}

void check_what_is_graded(const Suite& suite, const GradeOptions& options) {
  if (options.mutants && suite.grades_programs()) {
    throw Error({}, fmt::format("--mutants changes a definition, but {} marks programs", suite.path));
  }
  if (options.submissions.empty() && suite.grades_programs()) {
    throw Error({}, fmt::format("the cases of {} name no program, so give the programs to grade", suite.path));
  }
  if (grades_definitions(suite, options)) return;
  if (suite.definition.empty()) throw Error({}, fmt::format("{}: definition: is missing", suite.path));
  if (!suite.definition_is_shipped && cli_host().kind_of(suite.definition) == kcore::FileKind::Missing) {
    throw Error({}, fmt::format("{}: definition: there is no file '{}'", suite.path, suite.definition));
  }
}

// Where the reference itself is to run, that run reports its faults.
std::unique_ptr<Reference> load_reference(const Suite& suite, const GradeOptions& options) {
  if (options.record || suite.definition.empty()) return nullptr;
  // A warning quotes the reference or an expectation.
  const bool warns = grades_definitions(suite, options) && !options.for_students;
  try {
    auto reference = std::make_unique<Reference>(cli_host(), suite);
    if (warns) print_diagnostics(reference->unread());
    return reference;
  } catch (const Error& error) {
    if (options.mutants) throw;
    if (warns) {
      print_diagnostic(
          error.as_warning("the reference does not load, so each submission reads the expectations in its own way: "));
    }
    return nullptr;
  }
}

Surroundings surroundings_of(const Grading& grading) {
  kcore::Diagnostics remarks;
  Surroundings surroundings{find_submissions(cli_host(), grading.suite, grading.options.submissions, remarks)};
  print_diagnostics(remarks);
  std::set<std::string> paths = grading.suite.files;
  if (grading.reference != nullptr) paths.merge(grading.reference->files_with_answers());
  for (const std::string& path : paths) surroundings.teachers_files.insert(cli_host().real_path(path));
  return surroundings;
}

Gradebook gradebook_of(const Suite& suite, Results&& results, size_t wanted) {
  Gradebook book{.suite = suite, .interrupted = results.size() < wanted};
  for (auto& [job, result] : results) book.submissions.push_back(std::move(result));
  if (book.interrupted) {
    const std::string text = fmt::format("interrupted after {} of {} submissions", results.size(), wanted);
    print_diagnostic({kcore::Severity::Note, {}, text});
  }
  return book;
}

Gradebook grade_class(const Grading& grading) {
  const Surroundings surroundings = surroundings_of(grading);
  const std::vector<Submission>& submissions = surroundings.submissions;
  if (grading.options.record && submissions.size() > 1) throw Error({}, "--record takes one reference, not several");
  if (grading.needs_census()) run_reference(grading);
  const std::vector<size_t> jobs = jobs_of_shard(submissions.size(), grading.options);
  Results results = run_jobs(
      grading, jobs, [&](size_t job, int pipe) { grade_submission(grading, submissions[job], surroundings, pipe); });
  for (auto& [job, result] : results) {
    result.path = printable_name(submissions[job].path);
    result.student = submissions[job].student;
  }
  return gradebook_of(grading.suite, std::move(results), jobs.size());
}

Gradebook grade_own_definition(const Grading& grading) {
  if (jobs_of_shard(1, grading.options).empty()) return {grading.suite};
  Results results;
  if (std::optional<SubmissionResult> result = run_reference(grading)) results[0] = std::move(*result);
  return gradebook_of(grading.suite, std::move(results), 1);
}

}  // namespace

int grade_command(const GradeOptions& options) {
  const Suite suite = read_suite(cli_host(), options.suite, options.record);
  check_what_is_graded(suite, options);
  const std::unique_ptr<Reference> reference = load_reference(suite, options);
  const Grading grading{suite, options, reference.get()};
  if (options.mutants) return try_mutants(grading);
  Gradebook book = options.submissions.empty() ? grade_own_definition(grading) : grade_class(grading);
  if (!options.record) return publish_marks(std::move(book), options);
  return book.interrupted ? kInterrupted : record_expectations(book, options.overwrite);
}

}  // namespace krun
