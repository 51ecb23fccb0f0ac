#include "krun/tools/grade/judge.hpp"

#include <fmt/core.h>

#include "krun/tools/expect/output.hpp"
#include "krun/tools/run/profile.hpp"

namespace krun {
namespace {

using kcore::Diagnostics;

kcore::Diagnostic fault(std::string message, kcore::Span span = {}) {
  return {kcore::Severity::Error, span, std::move(message)};
}

class Judge {
 public:
  Judge(const Grading& grading, const Candidate& candidate, const Case& item)
      : grading_(grading),
        grade_(grading.options),
        language_(*candidate.language),
        author_(candidate.author),
        item_(item),
        console_(item.limits.output_mib, item.input) {
    options_.program_text = item.program ? item.program : candidate.program;
    options_.variables = item.variables;
    options_.limits = item.limits;
    options_.output = std::nullopt;
    options_.wants_declared_results = true;
    options_.machine.profile = grade_.coverage;
    options_.machine.io = !item.outcomes && !item.ltl;
    if (item.outcomes) options_.search.mode = SearchOptions::Mode::Final;
    if (!item.ltl) return;
    options_.search = {.mode = SearchOptions::Mode::Temporal,
                       .formula = item.ltl->formula,
                       .propositions = item.ltl->propositions,
                       .fair = item.ltl->fair};
  }

  CaseResult run(const std::function<void()>& before_comparing) {
    if (item_.refused) return refusal();
    Session session(language_, options_, console_);
    outcome_ = run_to_end(session, console_);
    if (outcome_.status != Status::Limit) before_comparing();
    CaseResult result = verdict();
    result.steps = outcome_.steps;
    if (author_ == Author::Teacher && grading_.needs_census()) result.census = census_of(final_states());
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
    if (outcome_.is_symbolic)
      return failure(Verdict::Failed, {fault("the result is symbolic: it has unknown values, or is not one result")});
    if (item_.ltl) return formula_verdict(*item_.ltl);
    const bool wants_configuration = item_.expect || item_.outcomes;
    const bool broke_off = outcome_.stuck && !outcome_.configuration;
    if (broke_off && wants_configuration) return failure(Verdict::Stuck, outcome_.diagnostics);
    // As on the command line, an expectation that holds excuses a stuck run. So do definitions that allow it.
    const bool excused = item_.stuck || (item_.expect && !grade_.record);
    const bool wrongly_stuck = outcome_.stuck && !excused && is_stuck_in_error();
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

  CaseResult formula_verdict(const WantedVerdict& wanted) const {
    if (outcome_.stuck) return failure(Verdict::Stuck, outcome_.diagnostics);
    if ((outcome_.status == Status::Done) == wanted.holds) return {};
    Diagnostics faults{
        fault(fmt::format("the formula `{}` {}", wanted.formula,
                          wanted.holds ? "fails" : "is true of every run, but some run should break it"))};
    faults.insert(faults.end(), outcome_.diagnostics.begin(), outcome_.diagnostics.end());
    CaseResult result = failure(Verdict::Failed, faults);
    if (wanted.holds) result.details += "\n" + printable(outcome_.search_text);
    return result;
  }

  // A submission cannot get out of it by leaving out `stuck="error"`.
  bool is_stuck_in_error() const {
    return outcome_.exit_status == kStuck ||
           (grading_.reference != nullptr && is_stuck_for(*grading_.reference, final_states()));
  }

  Diagnostics differences() {
    Diagnostics faults;
    if (const std::optional<Wanted>& wanted = item_.outcomes ? item_.outcomes : item_.expect) {
      StateDifferences found = compare_final_states(final_states(), grading_.suite, item_, grading_.reference);
      faults = std::move(found.faults);
      if (!faults.empty()) configuration_ = {wanted->text->text(), std::move(found.actual)};
    }
    if (!item_.output) return faults;
    const std::string actual = kparse::decode_text(console_.output());
    for (kcore::Diagnostic& difference : output_differences(item_.output->text->text(), actual)) {
      faults.push_back(std::move(difference));
      output_ = {item_.output->text->text(), actual};
    }
    return faults;
  }

  FinalStates final_states() const {
    return {language_, author_, outcome_.configuration ? std::vector{outcome_.configuration} : outcome_.solutions};
  }

  CaseResult recording() const {
    for (const std::string& name : grading_.suite.cells) language_.cell(name);
    CaseResult result;
    result.output.actual = console_.output();
    if (item_.expect || item_.outcomes)
      result.configuration.actual = recorded_text(final_states(), grading_.suite, item_);
    return result;
  }

  const Grading& grading_;
  const GradeOptions& grade_;
  Language& language_;
  Author author_;
  const Case& item_;
  Options options_;
  StringConsole console_;
  Outcome outcome_;
  Contrast configuration_;
  Contrast output_;
};

}  // namespace

CaseResult judge(const Grading& grading, const Candidate& candidate, const Case& item,
                 const std::function<void()>& before_comparing) {
  Host& host = candidate.language->host;
  const double start = host.seconds();
  CaseResult result;
  try {
    result = Judge(grading, candidate, item).run(before_comparing);
  } catch (...) {
    result = current_failure(host, item.limits);
  }
  result.seconds = host.seconds() - start;
  return result;
}

CaseResult failure(Verdict verdict, const Diagnostics& diagnostics) {
  std::string message;
  std::string details;
  std::string gist;
  for (const kcore::Diagnostic& diagnostic : diagnostics) {
    // A mismatch is about the submission, though it points into the expectation.
    const bool show_place = diagnostic.begin.line != 0 && (verdict == Verdict::Error || diagnostic.message[0] != '<');
    if (show_place)
      message += fmt::format("{}:{}:{}: ", diagnostic.path, diagnostic.begin.line, diagnostic.begin.column);
    message += diagnostic.message + "\n";
    details += kcore::render(diagnostic);
    // Later errors in a definition often follow from the first.
    if (gist.empty() || verdict != Verdict::Error) gist += diagnostic.message + "\n";
  }
  return {verdict, printable(kparse::trimmed(message)), printable(kparse::trimmed(details)),
          printable(kparse::trimmed(gist))};
}

CaseResult current_failure(Host& host, const Limits& limits) {
  Outcome outcome;
  record_failure(outcome, host, limits);
  return failure(outcome.status == Status::Limit ? Verdict::Limit : Verdict::Error, outcome.diagnostics);
}

}  // namespace krun
