// An expectation of a search: configurations with a line `#Or` between them, bare or as a search prints them.
#pragma once

#include <vector>

#include "krun/expect/compare.hpp"

namespace krun {

constexpr std::string_view kOutcomeSeparator = "#Or";

std::vector<kparse::Expectation> read_outcomes(Language& language, const kcore::SourceFile& file, Wrappers wrappers);

// Each listed outcome must be reached, and each that is reached must be listed.
kcore::Diagnostics outcome_differences(const Language& language, const std::vector<kparse::Expectation>& listed,
                                       const std::vector<kcore::Term>& reached);

}  // namespace krun
