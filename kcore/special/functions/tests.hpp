// Tests on locals. Each gives the answer that holds for the rest of the path, and emits a guard unless that is known.
// The other answer starts the present instruction again, so an instruction makes all its tests before it uses anything
// up.
#pragma once

#include "kcore/special/functions/path.hpp"

namespace kcore::special::functions {

bool decide(Path& path, const Test& test);
bool has_symbol(Path& path, LocalId id, SymbolId symbol);
bool is_word(Path& path, LocalId id, Word word);
// Whether it is certain from here on that the local is a small integer. It may be, although this says no.
bool ensure_small(Path& path, LocalId id);

}  // namespace kcore::special::functions
