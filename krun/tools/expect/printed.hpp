// A `format` attribute can print a term so that it reads back as another, or not at all: `- 1` as the number `-1`.
// So where the terms do not agree, text that is just what krun would print still holds.
#pragma once

#include <string>
#include <vector>

#include "krun/session/session.hpp"

namespace krun {

// With one space for each run of white space outside strings, and none at the ends.
std::string single_spaced(std::string_view text);

// The term in each style that can be read back, single-spaced.
std::vector<std::string> printed_forms(const Language& language, const kcore::Term& term,
                                       const std::vector<kcore::CellId>& hidden);

// A line for each of these cells. Without names it is all but the streams, and those that only wrap others, whose names
// vary the most. `with_output` keeps the output streams, where a search leaves what it writes.
std::string cell_lines(const Language& language, const kcore::Term& parent, const std::vector<std::string>& names,
                       bool with_output);

// A line for each cell that the expectation speaks of.
std::string expected_cell_lines(const Language& language, const kcore::Term& configuration,
                                const kparse::Expectation& expectation);

}  // namespace krun
