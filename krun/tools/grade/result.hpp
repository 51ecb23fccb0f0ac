#pragma once

#include <string>
#include <vector>

#include "krun/tools/expect/scrutiny.hpp"
#include "krun/tools/grade/intake/names.hpp"
#include "krun/tools/grade/suite.hpp"

namespace krun {

enum class Verdict : uint8_t { Passed, Failed, Stuck, Limit, Error };

const char* name_of(Verdict verdict);

// What a case wanted and what it got.
struct Contrast {
  std::string wanted;
  std::string actual;
};

struct CaseResult {
  Verdict verdict = Verdict::Passed;
  std::string message;  // a line for each fault
  std::string details;  // the faults with their source lines and notes
  std::string gist;     // the faults without their places, so that those of two submissions can be the same
  Contrast configuration;
  Contrast output;
  std::string fired;  // for --coverage: '1' or '0' for each of rule_uses()
  double seconds = 0;
  uint64_t steps = 0;
  Census census;  // only of the reference
};

// How far a submission got. Unless it ran, all of its cases have the one reason.
enum class Progress : uint8_t { NoFile, NotLoaded, Ran };

struct SubmissionResult {
  std::string path;
  std::optional<Student> student;  // if a course site's export names one
  std::string file;                // that was graded
  std::vector<std::string> notes;  // what was chosen for the student, and why
  Progress progress = Progress::Ran;
  std::vector<CaseResult> cases;  // as in the suite
  size_t rule_count = 0;          // for --coverage
  std::vector<std::string> unfired_rules;

  double score(const Suite& suite) const;
  size_t count(Verdict verdict) const;
  bool passed_all() const { return count(Verdict::Passed) == cases.size(); }
  double seconds() const;
  // For people: the student's name, ID and lateness, or else the path.
  std::string title() const;
};

// What the reports are made from.
struct Gradebook {
  const Suite& suite;
  std::vector<SubmissionResult> submissions;  // in the order given
  bool interrupted = false;
};

// A submission's text made fit for a terminal, XML or JSON: valid UTF-8 with its control characters spelt out, and cut
// to a length that keeps reports small.
std::string printable(std::string_view text);
// The same on one line.
std::string printable_name(std::string_view text);
// "2", "0.5"
std::string points_text(double points);

}  // namespace krun
