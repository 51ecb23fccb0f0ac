#include "krun/grade/judge.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/cells.hpp"
#include "krun/expect/compare.hpp"
#include "krun/expect/printed.hpp"
#include "krun/run/profile.hpp"

namespace krun {
namespace {

using kcore::Diagnostics;
using kcore::Term;

constexpr std::string_view kSeparator = "#Or";
constexpr size_t kOutcomesShown = 20;

kcore::Diagnostic fault(std::string message, kcore::Span span = {}) {
  return {kcore::Severity::Error, span, std::move(message)};
}

std::string_view trimmed(std::string_view text) { return text.substr(0, text.find_last_not_of(" \t\n") + 1); }

// Nothing if they agree, apart from white space at the very end.
Diagnostics output_differences(std::string_view wanted, std::string_view actual) {
  wanted = trimmed(wanted);
  actual = trimmed(actual);
  if (wanted == actual) return {};
  const auto quoted = [](std::string_view text) {
    return text.empty() ? "no more" : fmt::format("\"{}\"", text.substr(0, std::min(text.find('\n'), size_t{200})));
  };
  size_t line = 1;
  for (; !wanted.empty() && !actual.empty(); ++line) {
    const size_t length = std::min(wanted.find('\n'), wanted.size());
    if (wanted.substr(0, length) != actual.substr(0, actual.find('\n'))) break;
    wanted.remove_prefix(std::min(length + 1, wanted.size()));
    actual.remove_prefix(std::min(length + 1, actual.size()));
  }
  return {fault(fmt::format("line {} of the output: wanted {}, got {}", line, quoted(wanted), quoted(actual)))};
}

// The parts of a file between the lines that say #Or.
std::vector<kcore::Span> alternatives(const kcore::SourceFile& file) {
  const std::string_view text = file.text();
  std::vector<kcore::Span> parts = {whole(file)};
  for (size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    if (trimmed(text.substr(begin, end - begin)) != kSeparator) continue;
    parts.back().end = static_cast<uint32_t>(begin);
    parts.push_back({&file, static_cast<uint32_t>(end), static_cast<uint32_t>(text.size())});
  }
  std::erase_if(parts, [](kcore::Span part) { return trimmed(part.text()).empty(); });
  return parts;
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
    if (item_.outcomes) faults = outcome_differences(*item_.outcomes->text);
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
      expectation = language_.parser.parse_expectation(whole(file));
    } catch (const kcore::Error&) {
      // What --record wrote holds even if it cannot be read back.
      if (single_spaced(file.text()) == single_spaced(lines(outcome_.configuration, suite_.cells))) return {};
      throw;
    }
    Diagnostics faults = compare(language_, expectation, outcome_.configuration);
    if (!faults.empty()) configuration_ = {file.text(), shown(outcome_.configuration, expectation)};
    return faults;
  }

  // Each listed outcome must be reached, and each that is reached must be listed.
  Diagnostics outcome_differences(const kcore::SourceFile& file) {
    const std::vector<Term>& reached = outcome_.solutions;
    std::vector<bool> listed(reached.size());
    Diagnostics faults;
    kparse::Expectation expectation;
    for (const kcore::Span part : alternatives(file)) {
      expectation = language_.parser.parse_expectation(part);
      bool found = false;
      for (size_t index = 0; index < reached.size(); ++index) {
        if (compare(language_, expectation, reached[index]).empty()) found = listed[index] = true;
      }
      const kcore::Span place = expectation.cells.empty() ? part : expectation.cells[0].span;
      if (!found) faults.push_back(fault("no run ends in this outcome", place));
    }
    for (size_t index = 0; index < reached.size() && faults.size() < kOutcomesShown; ++index) {
      if (listed[index]) continue;
      std::string text = shown(reached[index], expectation);
      std::replace(text.begin(), text.end(), '\n', ' ');
      faults.push_back(fault(fmt::format("a run ends in an outcome that is not wanted: {}", trimmed(text))));
    }
    return faults;
  }

  // The cells that an expectation speaks of.
  std::string shown(const Term& configuration, const kparse::Expectation& expectation) const {
    std::vector<std::string> names;
    for (const kparse::ExpectedCell& cell : expectation.cells) {
      if (std::find(names.begin(), names.end(), cell.name) == names.end()) names.push_back(cell.name);
    }
    const std::string text = lines(configuration, names);
    return text.empty() ? lines(configuration, {}) : text;
  }

  // A line for each of these cells, or for all. Cells that only wrap others are left out: their names vary the most.
  std::string lines(const Term& parent, const std::vector<std::string>& names) const {
    const kcore::Definition& definition = *language_.definition;
    std::string text;
    for (const std::string& name : names) {
      for (const Term& cell : find_cells(definition, parent, name)) text += line(cell);
    }
    if (!names.empty()) return text;
    for (const Term& cell : child_cells(definition, parent)) {
      const kcore::CellDeclaration& declaration = *declaration_of(definition, cell);
      const bool only_wraps = !declaration.is_leaf() && declaration.multiplicity == kcore::Multiplicity::One &&
                              std::all_of(declaration.children.begin(), declaration.children.end(), [&](auto child) {
                                return definition.configuration.cells[child].multiplicity == kcore::Multiplicity::One;
                              });
      // What a search writes stays in its cell.
      const bool has_value =
          declaration.stream == kcore::Stream::None || (item_.outcomes && declaration.stream == kcore::Stream::Output);
      if (has_value) text += only_wraps ? lines(cell, {}) : line(cell);
    }
    return text;
  }

  std::string line(const Term& cell) const { return language_.printer.line(cell) + "\n"; }

  CaseResult recording() const {
    for (const std::string& name : suite_.cells) language_.cell(name);
    CaseResult result;
    result.output.actual = console_.output();
    if (item_.expect) result.configuration.actual = lines(outcome_.configuration, suite_.cells);
    std::vector<std::string> outcomes;
    outcomes.reserve(outcome_.solutions.size());
    for (const Term& solution : outcome_.solutions) outcomes.push_back(lines(solution, suite_.cells));
    std::sort(outcomes.begin(), outcomes.end());
    outcomes.erase(std::unique(outcomes.begin(), outcomes.end()), outcomes.end());
    for (const std::string& text : outcomes) {
      result.configuration.actual += (&text == &outcomes[0] ? "" : std::string(kSeparator) + "\n") + text;
    }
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
    return current_failure(item.limits);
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
  return {verdict, printable(trimmed(message)), printable(trimmed(details))};
}

CaseResult current_failure(const Limits& limits) {
  Outcome outcome;
  record_failure(outcome, limits);
  return failure(outcome.status == Status::Limit ? Verdict::Limit : Verdict::Error, outcome.diagnostics);
}

}  // namespace krun
