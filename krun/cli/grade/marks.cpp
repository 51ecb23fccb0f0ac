#include <fmt/core.h>

#include <algorithm>

#include "krun/cli/grade/outputs.hpp"
#include "krun/cli/host/output.hpp"
#include "krun/tools/grade/reports.hpp"

namespace krun {
namespace {

void withhold_hidden_cases(Gradebook& book) {
  const std::string note = "this case is hidden";
  for (SubmissionResult& submission : book.submissions) {
    for (size_t index = 0; index < submission.cases.size(); ++index) {
      CaseResult& result = submission.cases[index];
      if (book.suite.cases[index].hidden && result.verdict != Verdict::Passed)
        result = {result.verdict, note, note, note};
    }
  }
}

// The table of a class has no room for these.
void print_choices(const Gradebook& book) {
  for (const SubmissionResult& submission : book.submissions) {
    for (const std::string& note : submission.notes) {
      print_diagnostic({kcore::Severity::Note, {}, fmt::format("{}: {}", submission.path, note)});
    }
    if (submission.progress == Progress::NoFile && book.submissions.size() > 1) {
      print_diagnostic({kcore::Severity::Warning, {}, submission.cases[0].message});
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
    } catch (const kcore::Error& error) {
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

}  // namespace

int publish_marks(Gradebook book, const GradeOptions& options) {
  if (options.for_students) withhold_hidden_cases(book);
  const bool written = write_reports(book, options);
  print_choices(book);
  if (!written) return kBadInput;
  if (book.interrupted) return kInterrupted;
  return std::ranges::all_of(book.submissions, &SubmissionResult::passed_all) ? kSuccess : kMismatch;
}

}  // namespace krun
