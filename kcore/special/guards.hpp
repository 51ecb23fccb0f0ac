// Questions about a value. Each is answered from its example, and emits the guard that makes the answer hold in later
// runs, unless that is certain already.
#pragma once

#include "kcore/special/trace.hpp"

namespace kcore::special {

// A subterm of the program becomes a constant here. Only after this may a value's fields be read.
SymbolId guard_symbol(Trace& trace, ValueId id);
SortId guard_sort(Trace& trace, ValueId id);
// Makes a constant of it.
Word guard_word(Trace& trace, ValueId id);
// Whether it is this word. If so it becomes a constant.
bool guard_is(Trace& trace, ValueId id, Word wanted);
// Of a record or the empty map, whose symbol is known.
Shape guard_shape(Trace& trace, ValueId record);
bool guard_equal(Trace& trace, ValueId left, ValueId right);
// Of two values that are known to be small integers.
bool guard_comparison(Trace& trace, Op comparison, ValueId left, ValueId right);

}  // namespace kcore::special
