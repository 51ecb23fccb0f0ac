#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "kcore/term/utf8.hpp"
#include "krun/tools/grade/reports.hpp"
#include "krun/tools/pages/page.hpp"

namespace krun {
namespace {

std::string painted(std::string_view text, Verdict verdict, bool color) {
  static constexpr std::array kColors = {32, 31, 33, 35, 31};
  return color ? fmt::format("\033[{}m{}\033[0m", kColors[static_cast<size_t>(verdict)], text) : std::string(text);
}

std::string score_text(const SubmissionResult& submission, const Suite& suite) {
  return points_text(submission.score(suite)) + "/" + points_text(suite.max_score());
}

std::string indented(std::string_view text) {
  std::string result = "        ";
  for (const char byte : text) result.append(1, byte).append(byte == '\n' ? 8 : 0, ' ');
  return result + "\n";
}

std::string case_by_case(const SubmissionResult& submission, const Suite& suite, bool color) {
  std::string text;
  for (size_t index = 0; index < suite.cases.size(); ++index) {
    const CaseResult& result = submission.cases[index];
    text += fmt::format("{}  {}\n", painted(fmt::format("{:6}", name_of(result.verdict)), result.verdict, color),
                        printable_name(suite.cases[index].name));
    // A definition that does not load fails every case in the same way.
    const bool repeats = index != 0 && result.details == submission.cases[index - 1].details;
    if (!result.details.empty())
      text += indented(repeats && result.verdict == Verdict::Error ? "as above" : result.details);
  }
  return text + fmt::format("{} points: {}\n", score_text(submission, suite), submission.title());
}

std::string whole_class(const Gradebook& book, bool color) {
  constexpr std::string_view kMarks = ".FSLE";
  const size_t case_count = book.suite.cases.size();
  size_t width = 5;
  for (const SubmissionResult& one : book.submissions) width = std::max(width, score_text(one, book.suite).size());
  std::string text = fmt::format("{:>{}}  {:{}}  submission\n", "score", width, "cases", case_count);
  for (const SubmissionResult& submission : book.submissions) {
    text += fmt::format("{:>{}}  ", score_text(submission, book.suite), width);
    for (const CaseResult& result : submission.cases) {
      text += painted(kMarks.substr(static_cast<size_t>(result.verdict), 1), result.verdict, color);
    }
    text += fmt::format("{:{}}  {}\n", "", 5 - std::min<size_t>(case_count, 5), submission.title());
  }
  return text + ". passed   F failed   S stuck   L limit   E error\n";
}

// A spreadsheet would run a field that starts like a formula.
std::string csv_field(std::string_view text) {
  const size_t first = text.find_first_not_of(" \t");
  const bool is_formula = first != text.npos && std::string_view("=+-@").find(text[first]) != text.npos;
  std::string field = is_formula ? "'" : "";
  for (const char byte : text) field.append(byte == '"' ? 2 : 1, byte);
  return text.find_first_of("\",;\t\n") == text.npos ? field : '"' + field + '"';
}

std::string student_fields(const Student& student, const std::vector<std::string>& notes) {
  std::string fields;
  for (const std::string& text : {student.name, student.id, student.email})
    fields += "," + csv_field(printable_name(text));
  return fmt::format("{},{},{}", fields, student.is_late ? "yes" : "no", csv_field(kparse::listed(notes, "and")));
}

std::string junit_case(const SubmissionResult& submission, const Case& item, const CaseResult& result) {
  const std::string start =
      fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")", escape_markup(submission.path),
                  escape_markup(printable_name(item.name)), result.seconds);
  if (result.verdict == Verdict::Passed) return start + "/>\n";
  const char* element = result.verdict == Verdict::Failed || result.verdict == Verdict::Stuck ? "failure" : "error";
  return fmt::format("{0}>\n      <{1} type=\"{2}\" message=\"{3}\">{4}</{1}>\n    </testcase>\n", start, element,
                     name_of(result.verdict), escape_markup(result.message.substr(0, result.message.find('\n'))),
                     escape_markup(result.details));
}

}  // namespace

std::string table_report(const Gradebook& book, bool color) {
  const bool alone = book.submissions.size() == 1;
  std::string text = alone ? case_by_case(book.submissions[0], book.suite, color) : whole_class(book, color);
  for (const SubmissionResult& submission : book.submissions) {
    if (submission.rule_count == 0) continue;
    const size_t unfired = submission.unfired_rules.size();
    text += fmt::format("{} of {} rules fired: {}\n", submission.rule_count - unfired, submission.rule_count,
                        submission.path);
    for (const std::string& rule : submission.unfired_rules) text += "  never fired: " + rule + "\n";
  }
  return text;
}

std::string csv_report(const Gradebook& book) {
  const Suite& suite = book.suite;
  std::string text = "submission,score,max_score";
  for (const Case& item : suite.cases) text += "," + csv_field(printable_name(item.name));
  for (const Case& item : suite.cases) text += "," + csv_field(printable_name(item.name) + " status");
  if (!book.submissions.empty() && book.submissions[0].student) text += ",name,id,email,late,notes";
  text += "\r\n";
  for (const SubmissionResult& submission : book.submissions) {
    text += fmt::format("{},{},{}", csv_field(submission.path), points_text(submission.score(suite)),
                        points_text(suite.max_score()));
    for (size_t index = 0; index < suite.cases.size(); ++index) {
      text += "," + points_text(submission.cases[index].verdict == Verdict::Passed ? suite.cases[index].points : 0);
    }
    for (const CaseResult& result : submission.cases) text.append(",").append(name_of(result.verdict));
    if (submission.student) text += student_fields(*submission.student, submission.notes);
    text += "\r\n";
  }
  // Without the mark, Excel takes the file to be in the system's code page. Plain ASCII needs none, and keeps the first
  // heading clean for scripts.
  return std::ranges::all_of(text, kcore::is_ascii) ? text : "\uFEFF" + text;
}

std::string junit_report(const Gradebook& book) {
  constexpr std::string_view kCounts = R"(name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}")";
  const size_t case_count = book.suite.cases.size();
  std::string suites;
  size_t all_failures = 0;
  size_t all_errors = 0;
  double all_seconds = 0;
  for (const SubmissionResult& submission : book.submissions) {
    const size_t failures = submission.count(Verdict::Failed) + submission.count(Verdict::Stuck);
    const size_t errors = submission.count(Verdict::Limit) + submission.count(Verdict::Error);
    all_failures += failures;
    all_errors += errors;
    all_seconds += submission.seconds();
    suites += "  <testsuite " +
              fmt::format(kCounts, escape_markup(submission.path), case_count, failures, errors, submission.seconds()) +
              " skipped=\"0\">\n";
    for (size_t index = 0; index < case_count; ++index) {
      suites += junit_case(submission, book.suite.cases[index], submission.cases[index]);
    }
    suites += "  </testsuite>\n";
  }
  const std::string counts = fmt::format(kCounts, escape_markup(printable_name(book.suite.path)),
                                         case_count * book.submissions.size(), all_failures, all_errors, all_seconds);
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n{}</testsuites>\n", counts, suites);
}

}  // namespace krun
