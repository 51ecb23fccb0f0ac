#pragma once

#include "kcore/lower/completed_rule.hpp"
#include "kcore/lower/vocabulary.hpp"

namespace kcore {

// A bare `.` becomes what is empty at its place: .Map, .Set, .List, .Bag, the end of a user's list, or else .K.
void resolve_bare_dots(const Vocabulary& vocabulary, Pattern& pattern, SortId place);
void resolve_bare_dots(const Vocabulary& vocabulary, CompletedRule& rule);

}  // namespace kcore
