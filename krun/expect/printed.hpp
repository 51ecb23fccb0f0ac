// A `format` attribute can print a term so that it reads back as another, or not at all: `- 1` as the number `-1`.
// So where the terms do not agree, text that is just what krun would print still holds.
#pragma once

#include <string>
#include <vector>

#include "krun/session.hpp"

namespace krun {

// With one space for each run of white space outside strings, and none at the ends.
std::string single_spaced(std::string_view text);

// The term in each style that can be read back, single-spaced.
std::vector<std::string> printed_forms(const Language& language, const kcore::Term& term,
                                       const std::vector<kcore::CellId>& hidden);

}  // namespace krun
