// krun grade SUITE
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "krun/cli/commands.hpp"
#include "krun/cli/host/cli_host.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/cli/host/process.hpp"
#include "krun/cli/sandbox.hpp"
#include "krun/tools/grade/reports.hpp"

namespace krun {
namespace {

using kcore::Error;

constexpr int kMillisecondsToWait = 200;
constexpr size_t kMaxJobs = 256;

// The submissions of this shard. An empty path is the suite's own definition.
std::vector<std::string> choose_submissions(const Suite& suite, const GradeOptions& options) {
  if (options.record && options.submissions.size() > 1) throw Error({}, "--record takes one reference, not several");
  if (options.submissions.empty() && suite.grades_programs()) {
    throw Error({}, fmt::format("the cases of {} name no program, so give the programs to grade", suite.path));
  }
  if (options.submissions.empty() || suite.grades_programs()) {
    if (suite.definition.empty()) throw Error({}, fmt::format("{}: definition: is missing", suite.path));
    if (!suite.definition_is_shipped && cli_host().kind_of(suite.definition) == kcore::FileKind::Missing) {
      throw Error({}, fmt::format("{}: definition: there is no file '{}'", suite.path, suite.definition));
    }
  }
  const std::vector<std::string> all = options.submissions.empty() ? std::vector<std::string>{""} : options.submissions;
  std::vector<std::string> chosen;
  for (size_t index = 0; index < all.size(); ++index) {
    if (all[index].empty() && !options.submissions.empty()) throw Error({}, "a submission's path is empty");
    if (index % options.shard_count == options.shard - 1) chosen.push_back(all[index]);
  }
  return chosen;
}

// Both maps are by the index of the submission.
void collect_finished(const Suite& suite, std::map<size_t, Child>& running,
                      std::map<size_t, SubmissionResult>& finished) {
  std::vector<size_t> submissions;
  std::vector<const Child*> children;
  for (const auto& [submission, child] : running) {
    submissions.push_back(submission);
    children.push_back(&child);
  }
  for (const size_t ready : Child::wait_for_any(children, kMillisecondsToWait)) {
    Child& child = running.at(submissions[ready]);
    if (child.receive()) continue;
    finished[submissions[ready]] = submission_result(suite, child.finish());
    running.erase(submissions[ready]);
  }
}

Gradebook grade_all(const Suite& suite, const std::vector<std::string>& paths, const GradeOptions& options) {
  catch_ending_signals();
  std::map<size_t, Child> running;
  std::map<size_t, SubmissionResult> finished;
  for (size_t next = 0; finished.size() < paths.size() && !end_was_requested();) {
    for (; next < paths.size() && running.size() < std::min(options.jobs, kMaxJobs); ++next) {
      running.try_emplace(next, [&](int pipe) {
        grade_submission(suite, paths[next], options, pipe);
        return kSuccess;
      });
    }
    cli_host().show_progress(fmt::format("graded {} of {}", finished.size(), paths.size()));
    collect_finished(suite, running, finished);
  }
  cli_host().show_progress("");
  Gradebook book{.suite = suite, .interrupted = finished.size() < paths.size()};
  for (auto& [index, result] : finished) {
    result.path = printable_name(paths[index].empty() ? suite.definition : paths[index]);
    book.submissions.push_back(std::move(result));
  }
  return book;
}

void withhold_hidden_cases(Gradebook& book) {
  const std::string note = "this case is hidden";
  for (SubmissionResult& submission : book.submissions) {
    for (size_t index = 0; index < submission.cases.size(); ++index) {
      CaseResult& result = submission.cases[index];
      if (book.suite.cases[index].hidden && result.verdict != Verdict::Passed) result = {result.verdict, note, note};
    }
  }
}

// One report that cannot be written does not cost the others.
bool write_reports(const Gradebook& book, const GradeOptions& options) {
  bool written = true;
  bool stdout_is_taken = false;
  const auto write = [&](const std::string& path, std::string (*report)(const Gradebook&)) {
    stdout_is_taken |= path == "-";
    try {
      if (!path.empty()) write_file(path, report(book));
    } catch (const Error& error) {
      print_diagnostics(error.diagnostics());
      written = false;
    }
  };
  write(options.json_file, json_report);
  write(options.junit_file, junit_report);
  write(options.csv_file, csv_report);
  write(options.html_file, html_report);
  write(options.gradescope_file, gradescope_report);
  if (!stdout_is_taken) write_stdout(table_report(book, options.color));
  return written;
}

void record_file(const std::optional<Wanted>& file, const std::string& text, bool overwrite) {
  if (!file || (file->text && file->text->text() == text)) return;
  if (file->text && !overwrite) {
    return write_stdout(fmt::format("kept   {} (it differs; --overwrite replaces it)\n", file->path));
  }
  const std::filesystem::path folder = std::filesystem::path(file->path).parent_path();
  if (!folder.empty()) create_folder(folder);
  write_file(file->path, text);
  write_stdout(fmt::format("wrote  {}\n", file->path));
}

int record(const Gradebook& book, bool overwrite) {
  int status = kSuccess;
  for (const SubmissionResult& reference : book.submissions) {
    for (size_t index = 0; index < reference.cases.size(); ++index) {
      const Case& item = book.suite.cases[index];
      const CaseResult& result = reference.cases[index];
      if (result.verdict != Verdict::Passed) {
        write_stderr(fmt::format("not recorded: {} ({})\n{}\n", item.name, name_of(result.verdict), result.details));
        status = kMismatch;
        continue;
      }
      record_file(item.outcomes ? item.outcomes : item.expect, result.configuration.actual, overwrite);
      record_file(item.output, result.output.actual, overwrite);
    }
  }
  return status;
}

}  // namespace

int grade_command(const GradeOptions& options) {
  const Suite suite = read_suite(cli_host(), options.suite, options.record);
  const std::vector<std::string> paths = choose_submissions(suite, options);
  Gradebook book = grade_all(suite, paths, options);
  if (book.interrupted) {
    const std::string text =
        fmt::format("interrupted after {} of {} submissions", book.submissions.size(), paths.size());
    print_diagnostic({kcore::Severity::Note, {}, text});
  }
  if (options.record) return book.interrupted ? kInterrupted : record(book, options.overwrite);
  if (options.for_students) withhold_hidden_cases(book);
  if (!write_reports(book, options)) return kBadInput;
  if (book.interrupted) return kInterrupted;
  const auto all_passed = [](const SubmissionResult& one) { return one.count(Verdict::Passed) == one.cases.size(); };
  return std::all_of(book.submissions.begin(), book.submissions.end(), all_passed) ? kSuccess : kMismatch;
}

}  // namespace krun
