// K's outer syntax: `requires`, modules and their sentences.
#pragma once

#include "kcore/model/diagnostic.hpp"
#include "kparse/outer/syntax_tree.hpp"

namespace kparse::outer {

// After a fault it reports, goes on at the next sentence, and keeps what it has understood.
FileSyntax parse_outer(Span text, kcore::Diagnostics& diagnostics);

}  // namespace kparse::outer
