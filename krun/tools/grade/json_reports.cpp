#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "krun/tools/grade/reports.hpp"

namespace krun {
namespace {

using Json = nlohmann::ordered_json;

// Rounded as in the other reports, and whole where it can be.
Json points(double value) { return Json::parse(points_text(value)); }

Json earned(const Case& item, const CaseResult& result) {
  return points(result.verdict == Verdict::Passed ? item.points : 0);
}

Json submission_json(const SubmissionResult& submission, const Suite& suite) {
  Json json = {{"path", submission.path},
               {"score", points(submission.score(suite))},
               {"max_score", points(suite.max_score())},
               {"cases", Json::array()}};
  for (size_t index = 0; index < suite.cases.size(); ++index) {
    const Case& item = suite.cases[index];
    const CaseResult& result = submission.cases[index];
    json["cases"].push_back({{"name", item.name}, {"status", name_of(result.verdict)}, {"message", result.message}});
    if (item.hidden) json["cases"].back()["hidden"] = true;
  }
  if (const std::optional<Student>& student = submission.student) {
    json["student"] = {{"name", printable_name(student->name)},
                       {"id", printable_name(student->id)},
                       {"email", printable_name(student->email)},
                       {"late", student->is_late}};
  }
  if (!submission.file.empty() && submission.file != submission.path) json["file"] = submission.file;
  if (!submission.notes.empty()) json["notes"] = submission.notes;
  if (submission.rule_count != 0) {
    json["coverage"] = {{"rules", submission.rule_count}, {"never_fired", submission.unfired_rules}};
  }
  return json;
}

}  // namespace

std::string json_report(const Gradebook& book) {
  Json json = {{"format", 1}, {"submissions", Json::array()}};
  for (const SubmissionResult& submission : book.submissions) {
    json["submissions"].push_back(submission_json(submission, book.suite));
  }
  if (book.interrupted) json["interrupted"] = true;
  return json.dump(2) + "\n";
}

// Gradescope runs one submission at a time. If there are several, each test's name says whose it is.
std::string gradescope_report(const Gradebook& book) {
  Json tests = Json::array();
  double score = 0;
  double seconds = 0;
  std::string notes;
  for (const SubmissionResult& submission : book.submissions) {
    score += submission.score(book.suite);
    seconds += submission.seconds();
    for (const std::string& note : submission.notes) notes += note + "\n";
    for (size_t index = 0; index < book.suite.cases.size(); ++index) {
      const Case& item = book.suite.cases[index];
      const CaseResult& result = submission.cases[index];
      const bool passed = result.verdict == Verdict::Passed;
      tests.push_back({{"name", (book.submissions.size() > 1 ? submission.path + ": " : "") + item.name},
                       {"name_format", "text"},
                       {"score", earned(item, result)},
                       {"max_score", points(item.points)},
                       {"status", passed ? "passed" : "failed"},
                       {"output", passed ? "" : name_of(result.verdict) + (":\n" + result.details)},
                       {"output_format", "text"},
                       {"visibility", item.hidden ? "hidden" : "visible"}});
    }
  }
  // A student could upload many copies, named as in an export, and would get the sum of their scores.
  if (book.submissions.size() > 1 && book.submissions[0].student) {
    score = 0;
    notes = fmt::format("This is the work of {} students, so it has no one score.\n", book.submissions.size());
  }
  Json json = {{"score", points(score)}, {"execution_time", std::lround(seconds)}};
  if (!notes.empty()) json.update({{"output", notes}, {"output_format", "text"}});
  json["tests"] = std::move(tests);
  return json.dump(2) + "\n";
}

}  // namespace krun
