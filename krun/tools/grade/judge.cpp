#include "krun/tools/grade/judge.hpp"

#include <fmt/core.h>

#include <set>

#include "krun/tools/expect/outcomes.hpp"
#include "krun/tools/expect/output.hpp"
#include "krun/tools/expect/printed.hpp"
#include "krun/tools/run/profile.hpp"

namespace krun {
namespace {

using kcore::Diagnostics;
using kcore::Term;

kcore::Diagnostic fault(std::string message, kcore::Span span = {}) {
  return {kcore::Severity::Error, span, std::move(message)};
}

class Judge {
 public:
  Judge(Language& language, const Suite& suite, const Case& item, const Source& program, const GradeOptions& grade)
      : language_(language), suite_(suite), item_(item), grade_(grade), console_(item.limits.output_mib, item.input) {
    options_.program_text = item.program ? item.program : program;
    options_.variables = item.variables;
    options_.limits = item.limits;
    options_.output = std::nullopt;
    options_.machine.profile = grade.coverage;
    options_.machine.io = !item.outcomes;
    if (item.outcomes) options_.search.mode = SearchOptions::Mode::Final;
  }

  CaseResult run() {
    if (item_.refused) return refusal();
    Session session(language_, options_, console_);
    outcome_ = run_to_end(session, console_);
    CaseResult result = verdict();
    if (!grade_.coverage) return result;
    for (const RuleUse& use : rule_uses(language_.rules, &session.machine)) result.fired += use.count != 0 ? '1' : '0';
    return result;
  }

 private:
  CaseResult refusal() {
    const std::optional<kcore::SortId> sort = language_.variable_sort("$PGM");
    if (!sort) return failure(Verdict::Error, {fault("the configuration has no $PGM")});
    try {
      language_.parser.parse_program(whole(*options_.program_text), *sort);
    } catch (const kcore::Error& error) {
      if (error.kind() == kcore::Error::Kind::Limit) throw;
      return {};
    }
    return failure(Verdict::Failed, {fault("the parser accepts this program, but should refuse it")});
  }

  CaseResult verdict() {
    if (outcome_.status == Status::Limit) return failure(Verdict::Limit, outcome_.diagnostics);
    if (outcome_.status == Status::Error) return failure(Verdict::Error, outcome_.diagnostics);
    const bool wants_configuration = item_.expect || item_.outcomes;
    const bool broke_off = outcome_.stuck && !outcome_.configuration;
    if (broke_off && wants_configuration) return failure(Verdict::Stuck, outcome_.diagnostics);
    // As on the command line, an expectation that holds excuses a stuck run. So does a definition that allows it.
    const bool excused = item_.stuck || (item_.expect && !grade_.record);
    const bool wrongly_stuck = outcome_.exit_status == kStuck && outcome_.stuck && !excused;
    Diagnostics faults = grade_.record ? Diagnostics{} : differences();
    if (item_.stuck && !outcome_.stuck) faults.push_back(fault("the run finishes, but should get stuck"));
    if (faults.empty() && !wrongly_stuck) return grade_.record ? recording() : CaseResult{};
    const bool stuck = outcome_.stuck && !item_.stuck;
    if (stuck) faults.insert(faults.begin(), outcome_.diagnostics.begin(), outcome_.diagnostics.end());
    CaseResult result = failure(stuck ? Verdict::Stuck : Verdict::Failed, faults);
    result.configuration = {printable(configuration_.wanted), printable(configuration_.actual)};
    result.output = {printable(output_.wanted), printable(output_.actual)};
    return result;
  }

  Diagnostics differences() {
    Diagnostics faults;
    if (item_.outcomes) {
      const auto listed = read_outcomes(language_, split_search(*item_.outcomes->text), Wrappers::AnyName);
      faults = outcome_differences(language_, listed, outcome_.solutions);
      if (!faults.empty()) configuration_ = {item_.outcomes->text->text(), outcome_lines()};
    }
    if (item_.expect) faults = configuration_differences(*item_.expect->text);
    if (!item_.output) return faults;
    const std::string actual = kparse::decode_text(console_.output());
    for (kcore::Diagnostic& difference : output_differences(item_.output->text->text(), actual)) {
      faults.push_back(std::move(difference));
      output_ = {item_.output->text->text(), actual};
    }
    return faults;
  }

  Diagnostics configuration_differences(const kcore::SourceFile& file) {
    kparse::Expectation expectation;
    try {
      expectation = read_expectation(language_, whole(file), Wrappers::AnyName);
    } catch (const kcore::Error&) {
      // What --record wrote holds even if it cannot be read back.
      if (single_spaced(file.text()) == single_spaced(lines(outcome_.configuration))) return {};
      throw;
    }
    Diagnostics faults = compare(language_, expectation, outcome_.configuration);
    if (!faults.empty())
      configuration_ = {file.text(), expected_cell_lines(language_, outcome_.configuration, expectation)};
    return faults;
  }

  // The cells that --record writes.
  std::string lines(const Term& configuration) const {
    return cell_lines(language_, configuration, suite_.cells, item_.outcomes.has_value());
  }

  std::string outcome_lines() const {
    std::set<std::string> outcomes;
    for (const Term& solution : outcome_.solutions) outcomes.insert(lines(solution));
    std::string text;
    for (const std::string& outcome : outcomes) {
      text += text.empty() ? outcome : fmt::format("{}\n{}", kOutcomeSeparator, outcome);
    }
    return text;
  }

  CaseResult recording() const {
    for (const std::string& name : suite_.cells) language_.cell(name);
    CaseResult result;
    result.output.actual = console_.output();
    result.configuration.actual = item_.expect ? lines(outcome_.configuration) : outcome_lines();
    return result;
  }

  Language& language_;
  const Suite& suite_;
  const Case& item_;
  const GradeOptions& grade_;
  Options options_;
  StringConsole console_;
  Outcome outcome_;
  Contrast configuration_;
  Contrast output_;
};

}  // namespace

CaseResult judge(Language& language, const Suite& suite, const Case& item, const Source& program,
                 const GradeOptions& grade) {
  try {
    return Judge(language, suite, item, program, grade).run();
  } catch (...) {
    return current_failure(language.host, item.limits);
  }
}

CaseResult failure(Verdict verdict, const Diagnostics& diagnostics) {
  std::string message;
  std::string details;
  for (const kcore::Diagnostic& diagnostic : diagnostics) {
    // A mismatch is about the submission, though it points into the expectation.
    const bool show_place = diagnostic.begin.line != 0 && (verdict == Verdict::Error || diagnostic.message[0] != '<');
    if (show_place)
      message += fmt::format("{}:{}:{}: ", diagnostic.path, diagnostic.begin.line, diagnostic.begin.column);
    message += diagnostic.message + "\n";
    details += kcore::render(diagnostic);
  }
  return {verdict, printable(kparse::trimmed(message)), printable(kparse::trimmed(details))};
}

CaseResult current_failure(Host& host, const Limits& limits) {
  Outcome outcome;
  record_failure(outcome, host, limits);
  return failure(outcome.status == Status::Limit ? Verdict::Limit : Verdict::Error, outcome.diagnostics);
}

}  // namespace krun
