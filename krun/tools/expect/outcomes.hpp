// An expectation of a search lists its solutions: configurations, or the values of a pattern's variables.
// Each that is listed must be reached, and each that is reached must be listed.
#pragma once

#include <map>
#include <vector>

#include "krun/tools/expect/compare.hpp"
#include "krun/tools/expect/printed_search.hpp"

namespace krun {

std::vector<kparse::Expectation> read_outcomes(Language& language, const PrintedSearch& search, Wrappers wrappers,
                                               Trust trust = Trust::Full);
kcore::Diagnostics outcome_differences(const Language& language, const std::vector<kparse::Expectation>& listed,
                                       const std::vector<kcore::Term>& reached, const Scrutiny& scrutiny = {});

// A variable that it leaves out is free.
struct ExpectedAnswer {
  kcore::Span span;
  std::map<std::string, kparse::Expectation> values;
};

std::vector<ExpectedAnswer> read_answers(Language& language, const PrintedSearch& search);
kcore::Diagnostics answer_differences(const Language& language, const std::vector<ExpectedAnswer>& listed,
                                      const std::vector<Answer>& reached);

}  // namespace krun
