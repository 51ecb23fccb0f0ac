#include "krun/tools/expect/outcomes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/binders.hpp"
#include "krun/tools/expect/freezer_names.hpp"
#include "krun/tools/expect/matcher.hpp"
#include "krun/tools/expect/printed.hpp"

namespace krun {
namespace {

constexpr size_t kOutcomesShown = 20;

kcore::Span place_of(const kparse::Expectation& listed) {
  return listed.cells.empty() ? kcore::Span{} : listed.cells[0].span;
}
kcore::Span place_of(const ExpectedAnswer& listed) { return listed.span; }

bool holds(const Language& language, const ExpectedAnswer& listed, const Answer& answer) {
  return std::ranges::all_of(listed.values, [&](const auto& wanted) {
    const auto value = answer.find(wanted.first);
    if (value == answer.end()) return false;
    Matcher matcher(language, wanted.second);
    const kparse::ExpectedCell& term = wanted.second.cells[0];
    return matcher.matches(term.content, value->second) ||
           matcher.matches(term.content, kcore::Binders(*language.definition).rename_apart(value->second)) ||
           std::ranges::count(printed_forms(language, value->second, {}), single_spaced(term.span.text())) > 0;
  });
}

template <class Listed, class Reached, class Holds, class Describe>
kcore::Diagnostics listing_differences(const std::vector<Listed>& listed, const std::vector<Reached>& reached,
                                       Holds holds_of, Describe describe) {
  std::vector<bool> is_listed(reached.size());
  kcore::Diagnostics faults;
  for (const Listed& wanted : listed) {
    bool found = false;
    for (size_t index = 0; index < reached.size(); ++index) {
      if (found && is_listed[index]) continue;
      if (holds_of(wanted, reached[index])) found = is_listed[index] = true;
    }
    if (!found) faults.emplace_back(kcore::Severity::Error, place_of(wanted), "no run ends in this outcome");
  }
  for (size_t index = 0; index < reached.size() && faults.size() < kOutcomesShown; ++index) {
    if (is_listed[index]) continue;
    faults.emplace_back(kcore::Severity::Error, kcore::Span{},
                        "a run ends in an outcome that is not wanted: " + describe(reached[index]));
  }
  return faults;
}

}  // namespace

std::vector<kparse::Expectation> read_outcomes(Language& language, const PrintedSearch& search, Wrappers wrappers,
                                               Trust trust) {
  std::vector<kparse::Expectation> outcomes;
  for (const PrintedSolution& solution : search.solutions) {
    const kcore::Span text = solution.values.size() == 1 ? solution.values[0].text : solution.text;
    outcomes.push_back(read_expectation(language, text, wrappers, trust));
  }
  return outcomes;
}

kcore::Diagnostics outcome_differences(const Language& language, const std::vector<kparse::Expectation>& listed,
                                       const std::vector<kcore::Term>& reached, const Scrutiny& scrutiny) {
  const kparse::Expectation nothing;
  const auto holds_of = [&](const kparse::Expectation& wanted, const kcore::Term& configuration) {
    return holds(language, wanted, configuration, scrutiny);
  };
  return listing_differences(listed, reached, holds_of, [&](const kcore::Term& configuration) {
    return single_spaced(expected_cell_lines(language, configuration, listed.empty() ? nothing : listed.back()));
  });
}

std::vector<ExpectedAnswer> read_answers(Language& language, const PrintedSearch& search) {
  std::vector<ExpectedAnswer> answers;
  for (const PrintedSolution& solution : search.solutions) {
    declare_freezer_names(language, solution.text.text());
    ExpectedAnswer& answer = answers.emplace_back(ExpectedAnswer{solution.text});
    for (const auto& [variable, text] : solution.values) {
      // Some versions also print what `_` and `...` stood for.
      if (!variable.starts_with('_')) answer.values.emplace(variable, language.parser.parse_expected_term(text));
    }
  }
  return answers;
}

kcore::Diagnostics answer_differences(const Language& language, const std::vector<ExpectedAnswer>& listed,
                                      const std::vector<Answer>& reached) {
  const auto holds_of = [&](const ExpectedAnswer& wanted, const Answer& answer) {
    return holds(language, wanted, answer);
  };
  return listing_differences(listed, reached, holds_of, [&](const Answer& answer) {
    std::string text;
    for (const auto& [variable, value] : answer) {
      text += fmt::format("{}{} is {}", text.empty() ? "" : ", ", variable, language.printer.brief(value, kShownWidth));
    }
    return text.empty() ? "the pattern matches" : text;
  });
}

}  // namespace krun
